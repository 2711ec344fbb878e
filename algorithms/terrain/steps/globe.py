"""Puts a DEM on the globe, with ellipsoidal heights where PROJ knows the way to them."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import replace

import numpy as np
from osgeo import osr

from ....core.errors import InputError
from ....core.terrain.patches.grid import DemGrid
from ...framework.job import Job
from ...layers.gdal_errors import reading
from .dem import ground_scale, spatial_reference
from .proj_globe import ProjGlobe


def read_globe(job: Job, grid: DemGrid) -> ProjGlobe:
    """Return the globe for a DEM and VERTICAL_CRS, and say what becomes of the heights."""
    reference = spatial_reference(grid.crs)
    if (
        reference is None
        or reference.IsLocal()
        or abs(reference.GetSemiMajor() / 6378e3 - 1) > 0.01
    ):
        raise InputError("Tiles need a DEM with a CRS on the Earth. Assign one to the layer.")
    if job.given("VERTICAL_CRS"):
        reference = _with_vertical(reference, job.text("VERTICAL_CRS").strip().upper())
    if reference.IsCompound() and not grid.unit:
        grid = replace(grid, unit=reference.GetAttrValue("VERT_CS|UNIT") or "")
    wkt, unit = reference.ExportToWkt(["FORMAT=WKT2_2018"]), ground_scale(grid, job.progress)[1]
    shares = np.array([0.5, 0.1, 0.1, 0.9, 0.9])
    x, y = grid.to_xy(shares * grid.columns, shares[[0, 1, 3, 2, 4]] * grid.rows)
    if reference.GetAxesCount() < 3:
        job.progress.warn(
            "The DEM has no vertical CRS, so its heights were taken as ellipsoidal. Heights above "
            "sea level are then up to 100 m off. Name their vertical CRS to have them converted."
        )
        return ProjGlobe(wkt, float(x[0]), unit, False)
    zero, one = (ProjGlobe(wkt, float(x[0]), unit, True).to_globe(x, y, h)[2] for h in (0, 1))
    if np.isnan(zero).all():
        job.progress.warn(
            "PROJ cannot convert heights from {crs} here, probably for lack of its grid. They were "
            "taken as ellipsoidal, and may be up to 100 m off. Install the grid, and run again.",
            crs=reference.GetName(),
        )
        return ProjGlobe(wkt, float(x[0]), unit, False)
    job.progress.info(
        "Heights are converted from {crs} to the ellipsoid, which adds about {metres:.1f} m.",
        crs=reference.GetName(),
        metres=np.nanmean(zero),
    )
    # A vertical CRS may count depths.
    return ProjGlobe(wkt, float(x[0]), float(unit * np.sign(np.nanmean(one - zero))), True)


def _with_vertical(reference: osr.SpatialReference, code: str) -> osr.SpatialReference:
    vertical, compound = None, osr.SpatialReference()
    if re.fullmatch(r"(EPSG:)?\d+", code):
        with suppress(InputError):
            vertical = spatial_reference("EPSG:" + code.removeprefix("EPSG:"))
    if vertical is None or not vertical.IsVertical() or vertical.IsCompound():
        raise InputError(
            "'{code}' is not the code of a vertical CRS. Give one such as EPSG:5773.", code=code
        )
    with reading(code):
        reference.DemoteTo2D(None)
        compound.SetCompoundCS(f"{reference.GetName()} + {vertical.GetName()}", reference, vertical)
    return compound
