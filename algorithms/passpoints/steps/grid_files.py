"""Opens the parameter GRID: a raster of shifts, or an NTv2, GeoTIFF or tinshift file."""

from __future__ import annotations

import tempfile
from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path

import numpy as np
from osgeo import gdal
from qgis.core import QgsCoordinateReferenceSystem as Crs

from ....core.errors import InputError
from ....core.messages import listed
from ....core.passpoints.formats.json_file import is_json
from ....core.passpoints.formats.ntv2 import read_ntv2
from ....core.passpoints.formats.tinshift import read_tinshift
from ....core.passpoints.shift_grid import (
    MOST_NODES,
    GridInterpolation,
    ShiftGrid,
    check_node_count,
)
from ....core.passpoints.shift_grid_set import GridShift
from ....core.passpoints.tin_shift import TinShift
from ....core.progress import Progress
from ....core.text.decoding import TextFile
from ...framework.job import Job, missing_file
from ...layers.gdal_errors import reading
from ...layers.grid import MapGrid
from ...layers.raster_reader import RasterReader
from ...layers.reprojection import degrees_per_unit
from .grid_ends import GridEnd
from .grid_names import SUB_GRID, names_file
from .grid_tiff import TARGET_CRS_KEY, is_proj_grid, read_proj_grid, unplaced_grid

_SUFFIXES = (".gsb", ".gsa", ".json", ".tif", ".tiff")
_MOST_UNPACKED_BYTES = 20 * MOST_NODES


class GridKind(Enum):
    """A raster of shifts and triangles work in a CRS, and the others on a datum's angles."""

    RASTER = auto()
    TRIANGLES = auto()
    ANGLES = auto()


@dataclass(frozen=True)
class GridFile:
    """A `shift` from the first of the `ends` to the second, which `goes_on` past its border."""

    kind: GridKind
    ends: tuple[GridEnd, GridEnd]
    shift: GridShift | TinShift
    goes_on: bool = False


def open_grid(job: Job, progress: Progress) -> GridFile:
    """Read GRID whole, also if it names one sub-grid or an archive."""
    given = job.parameters["GRID"]
    if not names_file(given):
        given = job.raster_layer("GRID").source()
    source = _in_archive(SUB_GRID.sub("", given.split("|")[0]))
    job.outputs.protect([given, source])
    interpolation = GridInterpolation(job.choice("INTERPOLATION"))
    if is_proj_grid(source):
        ends, grids = read_proj_grid(source, interpolation, progress)
        return GridFile(GridKind.ANGLES, ends, GridShift(grids, interpolation))
    with tempfile.TemporaryDirectory() as folder:
        file = TextFile(_unpacked(source, Path(folder), progress), progress)
        if file.path.is_file() and is_json(file):
            tin = read_tinshift(file)
            if interpolation != GridInterpolation.BILINEAR:
                progress.warn("Triangles are always interpolated linearly.")
            ends = GridEnd.from_text(tin.source_crs), GridEnd.from_text(tin.target_crs)
            return GridFile(GridKind.TRIANGLES, ends, tin.shift, tin.shift.fallback != "none")
        if file.path.is_file() and _is_ntv2(file.path):
            ntv2 = read_ntv2(file.path, progress)
            ends = GridEnd.from_ntv2(ntv2.source), GridEnd.from_ntv2(ntv2.target)
            return GridFile(GridKind.ANGLES, ends, GridShift(ntv2.grids, interpolation))
    return _raster(job, interpolation, progress)


def raster_nodes(grid: MapGrid, shifts: np.ndarray) -> ShiftGrid:
    """Return shifts that stand at the centres of a raster's cells, and cover all its cells."""
    degrees = degrees_per_unit(grid.crs)
    origin, step = (grid.xs[0], grid.ys[0]), (grid.transform[1], grid.transform[5])
    return ShiftGrid(origin, step, shifts, margin=0.5, period=360 / degrees if degrees else None)


def _is_ntv2(path: Path) -> bool:
    with path.open("rb") as stream:
        start = stream.read(4096).replace(b"\0", b"").upper()
    return b"NUM_OREC" in start or path.suffix.lower() in (".gsb", ".gsa")


def _in_archive(source: str) -> str:
    """Return the one grid in a zip file, and any other source as it is."""
    if not source.lower().endswith(".zip"):
        return source
    folder = source if source.startswith("/vsizip/") else f"/vsizip/{source}"
    with reading(source):
        members = gdal.ReadDirRecursive(folder) or []
    # Agencies pack one grid in several formats, and macOS adds a hidden twin to each file.
    for suffix in _SUFFIXES:
        names = [name for name in members if name.lower().endswith(suffix) and "/._" not in name]
        if len(names) == 1:
            return f"{folder}/{names[0]}"
        if names:
            break
    raise InputError(
        "The archive '{name}' does not hold exactly one grid, but: {files}. Unpack it.",
        name=Path(source).name,
        files=listed(members),
    )


def _unpacked(source: str, folder: Path, progress: Progress) -> Path:
    """Return the path of a file, or of a copy in `folder` if it lies in an archive."""
    if not source.startswith(("/vsizip/", "/vsigzip/", "/vsitar/")):
        return Path(source)
    copy = folder / Path(source).name
    with reading(copy.name):
        packed = gdal.VSIFOpenL(source, "rb")
    if packed is None:
        raise missing_file("GRID", source)
    try:
        with copy.open("wb") as stream, reading(copy.name):
            while (
                block := gdal.VSIFReadL(1, 2**22, packed)
            ) and stream.tell() < _MOST_UNPACKED_BYTES:
                progress.check()
                stream.write(block)
    finally:
        gdal.VSIFCloseL(packed)
    return copy


def _raster(job: Job, interpolation: GridInterpolation, progress: Progress) -> GridFile:
    raster = RasterReader(job, job.raster_layer("GRID"))
    grid, numbers = raster.grid, _shift_bands(raster, progress)
    check_node_count(grid.rows * grid.columns)
    if not raster.georeferenced or grid.rotated:
        raise unplaced_grid(raster.name)
    shifts = np.empty((grid.rows, grid.columns, len(numbers)))
    with reading(raster.name):
        stated = raster.dataset.GetMetadataItem(TARGET_CRS_KEY)
    for rows in progress.each(grid.blocks()):
        bands = [raster.read(number, rows, without_codes=stated is None) for number in numbers]
        shifts[rows] = np.stack(bands, axis=-1)
    source = GridEnd.of(grid.crs)
    target = (
        source if stated is None else GridEnd.of(Crs() if stated == "none" else Crs.fromWkt(stated))
    )
    return GridFile(
        GridKind.RASTER, (source, target), GridShift([raster_nodes(grid, shifts)], interpolation)
    )


def _shift_bands(raster: RasterReader, progress: Progress) -> list[int]:
    with reading(raster.name):
        names = [raster.band(n + 1).GetDescription().lower() for n in range(raster.band_count)]
    if "dx" in names and "dy" in names:
        return [names.index(name) + 1 for name in ("dx", "dy", "dz") if name in names]
    if len(names) != 2 or not all(name == "" or name.startswith("band") for name in names):
        raise InputError(
            "The raster '{name}' has the bands {bands}, but a grid of shifts needs dx and dy. "
            "Choose the result of 'Correction grid', an NTv2 file, or a grid of PROJ.",
            name=raster.name,
            bands=listed(name or number for number, name in enumerate(names, 1)),
        )
    progress.warn(
        "The bands of '{name}' have no names. They were taken as dx and dy in map units.",
        name=raster.name,
    )
    return [1, 2]
