"""The manual's commands run, and its links lead somewhere."""

import re
import shutil
import subprocess

import pytest
from checkout import ROOT
from scratch_profile import ScratchProfile

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def blocks(page, language):
    text = page.read_text(encoding="utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


def processing_blocks(page):
    return [block for block in blocks(page, "sh") if "qgis_process run" in block]


def pages_with(find):
    return [pytest.param(p, id=p.relative_to(ROOT).as_posix()) for p in PAGES if find(p)]


@pytest.fixture(scope="module")
def profile(tmp_path_factory):
    return ScratchProfile(tmp_path_factory.mktemp("profile"))


@pytest.mark.parametrize("page", pages_with(processing_blocks))
def test_processing_commands_run(page, profile, tmp_path):
    shutil.copytree(ROOT / "resources" / "samples", tmp_path / "samples")
    alias = f'qgis_process() {{ "{profile.program}" "$@"; }}\n'
    done = subprocess.run(
        ["bash", "-ec", alias + "".join(processing_blocks(page))],
        cwd=tmp_path,
        env=profile.environment,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    assert len(list(tmp_path.iterdir())) > 1


@pytest.mark.parametrize("page", pages_with(lambda page: blocks(page, "python")))
def test_python_examples_print_what_their_comments_say(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    code = "".join(blocks(page, "python"))
    exec(compile(code, str(page), "exec", dont_inherit=True), {"__name__": "__main__"})
    assert capsys.readouterr().out.splitlines() == re.findall(r"print\(.*\)  # (.*)", code)


def test_links_scripts_and_benchmarks_exist():
    missing = []
    for page in PAGES:
        text = page.read_text(encoding="utf-8")
        paths = [page.parent / link for link in re.findall(r"\]\((?!https?:)([^)#]+)", text)]
        paths += [ROOT / name for name in re.findall(r"\bscripts/[\w./-]*\w", text)]
        paths += [
            ROOT / f"benchmarks/{n}.py" for n in re.findall(r"scripts/benchmark ([a-z_]+)", text)
        ]
        missing += [f"{page.name}: {path}" for path in paths if not path.exists()]
    assert missing == []


def test_the_manual_stays_short():
    assert sum(len(page.read_text(encoding="utf-8").split()) for page in PAGES[1:]) <= 40_000
