"""Writes a correction in longitude and latitude, for PROJ: as an NTv2 file and as a GeoTIFF."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ....core.errors import InputError
from ....core.passpoints.formats.ntv2 import read_ntv2, write_ntv2
from ....core.passpoints.shift_grid import GridInterpolation, ShiftGrid, check_node_count
from ....core.passpoints.shift_grid_error import GridAccuracy, fill_nodes
from ....core.passpoints.shift_grid_set import GridShift
from ....core.progress import Progress
from ....core.raster.ellipsoid import MEAN_RADIUS, wrap_longitude
from ...framework.job import Job
from ...layers.grid import MapGrid
from ...layers.proj_grid import write_proj_grid
from ...layers.raster_writer import Band
from ...layers.reprojection import wkt
from .datum_frame import DatumFrame
from .fit import PasspointFit
from .grid_ends import GridEnd
from .grid_export import check_defined, description, measure
from .grid_tiff import SOURCE_CRS_KEY, TARGET_CRS_KEY, read_proj_grid

_METRES_PER_SECOND = float(np.radians(1 / 3600)) * MEAN_RADIUS


class LonLatExport:
    """Checks at once that the correction can be the outputs `names`, and writes them later."""

    def __init__(self, job: Job, fit: PasspointFit, grid: MapGrid, names: list[str]) -> None:
        if not (fit.source_crs.isValid() and fit.target_crs.isValid()):
            raise InputError(
                "{name} needs a CRS on both sides. Give the passpoints a CRS and set the CRS of "
                "the targets, or leave {name} empty.",
                name=names[0],
            )
        if "NTV2" in names and fit.correction.positions is None:
            raise InputError(
                "An NTv2 file cannot hold the correction of heights. Leave NTV2 empty."
            )
        if "NTV2" in names and fit.correction.heights is not None:
            job.progress.info("The NTv2 file holds the positions, but not the heights.")
        self._job, self._fit, self._grid, self._names = job, fit, grid, names
        self._source = DatumFrame(job, fit.source_crs)
        self._target = DatumFrame(job, fit.target_crs)
        self._height_unit = GridEnd.of(fit.source_crs).height_unit or 1.0
        self._nodes = self._lay_out(grid)

    def write(self, progress: Progress) -> dict[str, GridAccuracy]:
        """Write the files, and return the error of each as it is read back."""
        nodes = replace(self._nodes, shifts=np.empty(self._nodes.shifts.shape))
        fill_nodes(nodes, lambda lonlat: self._shifts_at(lonlat, progress), progress.part(0, 0.5))
        check_defined(nodes.shifts)
        largest = float(np.abs(nodes.shifts[..., :2]).max())
        if largest > 0.1:
            progress.warn(
                "The shifts reach {degrees:.3g}°, far more than datums differ. "
                "Check the CRS of the passpoints and that of the targets.",
                degrees=largest,
            )
        if "NTV2" in self._names:
            path, datums = self._job.outputs.path("NTV2"), (self._source.datum, self._target.datum)
            write_ntv2(path, *datums, nodes, progress.part(0.5, 0.6))
        if "PROJ_GRID" in self._names:
            self._write_tiff(nodes)
        del nodes
        # PROJ rounds the shifts to single precision once more, when it turns them into radians.
        rounding = largest * 3600 * _METRES_PER_SECOND * 2.0**-23
        rounding /= 1.0 if self._target.angular else self._target.metres_per_unit
        errors = {}
        for name in progress.part(0.6, 1).each(self._names):
            error = self._measure(name, progress.cancel_only())
            errors[name] = replace(error, largest=error.largest + rounding)
        return errors

    def _write_tiff(self, nodes: ShiftGrid) -> None:
        fit, (rows, columns, count) = self._fit, nodes.shifts.shape
        west, north = nodes.origin + np.multiply(nodes.step, (-0.5, rows - 0.5))
        transform = (west, nodes.step[0], 0.0, north, 0.0, -nodes.step[1])
        bands = [Band(f"{axis}_offset", "arc-second") for axis in ("latitude", "longitude")]
        bands.append(Band("vertical_offset", "metre"))
        values = np.empty((count, rows, columns), np.float32)
        for band, (axis, factor) in zip(values, ((1, 3600), (0, 3600), (2, 1))):
            band[:] = nodes.shifts[::-1, :, axis] * factor
        moves = fit.correction.positions is not None
        target = self._target.greenwich()
        authority, _, code = target.authid().partition(":")
        stated = (
            {"target_crs_epsg_code": code}
            if authority == "EPSG"
            else {"target_crs_wkt": wkt(target)}
        )
        write_proj_grid(
            self._job,
            "PROJ_GRID",
            MapGrid(rows, columns, transform, self._source.greenwich()),
            "HORIZONTAL_OFFSET" if moves else "VERTICAL_OFFSET_VERTICAL_TO_VERTICAL",
            bands[0 if moves else 2 : count],
            values[0 if moves else 2 :],
            description(fit),
            **(stated if moves else {}),
            **{SOURCE_CRS_KEY: wkt(fit.source_crs), TARGET_CRS_KEY: wkt(fit.target_crs)},
        )

    def _measure(self, name: str, progress: Progress) -> GridAccuracy:
        path = self._job.outputs.path(name)
        shift = GridShift(
            read_ntv2(path, progress).grids
            if name == "NTV2"
            else read_proj_grid(str(path), GridInterpolation.BILINEAR, progress)[1]
        )

        def through_file(points: np.ndarray) -> np.ndarray:
            start = np.hstack([self._source.to_lonlat(points[:, :2]), points[:, 2:]])
            end = shift.forward(start)
            return np.hstack([self._target.from_lonlat(end[:, :2]), end[:, 2:] / self._height_unit])

        return measure(self._fit, self._grid, through_file, shift.components, progress)

    def _shifts_at(self, lonlat: np.ndarray, progress: Progress) -> np.ndarray:
        sources = np.zeros((len(lonlat), self._nodes.shifts.shape[2]))
        sources[:, :2] = self._source.from_lonlat(lonlat)
        shifts = self._fit.correction.forward(sources, progress.cancel_only())
        shifts[:, :2] = self._target.to_lonlat(shifts[:, :2]) - lonlat
        shifts[:, 0] = wrap_longitude(shifts[:, 0])
        shifts[:, 2:] *= self._height_unit
        return shifts

    def _lay_out(self, grid: MapGrid) -> ShiftGrid:
        """Return nodes on round arc seconds that cover the raster, about as densely."""
        column, row = np.meshgrid(np.linspace(0, grid.columns, 65), np.linspace(0, grid.rows, 65))
        lonlat = self._source.to_lonlat(grid.to_map(column, row).reshape(-1, 2))
        lonlat[:, 0] = wrap_longitude(lonlat[:, 0], wrap_longitude(lonlat[len(lonlat) // 2, 0]))
        low, high = lonlat.min(axis=0) * 3600, lonlat.max(axis=0) * 3600
        if not (high[0] - low[0] < 180 * 3600 and max(-low[1], high[1]) < 89.9 * 3600):
            raise InputError(
                "The extent holds a pole, spans half the globe or lies outside its CRS, so it "
                "cannot be a grid of longitudes and latitudes. Check the passpoints' CRS, or "
                "choose a smaller extent."
            )
        steps = np.full(2, grid.transform[1] * self._source.metres_per_unit / _METRES_PER_SECOND)
        if not self._source.angular:
            steps[0] /= np.cos(np.radians(lonlat[:, 1].mean()))
        steps = np.array([float(f"{step:.2g}") for step in steps])
        first, last = np.floor(low / steps) - 1, np.ceil(high / steps) + 1
        columns, rows = (last - first + 1).astype(int).tolist()
        check_node_count(rows * columns)
        origin = tuple((first * steps / 3600).tolist())
        count = 3 if self._fit.correction.heights and "PROJ_GRID" in self._names else 2
        return ShiftGrid(
            origin, tuple((steps / 3600).tolist()), np.broadcast_to(0.0, (rows, columns, count))
        )
