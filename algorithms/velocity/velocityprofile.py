"""Velocity and strain along a line, with the stations beside it."""

from __future__ import annotations

from typing import Any

from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.job import Job
from ..framework.translation import tr
from .steps.parameters import fit_parameters, station_parameters

_MOST_LINES = 500


class VelocityProfile(Algorithm):
    def displayName(self) -> str:
        return tr("Velocity profile")

    def keywords(self) -> str:
        return tr("GNSS,GPS,velocity,strain,profile,section,swath,fault,plot")

    def shortHelpString(self) -> str:
        return tr(
            "Fits a velocity field to stations and follows it along each line: the velocity "
            "parallel to the line, normal to it (positive to the left) and up, and the strain rate "
            "in the same axes. The stations of a swath are projected onto the line. The report "
            "plots both, with 95 % bands and error bars.\n\n"
            "Example: draw a line at right angles across a strike-slip fault. The step in "
            "v_normal is its slip rate, and the peak of e_shear shows where it is locked."
        )

    def declare(self) -> list[Any]:
        stations, *reading = station_parameters()
        return [
            stations,
            p.source(
                "LINE",
                tr("Profile lines"),
                tr("In any CRS. Each line is a profile, in the direction in which it was drawn."),
                [p.LINES],
            ),
            p.number(
                "WIDTH",
                tr("Width of the swath (km)"),
                tr(
                    "Stations within half of this on either side are shown. It does not change "
                    "the fit. Empty: chosen from the spacing of the stations, and logged."
                ),
                minimum=0,
                maximum=4000,
            ),
            *reading,
            *fit_parameters(),
            p.vector_output(
                "OUTPUT",
                tr("Profile"),
                tr(
                    "A row for each place on the line and each station of the swath, told apart "
                    "by kind. Distances are in km, velocities in mm/yr, strain in nanostrain/yr."
                ),
                p.POINTS,
            ),
            p.report_output(tr("A plot of each profile.")),
            p.figure("STATION_COUNT", tr("Stations used")),
            p.figure("SWATH_COUNT", tr("Sites in the swaths")),
        ]

    def compute(self, job: Job) -> dict[str, Any]:
        from .steps.fit import fit_around
        from .steps.outlines import read_outlines, spread_over
        from .steps.profile_report import write_profile_report
        from .steps.profiles import take_profiles, write_profiles

        outlines = read_outlines(job, "LINE", polygons=False, most=_MOST_LINES)
        fit = fit_around(job, *spread_over(outlines), job.progress.part(0, 0.6))
        profiles = take_profiles(job, fit, outlines, job.progress.part(0.6, 0.9))
        write_profiles(job, profiles)
        if job.outputs.wanted("REPORT"):
            write_profile_report(job, self.displayName(), profiles)
        return {
            "STATION_COUNT": len(fit.layer.stations),
            "SWATH_COUNT": sum(len(profile.stations["name"]) for profile in profiles),
        }
