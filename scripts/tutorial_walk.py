"""Starts QGIS Desktop with the zip installed, and follows the tutorials that are named, or all."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
import tempfile
import traceback
from pathlib import Path
from typing import Any

from checkout import ROOT
from scratch_profile import ScratchProfile

START = """
import sys
from qgis.PyQt.QtCore import QTimer
sys.path.append({scripts!r})
sys.stdout, sys.stderr = sys.__stdout__, sys.__stderr__
import tutorial_walk
QTimer.singleShot(1000, lambda: tutorial_walk.walk({names!r}))
"""


def walk(names: list[str]) -> None:
    """Runs within QGIS, and ends it."""
    status = 1

    def failed(*error: Any) -> None:
        traceback.print_exception(*error)
        os._exit(1)

    # QGIS would only show what goes wrong in a slot.
    sys.excepthook = failed
    try:
        from desktop_user import DesktopUser
        from tutorial_steps import TUTORIALS

        user = DesktopUser(ROOT / "docs" / "images")
        for name in names or TUTORIALS:
            TUTORIALS[name](user)
        status = 0
    except Exception:  # noqa: BLE001 - QGIS would wait for a click on its message box.
        traceback.print_exc()
    sys.stdout.flush()
    os._exit(status)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        profile, start = ScratchProfile(folder), folder / "start.py"
        start.write_text(START.format(scripts=str(ROOT / "scripts"), names=sys.argv[1:]))
        (folder / "tmp").mkdir()
        environment = {**profile.environment, "QT_QPA_PLATFORM": "xcb", "TMPDIR": f"{name}/tmp"}
        program = shutil.which("qgis.bin") or "qgis"
        command = [program, "--nologo", "--noversioncheck", "--code", str(start)]
        raise SystemExit(subprocess.run(command, cwd=folder, env=environment).returncode)


if __name__ == "__main__":
    main()
