"""The mean strain rate and the moment rate of polygons."""

from __future__ import annotations

from typing import Any

from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.job import Job
from ..framework.translation import tr
from .steps.parameters import fit_parameters, station_parameters

_MOST_ZONES = 10_000


class ZonalStrain(Algorithm):
    def displayName(self) -> str:
        return tr("Strain rate of zones")

    def keywords(self) -> str:
        return tr("GNSS,GPS,strain,zonal statistics,polygon,moment rate,seismic hazard,Kostrov")

    def shortHelpString(self) -> str:
        return tr(
            "Fits a velocity field to stations and gives each polygon its mean strain rate tensor "
            "and its geodetic moment rate. The sigmas allow for the correlation within the zone. "
            "Strains of opposite sign cancel in the mean, so draw zones of one tectonic style.\n\n"
            "Example: choose the source zones of a hazard model, and compare moment_rate with "
            "the rate of their earthquake catalogue."
        )

    def declare(self) -> list[Any]:
        stations, *reading = station_parameters()
        return [
            stations,
            p.source("ZONES", tr("Zones"), tr("Polygons in any CRS."), [p.POLYGONS]),
            p.number(
                "THICKNESS",
                tr("Seismogenic thickness (km)"),
                tr("The moment rate is proportional to it."),
                15,
                minimum=0.001,
                maximum=700,
            ),
            *p.advanced(
                p.number(
                    "RIGIDITY",
                    tr("Rigidity (GPa)"),
                    tr("The shear modulus. The moment rate is proportional to it."),
                    30,
                    minimum=0.001,
                    maximum=1000,
                )
            ),
            *reading,
            *fit_parameters(),
            p.vector_output(
                "OUTPUT",
                tr("Strain rate of zones"),
                tr(
                    "The zones with their own fields, area_km2, the mean tensor in fields named "
                    "as the bands of 'Strain rate', and moment_rate in N m/yr."
                ),
                p.POLYGONS,
            ),
            p.figure("STATION_COUNT", tr("Stations used")),
            p.figure("ZONE_COUNT", tr("Zones computed")),
        ]

    def compute(self, job: Job) -> dict[str, Any]:
        import numpy as np

        from ..layers.layer_copy import copy_with_columns
        from .steps.fit import fit_around
        from .steps.outlines import read_outlines, spread_over
        from .steps.zone_strains import zone_columns, zone_styler

        outlines = read_outlines(job, "ZONES", polygons=True, most=_MOST_ZONES)
        fit = fit_around(job, *spread_over(outlines), job.progress.part(0, 0.5), up=False)
        columns = zone_columns(job, fit, outlines, job.progress.part(0.5, 0.95))
        ids = np.array([outline.id for outline in outlines])
        copy_with_columns(job, "ZONES", ids, columns, job.progress.part(0.95, 1))
        job.outputs.style("OUTPUT", self.displayName(), zone_styler(columns))
        return {"STATION_COUNT": len(fit.layer.stations), "ZONE_COUNT": len(outlines)}
