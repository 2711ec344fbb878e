"""Meshing against pydelatin, and how it scales with the cells on equally rugged ground."""

from __future__ import annotations

import numpy as np

from ..bench import Bench, Race
from ..dems import mirrored
from .terrain import thin_command


def race_mesh(bench: Bench) -> Race:
    np.save(bench.work / "heights.npy", mirrored(bench.data, range(4000), range(4000)))
    ours, peer = (
        bench.python("benchmarks.mesh_array", name, "heights.npy", 10, peer=is_peer)
        for name, is_peer in (("geospline", False), ("pydelatin", True))
    )

    def accuracy() -> tuple[str, str]:
        return tuple((bench.work / f"{n}.txt").read_text() for n in ("geospline", "pydelatin"))

    title = "4000 x 4000 rugged cells to a mesh, in process"
    return Race(title, "pydelatin", 0.67, ours, peer, accuracy)


def scale_patchestomesh(bench: Bench, factor: int) -> list[str]:
    bench.measure(thin_command(bench, 800_000 * factor))
    patches = bench.work / "dem.patches"
    return bench.plugin("patchestomesh", INPUT=patches, TOLERANCE=5, OUTPUT="mesh.ply")
