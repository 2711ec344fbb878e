"""Moves every vertex of a layer by a grid of shifts."""

from __future__ import annotations

from typing import Any

from ...core.errors import InputError
from ...core.messages import listed
from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.job import Job, known_crs
from ..framework.translation import tr


class ApplyGrid(Algorithm):
    def displayName(self) -> str:
        return tr("Apply correction grid")

    def keywords(self) -> str:
        return tr("NTv2, gsb, grid shift, datum, bilinear, biquadratic, bicubic, transform")

    def shortHelpString(self) -> str:
        return tr(
            "Moves a layer by a raster of shifts from 'Correction grid', or by any NTv2 file. "
            "Attributes, parts, curves, Z and M are kept. Bilinear interpolation gives the result "
            "that PROJ gives."
            "\n\nExample: choose a layer in EPSG:21781, CHENYX06a.gsb as the grid and EPSG:2056 "
            "as the output CRS, to bring it from LV03 to LV95."
        )

    def declare(self) -> list[Any]:
        return [
            p.source(
                "INPUT",
                tr("Layer to correct"),
                tr(
                    "Any geometry type. For an NTv2 file its CRS has to be on "
                    "the grid's source datum."
                ),
                (p.ANY_GEOMETRY,),
            ),
            p.raster(
                "GRID",
                tr("Grid"),
                tr("A raster with the bands dx, dy and optionally dz, or an NTv2 file (.gsb)."),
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
                    "For an NTv2 file, any CRS on the grid's target datum. "
                    "Empty: the one that the grid names, or else the layer's."
                ),
            ),
            *p.advanced(
                p.flag(
                    "INVERSE",
                    tr("Apply in reverse"),
                    tr("Moves a layer from the grid's target system back to its source system."),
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
        from .steps.grid_import import grid_move
        from .steps.vector_correction import check_layer
        from .steps.vertex_rewriter import Rewritten, rewrite_vertices

        check_layer(job)
        source = job.source("INPUT")
        move = grid_move(job, known_crs(source.sourceCrs()), job.progress.part(0, 0.1))

        def refuse_outside(so_far: Rewritten) -> None:
            if so_far.outside and not job.flag("EXTRAPOLATE"):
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
        job.outputs.style("OUTPUT", tr("{layer} (corrected)", layer=source.sourceName()))
        return {
            "FEATURE_COUNT": result.feature_count,
            "OUTSIDE_COUNT": count,
            "INVALID_COUNT": len(result.invalid),
        }
