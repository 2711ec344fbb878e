"""The zip and the wheel, used from outside the checkout."""

import configparser
import json
import posixpath
import re
import shutil
import subprocess
import sys
import zipfile

import pytest
from checkout import ROOT, shipped_files
from scratch_profile import ScratchProfile, write_zip

import geospline

SHIPPED = {f"geospline/{path.relative_to(ROOT).as_posix()}" for path in shipped_files()}


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    return write_zip(tmp_path_factory.mktemp("zip") / "geospline.zip")


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    pytest.importorskip("build.env")
    folder = tmp_path_factory.mktemp("wheel")
    for path in [*shipped_files(), ROOT / "pyproject.toml", ROOT / "setup.cfg"]:
        copy = folder / "any name" / path.relative_to(ROOT)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(path, copy)
    command = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", ".", "any name"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return next(folder.glob("*.whl"))


def run_in(profile, folder, algorithm, **parameters):
    command = profile.command(algorithm, **parameters)
    return subprocess.run(
        command, cwd=folder, env=profile.environment, capture_output=True, text=True
    )


def test_the_zip_meets_the_plugin_repositorys_rules(archive):
    with zipfile.ZipFile(archive) as packed:
        names = packed.namelist()
        metadata = configparser.ConfigParser()
        metadata.read_string(packed.read("geospline/metadata.txt").decode())
    general = metadata["general"]
    assert archive.stat().st_size < 25e6
    assert {name.split("/")[0] for name in names} == {"geospline"}
    assert {"geospline/LICENSE", "geospline/i18n/geospline_de.qm"} <= set(names)
    assert f"geospline/{general['icon']}" in names
    assert not [name for name in names if name.endswith(".pyc") or "/test" in name or "/." in name]
    for key in (
        "name",
        "description",
        "about",
        "author",
        "email",
        "homepage",
        "tracker",
        "repository",
    ):
        assert general[key]
    assert f'\nversion = "{general["version"]}"' in (ROOT / "pyproject.toml").read_text()
    assert geospline.__version__ == general["version"]


def test_the_manual_in_the_zip_needs_nothing_outside_it(archive):
    with zipfile.ZipFile(archive) as packed:
        names = set(packed.namelist())
        pages = {n: packed.read(n).decode() for n in names if n.endswith((".html", ".md"))}
    assert sum(name.endswith(".html") for name in pages) == len(list(ROOT.glob("docs/**/*.md")))
    dead = []
    for name, text in pages.items():
        pattern = r'(?:href|src)="([^"]*)"' if name.endswith(".html") else r"\]\(([^)]*)\)"
        for link in re.findall(pattern, re.sub(r'<a href="https:[^"]*"', "", text)):
            file, _, anchor = link.partition("#")
            target = posixpath.normpath(f"{name}/../{file}") if file else name
            if target not in names or (anchor and f'id="{anchor}"' not in pages[target]):
                dead.append(f"{name}: {link}")
    assert dead == []


@pytest.mark.parametrize("package", ["archive", "wheel"])
def test_the_installed_plugin_gives_clean_json_and_fails_with_a_code(package, request, tmp_path):
    profile = ScratchProfile(tmp_path / "profile", request.getfixturevalue(package))
    dem = profile.plugins / "geospline" / "resources" / "samples" / "dem.tif"
    done = run_in(profile, tmp_path, "thindem", INPUT=dem, TOLERANCE=20, OUTPUT="höhe 1.patches")
    assert 10 < json.loads(done.stdout)["results"]["MAX_ERROR"] <= 20
    assert (tmp_path / "höhe 1.patches").is_file()
    failed = run_in(profile, tmp_path, "restoredem", INPUT=dem, OUTPUT="restored.tif")
    assert failed.returncode != 0
    assert "Traceback" not in failed.stdout + failed.stderr
    assert not (tmp_path / "restored.tif").exists()


def test_the_wheel_holds_the_whole_plugin_and_its_core_needs_no_qgis(wheel, tmp_path):
    with zipfile.ZipFile(wheel) as packed:
        assert SHIPPED - set(packed.namelist()) == {"geospline/README.md", "geospline/CHANGELOG.md"}
    install = [sys.executable, "-m", "pip", "install", "--no-deps", "--no-index", "--no-compile"]
    subprocess.run([*install, "--target", tmp_path, wheel], check=True, capture_output=True)
    script = """
import sys
sys.modules.update(qgis=None, osgeo=None, PyQt5=None, matplotlib=None)
from geospline.core import *
surface = ThinPlateSpline(smoothing=0).fit(Samples(points, points @ [[2.0], [3.0]]))
print(sys.modules["geospline"].__file__, surface.values(points[1:3] / 4).round(9).ravel().tolist())
"""
    points = "import numpy; points = numpy.array([[0.0, 0], [1, 0], [0, 1], [1, 1]])"
    output = subprocess.check_output(
        [sys.executable, "-c", points + script], cwd=tmp_path, text=True
    )
    assert output.strip() == f"{tmp_path / 'geospline' / '__init__.py'} [0.5, 0.75]"


def test_a_missing_scipy_is_explained(archive, tmp_path):
    profile = ScratchProfile(tmp_path / "profile", archive, language="de")
    entry = profile.plugins / "geospline" / "__init__.py"
    entry.write_text(entry.read_text() + "\nimport sys\nsys.modules['scipy'] = None\n")
    stations = ROOT / "resources" / "samples" / "stations.gpkg"
    failed = run_in(profile, tmp_path, "velocityfield", INPUT=stations, OUTPUT="field.tif")
    assert failed.returncode != 0
    assert "python3-scipy" in failed.stderr
    assert "Installieren Sie" in failed.stderr
