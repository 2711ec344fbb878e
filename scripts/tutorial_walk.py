"""Starts QGIS Desktop with the zip installed, and follows the tutorials that are named, or all."""

import sys
import tempfile
from pathlib import Path

from scratch_profile import ScratchProfile

with tempfile.TemporaryDirectory() as folder:
    steps = Path(__file__).resolve().with_name("tutorial_steps.py")
    sys.exit(ScratchProfile(Path(folder)).desktop(steps, *sys.argv[1:]))
