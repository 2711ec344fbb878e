"""Moves every vertex of a layer by a grid of shifts."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingContext, QgsProcessingParameterRasterLayer

from ...core.errors import InputError
from ...core.messages import listed
from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.job import Job
from ..framework.translation import tr
from .steps.grid_names import names_file


class _GridParameter(QgsProcessingParameterRasterLayer):
    """A raster parameter, as saved models expect, that also takes grids which are no rasters."""

    def clone(self) -> _GridParameter:
        return p.described(_GridParameter(self.name(), self.description()), self.help())

    def checkValueIsAcceptable(
        self, value: Any, context: QgsProcessingContext | None = None
    ) -> bool:
        return names_file(value) or super().checkValueIsAcceptable(value, context)

    def createFileFilter(self) -> str:
        grids = tr("Grids (*.tif *.gsb *.gsa *.json *.zip)")
        return f"{grids};;{super().createFileFilter()}"


class ApplyGrid(Algorithm):
    def displayName(self) -> str:
        return tr("Apply correction grid")

    def keywords(self) -> str:
        return tr(
            "NTv2, gsb, gsa, PROJ, tinshift, geoid, grid shift, datum, bilinear, biquadratic, "
            "bicubic, transform"
        )

    def shortHelpString(self) -> str:
        return tr(
            "Moves a layer by a raster of shifts from 'Correction grid', by an NTv2 file, or by "
            "one of PROJ's GeoTIFF grids or triangulations, also those of heights. The direction "
            "follows from the CRSs. Attributes, parts, curves, Z and M are kept. Bilinear "
            "interpolation gives the result that PROJ gives."
            "\n\nExample: choose a layer in EPSG:21781, CHENYX06a.gsb as the grid and EPSG:2056 "
            "as the output CRS, to bring it from LV03 to LV95."
        )

    def declare(self) -> list[Any]:
        return [
            p.source(
                "INPUT",
                tr("Layer to correct"),
                tr("Any geometry type, in a CRS on one of the grid's two datums."),
                (p.ANY_GEOMETRY,),
            ),
            p.described(
                _GridParameter("GRID", tr("Grid")),
                tr(
                    "A raster with the bands dx, dy and optionally dz, an NTv2 file (.gsb, .gsa), "
                    "a PROJ grid (.tif) or a tinshift file (.json). The file may be zipped."
                ),
            ),
            p.choice(
                "INTERPOLATION",
                tr("Interpolation"),
                tr(
                    "The polynomial through the 4, 9 or 16 nearest nodes. Official NTv2 grids are "
                    "defined with the bilinear one."
                ),
                [tr("Bilinear"), tr("Biquadratic"), tr("Bicubic")],
            ),
            p.crs(
                "TARGET_CRS",
                tr("Output CRS"),
                tr(
                    "Any CRS on the datum that the grid leads to. "
                    "Empty: the one that the grid names, or else the layer's."
                ),
            ),
            *p.advanced(
                p.flag(
                    "INVERSE",
                    tr("Apply in reverse"),
                    tr(
                        "Moves a layer from the grid's target system back to its source system. "
                        "It is needed only where the CRSs do not show that."
                    ),
                ),
                p.flag(
                    "EXTRAPOLATE",
                    tr("Continue the grid past its border"),
                    tr(
                        "Vertices outside the grid get the shift of the nearest border, and their "
                        "features are named. Otherwise they end the run."
                    ),
                ),
            ),
            p.vector_output(
                "OUTPUT", tr("Corrected layer"), tr("The layer in the CRS of the targets.")
            ),
            p.figure("FEATURE_COUNT", tr("Features written")),
            p.figure("OUTSIDE_COUNT", tr("Features that reach outside the grid")),
            p.figure("INVALID_COUNT", tr("Features that became invalid")),
        ]

    def compute(self, job: Job) -> dict[str, Any]:
        from .steps.batches import Rewritten
        from .steps.grid_files import open_grid
        from .steps.grid_import import grid_move
        from .steps.input_layers import check_layer
        from .steps.vertex_rewriter import rewrite_vertices

        check_layer(job)
        source = job.source("INPUT")
        file = open_grid(job, job.progress.part(0, 0.1))
        move, continued = grid_move(job, file), job.flag("EXTRAPOLATE") or file.goes_on

        def refuse_outside(so_far: Rewritten) -> None:
            if so_far.outside and not continued:
                raise InputError(
                    "Layer '{layer}': {count} feature(s) reach outside the grid: {features}. Check "
                    "the layer's CRS, use a larger grid, or continue the grid "
                    "past its border (EXTRAPOLATE).",
                    layer=source.sourceName(),
                    count=len(so_far.outside),
                    features=listed(so_far.outside),
                )

        result = rewrite_vertices(job, move, job.progress.part(0.1, 1), check=refuse_outside)
        count = len(result.outside)
        if count:
            job.progress.warn(
                "{count} feature(s) reach outside the grid, where the shift is only continued "
                "from its border: {features}.",
                count=count,
                features=listed(result.outside),
            )
        return {
            "FEATURE_COUNT": result.feature_count,
            "OUTSIDE_COUNT": count,
            "INVALID_COUNT": len(result.invalid),
        }
