"""A DEM as a pyramid of quantized-mesh tiles."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.job import Job
from ..framework.translation import tr
from .steps import parameters as terrain


class TerrainTiles(Algorithm):
    def displayName(self) -> str:
        return tr("DEM to terrain tiles")

    def keywords(self) -> str:
        return tr("DEM, DTM, terrain, tiles, pyramid, quantized mesh, Cesium, globe, 3D, Dask")

    def shortHelpString(self) -> str:
        return tr(
            "Turns a DEM or a mosaic of any size into quantized-mesh tiles, which viewers such as "
            "CesiumJS stream. The finest tiles are within the tolerance of every cell, and the "
            "log gives the bound of each coarser level. A run that was stopped goes on from its "
            "finished tiles if you start it again with the same settings.\n\n"
            "Example: tile a 30 m DEM with a tolerance of 5, put the folder on a web server, and "
            "give the viewer its address."
        )

    def declare(self) -> list[Any]:
        return [
            p.raster("INPUT", tr("DEM"), tr("A raster of heights, in any CRS on the Earth.")),
            p.number(
                "TOLERANCE",
                tr("Tolerance"),
                tr(
                    "The largest error of the finest level, in the unit of the heights. "
                    "Empty: it suits the relief and the roughness."
                ),
                minimum=0,
            ),
            p.text(
                "VERTICAL_CRS",
                tr("Vertical CRS"),
                tr(
                    "The EPSG code of the heights' reference, such as EPSG:5773 for SRTM. They are "
                    "converted to the ellipsoid if PROJ has its grid. Empty: as in the file."
                ),
            ),
            *p.advanced(
                terrain.band_parameter(),
                terrain.height_unit_parameter(
                    tr("Set this if the DEM names no unit or a wrong one. The tiles are in metres.")
                ),
                terrain.scheduler_parameter(),
            ),
            p.folder_output(
                "OUTPUT",
                tr("Folder of tiles"),
                tr("Gets z/x/y.terrain, and layer.json once all are there."),
            ),
            p.figure("MAX_ERROR", tr("Largest error of the finest level in metres")),
            p.figure("USED_TOLERANCE", tr("Tolerance used")),
            p.figure("FINEST_LEVEL", tr("Finest level")),
            p.figure("TILE_COUNT", tr("Tiles")),
            p.figure("TRIANGLE_COUNT", tr("Triangles of the finest level")),
        ]

    def compute(self, job: Job) -> dict[str, Any]:
        from ...core.terrain.pyramid import write_tiles
        from .steps.dem import open_dem, revision_of
        from .steps.globe import read_globe
        from .steps.scheduler import connected

        dem = open_dem(job)
        dem = replace(dem, grid=terrain.with_height_unit(job, dem.grid))
        globe = read_globe(job, dem.grid)
        with connected(job) as client:
            pyramid = write_tiles(
                dem,
                job.outputs.folder("OUTPUT"),
                job.optional_number("TOLERANCE"),
                globe=globe,
                client=client,
                revision=revision_of(dem),
                progress=job.progress,
            )
        job.progress.info(
            "{count:,} tiles. The largest error in metres of each level: {errors}",
            count=pyramid.tile_count,
            errors="; ".join(f"{k}: {error:.4g}" for k, error in enumerate(pyramid.max_errors)),
        )
        return {
            "MAX_ERROR": pyramid.max_errors[-1],
            "USED_TOLERANCE": pyramid.tolerance,
            "FINEST_LEVEL": len(pyramid.max_errors) - 1,
            "TILE_COUNT": pyramid.tile_count,
            "TRIANGLE_COUNT": pyramid.finest_triangles,
        }
