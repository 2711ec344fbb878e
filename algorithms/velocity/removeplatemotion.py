"""Station velocities relative to a rigid plate."""

from __future__ import annotations

from dataclasses import replace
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
        return tr("GNSS,GPS,velocity,Euler pole,plate,rotation,reference frame,stable,ITRF")

    def shortHelpString(self) -> str:
        return tr(
            "Subtracts a rigid rotation from the horizontal velocities. Name a plate of the ITRF, "
            "give an Euler pole, or let it be estimated from the stable stations; with none of "
            "these, all stations count as stable. The result has ve, vn, vu, se, sn, su and corr "
            "in mm/yr, with the pole's uncertainty in the sigmas.\n\n"
            "Example: with the stable stations \"name\" IN ('WTZR', 'POTS', 'BRUX', 'BOR1'), ITRF "
            "velocities become velocities relative to central Europe."
        )

    def declare(self) -> list[Any]:
        stable = QgsProcessingParameterExpression(
            "STABLE", tr("Stable stations"), None, "INPUT", optional=True
        )
        return [
            *station_parameters(),
            p.text(
                "PLATE",
                tr("Plate"),
                tr(
                    "ITRF2014 or ITRF2020 and a plate, as in ITRF2014:EURA, for velocities in "
                    "that frame: ANTA, ARAB, AUST, EURA, INDI, NAZC, NOAM, NUBI, PCFC, SOAM, SOMA, "
                    "and in ITRF2020 AMUR and CARB. ITRF2020:EURA_T includes the origin rate."
                ),
            ),
            p.described(stable, tr("An expression that is true for the stations on the plate.")),
            p.flag(
                "ROBUST",
                tr("Leave out stable stations that stray"),
                tr("Estimates the pole from the majority of the stations, and names the rest."),
                optional=True,
            ),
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
                    "POLE_RATES",
                    tr("Cartesian rotation rates (mas/yr)"),
                    tr("The pole in another form: three numbers, for the X, Y and Z axes."),
                ),
                p.text(
                    "ORIGIN_RATE",
                    tr("Origin rate (mm/yr)"),
                    tr(
                        "Three numbers: a translation along X, Y and Z that is removed with the "
                        "rotation, from east and north only."
                    ),
                ),
                p.text(
                    "POLE_COVARIANCE",
                    tr("Covariance of the pole"),
                    tr(
                        "Six numbers in (°/Myr)², separated by spaces: xx xy xz yy yz zz of the "
                        "geocentric rotation vector. Empty: the given pole has no error."
                    ),
                ),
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
            p.text_figure("POLE_RATES", tr("Cartesian rotation rates (mas/yr)")),
            p.text_figure("POLE_COVARIANCE", tr("Covariance of the pole")),
            p.figure("STABLE_COUNT", tr("Stable sites")),
            p.figure("RMS_RESIDUAL", tr("RMS velocity of the stable sites afterwards (mm/yr)")),
            p.figure("REDUCED_CHI_SQUARE", tr("Reduced chi-square of the stable sites")),
        ]

    def compute(self, job: Job) -> dict[str, Any]:
        from ...core.velocity.plate import estimate_plate, remove_rotation, stray_stations
        from ..layers.layer_copy import copy_with_columns
        from .steps import plate_motion
        from .steps.reader import read_stations

        pole = plate_motion.read_pole(job)
        layer = read_stations(job)
        stations, ids = layer.stations, layer.table.ids[layer.rows]
        origin = plate_motion.origin_velocities(job, stations)
        stations = replace(stations, velocity=stations.velocity - origin)
        fit, flags = None, {}
        if pole is None:
            flags["stable"] = plate_motion.read_stable(job, ids)
            if job.flag("ROBUST"):
                flags["stable"] &= ~stray_stations(stations, flags["stable"], job.progress)
            fit = estimate_plate(stations, flags["stable"], job.progress)
            pole = fit.pole
        relative = remove_rotation(stations, pole, fit.shared if fit else None)
        plate = pole.velocities(stations.lon, stations.lat) + origin[:, :2]
        plate_motion.warn_if_plate_fixed(job, layer.stations.velocity, plate)
        names = ("ve", "vn", "vu", "se", "sn", "su", "corr", "plate_ve", "plate_vn")
        values = (*relative.velocity.T, *relative.sigma.T, relative.correlation, *plate.T)
        copy_with_columns(job, "INPUT", ids, {**dict(zip(names, values)), **flags}, job.progress)
        job.outputs.style("OUTPUT", tr("Velocities relative to the plate"))
        return plate_motion.pole_figures(job, pole, fit)
