"""Benchmarks, run from the checkout as `python -m benchmarks.NAME`."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "scripts"))

from checkout import import_plugin

import_plugin()
