"""A pyramid's folder, with the journal from which an unfinished run goes on."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import astuple, dataclass
from pathlib import Path
from typing import Any

from ...errors import InputError
from ..formats.draft import DraftFile, writing_to
from .block import BLOCK_TILES, Place, TileBlock
from .finest import BlockResult

JOURNAL, LAYER = "unfinished.txt", "layer.json"
_TITLE = "GeoSpline has not finished these tiles. Run it again with the same settings: "
_TILES, _NEW = "[0-9]*/[0-9]*/[0-9]*.terrain", ".new"


@dataclass(frozen=True)
class BlockEntry:
    """A finished block. `mask` has a bit for each of its tiles that exists, row by row."""

    level: int
    x: int
    y: int
    mask: int
    triangles: int
    error: float

    def places(self) -> list[Place]:
        """Return where its tiles are."""
        bits = (k for k in range(BLOCK_TILES**2) if self.mask >> k & 1)
        return [(self.x + k % BLOCK_TILES, self.y + k // BLOCK_TILES) for k in bits]


class TileFolder:
    """`levels` holds the finished blocks by their first tile. `job` identifies the run's inputs.

    Viewers start from layer.json, which is written last. An earlier pyramid stays whole until
    then: the new tiles wait beside its own, under another suffix.
    """

    def __init__(self, path: str | os.PathLike[str], job: str) -> None:
        self._path = Path(path)
        self.levels: dict[int, dict[Place, BlockEntry]] = {}
        journal, layer = self._path / JOURNAL, self._path / LAYER
        with writing_to(self._path):
            self._path.mkdir(parents=True, exist_ok=True)
            lines = journal.read_text("ascii", "replace").split("\n") if journal.exists() else [""]
            is_ours = lines[0].startswith(_TITLE) or (
                layer.exists() and b'"geospline"' in layer.read_bytes()
            )
            if not is_ours and (journal.exists() or layer.exists() or any(self._path.glob(_TILES))):
                raise InputError(
                    "'{path}' holds tiles that GeoSpline did not write. Choose an empty folder.",
                    path=self._path,
                )
            self._suffix = _NEW if layer.exists() else ""
            job += self._suffix
            goes_on = lines[0] == _TITLE + job
            # The last line is empty, or was cut off.
            kept = self._resume(lines[1:-1]) if goes_on else []
            self._start_journal(job if goes_on else "", kept)
            self._remove("[0-9]*/[0-9]*/.*.draft")
            if not goes_on:
                for suffix in {self._suffix, _NEW}:
                    self._remove(_TILES + suffix)
            self._start_journal(job, kept)

    def has(self, level: int, place: Place) -> bool:
        """Tell whether a tile exists."""
        (x, i), (y, j) = (divmod(index, BLOCK_TILES) for index in place)
        entry = self.levels.get(level, {}).get((x * BLOCK_TILES, y * BLOCK_TILES))
        return entry is not None and bool(entry.mask >> j * BLOCK_TILES + i & 1)

    def read(self, level: int, place: Place) -> bytes:
        """Return a tile."""
        with writing_to(self._path):
            return self._file(level, place).read_bytes()

    def add(self, block: TileBlock, result: BlockResult) -> None:
        """Write a block's tiles, and only then note it as finished."""
        mask = sum(1 << (y - block.y) * BLOCK_TILES + x - block.x for x, y in result.tiles)
        entry = BlockEntry(block.level, block.x, block.y, mask, result.triangles, result.error)
        with writing_to(self._path):
            for level, tiles in ((block.level, result.tiles), (block.level + 1, result.finished)):
                for place, data in tiles.items():
                    self._file(level, place).parent.mkdir(parents=True, exist_ok=True)
                    with DraftFile(self._file(level, place)) as file:
                        file.write(data)
            with (self._path / JOURNAL).open("a", encoding="ascii") as journal:
                journal.write(json.dumps(astuple(entry)) + "\n")
        self.levels.setdefault(entry.level, {})[entry.x, entry.y] = entry

    def finish(self, bounds: list[float], about: Mapping[str, Any]) -> None:
        """Write layer.json, with `about` under a key of our own."""
        levels = range(max(self.levels) + 1)
        layer = {
            "tilejson": "2.1.0",
            "format": "quantized-mesh-1.0",
            "version": "1.0.0",
            "scheme": "tms",
            "projection": "EPSG:4326",
            "tiles": ["{z}/{x}/{y}.terrain"],
            "extensions": ["octvertexnormals"],
            "bounds": bounds,
            "minzoom": 0,
            "maxzoom": levels[-1],
            "geospline": about,
            "available": [self._rectangles(level) for level in levels],
        }
        if self._suffix:
            with writing_to(self._path):
                (self._path / LAYER).unlink(missing_ok=True)
                self._remove(_TILES)
                for tile in self._path.glob(_TILES + _NEW):
                    tile.replace(tile.with_suffix(""))
        with DraftFile(self._path / LAYER) as file:
            file.write(json.dumps(layer).encode("ascii"))
        with writing_to(self._path):
            (self._path / JOURNAL).unlink()

    def _file(self, level: int, place: Place) -> Path:
        return self._path / str(level) / str(place[0]) / f"{place[1]}.terrain{self._suffix}"

    def _remove(self, pattern: str) -> None:
        for file in self._path.glob(pattern):
            file.unlink()

    def _start_journal(self, job: str, lines: list[str]) -> None:
        with DraftFile(self._path / JOURNAL) as file:
            file.write("\n".join([_TITLE + job, *lines, ""]).encode("ascii"))

    def _resume(self, lines: list[str]) -> list[str]:
        """Take in the journal up to the first block that is no longer whole."""
        count = 0
        with suppress(ValueError, TypeError, FileNotFoundError):
            for line in lines:
                entry = BlockEntry(*json.loads(line))
                if not all(self._file(entry.level, at).stat().st_size for at in entry.places()):
                    break
                self.levels.setdefault(entry.level, {})[entry.x, entry.y] = entry
                count += 1
        return lines[:count]

    def _rectangles(self, level: int) -> list[dict[str, int]]:
        """Return a level's tiles as runs along the rows, joined with equal runs below them."""
        rows: dict[int, list[int]] = {}
        for entry in self.levels[level].values():
            for x, y in entry.places():
                rows.setdefault(y, []).append(x)
        rectangles = []
        last: dict[tuple[int, int], dict[str, int]] = {}
        for y, columns in sorted(rows.items()):
            starts, ends = (sorted({*columns} - {x + step for x in columns}) for step in (1, -1))
            for run in zip(starts, ends):
                if run not in last or last[run]["endY"] < y - 1:
                    last[run] = {"startX": run[0], "startY": y, "endX": run[1], "endY": y}
                    rectangles.append(last[run])
                last[run]["endY"] = y
        return rectangles
