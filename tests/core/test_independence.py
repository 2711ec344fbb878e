import ast
import sys

from checkout import ROOT

from geospline import core


def test_the_core_imports_only_numpy_scipy_and_itself():
    forbidden = {"qgis", "osgeo", "PyQt5", "PyQt6", "matplotlib", "processing", "geospline"}
    standard = getattr(sys, "stdlib_module_names", None)
    files = list((ROOT / "core").rglob("*.py"))
    assert files
    for path in files:
        depth = len(path.relative_to(ROOT / "core").parts)
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level:
                assert node.level <= depth, f"{path} imports from outside the core"
            elif isinstance(node, (ast.Import, ast.ImportFrom)):
                names = [node.module] if hasattr(node, "module") else [a.name for a in node.names]
                tops = {name.split(".")[0] for name in names} - {"numpy", "scipy"}
                assert not tops & forbidden, path
                assert standard is None or tops <= standard, path


def test_every_public_name_exists_and_is_documented():
    manual = (ROOT / "docs" / "library.md").read_text(encoding="utf-8")
    for name in core.__all__:
        assert getattr(core, name) is not None
        assert f"`{name}" in manual
