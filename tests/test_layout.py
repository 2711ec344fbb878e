"""The direction of imports. Those inside functions and for type checking count too."""

import ast
import sys
from collections import Counter

import pytest
from checkout import ROOT, shipped_files

JOBS = {"velocity", "insar", "passpoints", "terrain", "motion", "surfaces"}
SHARED = {
    "core": {"cleaning", "raster", "text", "interpolation"},
    "algorithms": {"framework", "layers", "display", "desktop"},
}


def imports_of(path):
    """Return the shipped files and the outside packages that a file imports."""
    files, packages = set(), set()
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            packages.update(alias.name.split(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            packages.add(node.module.split(".")[0])
        elif isinstance(node, ast.ImportFrom):
            base = path.parents[node.level - 1].joinpath(*(node.module or "").split("."))
            for alias in node.names:
                options = (base / f"{alias.name}.py", base / "__init__.py", base.with_suffix(".py"))
                files.add(next(file for file in options if file.is_file()).relative_to(ROOT))
    return files, packages


@pytest.fixture(scope="module")
def imports():
    sources = [path for path in shipped_files() if path.suffix == ".py"]
    return {path.relative_to(ROOT): imports_of(path) for path in sources}


@pytest.fixture(scope="module")
def edges(imports):
    return [(file, used) for file, (files, _) in imports.items() for used in files]


def job_of(path):
    return next(iter(JOBS.intersection(path.parts[1:2])), None)


def in_cycles(edges):
    """Return the edges that are left when all that lead into or out of a cycle are dropped."""
    edges = {(start, end) for start, end in edges if start != end}
    while True:
        inner = {start for start, _ in edges} & {end for _, end in edges}
        kept = {edge for edge in edges if inner.issuperset(edge)}
        if kept == edges:
            return edges
        edges = kept


def test_a_cycle_is_found():
    assert in_cycles(["ab", "bc", "cb", "cd"]) == {("b", "c"), ("c", "b")}


def test_no_files_import_each_other(edges):
    assert in_cycles(edges) == set()


@pytest.mark.parametrize("depth", [2, 3])
def test_no_folders_import_each_other(edges, depth):
    # The entry point imports the provider, which is no package that others build on.
    folders = [(a.parent.parts[:depth], b.parent.parts[:depth]) for a, b in edges if a.parent.parts]
    assert in_cycles(folders) == set()


def test_a_job_is_used_only_by_itself_and_the_desktop_and_velocity_also_by_insar(edges):
    below = [(file, used) for file, used in edges if "desktop" not in file.parts]
    assert {str(file) for file, used in below if "desktop" in used.parts} == {"plugin.py"}
    pairs = {(job_of(file), job_of(used)) for file, used in below if job_of(used)}
    assert {pair for pair in pairs if pair[0] != pair[1]} == {("insar", "velocity")}


def test_every_folder_is_a_job_or_shared(imports):
    for top, shared in SHARED.items():
        folders = {f.parts[1] for f in imports if f.parts[0] == top and len(f.parts) > 2}
        assert folders - JOBS == shared


def test_the_tests_mirror_the_source():
    folders = {path.parent.relative_to(ROOT / "tests") for path in ROOT.glob("tests/**/test_*.py")}
    assert [folder for folder in folders if not (ROOT / folder / "__init__.py").is_file()] == []


def test_the_core_imports_only_numpy_scipy_and_itself(imports):
    forbidden = {"qgis", "osgeo", "PyQt5", "PyQt6", "matplotlib", "processing", "geospline"}
    standard = getattr(sys, "stdlib_module_names", None)
    for file, (files, packages) in imports.items():
        if file.parts[0] == "core":
            assert "algorithms" not in {used.parts[0] for used in files}, file
            assert not packages & forbidden, file
            assert standard is None or packages - {"numpy", "scipy"} <= standard, file


def test_each_class_has_a_name_of_its_own(imports):
    trees = [ast.parse((ROOT / file).read_text(encoding="utf-8")) for file in imports]
    names = Counter(n.name for tree in trees for n in tree.body if isinstance(n, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1] == []


def test_qgis_is_not_asked_whether_a_crs_is_geographic(imports):
    """QGIS 3.22 denies it for a CRS without a code. `is_geographic` asks GDAL."""
    assert [f for f in imports if ".isGeographic(" in (ROOT / f).read_text(encoding="utf-8")] == []
