"""Where an output goes, and the hidden folder in which it waits until the run has succeeded."""

from __future__ import annotations

import errno
import os
import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path

from qgis.core import QgsDataSourceUri

from ...core.errors import OutputError

_PIPED_TABLE = re.compile(r"(?:ogr://)?(?P<file>[^|]+)\|(?:.*\|)?layername=(?P<table>[^|]+)")
# Windows' usual limit, less what SQLite and GDAL append to a name.
_LONGEST_PATH = 260 - 12
# Statistics, overviews and indexes that would describe the file that was replaced.
_STALE_ENDINGS = (".aux.xml", ".ovr", ".msk", "-wal", "-shm")
_STALE_SHAPEFILE_PARTS = (".qix", ".sbn", ".sbx", ".prj", ".qpj")


@dataclass(frozen=True)
class Destination:
    """A file, or one `table` of a GeoPackage, which is replaced unless the output `appends`."""

    final: Path
    staged: Path
    table: str | None = None
    appends: bool = False

    @property
    def source(self) -> str:
        """The result as QGIS spells it, with slashes on Windows too."""
        return self.final.as_posix() + (f"|layername={self.table}" if self.table else "")

    def collides(self, other: Destination) -> bool:
        return _folded(self.final) == _folded(other.final) and (
            not (self.table and other.table) or _folded(self.table) == _folded(other.table)
        )

    def moves(self) -> list[tuple[Path, Path]]:
        """Return each file that was written, with its place."""
        return [
            (part, self.final.parent / part.name) for part in sorted(self.staged.parent.iterdir())
        ]

    def stale(self) -> list[Path]:
        paths = [self.final.with_name(self.final.name + ending) for ending in _STALE_ENDINGS]
        if self.final.suffix.lower() == ".shp":
            paths += [self.final.with_suffix(suffix) for suffix in _STALE_SHAPEFILE_PARTS]
        return paths


def split_table(destination: str) -> tuple[str, str] | None:
    """Return the file and the table, if a destination names a table in a file."""
    if match := _PIPED_TABLE.match(destination):
        return match["file"], match["table"]
    uri = QgsDataSourceUri(destination.partition(":")[2] if "dbname=" in destination else "")
    return (uri.database(), uri.table()) if uri.database() and uri.table() else None


def hidden_folder(parent: Path) -> Path:
    """Not `mkdtemp`: on Windows it bars colleagues from the results, and hangs if it is denied."""
    folder = parent / f".geospline-{os.urandom(3).hex()}"
    folder.mkdir()
    return folder


def is_held_open(file: Path) -> bool:
    """Tell a file that cannot be replaced, as on Windows while any program has it open."""
    try:
        os.replace(file, file)
    except PermissionError:
        return True
    return False


def unwritable(name: str, final: Path, error: OSError) -> OutputError:
    too_long = os.name == "nt" and len(str(error.filename)) > _LONGEST_PATH
    if too_long or error.errno == errno.ENAMETOOLONG:
        return OutputError(
            "{name}: the path '{path}' is too long. Choose a shorter one.", name=name, path=final
        )
    return OutputError(
        "{name}: '{path}' cannot be written ({cause}). "
        "Choose a folder that exists and that you may write to.",
        name=name,
        path=final,
        cause=error.strerror,
    )


def _folded(name: object) -> str:
    """Windows and macOS take names that differ in letter case for the same file."""
    return unicodedata.normalize("NFC", str(name)).casefold()
