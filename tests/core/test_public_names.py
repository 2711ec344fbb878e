from checkout import ROOT

from geospline import core


def test_every_public_name_exists_and_is_documented():
    manual = (ROOT / "docs" / "library.md").read_text(encoding="utf-8")
    for name in core.__all__:
        assert getattr(core, name) is not None
        assert f"`{name}" in manual
