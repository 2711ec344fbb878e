"""A QGIS profile of its own with the plugin installed, for running `qgis_process`."""

from __future__ import annotations

import os
import shutil
import subprocess
import zipfile
from pathlib import Path

from checkout import ROOT, shipped_files
from html_manual import linked_to_manual, manual_files

# QGIS Desktop would fetch its news and the list of plugins.
_OFFLINE = r"""
[core]
NewsFeed\httpsfeedqgisorg\disabled=true
httpsfeedqgisorg\disabled=true
[plugins]
automatically-check-for-updates=false
"""
_START = """
import sys
sys.path += {paths!r}
import desktop_user
desktop_user.start({module!r}, {arguments!r})
"""


def write_zip(path: Path) -> Path:
    """Write the plugin as plugins.qgis.org takes it. The same files give the same bytes."""
    path.parent.mkdir(parents=True, exist_ok=True)
    files = {file.relative_to(ROOT).as_posix(): file.read_bytes() for file in shipped_files()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in {**files, **manual_files()}.items():
            entry = zipfile.ZipInfo(f"geospline/{name}")
            entry.external_attr = 0o100644 << 16
            content = linked_to_manual(data) if name.endswith(".md") else data
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return path


class ScratchProfile:
    def __init__(self, folder: Path, archive: Path | None = None, language: str = "en") -> None:
        """Install `archive`, or else the checkout, into a new profile in `folder`."""
        self.program, self.plugins, self._folder = _program(), folder / "plugins", folder
        with zipfile.ZipFile(archive or write_zip(folder / "geospline.zip")) as packed:
            packed.extractall(self.plugins)
        settings = folder / "profiles" / "default" / "QGIS"
        settings.mkdir(parents=True)
        for name in ("QGIS3.ini", "QGIS4.ini"):
            (settings / name).write_text(
                "[PythonPlugins]\ngeospline=true\n"
                f"[locale]\noverrideFlag=true\nuserLocale={language}\n" + _OFFLINE
            )
        (folder / "runtime").mkdir(mode=0o700)
        # QGIS's embedded Python follows PATH, where another Python may come first.
        inherited = {k: v for k, v in os.environ.items() if not k.startswith(("PYTHON", "QGIS_"))}
        self.environment = {
            **inherited,
            "PATH": os.pathsep.join([str(Path(self.program).parent), os.environ["PATH"]]),
            "QT_QPA_PLATFORM": "offscreen",
            "QGIS_CUSTOM_CONFIG_PATH": str(folder),
            "QGIS_PLUGINPATH": str(self.plugins),
            "XDG_RUNTIME_DIR": str(folder / "runtime"),
        }

    def command(self, algorithm: str, **parameters: object) -> list[str]:
        """Return the command line that runs a GeoSpline algorithm. A list repeats its name."""
        values = [
            f"{name}={item}"
            for name, value in parameters.items()
            for item in (value if isinstance(value, list) else [value])
        ]
        return [self.program, "--json", "run", f"geospline:{algorithm}", "--", *values]

    def desktop(self, script: Path, *arguments: str) -> int:
        """Call `act(user, *arguments)` of a script in QGIS Desktop, and return the exit code."""
        start, paths = self._folder / "start.py", [str(ROOT / "scripts"), str(script.parent)]
        start.write_text(_START.format(paths=paths, module=script.stem, arguments=arguments))
        environment = {**self.environment, "QT_QPA_PLATFORM": "xcb", "TMPDIR": str(self._folder)}
        program = shutil.which("qgis.bin") or "qgis"
        # QGIS Desktop crashes offscreen, where there is no clipboard.
        screen = ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1400x1000x24"]
        command = [*screen, program, "--nologo", "--noversioncheck", "--code", str(start)]
        return subprocess.run(command, cwd=self._folder, env=environment, timeout=1800).returncode


def _program() -> str:
    # Debian 12's wrapper script passes an option that its own program does not know.
    program = shutil.which("qgis_process.bin") or shutil.which("qgis_process")
    if program is None:
        raise SystemExit("qgis_process is missing. Run scripts/setup.")
    return program
