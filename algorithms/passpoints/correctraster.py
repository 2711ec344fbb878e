"""Warps a raster or a scan by the correction that passpoints define."""

from __future__ import annotations

from typing import Any

from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.grid_parameters import cell_size_parameter, extent_parameter
from ..framework.job import Job
from ..framework.translation import tr
from .steps.parameters import fit_figures, passpoint_parameters


class CorrectRaster(Algorithm):
    def displayName(self) -> str:
        return tr("Correct raster")

    def keywords(self) -> str:
        return tr(
            "georeference, warp, rectify, rubber sheeting, scan, old map, control points, GCP"
        )

    def shortHelpString(self) -> str:
        return tr(
            "Warps a raster with the correction of 'Correct vector layer', so that a point and the "
            "pixel under it stay together. Band types, palettes and nodata are kept."
            "\n\nFor a scan without georeferencing, the source of a passpoint is its pixel as QGIS "
            "and the Georeferencer show it: x to the right, y negative downwards. Rows "
            "counted down from the top or up from the bottom are recognised."
            "\n\nExample: read old_map.jpg.points with 'Import passpoints', then choose that layer "
            "as the passpoints and old_map.jpg as the raster."
        )

    def declare(self) -> list[Any]:
        return [
            p.raster(
                "INPUT",
                tr("Raster to correct"),
                tr("A raster file with any number and type of bands, georeferenced or not."),
            ),
            *passpoint_parameters(
                p.choice(
                    "RESAMPLING",
                    tr("Resampling"),
                    tr(
                        "Nearest neighbour keeps the values, as classes need, and may move them by "
                        "half a pixel. Automatic takes it for palettes and classes with names, "
                        "and bilinear for all else."
                    ),
                    [tr("Automatic"), tr("Nearest neighbour"), tr("Bilinear"), tr("Cubic")],
                ),
                *p.advanced(extent_parameter(), cell_size_parameter()),
            ),
            p.raster_output(
                "OUTPUT",
                tr("Corrected raster"),
                tr("The raster, north up, in the CRS of the targets."),
            ),
            *fit_figures(),
        ]

    def compute(self, job: Job) -> dict[str, Any]:
        from ..display.copied_style import copied_styler
        from ..layers.raster_reader import RasterReader
        from ..layers.reprojection import reproject
        from .steps.fit import fit_placed
        from .steps.raster_correction import correct_raster
        from .steps.raster_frame import read_frame
        from .steps.raster_placement import inner_pixels

        raster = RasterReader(job, job.raster_layer("INPUT"))
        frame = read_frame(job, raster, job.progress.part(0, 0.02))
        places = frame.grid.to_map(*inner_pixels(frame.grid).T)
        places = reproject(places, frame.grid.crs, frame.placed.source_crs, job.context)
        fit = fit_placed(job, frame.placed, job.progress.part(0.02, 0.1), places, frame.mirrored)
        if fit.correction.mirrored != bool(frame.mirrored):
            job.progress.warn(
                "The result is a mirror image of '{name}'. Check whether x and y of the targets "
                "are swapped, and that the transformation can reflect if rows count downwards.",
                name=raster.name,
            )
        correct_raster(job, raster, frame.grid, fit, job.progress.part(0.1, 1))
        styler = copied_styler(job, job.raster_layer("INPUT"))
        job.outputs.style("OUTPUT", tr("{layer} (corrected)", layer=raster.name), styler)
        return fit.figures()
