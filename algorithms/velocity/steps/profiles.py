"""The rows of velocity profiles, and their layer."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from qgis.core import QgsVectorLayer

from ....core.progress import Progress
from ....core.round_numbers import round_number
from ....core.velocity.bands import band_names
from ....core.velocity.merging import merge_stations
from ....core.velocity.profile import (
    STRAINS,
    VELOCITIES,
    Columns,
    ProfileLine,
    field_columns,
    station_columns,
)
from ...display.symbols import INK, apply_rules, marker
from ...framework.job import Job
from ...framework.translation import tr
from ...layers.geographic import MapFrame
from ...layers.vector_writer import write_table
from .fit import StationFit
from .outlines import Outline

_FEWEST_STEPS = 200
STATION_COLOUR = "#c8372d"


@dataclass(frozen=True)
class Profile:
    """The columns of the places on one line of an `outline`, and of the sites beside it."""

    outline: Outline
    field: Columns
    stations: Columns


def take_profiles(
    job: Job, fit: StationFit, outlines: list[Outline], progress: Progress
) -> list[Profile]:
    sites = merge_stations(fit.layer.stations, job.optional_number("MERGE_DISTANCE")).stations
    width = job.optional_number("WIDTH")
    if width is None:
        width = fit.usual_mask_distance() / 1000
        progress.info("The swath is {width:g} km wide.", width=width)
    profiles: list[Profile] = []
    for outline, lonlat in progress.each([(one, line) for one in outlines for line in one.lines]):
        line = ProfileLine(*lonlat.T)
        on = line.places(round_number(line.length / _FEWEST_STEPS))
        field = field_columns(fit.model, on, job.flag("UNCERTAINTY"), progress.cancel_only())
        near, beside = line.swath(sites, 1000 * width)
        if not len(near):
            progress.warn(
                "No station lies in the swath of profile {number}. Check its place and WIDTH.",
                number=len(profiles) + 1,
            )
        stations = {"name": near.names, **beside.columns(), **station_columns(near, beside)}
        profiles.append(Profile(outline, {**on.columns(), **field}, stations))
    return profiles


def write_profiles(job: Job, profiles: list[Profile]) -> None:
    """Write OUTPUT, with the same fields whatever the stations and the settings."""
    names = ("distance", "offset", "azimuth", *band_names((*VELOCITIES, *STRAINS), True))
    frame, blocks, points = MapFrame(job, job.source("LINE").sourceCrs()), [], []
    for number, profile in enumerate(profiles, 1):
        for kind, rows in (("field", profile.field), ("station", profile.stations)):
            count = len(rows["distance"])
            labels = {"profile": number, "line_id": profile.outline.id, "kind": kind}
            blocks.append(
                {
                    **{name: np.full(count, value) for name, value in labels.items()},
                    "name": rows.get("name", np.full(count, None)),
                    **{name: rows.get(name, np.full(count, np.nan)) for name in names},
                }
            )
            points.append(frame.from_lonlat(rows["lon"], rows["lat"], profile.outline.x))
    columns = {name: np.concatenate([block[name] for block in blocks]) for name in blocks[0]}
    write_table(job, "OUTPUT", columns, np.vstack(points), frame.crs)
    job.outputs.style("OUTPUT", tr("Profile"), _style)


def _style(layer: QgsVectorLayer) -> None:
    rules = [
        (marker("circle", INK, 0.6), "\"kind\" = 'field'", tr("Profile")),
        (marker("circle", STATION_COLOUR, 1.8), "\"kind\" = 'station'", tr("Stations")),
    ]
    apply_rules(layer, rules)
