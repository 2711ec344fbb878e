"""Thinning against pydelatin, and how thinning and restoring scale with the number of cells."""

from __future__ import annotations

import numpy as np

from ..bench import Bench, Race
from ..dems import mirrored, write_dem

# pydelatin keeps about a tenth of the cells at this tolerance.
_TOLERANCE = 7.5


def race_thinning(bench: Bench) -> Race:
    np.save(bench.work / "heights.npy", mirrored(bench.data, range(4000), range(4000)))
    ours, peer = (
        bench.python("benchmarks.thin_array", name, "heights.npy", _TOLERANCE, peer=is_peer)
        for name, is_peer in (("geospline", False), ("pydelatin", True))
    )

    def accuracy() -> tuple[str, str]:
        return tuple((bench.work / f"{n}.txt").read_text() for n in ("geospline", "pydelatin"))

    return Race(
        "thinning 4000 x 4000 rugged cells, in process", "pydelatin", 2, ours, peer, accuracy
    )


def thin_command(bench: Bench, cells: int) -> list[str]:
    """Write a square DEM, and return the command that thins it to dem.patches."""
    side = range(round(cells**0.5))
    dem = write_dem(bench.work / "dem.tif", mirrored(bench.data, side, side))
    return bench.plugin("thindem", INPUT=dem, TOLERANCE=5, OUTPUT=bench.work / "dem.patches")


def scale_thindem(bench: Bench, factor: int) -> list[str]:
    return thin_command(bench, 4_000_000 * factor)


def scale_restoredem(bench: Bench, factor: int) -> list[str]:
    bench.measure(scale_thindem(bench, factor))
    return bench.plugin("restoredem", INPUT=bench.work / "dem.patches", OUTPUT="restored.tif")
