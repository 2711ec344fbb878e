"""Tracks and stations in one working plane, averaged to the resolution of the result."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import cKDTree

from ..errors import InputError, LimitError
from ..progress import Progress
from ..raster.ellipsoid import arc_length, normals
from ..raster.projection import WorkingProjection
from ..velocity.euler import EulerPole, fit_rotation
from ..velocity.merging import merge_stations
from ..velocity.stations import Stations
from .blocks import BlockPyramid, Blocks, Box, average_pixels, cell_index
from .plane import TurnedPlane
from .tracks import Track

MOST_TRACKS = 100
# More stations than this show how north varies, and average out each other's ties to the tracks.
FEW_STATIONS = 12
# Cells with data, summed over the tracks, and cells of the whole area: by default and at most.
USUAL_CELLS, USUAL_AREA = 16_000, 25_000
MOST_CELLS, MOST_AREA = 500_000, 500_000
WIDEST_RADIUS = 3000e3
# Stations count if they are this near to a pixel, or nearer than half the size of the scene.
_STATION_MARGIN = 50e3
_MARGIN = 0.06
_FEWEST_COUNTED = 200
_FEWEST_FITTED = 3
_CHUNK = 65_536


@dataclass(frozen=True)
class Survey:
    """The observations, less the rigid `rotation`.

    `domain` is the part to be mapped, in the projection's own axes. `whole` and `usual_size` are
    the domain and the size of a cell if no part is asked for. `station_rows` holds one row for each
    component of `stations`, which `station_index` names. One or two stations are too few to take
    part in the fit: they are `lone` instead.
    """

    plane: TurnedPlane
    rotation: EulerPole
    cells: list[Blocks]
    pyramid: BlockPyramid
    domain: Box
    whole: Box
    usual_size: float
    stations: Stations | None
    lone: Stations | None
    station_rows: Blocks
    station_index: np.ndarray

    @classmethod
    def prepare(
        cls,
        tracks: Sequence[Track],
        stations: Stations | None,
        resolution: float | None,
        area: tuple[np.ndarray, np.ndarray] | None,
        progress: Progress,
    ) -> Survey:
        """Project and average the data. `area` holds longitudes and latitudes around the map."""
        projection = _projection(tracks)
        points = [_project(track, projection, progress.cancel_only()) for track in tracks]
        scene = Box.around(np.vstack(points))
        domain = _domain(scene, projection, area)
        size = _cell_size(points, domain, resolution, progress)
        whole, usual = _domain(scene, projection, None), size
        if area is not None and not resolution:
            usual = _cell_size(points, whole, None, progress)
        progress.info("Pixels are averaged in cells of {size:,.6g} m: the resolution.", size=size)
        if stations is not None:
            stations = _near_stations(stations, projection, points, scene, progress)
        rotation, lone = EulerPole(np.zeros(3)), None
        if stations is not None and len(stations) < _FEWEST_FITTED:
            stations, lone = None, stations
        if stations is not None:
            rotation = fit_rotation(stations.lon, stations.lat, stations.velocity[:, :2])
        cells = [
            _cells(tracks[number], number, size, projection, rotation, progress.cancel_only())
            for number in progress.part(0.4, 0.9).each(range(len(tracks)))
        ]
        rows, index = cells[0].take(slice(0)), np.zeros(0, dtype=int)
        if stations is not None:
            rows, index = _station_rows(stations, len(tracks), projection, rotation)
        pyramid = BlockPyramid(cells, size, progress)
        return cls(
            TurnedPlane(projection),
            rotation,
            cells,
            pyramid,
            domain.grown(2 * size),
            whole.grown(2 * usual),
            usual,
            stations,
            lone,
            rows,
            index,
        )

    @property
    def fixed(self) -> np.ndarray:
        """Whether stations fix the zero of each component."""
        return self.station_rows.look.any(axis=0)

    @property
    def has_network(self) -> bool:
        """Whether there are more than a few stations."""
        return self.stations is not None and len(self.stations) > FEW_STATIONS

    @property
    def has_few_stations(self) -> bool:
        """Whether stations take part in the fit, but no network of them."""
        return self.stations is not None and not self.has_network

    def turned(self, angle: float, progress: Progress) -> Survey:
        """Return the survey in a plane that is turned anticlockwise by so many radians."""
        axes = replace(self.plane, angle=angle).axes
        cells = [own.turned(axes) for own in self.cells]
        return replace(
            self,
            plane=replace(self.plane, angle=self.plane.angle + angle),
            cells=cells,
            pyramid=BlockPyramid(cells, self.pyramid.size, progress),
            station_rows=self.station_rows.turned(axes),
        )

    def is_mapped(self, points: np.ndarray, domain: Box | None = None) -> np.ndarray:
        """Tell which of (m, 2) points lie in the domain, or in another one."""
        return (domain or self.domain).distances(points @ self.plane.axes.T) == 0

    def at_stations(self, track: int) -> tuple[np.ndarray, np.ndarray]:
        """Return a track's velocities at the stations on it, and theirs along its line of sight."""
        stations, cells = self.stations, self.cells[track]
        if stations is None:
            return np.zeros(0), np.zeros(0)
        frame = self.plane.frame(stations.lon, stations.lat)
        up = np.nan_to_num(stations.velocity[:, 2])
        motion = np.column_stack([frame.to_plane(stations.velocity[:, :2]), up])
        distance, nearest = cKDTree(cells.points).query(frame.points)
        near = distance <= 1.5 * self.pyramid.size
        cells = cells.take(nearest[near])
        lon, lat = self.plane.inverse(cells.points)
        rigid = self.plane.frame(lon, lat).to_plane(self.rotation.velocities(lon, lat))
        seen = cells.values + (cells.look[:, :2] * rigid).sum(axis=1)
        return seen, (cells.look * motion[near]).sum(axis=1)

    def stations_near(self, box: Box, most: int) -> np.ndarray:
        """Return the rows of at most so many stations: the nearest, and some from all around."""
        index = self.station_index
        _, first = np.unique(index, return_index=True)
        if len(first) <= most:
            return np.arange(len(index))
        points = self.station_rows.points[first]
        distances = box.distances(points)
        crowded = (distances == 0).sum() > most // 2
        chosen = list(np.argsort(distances)[: 1 if crowded else most // 2])
        # Each further one is the station that is farthest from the chosen, for its distance.
        gaps = cKDTree(points[chosen]).query(points)[0]
        while len(chosen) < most:
            chosen.append(np.argmax(gaps / (distances + box.size.max() / 2)))
            gaps = np.minimum(gaps, np.linalg.norm(points - points[chosen[-1]], axis=1))
        return np.flatnonzero(np.isin(index, chosen))


def _projection(tracks: Sequence[Track]) -> WorkingProjection:
    if not tracks:
        raise InputError("There is no line-of-sight data. Give at least one track.")
    require_track_count(len(tracks))
    lon = np.concatenate([track.lon[:: len(track) // 500 + 1] for track in tracks])
    lat = np.concatenate([track.lat[:: len(track) // 500 + 1] for track in tracks])
    projection = WorkingProjection.centred_on(lon, lat)
    centre = normals(np.asarray(projection.lon), np.asarray(projection.lat))
    radius = arc_length(normals(lon, lat), centre).max()
    if radius > WIDEST_RADIUS:
        raise LimitError(
            "The tracks reach {radius:,.0f} km from their centre, and the limit is {most:,.0f} km. "
            "Check their CRS, or map each region on its own.",
            radius=radius / 1e3,
            most=WIDEST_RADIUS / 1e3,
        )
    return projection


def require_track_count(count: int) -> None:
    """Raise `LimitError` if there are too many tracks."""
    if count > MOST_TRACKS:
        raise LimitError(
            "There are {count} tracks, and the limit is {most}. Map each region on its own.",
            count=count,
            most=MOST_TRACKS,
        )


def _domain(
    scene: Box, projection: WorkingProjection, area: tuple[np.ndarray, np.ndarray] | None
) -> Box:
    if scene.size.max() < 1:
        raise InputError("All pixels lie within a metre of each other. Check the tracks' CRS.")
    domain = scene.grown(_MARGIN * scene.size.max())
    if area is None:
        return domain
    asked = Box.around(projection.forward(*area))
    domain = Box(np.maximum(domain.low, asked.low), np.minimum(domain.high, asked.high))
    if not (domain.size > 0).all():
        raise InputError("The extent lies outside the tracks. Check the extent and its CRS.")
    return domain


def _cell_size(
    points: list[np.ndarray], domain: Box, asked: float | None, progress: Progress
) -> float:
    """Return the side of a cell: as asked, or as small as the pixels and the usual effort allow."""

    def within(box: Box) -> list[np.ndarray]:
        return [part for own in points if len(part := own[box.distances(own) == 0])]

    def count(size: float) -> int:
        progress.check()
        return sum(int(cell_index(own, size).max()) + 1 for own in inside)

    inside = within(domain)
    if not inside:
        raise InputError(
            "No pixel of any track lies within the extent. Check the extent and its CRS."
        )
    if asked:
        if domain.size.prod() / asked**2 > MOST_AREA or count(asked) > MOST_CELLS:
            raise LimitError(
                "A resolution of {size:g} m gives more than {most:,} cells, over the whole area or "
                "summed over the tracks. Give a coarser one, in metres, or a smaller extent.",
                size=asked,
                most=MOST_CELLS,
            )
        if asked > Box.around(np.vstack(points)).size.max() / 4:
            raise InputError(
                "A resolution of {size:g} m leaves fewer than four cells across the tracks. Give "
                "a finer one.",
                size=asked,
            )
        return asked
    # A handful of pixels in a small extent would not show their spacing.
    while sum(map(len, inside)) < min(_FEWEST_COUNTED, sum(map(len, points))):
        domain = domain.grown(domain.size.max() / 2)
        inside = within(domain)
    wanted = max(min(USUAL_CELLS, 0.9 * sum(map(len, inside))), 4 * len(inside))
    size = np.sqrt(domain.size.prod() / USUAL_AREA)
    while (excess := count(size) / wanted) > 1:
        size *= max(np.sqrt(excess), 1.05)
    return float(f"{size:.2g}")


def _near_stations(
    stations: Stations,
    projection: WorkingProjection,
    points: list[np.ndarray],
    scene: Box,
    progress: Progress,
) -> Stations | None:
    reach = max(_STATION_MARGIN, scene.size.max() / 2)
    pixels = cKDTree(np.vstack([own[:: len(own) // 5000 + 1] for own in points]))
    near = pixels.query(projection.forward(stations.lon, stations.lat))[0] <= reach
    if not near.any():
        progress.warn(
            "None of the {count} stations lies within {reach:,.0f} km of a track, so they are not "
            "used. Check their CRS.",
            count=len(stations),
            reach=reach / 1e3,
        )
        return None
    progress.info(
        "{used} of {count} stations lie within {reach:,.0f} km of a track and are used.",
        used=int(near.sum()),
        count=len(stations),
        reach=reach / 1e3,
    )
    stations = stations.take(near)
    return merge_stations(stations, None, progress).stations if len(stations) > 1 else stations


def _cells(
    track: Track,
    number: int,
    size: float,
    projection: WorkingProjection,
    rotation: EulerPole,
    progress: Progress,
) -> Blocks:
    points, look, values = np.empty((len(track), 2)), track.look.copy(), track.velocity.copy()
    for rows in progress.chunks(len(track), _CHUNK):
        lon, lat = track.lon[rows], track.lat[rows]
        frame = projection.frame(lon, lat)
        values[rows] -= (look[rows, :2] * rotation.velocities(lon, lat)).sum(axis=1)
        points[rows], look[rows, :2] = frame.points, frame.to_plane(look[rows, :2])
    zeros, source = np.zeros(len(track)), np.full(len(track), number)
    variance = zeros + 1 if track.sigma is None else (track.sigma / np.median(track.sigma)) ** 2
    return average_pixels(Blocks(points, zeros, look, values, source, variance, zeros), size)


def _project(track: Track, projection: WorkingProjection, progress: Progress) -> np.ndarray:
    chunks = progress.chunks(len(track), _CHUNK)
    return np.vstack([projection.forward(track.lon[rows], track.lat[rows]) for rows in chunks])


def _station_rows(
    stations: Stations, tracks: int, projection: WorkingProjection, rotation: EulerPole
) -> tuple[Blocks, np.ndarray]:
    """Return three rows for each station, along the axes of its error ellipse and up."""
    count = len(stations)
    frame = projection.frame(stations.lon, stations.lat)
    variances, axes = np.linalg.eigh(np.nan_to_num(stations.horizontal_blocks()))
    horizontal = stations.velocity[:, :2] - rotation.velocities(stations.lon, stations.lat)
    look = np.tile(np.eye(3), (count, 1, 1))
    look[:, :2, :2] = (frame.rotations() @ axes).transpose(0, 2, 1)
    values = np.column_stack([np.einsum("mij,mi->mj", axes, horizontal), stations.velocity[:, 2]])
    rows = Blocks(
        points=frame.points.repeat(3, axis=0),
        spread=np.zeros(3 * count),
        look=look.reshape(-1, 3),
        values=values.ravel(),
        source=np.tile([tracks, tracks, tracks + 1], count),
        relative=np.ones(3 * count),
        known=np.column_stack([variances, np.nan_to_num(stations.sigma[:, 2]) ** 2]).ravel(),
    )
    measured = np.isfinite(rows.values)
    return rows.take(measured), np.arange(count).repeat(3)[measured]
