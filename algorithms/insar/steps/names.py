"""The usual names of a track's files, bands and fields."""

from __future__ import annotations

import re
from collections.abc import Sequence
from fnmatch import fnmatchcase
from pathlib import Path

from ....core.errors import InputError
from ....core.messages import listed
from ....core.text.columns import column_key
from .parameters import MASK, SIGMA, VELOCITY

_RATE = "(?:mean)?(?:los)?(?:vel|velocity|rate)(?:los)?|vlos|los"
_ERROR = "(?:std|sd|stdev|stddev|sig|sigma|err|error|unc|uncertainty)"
_LOOK = "(?:los|look|unit|uv|l)?"
_NAMES = {
    VELOCITY: _RATE,
    SIGMA: f"(?:{_RATE}|v)?{_ERROR}|{_ERROR}(?:{_RATE}|v)",
    MASK: "mask(?:tempcoh)?",
    "LOOK_EAST": f"{_LOOK}(?:e|east)",
    "LOOK_NORTH": f"{_LOOK}(?:n|north)",
    "LOOK_UP": f"{_LOOK}(?:u|up)",
    "HEADING": "(?:head|heading)(?:angle)?|trackangle",
    "INCIDENCE": "(?:inc|incid|incidence)(?:angle)?",
}
# Words that say how a file was processed, not to which track it belongs.
_FILLERS = {"geo", "mskd", "msk", "masked", "filt", "filtered"}
_RASTER_SUFFIXES = {".tif", ".tiff", ".vrt", ".grd", ".nc", ".img"}


def part_named(name: str) -> str | None:
    """Return the part of a track that a field or a band of this name holds."""
    key = column_key(name)
    return next((part for part, pattern in _NAMES.items() if re.fullmatch(pattern, key)), None)


def only_one(found: Sequence[str], track: str, part: str) -> str | None:
    """Return the one name that was found, or None, and refuse to choose among several."""
    if len(found) > 1:
        raise InputError(
            "Track {track}: {names} could each be {part}. Name the right one in that parameter.",
            track=track,
            names=listed(found),
            part=part,
        )
    return found[0] if found else None


def velocity_files(folder: Path, pattern: str) -> list[Path]:
    """Return the velocity rasters of one folder: those that match `pattern`, or else by name."""
    if pattern:
        return matching_files(folder, pattern)
    files = [path for path in _rasters(folder) if _parse(path)[0] == VELOCITY]
    for path in files:
        # vel and vel.mskd are one track, which must not count twice.
        only_one([p.name for p in files if _parse(p) == _parse(path)], folder.name, VELOCITY)
    return files


def matching_files(folder: Path, pattern: str) -> list[Path]:
    """Return the rasters whose name matches, with or without its extension, in any letter case."""
    return [
        path
        for path in _rasters(folder)
        if any(fnmatchcase(name.lower(), pattern.lower()) for name in (path.name, path.stem))
    ]


def companion(velocity: Path, part: str) -> Path | None:
    """Return the file of another part of a velocity raster's track.

    Its name differs from the velocity's only by the part. Where the folder holds one track
    alone, either name may also leave out words of the other.
    """
    own = _parse(velocity)[1]
    files = [*_rasters(velocity.parent), *_rasters(velocity.parent / "metadata")]
    parsed = {path: _parse(path) for path in files}
    candidates = {path: words for path, (kind, words) in parsed.items() if kind == part}
    found = [path for path, words in candidates.items() if words == own]
    if not found and all(words == own for kind, words in parsed.values() if kind == VELOCITY):
        found = [path for path, words in candidates.items() if words <= own or own <= words]
    only_one([path.name for path in found], velocity.name, part)
    return found[0] if found else None


def track_name(velocity: Path) -> str:
    """Return the file's name, or its folder's if it says no more than "velocity"."""
    return velocity.stem if _parse(velocity)[1] else velocity.parent.name


def _rasters(folder: Path) -> list[Path]:
    paths = sorted(folder.iterdir()) if folder.is_dir() else []
    return [p for p in paths if p.suffix.lower() in _RASTER_SUFFIXES and not p.name.startswith(".")]


def _parse(path: Path) -> tuple[str | None, frozenset[str]]:
    """Return the part that a file's name ends on or holds, and the name's other words."""
    words = [w for w in re.split(r"[\W_]+", path.stem.lower()) if w and w not in _FILLERS]
    spans = [(end - size, end) for end in range(len(words), 0, -1) for size in (3, 2, 1)]
    # A lone letter within a name is as likely a direction of the compass or of the pass.
    spans.sort(key=lambda span: span[1] < len(words) and len("".join(words[slice(*span)])) < 2)
    for first, end in spans:
        part = part_named("".join(words[first:end])) if first >= 0 else None
        if part:
            return part, frozenset(words[:first] + words[end:])
    return None, frozenset(words)
