"""The two importers at their usual size and at ten times that."""

from __future__ import annotations

import numpy as np

from ..bench import Bench
from .passpoints import synthetic_passpoints


def scale_importvelocities(bench: Bench, factor: int) -> list[str]:
    rows = np.random.default_rng(0).uniform(0.1, (360, 80, 30, 30, 1, 1, 0.5), (10_000 * factor, 7))
    np.savetxt(bench.work / "stations.txt", rows, "%.4f", header="lon lat ve vn se sn corr")
    return bench.plugin("importvelocities", INPUT="stations.txt", OUTPUT="ours.gpkg")


def scale_importpasspoints(bench: Bench, factor: int) -> list[str]:
    table, header = synthetic_passpoints(10_000 * factor), "source_x,source_y,target_x,target_y"
    np.savetxt(bench.work / "passpoints.csv", table, "%.3f", ",", header=header, comments="")
    return bench.plugin("importpasspoints", INPUT="passpoints.csv", OUTPUT="ours.gpkg")
