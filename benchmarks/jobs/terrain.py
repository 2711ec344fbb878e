"""How thinning and restoring scale with the number of cells."""

from __future__ import annotations

from ..bench import Bench
from ..dems import mirrored, write_dem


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
