"""Restores a raster from a `.patches` file."""

from __future__ import annotations

from typing import Any

from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.job import Job
from ..framework.translation import tr
from .steps import parameters as terrain


class RestoreDem(Algorithm):
    def displayName(self) -> str:
        return tr("Restore DEM from patches")

    def keywords(self) -> str:
        return tr("DEM, DTM, terrain, patches, decompress, resample, slope, aspect, Bézier")

    def shortHelpString(self) -> str:
        return tr(
            "Turns a .patches file back into a Float32 raster. On the original grid, every cell "
            "keeps the error bound of the thinning, and the voids are the same. At another cell "
            "size the smooth surface is evaluated at the new cell centres. Slope and aspect come "
            "from the surface's own derivatives.\n\n"
            "Example: choose the file, set the extent to one valley and the cell size to 5, and "
            "tick the slope. Only the tiles of that valley are read."
        )

    def declare(self) -> list[Any]:
        return [
            terrain.patches_input(),
            p.number(
                "CELL_SIZE",
                tr("Cell size"),
                tr(
                    "In the units of the DEM's CRS, so in degrees for a geographic one. "
                    "Empty: the original cells."
                ),
                minimum=0,
            ),
            p.extent(
                "EXTENT",
                tr("Extent"),
                tr("The area to restore. It grows to whole cells. Empty: the whole DEM."),
            ),
            p.flag("SLOPE", tr("Add slope"), tr("Adds a band with the slope in degrees.")),
            p.flag(
                "ASPECT",
                tr("Add aspect"),
                tr(
                    "Adds a band with the downhill direction, in degrees clockwise from the "
                    "map's north. Level ground has none."
                ),
            ),
            *p.advanced(
                terrain.height_unit_parameter(
                    tr(
                        "Set this for the slope if the DEM named no unit, or a wrong one. "
                        "The heights are not converted."
                    ),
                )
            ),
            p.raster_output(
                "OUTPUT", tr("Restored DEM"), tr("The band height, then slope and aspect if asked.")
            ),
            p.figure("MAX_ERROR", tr("Largest error at the original cells")),
            p.figure("RMSE", tr("RMSE at the original cells")),
        ]

    def compute(self, job: Job) -> dict[str, Any]:
        from ...core.raster.ground import GroundGrid
        from ...core.terrain.model import PatchModel
        from ...core.terrain.restoring import restore
        from ..display.styles import CYCLIC, ELEVATION, BandStyle, NamedStyles, band_styler
        from ..layers.grid import MapGrid
        from ..layers.raster_writer import Band, RasterWriter
        from .steps.dem import grid_crs, ground_scale, keep_vertical_crs
        from .steps.restored_grid import read_target, restored_nodata

        with PatchModel(job.file("INPUT")) as model:
            target = read_target(job, terrain.with_height_unit(job, model.grid))
            unit = target.unit
            all_bands = Band("height", unit), Band("slope", "degree"), Band("aspect", "degree")
            chosen = [k for k, on in enumerate((True, job.flag("SLOPE"), job.flag("ASPECT"))) if on]
            cells, height = None, 1.0
            if len(chosen) > 1:
                ground, height = ground_scale(target, job.progress)
                cells = GroundGrid(ground, target)
            grid = MapGrid(target.rows, target.columns, target.transform, grid_crs(target))
            bands, nodata = [all_bands[k] for k in chosen], restored_nodata(model)
            with RasterWriter(job, "OUTPUT", grid, bands, nodata=nodata, tiled=True) as writer:
                keep_vertical_crs(writer.dataset, target)
                for block in restore(model, target, cells, height, job.progress):
                    writer.write([block.bands[k] for k in chosen], block.row, block.column)
        styles = [band_styler(1, writer.sample("height"), unit, ELEVATION, tr("Height"))]
        if job.flag("SLOPE"):
            styles.append(band_styler(2, writer.sample("slope"), "degree", title=tr("Slope")))
        if job.flag("ASPECT"):
            styles.append(BandStyle(len(bands), 0, 360, "degree", CYCLIC, tr("Aspect"), True))
        job.outputs.style("OUTPUT", tr("Restored DEM"), NamedStyles(styles, 1))
        return {"MAX_ERROR": model.summary.max_error, "RMSE": model.summary.rmse}
