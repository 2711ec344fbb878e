"""Reads the line-of-sight tracks that `track_parameters` describe."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem, QgsMapLayer, QgsRasterLayer, QgsVectorLayer

from ....core.cleaning.codes import is_filled_with_zeros, looks_like_code
from ....core.cleaning.coincident import equal_rows
from ....core.cleaning.sigmas import is_stated
from ....core.errors import InputError
from ....core.insar.survey import require_track_count
from ....core.insar.tracks import Track, look_vectors
from ....core.messages import listed
from ....core.progress import Progress
from ...framework.job import Job, known_crs
from ...layers.geographic import MapFrame
from ...velocity.steps.parameters import UNIT_NAMES, UNITS
from .names import track_name, velocity_files
from .parameters import ANGLES, COMPONENTS, MASK, PARTS, SIGMA, VELOCITY
from .sources import Pixels, PointSource, RasterSource

# Larger rasters are averaged while they are read, so that all of them together stay below this.
MOST_PIXELS = 6_000_000
_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?")
# mm/yr. No radar measures so well, so a smaller spread means another unit.
_LEAST_SPREAD = 0.05


@dataclass(frozen=True)
class TrackSet:
    """The tracks in mm/yr towards the satellite, and the CRS of the first."""

    tracks: list[Track]
    crs: QgsCoordinateReferenceSystem


def read_tracks(job: Job, progress: Progress) -> TrackSet:
    """Read the layers of TRACKS, then the rasters of FOLDER in the order of their paths."""
    layers = _listed_layers(job)
    listed_count = len(layers)
    layers += _folder_layers(job, by_pattern=not layers)
    if not layers:
        raise InputError(
            "There is no line-of-sight data. Give a folder of tracks, or track layers."
        )
    require_track_count(len(layers))
    names = _names(layers)
    entries = {part: _entries(job, part, names) for part in PARTS}
    if not listed_count:
        entries[VELOCITY] = [""] * len(layers)
    tracks = []
    for row, (layer, name) in enumerate(zip(layers, names)):
        step = progress.part(row / len(layers), (row + 1) / len(layers))
        if isinstance(layer, QgsRasterLayer):
            source: Any = RasterSource(job, layer, name, MOST_PIXELS // len(layers))
        else:
            source = PointSource(job, layer, name)
        if not known_crs(source.crs).isValid():
            raise InputError(
                "Track {name} has no CRS, so its place on the Earth is unknown. Assign one.",
                name=name,
            )
        parts = _choose_parts(source, name, {part: entries[part][row] for part in PARTS}, step)
        tracks.append(_read_track(job, source, name, parts, step))
    return TrackSet(tracks, layers[0].crs())


def _listed_layers(job: Job) -> list[QgsMapLayer]:
    values = job.parameters["TRACKS"] if job.given("TRACKS") else []
    if isinstance(values, str):
        values = values.split(";")
    layers = []
    for value in values if isinstance(values, (list, tuple)) else [values]:
        # One at a time, since QGIS drops what it cannot open without a word.
        layers += _load(job, value)
    return layers


def _load(job: Job, value: object) -> list[QgsMapLayer]:
    layers = job.algorithm.parameterAsLayerList({"TRACKS": [value]}, "TRACKS", job.context)
    if not layers or not all(isinstance(one, (QgsRasterLayer, QgsVectorLayer)) for one in layers):
        raise InputError(
            "The track '{value}' cannot be opened as a raster or a point layer. Check the path "
            "and the format.",
            value=value,
        )
    return layers


def _folder_layers(job: Job, by_pattern: bool) -> list[QgsMapLayer]:
    if not job.given("FOLDER"):
        return []
    top = Path(job.algorithm.parameterAsFile(job.parameters, "FOLDER", job.context)).absolute()
    if not top.is_dir():
        raise InputError("There is no folder '{path}'. Check the path.", path=top)
    below = sorted(
        path for path in top.iterdir() if path.is_dir() and not path.name.startswith(".")
    )
    pattern = job.text(VELOCITY).strip() if by_pattern else ""
    found = {folder: velocity_files(folder, pattern) for folder in (top, *below)}
    files = [path for paths in found.values() for path in paths]
    if not files:
        raise InputError(
            "Neither '{path}' nor its subfolders hold a velocity raster with a name such as "
            "vel.geo.tif. Give the files' name as LOS_VELOCITY, or choose them as track layers.",
            path=top,
        )
    empty = [folder.name for folder in below if not found[folder] and folder.name != "metadata"]
    if empty:
        job.progress.warn("These folders hold no velocity raster: {names}.", names=listed(empty))
    require_track_count(len(files))
    return [layer for path in files for layer in _load(job, str(path))]


def _names(layers: Sequence[QgsMapLayer]) -> list[str]:
    """Return a different name for each track, and refuse one that is given twice."""
    names: list[str] = []
    seen = set()
    for layer in layers:
        path = Path(layer.source())
        is_file = isinstance(layer, QgsRasterLayer) and path.is_file()
        named_by_file = is_file and path.name.startswith(layer.name())
        name = track_name(path.absolute()) if named_by_file else layer.name()
        identity = path.resolve() if is_file else layer.id()
        if identity in seen:
            raise InputError("Track {name} is given twice. Remove one of the two.", name=name)
        seen.add(identity)
        names.append(f"{name} ({len(names) + 1})" if name in names else name)
    return names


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
        if part != VELOCITY and _NUMBER.fullmatch(entry):
            return float(entry.replace(",", "."))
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
        look = {part: choose(part) for part in way}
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
    unit = UNITS[job.choice("LOS_UNITS")]
    velocity = table[:, 2] * unit * (-1 if job.choice("SIGN") else 1)
    sigma = table[:, 3] * unit if SIGMA in parts else None
    track = Track.create(name, lon, lat, velocity, table[:, 4:], sigma, progress)
    if source.unit(parts[VELOCITY]) not in (None, unit) or track.velocity.std() < _LEAST_SPREAD:
        progress.warn(
            "Track {name} was read in {unit}, but its label or its size suggests another unit. "
            "Check the unit of the tracks.",
            name=name,
            unit=UNIT_NAMES[job.choice("LOS_UNITS")],
        )
    return track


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
                "Track {name}: {count} pixels have no velocity, and are left out.",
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
    present = np.isfinite(velocity)
    kept = present & (np.nan_to_num(parts.get(MASK, 1.0)) != 0)
    tally.empty += int((~present).sum())
    tally.masked += int((present & ~kept).sum())
    if ANGLES[0] in parts:
        heading, incidence = (parts[part][kept] for part in ANGLES)
        look = look_vectors(heading, _incidence(incidence, name), left_looking)
        tally.sideways += int((np.abs(look[:, 1]) > 2 * np.abs(look[:, 0])).sum())
    else:
        look = np.column_stack([parts[part][kept] for part in COMPONENTS])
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


def _incidence(degrees: np.ndarray, name: str) -> np.ndarray:
    """Return the angles with NaN for 0, which processors write outside the swath."""
    given = degrees[np.nan_to_num(degrees) != 0]
    if len(given) and not 5 < np.median(given) < 85:
        raise InputError(
            "Track {name} has an incidence of {value:.3g}. Give it in degrees from the vertical, "
            "between 5 and 85.",
            name=name,
            value=np.median(given),
        )
    return np.where((degrees > 0) & (degrees < 90), degrees, np.nan)
