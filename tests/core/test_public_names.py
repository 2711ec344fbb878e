import configparser
import doctest
import inspect

import pytest
from checkout import ROOT

import geospline
from geospline import core


def test_the_version_is_the_plugins():
    metadata = configparser.ConfigParser()
    metadata.read(ROOT / "metadata.txt", encoding="utf-8")
    assert geospline.__version__ == core.__version__ == metadata["general"]["version"]


def documented(public):
    """Return a name's docstring, followed by those of its own methods."""
    members = vars(public) if inspect.isclass(public) else {}
    methods = [getattr(public, name) for name in members if not name.startswith("_")]
    return [inspect.getdoc(item) or "" for item in (public, *filter(inspect.isroutine, methods))]


@pytest.mark.parametrize("name", core.__all__)
def test_a_public_name_is_documented(name):
    public = getattr(core, name)
    assert f"`{name}" in (ROOT / "docs" / "library.md").read_text(encoding="utf-8")
    text = "\n".join(documented(public))
    if inspect.isfunction(public):
        assert "Parameters\n---" in text
        assert "Returns\n---" in text
    elif getattr(public, "__dataclass_fields__", None):
        assert "Parameters\n---" in text


@pytest.mark.parametrize("name", core.__all__)
def test_a_public_name_has_an_example_that_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    runner, parser = doctest.DocTestRunner(), doctest.DocTestParser()
    for text in documented(getattr(core, name)):
        runner.run(parser.get_doctest(text, {"__name__": "__main__"}, name, None, 0))
    assert runner.tries > 0
    assert runner.failures == 0
