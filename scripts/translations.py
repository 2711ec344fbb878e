"""Keeps i18n/ in step with the code: lists every text in the .ts files, and compiles them.

Run it after changing a text, translate the new ones with Qt Linguist, and run it again.
It needs `lrelease` (Debian: qttools5-dev-tools).
"""

from __future__ import annotations

import ast
import subprocess
from collections.abc import Iterator, Mapping
from pathlib import Path
from xml.etree import ElementTree
from xml.sax.saxutils import escape

from checkout import ROOT, shipped_files

_TRANSLATING = {"tr", "Message", "info", "warn"}


def _sources() -> dict[Path, ast.Module]:
    files = [path for path in shipped_files() if path.suffix == ".py"]
    return {path: ast.parse(path.read_text(encoding="utf-8")) for path in files}


def _name(node: ast.expr) -> str:
    return getattr(node, "id", None) or getattr(node, "attr", "")


def text_arguments() -> Iterator[tuple[Path, ast.expr]]:
    """Yield the template argument of every call that takes a text for users."""
    trees = _sources()
    classes = [n for tree in trees.values() for n in ast.walk(tree) if isinstance(n, ast.ClassDef)]
    errors = {node.name for node in classes if node.name.endswith("Error")}
    for path, tree in trees.items():
        for node in ast.walk(tree):
            if isinstance(node, ast.Call) and node.args:
                name = _name(node.func)
                of_an_error = name == "__init__" and isinstance(node.args[0], ast.Constant)
                if name in _TRANSLATING or name in errors or of_an_error:
                    yield path, node.args[0]


def templates() -> dict[str, Path]:
    """Return every English template, with the first file that holds it."""
    found: dict[str, Path] = {}
    for path, argument in text_arguments():
        if isinstance(argument, ast.Constant) and isinstance(argument.value, str):
            found.setdefault(argument.value, path)
    return found


def read_ts(path: Path) -> dict[str, str]:
    messages = ElementTree.parse(path).iter("message")
    return {m.findtext("source"): m.findtext("translation") or "" for m in messages}


def write_ts(path: Path, translations: Mapping[str, str]) -> None:
    language = path.stem.split("_")[1]
    lines = [
        '<?xml version="1.0" encoding="utf-8"?>',
        "<!DOCTYPE TS>",
        f'<TS version="2.1" language="{language}">',
        "<context>",
        "<name>GeoSpline</name>",
    ]
    for source in sorted(templates()):
        text = translations.get(source, "")
        state = "" if text else ' type="unfinished"'
        lines += [
            f"<message><source>{escape(source)}</source>",
            f"    <translation{state}>{escape(text)}</translation></message>",
        ]
    path.write_text("\n".join([*lines, "</context>", "</TS>", ""]), encoding="utf-8")


def main() -> None:
    for path in (ROOT / "i18n").glob("*.ts"):
        write_ts(path, read_ts(path))
        subprocess.run(["lrelease", str(path)], check=True)


if __name__ == "__main__":
    main()
