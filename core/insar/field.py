"""East, north and up motion from line-of-sight tracks and stations, by collocation."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np

from ..cleaning.arrays import as_lonlat, as_option, as_shaped
from ..errors import InputError
from ..progress import SILENT, Progress
from ..raster.coverage import default_mask_distance
from ..raster.projection import PlaneFrame
from ..velocity.euler import EulerPole
from ..velocity.model import pointwise
from ..velocity.stations import Stations
from .blocks import Blocks, Box
from .checks import TrackFit, compare_with_stations, report_geometry, track_fits
from .coverage import determined_components, mean_datum
from .fitting import Assumptions, Model, strike
from .lattice import NodeLattice
from .mosaic import Mosaic
from .plane import TurnedPlane
from .solution import CHANNELS
from .survey import Survey
from .tracks import Track

# By default a track speaks for the ground within so many cells of its data.
REACH_CELLS = 3
# The velocities' channels, and those that `PlaneFrame.kinematic_operator` takes.
_VELOCITY, _KINEMATIC = [0, 1, 2], [0, 3, 4, 1, 5, 6]


class Ramp(IntEnum):
    """The error surface of each track. Automatic is a plane, held nearly level without stations."""

    AUTOMATIC = 0
    OFFSET = 1
    PLANE = 2
    QUADRATIC = 3


class Motion(IntEnum):
    """The directions in which the ground may move."""

    ANY = 0
    VERTICAL = 1
    HORIZONTAL = 2


_MOVING = {
    Motion.ANY: (True, True, True),
    Motion.VERTICAL: (False, False, True),
    Motion.HORIZONTAL: (True, True, False),
}


@dataclass(frozen=True)
class LineOfSightSettings:
    """The choices of a line-of-sight fit. Lengths are in metres, and None chooses from the data.

    Parameters
    ----------
    ramp, motion : int
        Numbered as the options of `RAMP` and `MOTION` in `lineofsightfield`.
    resolution : float, optional
        The side of the cells into which pixels are averaged.
    mask_distance : float, optional
        How far from its data a track or station determines the motion. 0 is no limit.
    area : (array_like, array_like), optional
        Longitudes and latitudes around the part to be mapped.
    velocity_covariances, strain_covariances : bool
        Whether to compute these, which costs time.

    Examples
    --------
    >>> from geospline import core
    >>> core.LineOfSightSettings(motion=1, resolution=500).motion.name
    'VERTICAL'
    """

    ramp: Ramp = Ramp.AUTOMATIC
    motion: Motion = Motion.ANY
    resolution: float | None = None
    mask_distance: float | None = None
    area: tuple[np.ndarray, np.ndarray] | None = None
    velocity_covariances: bool = True
    strain_covariances: bool = False

    def __post_init__(self) -> None:
        for name, options in (("ramp", Ramp), ("motion", Motion)):
            object.__setattr__(self, name, as_option(getattr(self, name), name, options))
        for name in ("resolution", "mask_distance"):
            length = getattr(self, name)
            if length is not None and not 0 <= as_shaped(length, name, ()) < np.inf:
                raise InputError("'{name}' must be a length of 0 or more metres.", name=name)
        if self.area is not None:
            object.__setattr__(self, "area", as_lonlat(*self.area)[:2])


@dataclass(frozen=True)
class LineOfSightField:
    """Motion from InSAR tracks and stations, NaN where they do not determine it. Use `fit`.

    Attributes
    ----------
    tracks : tuple
        Each track's `offset`, `tilt`, `pixel_noise` and `correlated_noise`, in mm/yr.
    stations : Stations or None
        The sites that were used.
    relative : ndarray of bool, shape (3,)
        The components whose zero is their mean.

    Examples
    --------
    >>> import numpy as np
    >>> from geospline import core
    >>> lon, lat = np.meshgrid(np.linspace(30, 31, 12), np.linspace(40, 41, 12))
    >>> up = -10 * np.exp(-((lon - 30.5) ** 2 + (lat - 40.5) ** 2) / 0.08)
    >>> looks = {"asc": core.look_vectors(-10, 39), "desc": core.look_vectors(-170, 39)}
    >>> tracks = [core.Track.create(n, lon, lat, up * look[2], look) for n, look in looks.items()]
    >>> centre, rim = core.LineOfSightField.fit(tracks).velocities([30.5, 30.05], [40.5, 40.05])
    >>> round(float(centre[2] - rim[2]))
    -10
    """

    tracks: tuple[TrackFit, ...]
    stations: Stations | None
    relative: np.ndarray
    _plane: TurnedPlane
    _rotation: EulerPole
    _mosaic: Mosaic

    @classmethod
    def fit(
        cls,
        tracks: Sequence[Track],
        stations: Stations | None = None,
        settings: LineOfSightSettings | None = None,
        progress: Progress = SILENT,
    ) -> LineOfSightField:
        """Estimate the motion, each track's ramp, and the errors of both.

        Parameters
        ----------
        tracks : sequence of Track
        stations : Stations, optional
        settings : LineOfSightSettings, optional
        progress : Progress, optional

        Returns
        -------
        LineOfSightField
            It has `velocities`, `strains` and their covariances, as `VelocityField` does.
        """
        settings = settings or LineOfSightSettings()
        survey = Survey.prepare(
            tracks, stations, settings.resolution, settings.area, progress.part(0, 0.03)
        )
        compare_with_stations(survey, tracks, progress)
        moving, relative = np.array(_MOVING[settings.motion]), ~survey.fixed
        terms, small = _ramps(settings.ramp, survey, progress)
        assumed = Assumptions(moving, terms, tracks, small)
        if moving[0]:
            survey = survey.turned(strike(survey, assumed, progress.part(0.03, 0.07)), progress)
        box = Box.around(survey.domain.corners() @ survey.plane.axes)
        lattice = replace(NodeLattice.over(box, survey.pyramid.size), density=2)
        determined = _determined(
            survey, lattice, moving, settings.mask_distance, progress.part(0.07, 0.08)
        )
        report_geometry(determined, moving, relative, progress)
        datum = mean_datum(lattice, determined, relative)
        model = Model.estimate(survey, assumed, datum, progress.part(0.08, 0.3))
        channels = max(
            len(CHANNELS) * settings.strain_covariances, 3 * settings.velocity_covariances
        )
        mosaic = Mosaic.solve(model, lattice, determined, channels, progress.part(0.3, 0.98))
        fits = track_fits(model, tracks, mosaic, progress)
        return cls(fits, survey.stations, relative, survey.plane, survey.rotation, mosaic)

    @property
    def has_up(self) -> bool:
        """Always true: an up velocity that is not determined is NaN."""
        return True

    @property
    def resolution(self) -> float:
        """The side in metres of the cells into which the pixels were averaged."""
        return self._mosaic.lattice.cell

    @property
    def given(self) -> np.ndarray:
        """Whether east, north and up are determined anywhere."""
        return self._mosaic.determined.any(axis=(1, 2))

    def determined(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        """Return the (m, 3) mask of the components that the data determine."""
        return self._mosaic.known(self._plane.forward(lon, lat))

    @pointwise
    def velocities(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        """Return (m, 3) east, north and up velocities in mm/yr."""
        frame = self._plane.frame(lon, lat)
        result = self._mosaic.values(frame.points, _VELOCITY)
        result[:, :2] = frame.to_local(result[:, :2]) + self._rotation.velocities(lon, lat)
        return np.where(self._mosaic.known(frame.points), result, np.nan)

    @pointwise
    def velocity_covariances(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        """Return the (m, 3, 3) covariances of the error of `velocities`."""
        frame = self._plane.frame(lon, lat)
        operator = np.tile(np.eye(3), (len(lon), 1, 1))
        operator[:, :2, :2] = frame.rotations().transpose(0, 2, 1)
        return self._propagate(frame, _VELOCITY, operator, self._mosaic.known(frame.points))

    @pointwise
    def strains(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        """Return (m, 4) exx, eyy, exy and rotation in 1e-9/yr. Without north there is only exx."""
        frame = self._plane.frame(lon, lat)
        terms = self._mosaic.values(frame.points, _KINEMATIC)
        result = np.einsum("mij,mj->mi", frame.kinematic_operator()[:, 2:], terms)
        result[:, 3] += self._rotation.spin(lon, lat)
        return np.where(self._known_strains(frame), result, np.nan)

    @pointwise
    def strain_covariances(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        """Return the (m, 4, 4) covariances of the error of `strains`."""
        frame = self._plane.frame(lon, lat)
        operator = frame.kinematic_operator()[:, 2:]
        return self._propagate(frame, _KINEMATIC, operator, self._known_strains(frame))

    def _known_strains(self, frame: PlaneFrame) -> np.ndarray:
        east, north, _ = self._mosaic.known(frame.points).T
        return np.column_stack([east, north, east & north, east & north])

    def _propagate(
        self, frame: PlaneFrame, channels: list[int], operator: np.ndarray, known: np.ndarray
    ) -> np.ndarray:
        if max(channels) >= len(self._mosaic.covariances):
            raise InputError("These covariances were not computed. Ask for them in the settings.")
        plane = self._mosaic.covariance(frame.points, channels)
        result = operator @ plane @ operator.transpose(0, 2, 1)
        return np.where(known[:, :, None] & known[:, None, :], result, np.nan)


def _ramps(ramp: Ramp, survey: Survey, progress: Progress) -> tuple[int, bool]:
    """Return the number of terms in a ramp, and whether its tilt has to be held small."""
    tied = survey.stations is not None and len(survey.stations) >= 3
    if ramp == Ramp.AUTOMATIC and not tied:
        progress.warn(
            "With fewer than three stations a track's tilt stays in the result. The sigmas allow "
            "for one as large as the track's sigma from its centre to its edge."
        )
        return 3, True
    if ramp != Ramp.OFFSET and not tied:
        progress.warn(
            "With fewer than three stations a track's ramp can hardly be told from motion, so "
            "the ramps and the broadest features of the field are poorly determined."
        )
    elif ramp != Ramp.OFFSET and not survey.fixed[2]:
        progress.warn(
            "No station has an up velocity, so a tilt of vu across the whole area cannot be told "
            "from the tracks' ramps. Most of it is removed with them."
        )
    return {Ramp.OFFSET: 1, Ramp.QUADRATIC: 6}.get(ramp, 3), False


def _determined(
    survey: Survey,
    lattice: NodeLattice,
    moving: np.ndarray,
    distance: float | None,
    progress: Progress,
) -> np.ndarray:
    track_reach = station_reach = REACH_CELLS * lattice.cell
    if distance is not None:
        track_reach = station_reach = max(distance, lattice.cell) if distance else np.inf
    elif survey.stations is not None and len(survey.stations) >= 3:
        station_reach = max(
            default_mask_distance(survey.stations.lon, survey.stations.lat), track_reach
        )
    if distance is None:
        progress.info(
            "A track determines the motion within {reach:,.0f} m of its data.", reach=track_reach
        )
        if survey.stations is not None:
            progress.info(
                "A station determines the motion within {reach:,.0f} m.", reach=station_reach
            )
    sources: list[tuple[Blocks, float]] = [(cells, track_reach) for cells in survey.cells]
    rows = survey.station_rows
    # A station's first, second and third rows each act as one source.
    order = np.arange(len(rows)) - np.searchsorted(survey.station_index, survey.station_index)
    sources += [(rows.take(order == axis), station_reach) for axis in np.unique(order)]
    nodes = lattice.nodes()
    axes = survey.plane.frame(*survey.plane.inverse(nodes)).rotations()
    determined = determined_components(nodes, axes, sources, moving, progress)
    return determined & survey.is_mapped(nodes)[:, None]
