"""How patchestomesh scales with the number of cells, on equally rugged ground."""

from __future__ import annotations

from ..bench import Bench
from .terrain import thin_command


def scale_patchestomesh(bench: Bench, factor: int) -> list[str]:
    bench.measure(thin_command(bench, 800_000 * factor))
    patches = bench.work / "dem.patches"
    return bench.plugin("patchestomesh", INPUT=patches, TOLERANCE=5, OUTPUT="mesh.ply")
