"""Station velocities relative to a rigid plate."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingParameterExpression

from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.job import Job
from ..framework.translation import tr
from .steps.parameters import station_parameters


class RemovePlateMotion(Algorithm):
    def displayName(self) -> str:
        return tr("Remove plate motion")

    def keywords(self) -> str:
        return tr("GNSS,GPS,velocity,Euler pole,plate,rotation,reference frame,stable")

    def shortHelpString(self) -> str:
        return tr(
            "Subtracts a rigid rotation from the horizontal velocities. Give its Euler pole, or "
            "let it be estimated from the stable stations; with neither, all stations count as "
            "stable. The result has ve, vn, vu, se, sn, su and corr in mm/yr, with the pole's "
            "uncertainty in the sigmas.\n\n"
            "Example: with the stable stations \"name\" IN ('WTZR', 'POTS', 'BRUX', 'BOR1'), ITRF "
            "velocities become velocities relative to central Europe."
        )

    def declare(self) -> list[Any]:
        stable = QgsProcessingParameterExpression(
            "STABLE", tr("Stable stations"), None, "INPUT", optional=True
        )
        return [
            *station_parameters(),
            p.described(stable, tr("An expression that is true for the stations on the plate.")),
            p.number(
                "POLE_LONGITUDE", tr("Pole longitude (°)"), tr("East is positive."), None, -360, 360
            ),
            p.number(
                "POLE_LATITUDE",
                tr("Pole latitude (°)"),
                tr("Geocentric, as poles are published. North is positive."),
                None,
                -90,
                90,
            ),
            p.number(
                "POLE_RATE",
                tr("Rotation rate (°/Myr)"),
                tr("Anticlockwise about the pole is positive. 1 mas/yr is 0.27778 °/Myr."),
            ),
            *p.advanced(
                p.text(
                    "POLE_COVARIANCE",
                    tr("Covariance of the pole"),
                    tr(
                        "Six numbers in (°/Myr)², separated by spaces: xx xy xz yy yz zz of the "
                        "geocentric rotation vector. Empty: the given pole has no error."
                    ),
                )
            ),
            p.vector_output(
                "OUTPUT",
                tr("Velocities relative to the plate"),
                tr("The stations, with the plate's own velocity in plate_ve and plate_vn."),
                p.POINTS,
            ),
            p.figure("POLE_LONGITUDE", tr("Pole longitude (°)")),
            p.figure("POLE_LATITUDE", tr("Pole latitude (°)")),
            p.figure("POLE_RATE", tr("Rotation rate (°/Myr)")),
            p.figure("SIGMA_LONGITUDE", tr("Sigma of the pole's longitude (°)")),
            p.figure("SIGMA_LATITUDE", tr("Sigma of the pole's latitude (°)")),
            p.figure("SIGMA_RATE", tr("Sigma of the rotation rate (°/Myr)")),
            p.text_figure("POLE_COVARIANCE", tr("Covariance of the pole")),
            p.figure("STABLE_COUNT", tr("Stable sites")),
            p.figure("RMS_RESIDUAL", tr("RMS velocity of the stable sites afterwards (mm/yr)")),
            p.figure("REDUCED_CHI_SQUARE", tr("Reduced chi-square of the stable sites")),
        ]

    def compute(self, job: Job) -> dict[str, Any]:
        from ...core.velocity.plate import estimate_plate, remove_rotation
        from ..layers.layer_copy import copy_with_columns
        from .steps.plate_motion import pole_figures, read_pole, read_stable
        from .steps.reader import read_stations

        pole = read_pole(job)
        layer = read_stations(job)
        stations, ids = layer.stations, layer.table.ids[layer.rows]
        fit, flags = None, {}
        if pole is None:
            flags["stable"] = read_stable(job, ids)
            fit = estimate_plate(stations, flags["stable"], job.progress)
            pole = fit.pole
        relative = remove_rotation(stations, pole, fit.shared if fit else None)
        plate = pole.velocities(stations.lon, stations.lat)
        names = ("ve", "vn", "vu", "se", "sn", "su", "corr", "plate_ve", "plate_vn")
        values = (*relative.velocity.T, *relative.sigma.T, relative.correlation, *plate.T)
        copy_with_columns(job, "INPUT", ids, {**dict(zip(names, values)), **flags}, job.progress)
        job.outputs.style("OUTPUT", tr("Velocities relative to the plate"))
        return pole_figures(job, pole, fit)
