"""Reads the line-of-sight tracks that `track_parameters` describe."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem, QgsRasterLayer

from ....core.cleaning.codes import is_filled_with_zeros, looks_like_code
from ....core.cleaning.coincident import equal_rows
from ....core.cleaning.sigmas import is_stated
from ....core.errors import InputError
from ....core.insar.conventions import (
    check_heading,
    check_passes,
    checked_incidence,
    heading_of_azimuth,
    heading_of_phi,
    incidence_of_theta,
)
from ....core.insar.tracks import FEWEST_PIXELS, Track, look_vectors
from ....core.messages import Message, listed
from ....core.progress import Progress
from ....core.text.columns import as_one_sigma
from ....core.text.numbers import is_number, parse_column
from ...framework.job import Job, known_crs
from ...layers.geographic import MapFrame
from .listing import track_layers
from .names import is_ascending
from .parameters import ANGLES, AZIMUTH, COMPONENTS, MASK, PARTS, PHI, SIGMA, THETA, VELOCITY
from .sources import Pixels, PointSource, RasterSource
from .units import track_unit

# Larger rasters are averaged while they are read, so that all of them together stay below this.
MOST_PIXELS = 6_000_000

# The parts that may stand for each angle, the surest first.
_ANGLE_PARTS = {"HEADING": ("HEADING", AZIMUTH, PHI), "INCIDENCE": (THETA, "INCIDENCE")}


@dataclass(frozen=True)
class TrackSet:
    """The tracks in mm/yr, the CRS of the first, and whether all are absolute."""

    tracks: list[Track]
    crs: QgsCoordinateReferenceSystem
    absolute: bool


def read_tracks(job: Job, progress: Progress) -> TrackSet:
    """Read the tracks of TRACKS and FOLDER."""
    layers = track_layers(job)
    entries = {part: _entries(job, part, [one.name for one in layers]) for part in PARTS}
    if not layers[0].listed:
        entries[VELOCITY] = [""] * len(layers)
    tracks, systems, absolute = [], [], True
    for row, one in enumerate(layers):
        step = progress.part(row / len(layers), (row + 1) / len(layers))
        if isinstance(one.layer, QgsRasterLayer):
            source: Any = RasterSource(job, one, MOST_PIXELS // len(layers))
        else:
            source = PointSource(job, one)
        if not known_crs(source.crs).isValid():
            raise InputError(
                "Track {name} has no CRS, so its place on the Earth is unknown. Assign one.",
                name=one.name,
            )
        parts = _choose_parts(source, one.name, {part: entries[part][row] for part in PARTS}, step)
        tracks.append(_read_track(job, source, one.name, parts, step))
        systems.append(source.crs)
        absolute &= source.is_absolute
    passes = [is_ascending(track.name) for track in tracks]
    check_passes(tracks, passes, bool(job.choice("LOOK_SIDE")), progress)
    return TrackSet(tracks, systems[0], absolute)


def _entries(job: Job, part: str, names: Sequence[str]) -> list[str]:
    entries = [entry.strip() for entry in job.text(part).split(";")]
    if len(entries) not in (1, len(names)):
        raise InputError(
            "{part} has {given} entries for {count} tracks ({names}). Give one entry for all, or "
            "one for each, separated by semicolons.",
            part=part,
            given=len(entries),
            count=len(names),
            names=listed(names),
        )
    return entries * (len(names) // len(entries))


def _choose_parts(
    source: Any, name: str, entries: dict[str, str], progress: Progress
) -> dict[str, Any]:
    """Return a number, a band or a field for each part that the track has."""

    def choose(part: str) -> Any:
        entry = entries[part]
        if not entry:
            return source.recognise(part)
        if part != VELOCITY and is_number(entry):
            return float(parse_column([entry], "," if "," in entry else ".")[0])
        found = source.find(entry)
        if found is None:
            raise InputError(
                "Track {name}: {part} is '{entry}', which is no number and none of its fields, "
                "bands or files. Check the spelling, and separate entries by semicolons.",
                name=name,
                part=part,
                entry=entry,
            )
        return found

    def angle(part: str) -> tuple[str, Any]:
        if not entries[part]:
            found = ((kind, source.recognise(kind)) for kind in _ANGLE_PARTS[part])
            return next((pair for pair in found if pair[1] is not None), (part, None))
        value = choose(part)
        kind = None if isinstance(value, float) else source.part_of(value)
        return kind if kind in _ANGLE_PARTS[part] else part, value

    parts = {part: choose(part) for part in (VELOCITY, SIGMA, MASK)}
    if parts[VELOCITY] is None:
        raise InputError(
            "Track {name}: its velocity field was not recognised. Name it as LOS_VELOCITY.",
            name=name,
        )
    # What the user names is never passed over for something that was only recognised.
    named = [way for way in (COMPONENTS, ANGLES) if any(entries[part] for part in way)]
    if len(named) > 1:
        raise InputError(
            "Track {name} has both look components and angles. Give one kind.", name=name
        )
    for way in named or (COMPONENTS, ANGLES):
        look = dict(map(angle, way)) if way is ANGLES else {part: choose(part) for part in way}
        if all(value is not None for value in look.values()):
            parts = {part: value for part, value in {**parts, **look}.items() if value is not None}
            used = ", ".join(f"{part} = {value}" for part, value in parts.items())
            progress.info("Track {name}: {parts}.", name=name, parts=used)
            return parts
    raise InputError(
        "Track {name} has no complete look vector. Under the advanced parameters, give HEADING "
        "and INCIDENCE, or LOOK_EAST, LOOK_NORTH and LOOK_UP.",
        name=name,
    )


def _read_track(
    job: Job, source: Any, name: str, parts: dict[str, Any], progress: Progress
) -> Track:
    stored = {part: value for part, value in parts.items() if not isinstance(value, float)}
    tally = _LeftOut()
    strips = []
    for pixels in source.read(stored, progress):
        for part in parts.keys() - stored.keys():
            pixels.parts[part] = np.full(len(pixels.points), parts[part])
        strips.append(_usable(pixels, name, bool(job.choice("LOOK_SIDE")), tally))
    table = np.vstack(strips)
    tally.report(name, progress)
    if isinstance(source, RasterSource) and is_filled_with_zeros(table[:, 2]):
        progress.warn(
            "Track {name}: {count} pixels are exactly 0, and are taken to have no value.",
            name=name,
            count=int((table[:, 2] == 0).sum()),
        )
        table = table[table[:, 2] != 0]
    lon, lat = MapFrame(job, source.crs).to_lonlat(table[:, :2])
    if np.isnan(lon).any():
        raise InputError("Track {name} is not on the Earth in its CRS. Check the CRS.", name=name)
    if SIGMA not in parts:
        table[:, 3] = np.nan
    elif SIGMA in stored:
        where = Message("Track {name}", name=name)
        table[:, 3] = as_one_sigma(table[:, 3], source.label(parts[SIGMA]), where, progress)
    unit, option = 1.0, job.choice("LOS_UNITS")
    if len(table) >= FEWEST_PIXELS:
        stated = source.unit(parts[VELOCITY])
        unit = track_unit(option, stated, source.is_mintpy, table[:, 2:4], name, progress)
    velocity = table[:, 2] * unit * (-1 if job.choice("SIGN") else 1)
    sigma = table[:, 3] * unit if SIGMA in parts else None
    return Track.create(name, lon, lat, velocity, table[:, 4:], sigma, progress)


@dataclass
class _LeftOut:
    """The pixels of a track that were left out, and those whose heading looks like an azimuth."""

    masked: int = 0
    empty: int = 0
    sideways: int = 0

    def report(self, name: str, progress: Progress) -> None:
        if self.masked:
            progress.info(
                "Track {name}: the mask removes {count} pixels.", name=name, count=self.masked
            )
        if self.empty:
            progress.warn(
                "Track {name}: {count} pixels have no velocity or position, and are left out.",
                name=name,
                count=self.empty,
            )
        if self.sideways:
            progress.warn(
                "Track {name} heads east or west, as a satellite does only near a pole. If its "
                "angle is the azimuth of ISCE or MintPy, give 90 minus that as the heading.",
                name=name,
            )


def _usable(pixels: Pixels, name: str, left_looking: bool, tally: _LeftOut) -> np.ndarray:
    """Return the rows x, y, velocity, sigma and look vector of the pixels that count."""
    parts = pixels.parts
    velocity = parts[VELOCITY]
    present = np.isfinite(velocity + pixels.points.sum(axis=1))
    kept = present & (np.nan_to_num(parts.get(MASK, 1.0)) != 0)
    tally.empty += int((~present).sum())
    tally.masked += int((present & ~kept).sum())
    if COMPONENTS[0] in parts:
        look = np.column_stack([parts[part][kept] for part in COMPONENTS])
    else:
        look = _look({part: values[kept] for part, values in parts.items()}, name, left_looking)
        tally.sideways += int((np.abs(look[:, 1]) > 2 * np.abs(look[:, 0])).sum())
    sigma = parts.get(SIGMA, np.ones(len(kept)))[kept]
    table = np.column_stack([pixels.points[kept], velocity[kept], sigma, look])
    if pixels.groups is None:
        return table
    # Pixels that will be dropped or repaired later must not be averaged with good ones.
    odd_sigma = ~is_stated(sigma) + 2 * looks_like_code(sigma)
    flaws = [table[:, 2] == 0, ~np.nan_to_num(look).all(axis=1), odd_sigma]
    index = equal_rows(pixels.groups[kept], *flaws).index
    return (
        np.column_stack([np.bincount(index, column) for column in table.T])
        / np.bincount(index)[:, None]
    )


def _look(parts: dict[str, np.ndarray], name: str, left_looking: bool) -> np.ndarray:
    incidence = incidence_of_theta(parts[THETA]) if THETA in parts else parts["INCIDENCE"]
    incidence = checked_incidence(incidence, name)
    if "HEADING" in parts:
        check_heading(parts["HEADING"], name)
        return look_vectors(parts["HEADING"], incidence, left_looking)
    # These two point at the satellite, whichever way it looks.
    heading = heading_of_phi(parts[PHI]) if PHI in parts else heading_of_azimuth(parts[AZIMUTH])
    return look_vectors(heading, incidence)
