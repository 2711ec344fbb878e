"""Reads PROJ's GeoTIFF grids: shifts of longitude and latitude, of heights, or of both."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal

from ....core.errors import InputError
from ....core.messages import listed
from ....core.passpoints.shift_grid import GridInterpolation, ShiftGrid, check_node_count
from ....core.passpoints.shift_grid_set import in_order_of_use
from ....core.progress import Progress
from ....core.raster.grid import Grid
from ....core.text.units import metres_in
from ...framework.translation import tr
from ...layers.gdal_errors import reading
from .grid_ends import ELLIPSOIDAL, GridEnd

# The metadata items in which GeoSpline's grids keep the WKT of their CRSs, or "none".
SOURCE_CRS_KEY, TARGET_CRS_KEY = "GEOSPLINE_SOURCE_CRS", "GEOSPLINE_TARGET_CRS"

_GEOID = "VERTICAL_OFFSET_GEOGRAPHIC_TO_VERTICAL"
_ANGLES = ["longitude_offset", "latitude_offset"]
# The types that can be applied, and their bands where these have no names.
_TYPES = {
    "HORIZONTAL_OFFSET": _ANGLES[::-1],
    "GEOGRAPHIC_3D_OFFSET": [*_ANGLES[::-1], "ellipsoidal_height_offset"],
    "ELLIPSOIDAL_HEIGHT_OFFSET": ["ellipsoidal_height_offset"],
    "VERTICAL_OFFSET_VERTICAL_TO_VERTICAL": ["vertical_offset"],
    _GEOID: ["geoid_undulation"],
}
# The height of a geoid is taken off an ellipsoidal one, and an offset is added.
_HEIGHT_SIGNS = {
    "geoid_undulation": -1,
    "hydroid_height": -1,
    "vertical_offset": 1,
    "ellipsoidal_height_offset": 1,
}
_DEGREES = {"": 1 / 3600, "arc-second": 1 / 3600, "degree": 1.0, "radian": 180 / np.pi}


def unplaced_grid(name: str) -> InputError:
    return InputError(
        "The grid '{name}' is rotated or has no position. Use one along the map's axes.", name=name
    )


def is_proj_grid(source: str) -> bool:
    """Tell a TIFF file that has PROJ's TYPE, or bands of PROJ's names."""
    try:
        with reading(source):
            dataset = gdal.OpenEx(source, gdal.OF_RASTER, ["GTiff"])
    except InputError:
        return False
    if dataset is None:
        return False
    names = _band_names(dataset)
    stated = dataset.GetMetadataItem("TYPE") and "dx" not in names
    return bool(stated or {*_ANGLES, *_HEIGHT_SIGNS}.intersection(names))


def read_proj_grid(
    source: str, interpolation: GridInterpolation, progress: Progress
) -> tuple[tuple[GridEnd, GridEnd], tuple[ShiftGrid, ...]]:
    """Return the two ends, and the grids in their order of use: in degrees and metres."""
    name = Path(source).name
    with reading(name):
        first = gdal.OpenEx(source, gdal.OF_RASTER, ["GTiff"])
        about, pages = first.GetMetadata(), [page for page, _ in first.GetSubDatasets()]
        projection = first.GetProjection()
    stated = about.get("interpolation_method", "bilinear")
    if stated != interpolation.name.lower() and "interpolation_method" in about:
        progress.warn(
            "'{name}' is defined with the interpolation '{method}'. Choose that one to get the "
            "official result.",
            name=name,
            method=stated,
        )
    grids, names, parents, total = [], [], [], 0
    said: dict[str, Any] = {}
    for page in progress.each(pages or [source]):
        with reading(name):
            dataset = gdal.OpenEx(page, gdal.OF_RASTER, ["GTiff"])
        own = dataset.GetMetadata()
        if own.get("TYPE", about.get("TYPE")) != about.get("TYPE"):
            progress.warn(
                "'{name}' also holds a grid of the type {kind}, which is not applied.",
                name=name,
                kind=own["TYPE"],
            )
            continue
        factors = _factors(dataset, said, name)
        # Heights alone are kept in single precision, at a quarter of the memory.
        total += dataset.RasterXSize * dataset.RasterYSize // (4 if len(factors) == 1 else 1)
        check_node_count(total)
        grids.append(_nodes(dataset, factors, name, progress))
        names.append(own.get("grid_name", ""))
        parents.append(own.get("parent_grid_name", ""))
    geoid = len(factors) == 1 and min(factors.values()) < 0
    return _ends(about, projection, geoid, name), in_order_of_use(grids, names, parents)


def _band_names(dataset: gdal.Dataset) -> list[str]:
    return [dataset.GetRasterBand(n + 1).GetDescription() for n in range(dataset.RasterCount)]


def _factors(dataset: gdal.Dataset, said: dict[str, Any], name: str) -> dict[int, float]:
    """Return the numbers of the bands for dx, dy and dz, with the factor that each needs.

    What a page does not say holds as it was `said` before, which is kept up to date.
    """
    kind, names = said.setdefault("kind", dataset.GetMetadataItem("TYPE")), _band_names(dataset)
    if not any(names):
        names = said.get("names", _TYPES.get(kind, []))[: len(names)]
    said["names"] = names
    chosen = _ANGLES if set(_ANGLES) <= set(names) else []
    chosen = chosen + [one for one in names if one in _HEIGHT_SIGNS][:1]
    if not chosen or (kind and kind not in _TYPES):
        raise InputError(
            "'{name}' is a grid of the type {kind} with the bands {bands}. Only shifts of "
            "longitude and latitude or of heights can be applied. Choose such a grid.",
            name=name,
            kind=kind,
            bands=listed(names),
        )
    factors = {}
    for one in chosen:
        band = dataset.GetRasterBand(names.index(one) + 1)
        unit = said[one] = band.GetUnitType() or said.get(one, "")
        if one == "longitude_offset":
            said["positive"] = band.GetMetadataItem("positive_value") or said.get("positive")
        size = _DEGREES.get(unit) if one in _ANGLES else metres_in(unit or "m")
        if size is None:
            raise InputError(
                "'{name}' has its shifts in the unknown unit '{unit}'. Choose another grid.",
                name=name,
                unit=unit,
            )
        west = one == "longitude_offset" and said["positive"] == "west"
        factors[names.index(one) + 1] = (-1 if west else _HEIGHT_SIGNS.get(one, 1)) * size
    return factors


def _nodes(
    dataset: gdal.Dataset, factors: dict[int, float], name: str, progress: Progress
) -> ShiftGrid:
    transform = dataset.GetGeoTransform(can_return_null=True)
    grid = Grid(dataset.RasterYSize, dataset.RasterXSize, transform)
    if not transform or grid.rotated or min(grid.shape) < 2:
        raise unplaced_grid(name)
    # A grid around the globe lacks the column that closes it.
    closing = int(abs(grid.columns * transform[1] - 360) < 1e-6)
    kind = np.float32 if len(factors) == 1 else np.float64
    shifts = np.empty((grid.rows, grid.columns + closing, len(factors)), kind)
    for rows in grid.blocks(2_000_000):
        progress.check()
        for axis, (number, factor) in enumerate(factors.items()):
            band = dataset.GetRasterBand(number)
            window = (0, rows.start, grid.columns, rows.stop - rows.start)
            with reading(name):
                stored, valid = band.ReadAsArray(*window), band.GetMaskBand().ReadAsArray(*window)
            values = stored.astype(float) * (band.GetScale() or 1.0) + (band.GetOffset() or 0.0)
            shifts[rows, : grid.columns, axis] = np.where(valid, values * factor, np.nan)
        dataset.FlushCache()
    shifts[:, grid.columns :] = shifts[:, :closing]
    return ShiftGrid((grid.xs[0], grid.ys[0]), (transform[1], transform[5]), shifts, period=360.0)


def _ends(
    about: dict[str, str], projection: str, geoid: bool, name: str
) -> tuple[GridEnd, GridEnd]:
    nodes = GridEnd.from_text(about.get("interpolation_crs_wkt", projection))
    if projection.startswith("PROJ"):
        raise InputError(
            "The nodes of '{name}' are not in longitude and latitude. Choose another grid.",
            name=name,
        )
    ends = []
    for side, key in (("source", SOURCE_CRS_KEY), ("target", TARGET_CRS_KEY)):
        code = about.get(f"{side}_crs_epsg_code")
        text = about.get(key) or (f"EPSG:{code}" if code else about.get(f"{side}_crs_wkt", ""))
        end = GridEnd.from_text(text) if text or side == "target" else nodes
        if (end.heights and not end.crs.isValid()) or (geoid and not text):
            # A system of heights alone stands on the positions of the nodes.
            end = replace(end, crs=nodes.crs, datum=nodes.datum, axes=nodes.axes)
        ends.append(end)
    if geoid:
        ends[0] = replace(ends[0], name=tr("ellipsoidal heights"), heights=ELLIPSOIDAL)
    return ends[0], ends[1]
