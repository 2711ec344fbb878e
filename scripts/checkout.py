"""The checkout as a plugin: its files, and importing it whatever its folder is called."""

from __future__ import annotations

import importlib.util
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]

_TOP_FILES = ("__init__.py", "plugin.py", "metadata.txt", "LICENSE", "README.md", "CHANGELOG.md")
_PATTERNS = ("core/**/*.py", "algorithms/**/*.py", "i18n/*.qm", "resources/**/*.*")


def shipped_files() -> list[Path]:
    """Return the files that make up the installed plugin."""
    found = [path for pattern in _PATTERNS for path in sorted(ROOT.glob(pattern))]
    # Opening a sample in QGIS leaves statistics and journal files beside it.
    kept = [path for path in found if not path.name.endswith((".aux.xml", "-wal", "-shm"))]
    return [*(ROOT / name for name in _TOP_FILES), *kept]


def import_plugin() -> None:
    """Make `import geospline` give this checkout."""
    if "geospline" not in sys.modules:
        spec = importlib.util.spec_from_file_location("geospline", ROOT / "__init__.py")
        sys.modules["geospline"] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(sys.modules["geospline"])
