"""How the velocity field from InSAR scales."""

from __future__ import annotations

from checkout import ROOT
from samples import tracks

from ..bench import Bench


def scale_lineofsightfield(bench: Bench, factor: int) -> list[str]:
    """Two tracks of 54,000 pixels and 2,000 cells each, times `factor`, with 260 stations."""
    finer = factor**-0.5
    tracks.write(bench.work, cell=0.01 * finer)
    return bench.plugin(
        "lineofsightfield",
        FOLDER="tracks",
        INPUT=ROOT / "resources" / "samples" / "stations.gpkg",
        RESOLUTION=round(5000 * finer),
        OUTPUT="field.tif",
    )
