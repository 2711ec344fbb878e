"""Velocity and strain at given points."""

from __future__ import annotations

from typing import Any

from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.job import Job
from ..framework.translation import tr
from .steps.parameters import fit_parameters, station_parameters


class PredictVelocity(Algorithm):
    def displayName(self) -> str:
        return tr("Predict velocity at points")

    def keywords(self) -> str:
        return tr("GNSS,GPS,velocity,strain,predict,sample,points,profile,epoch")

    def shortHelpString(self) -> str:
        return tr(
            "Fits a velocity field to stations and adds its velocity and strain rate to other "
            "points, in fields named as the bands of 'Velocity field' and 'Strain rate'. The "
            "points keep their order. None is masked, so read the sigmas of points that are far "
            "from the stations.\n\n"
            "Example: predict the velocity of survey marks from the permanent stations around "
            "them, to move their coordinates to another epoch."
        )

    def declare(self) -> list[Any]:
        stations, *reading = station_parameters()
        return [
            stations,
            p.source("POINTS", tr("Points"), tr("Where to predict, in any CRS.")),
            *reading,
            *fit_parameters(),
            p.vector_output(
                "OUTPUT",
                tr("Predicted velocities"),
                tr("The points with their own fields, velocities in mm/yr and strain rates."),
                p.POINTS,
            ),
            p.figure("STATION_COUNT", tr("Stations used")),
            p.figure("POINT_COUNT", tr("Points predicted")),
        ]

    def compute(self, job: Job) -> dict[str, Any]:
        import numpy as np

        from ...core.velocity import bands
        from ..layers.layer_copy import copy_with_columns
        from ..layers.point_reader import read_points
        from .steps.fit import fit_around
        from .steps.reader import positions

        progress, uncertainty, used = job.progress, job.flag("UNCERTAINTY"), 0
        points = read_points(job, "POINTS")
        lon, lat = positions(job, points)
        names = (
            *bands.band_names(bands.COMPONENTS, uncertainty),
            *bands.strain_band_names(uncertainty),
        )
        columns = {name: np.full(len(lon), np.nan) for name in names}
        if len(lon):
            fit = fit_around(job, lon, lat, progress.part(0, 0.5))
            for kind, start in ((bands.VelocityBands, 0.5), (bands.StrainBands, 0.7)):
                part = progress.part(start, start + 0.2)
                columns.update(bands.at_points(kind(fit.model, uncertainty), lon, lat, part))
            used = len(fit.layer.stations)
        copy_with_columns(job, "POINTS", points.ids, columns, progress.part(0.9, 1))
        job.outputs.style("OUTPUT", tr("Predicted velocities"))
        return {"STATION_COUNT": used, "POINT_COUNT": len(points.ids)}
