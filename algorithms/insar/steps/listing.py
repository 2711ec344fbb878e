"""The tracks that TRACKS and FOLDER name, as layers with a name each."""

from __future__ import annotations

from dataclasses import dataclass, replace
from pathlib import Path

from qgis.core import QgsMapLayer, QgsRasterLayer, QgsVectorLayer

from ....core.errors import InputError
from ....core.insar.survey import require_track_count
from ....core.messages import listed
from ...framework.input_files import layer_path
from ...framework.job import Job
from . import mintpy
from .names import track_name, velocity_files
from .parameters import VELOCITY, hdf5_file, track_values


@dataclass(frozen=True)
class TrackLayer:
    """`file` is the user's own, if there is one. `listed` tells TRACKS from FOLDER."""

    name: str
    layer: QgsMapLayer
    file: Path | None
    listed: bool


def track_layers(job: Job) -> list[TrackLayer]:
    """Return the layers of TRACKS, then those of FOLDER in the order of their paths."""
    values = track_values(job.parameters.get("TRACKS"))
    files = _folder_files(job, by_pattern=not values)
    if not values and not files:
        raise InputError(
            "There is no line-of-sight data. Give a folder of tracks, or track layers."
        )
    require_track_count(len(values) + len(files))
    # One at a time, since QGIS drops what it cannot open without a word.
    tracks = [track for value in values for track in _load(job, value, True)]
    tracks += [track for path in files for track in _load(job, str(path), False)]
    seen, names = set(), set()
    for row, track in enumerate(tracks):
        identity = track.file.resolve() if track.file else track.layer.id()
        if identity in seen:
            raise InputError("Track {name} is given twice. Remove one of the two.", name=track.name)
        seen.add(identity)
        if track.name in names:
            tracks[row] = replace(track, name=f"{track.name} ({row + 1})")
        names.add(track.name)
    return tracks


def _load(job: Job, value: object, is_listed: bool) -> list[TrackLayer]:
    packed = hdf5_file(value)
    if packed:
        packed = mintpy.geocoded(packed.absolute())
        value = str(mintpy.unpack(job, packed))
    layers = job.algorithm.parameterAsLayerList({"TRACKS": [value]}, "TRACKS", job.context)
    if not layers or not all(isinstance(one, (QgsRasterLayer, QgsVectorLayer)) for one in layers):
        raise InputError(
            "The track '{value}' cannot be opened as a raster or a point layer. Check the path "
            "and the format.",
            value=value,
        )
    if packed:
        return [TrackLayer(track_name(packed), layers[0], packed, is_listed)]
    tracks = []
    for layer in layers:
        path, is_raster = Path(layer_path(layer)).absolute(), isinstance(layer, QgsRasterLayer)
        if hdf5_file(layer.source()):
            return _load(job, layer.source(), is_listed)
        if not is_listed:
            job.outputs.protect([str(value)])
        if not is_raster and layer.providerType() == "ogr" and "field_1" in layer.fields().names():
            # EGMS names columns by dates, and GDAL takes a first line with numbers for data.
            layer = QgsVectorLayer(f"{layer.source()}|option:HEADERS=YES", layer.name(), "ogr")
        # One file may hold several tracks, as tables or as subdatasets.
        is_whole = layer.source().startswith(layer_path(layer)) and "|layer" not in layer.source()
        file = (
            path if path.is_file() and is_whole and (is_raster or not layer.isSpatial()) else None
        )
        named_by_file = file and is_raster and path.name.startswith(layer.name())
        tracks.append(
            TrackLayer(track_name(path) if named_by_file else layer.name(), layer, file, is_listed)
        )
    return tracks


def _folder_files(job: Job, by_pattern: bool) -> list[Path]:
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
    files = list(dict.fromkeys(mintpy.geocoded(path) for paths in found.values() for path in paths))
    if not files:
        raise InputError(
            "Neither '{path}' nor its subfolders hold a velocity raster with a name such as "
            "vel.geo.tif. Give the files' name as LOS_VELOCITY, or choose them as track layers.",
            path=top,
        )
    empty = [one.name for one in below if not found[one] and one.name not in ("metadata", "inputs")]
    if empty:
        job.progress.warn("These folders hold no velocity raster: {names}.", names=listed(empty))
    return files
