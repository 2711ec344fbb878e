"""InSAR tracks, with or without stations, to east, north and up velocity."""

from __future__ import annotations

from typing import Any

from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.grid_parameters import grid_parameters
from ..framework.job import Job
from ..framework.translation import tr
from ..velocity.steps.parameters import station_parameters, symbol_parameters
from .steps.parameters import hdf5_file, track_parameters, track_values


class LineOfSightFieldAlgorithm(Algorithm):
    def displayName(self) -> str:
        return tr("Velocity field from InSAR")

    def keywords(self) -> str:
        return tr(
            "InSAR,line of sight,LOS,ascending,descending,decompose,LiCSAR,EGMS,MintPy,HyP3,"
            "GMTSAR,GNSS,subsidence"
        )

    def shortHelpString(self) -> str:
        return tr(
            "Combines line-of-sight velocities of any number of InSAR tracks, and GNSS stations if "
            "there are any, into a raster with the bands ve, vn and vu (mm/yr) and their standard "
            "deviations. Each track's offset or ramp and its noise are estimated.\n\n"
            "A component stays empty where the data do not determine it. Ascending and descending "
            "tracks give east and up, about their means, their own zero or stable ground. One or "
            "two stations set the zero, and more also add north.\n\n"
            "Example: choose a folder with one subfolder for each LiCSAR frame, each holding "
            "vel.geo.tif, E.geo.tif, N.geo.tif and U.geo.tif, add a station layer, and run."
        )

    def declare(self) -> list[Any]:
        stations = [one for one in station_parameters(optional=True) if one.name() != "COVARIANCE"]
        return [
            *track_parameters(),
            *stations,
            *_model_parameters(),
            *grid_parameters(),
            *p.advanced(*symbol_parameters()),
            *_outputs(),
        ]

    def checkParameterValues(self, parameters: dict[str, Any], context: Any) -> tuple[bool, str]:
        # QGIS cannot open an HDF5 file as a layer, so it is checked when it is read.
        layers = [one for one in track_values(parameters.get("TRACKS")) if not hdf5_file(one)]
        return super().checkParameterValues({**parameters, "TRACKS": layers or None}, context)

    def compute(self, job: Job) -> dict[str, Any]:
        from ...core.insar.field import LineOfSightField, LineOfSightSettings, Motion, Ramp
        from ..layers.geographic import MapFrame
        from ..velocity.steps.field_symbols import write_arrows, write_crosses
        from ..velocity.steps.reader import read_stations
        from .steps import rasters as track_rasters
        from .steps import report as track_report
        from .steps.reader import read_tracks
        from .steps.zero import read_zero

        progress, wanted, uncertainty = job.progress, job.outputs.wanted, job.flag("UNCERTAINTY")
        stations = read_stations(job).stations if job.given("INPUT") else None
        given = read_tracks(job, progress.part(0, 0.05))
        crs = job.crs("TARGET_CRS")
        frame = MapFrame(job, crs if crs.isValid() else given.crs)
        zero, stable_ground = read_zero(job, given)
        settings = LineOfSightSettings(
            ramp=Ramp(job.choice("RAMP")),
            motion=Motion(job.choice("MOTION")),
            resolution=job.optional_number("RESOLUTION"),
            mask_distance=job.optional_number("MASK_DISTANCE"),
            area=track_rasters.asked_area(job, frame, given.tracks),
            velocity_covariances=uncertainty,
            strain_covariances=uncertainty and (wanted("STRAIN") or wanted("CROSSES")),
            zero=zero,
            stable_ground=stable_ground,
        )
        field = LineOfSightField.fit(given.tracks, stations, settings, progress.part(0.05, 0.85))
        track_report.log_tracks(field.tracks, progress)
        on = track_rasters.field_map(job, field, frame, given.tracks)
        track_rasters.write_velocities(job, field, on, progress.part(0.85, 0.9))
        if wanted("STRAIN"):
            track_rasters.write_strain(job, field, on, progress.part(0.9, 0.97))
        for name, write in (("ARROWS", write_arrows), ("CROSSES", write_crosses)):
            if wanted(name) and field.given[:2].all():
                write(job, on, field, uncertainty, progress.part(0.97, 0.97))
            elif wanted(name):
                progress.warn("{name} needs east and north, and is not written.", name=name)
        if wanted("RAMPS"):
            track_report.write_ramps(job, field.tracks, on)
        if wanted("REPORT"):
            track_report.write_report(job, field, given.tracks, on)
        return {
            "TRACK_COUNT": len(given.tracks),
            "PIXEL_COUNT": sum(map(len, given.tracks)),
            "SITE_COUNT": 0 if field.stations is None else len(field.stations),
            "USED_RESOLUTION": field.resolution,
            **dict(zip(("HAS_EAST", "HAS_NORTH", "HAS_UP"), map(int, field.given))),
        }


def _model_parameters() -> list[p.Parameter]:
    return [
        p.choice(
            "MOTION",
            tr("Direction of the motion"),
            tr(
                "One viewing direction alone cannot tell horizontal from vertical motion, and "
                "needs stations or one of these assumptions."
            ),
            [tr("Any direction"), tr("Assume vertical only"), tr("Assume horizontal only")],
        ),
        p.source(
            "STABLE_GROUND",
            tr("Stable ground"),
            tr("Polygons of ground that stands still. The result has a mean of zero on them."),
            [p.POLYGONS],
            optional=True,
        ),
        *p.advanced(
            p.choice(
                "ZERO",
                tr("Zero of the velocities"),
                tr(
                    "Automatic takes the stable ground if it is given, else the stations, else the "
                    "own zero of EGMS's calibrated tracks, else the mean over the tracks."
                ),
                [tr("Automatic"), tr("The tracks' own"), tr("On stable ground")],
                optional=True,
            ),
            p.choice(
                "RAMP",
                tr("Error surface of each track"),
                tr(
                    "What is estimated and removed from each track. Automatic is a plane, which "
                    "is held nearly level if there are fewer than three stations, and none if "
                    "the tracks keep their own zero."
                ),
                [tr("Automatic"), tr("Offset"), tr("Plane"), tr("Quadratic")],
            ),
            p.number(
                "RESOLUTION",
                tr("Resolution (m)"),
                tr(
                    "Pixels are averaged in cells of this size, and finer detail is lost. Half "
                    "the size takes four times as long. Empty: about 16,000 cells with data, "
                    "so finer for a smaller extent. It is logged."
                ),
                minimum=0,
            ),
            p.flag(
                "UNCERTAINTY",
                tr("Compute standard deviations"),
                tr("Adds the standard deviation of every result, named sigma_…. It takes longer."),
                True,
            ),
        ),
    ]


def _outputs() -> list[Any]:
    def layer(name: str, label: str, help: str, kind: Any, by_default: bool) -> p.Parameter:
        return p.vector_output(name, label, help, kind, optional=True, by_default=by_default)

    return [
        p.raster_output(
            "OUTPUT", tr("Velocity field"), tr("Bands: ve, vn, vu, then their sigmas.")
        ),
        p.raster_output(
            "STRAIN",
            tr("Strain rate"),
            tr("The same bands as from stations. Where north is not determined, only exx."),
            optional=True,
            by_default=False,
        ),
        layer(
            "ARROWS",
            tr("Velocity arrows"),
            tr("The horizontal velocity at regular places, with 95 % error ellipses."),
            p.LINES,
            True,
        ),
        layer(
            "CROSSES",
            tr("Principal strain rates"),
            tr("Crosses of e1 and e2 at regular places."),
            p.LINES,
            False,
        ),
        layer(
            "RAMPS",
            tr("Offsets and ramps of the tracks"),
            tr("Each track's offset, tilt per 100 km and noise in mm/yr, at its centre."),
            p.POINTS,
            False,
        ),
        p.report_output(tr("What the data determine, each track's ramp and noise, and maps.")),
        p.figure("TRACK_COUNT", tr("Tracks")),
        p.figure("PIXEL_COUNT", tr("Pixels used")),
        p.figure("SITE_COUNT", tr("Sites after merging")),
        p.figure("USED_RESOLUTION", tr("Resolution (m)")),
        p.figure("HAS_EAST", tr("East is determined somewhere (1 or 0)")),
        p.figure("HAS_NORTH", tr("North is determined somewhere (1 or 0)")),
        p.figure("HAS_UP", tr("Up is determined somewhere (1 or 0)")),
    ]
