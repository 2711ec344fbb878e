"""East, north and up motion from line-of-sight tracks and stations, by collocation."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np

from ..cleaning.arrays import as_lonlat, as_option, as_shaped
from ..errors import InputError
from ..progress import SILENT, Progress
from ..raster.projection import PlaneFrame
from ..velocity.euler import EulerPole
from ..velocity.model import pointwise
from ..velocity.stations import Stations
from .blocks import Box
from .checks import (
    TrackFit,
    compare_lone_stations,
    compare_with_stations,
    report_geometry,
    require_a_component,
    track_fits,
)
from .coverage import Sight
from .fitting import Assumptions, overall_variances, strike
from .lattice import NodeLattice
from .model import Model
from .mosaic import Mosaic
from .plane import TurnedPlane
from .solution import CHANNELS
from .survey import USUAL_AREA, Survey
from .tracks import Track
from .zero import Reference, Zero, mean_reference, stable_reference, station_reference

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
    ramp, motion, zero : int
        Numbered as the options of `RAMP`, `MOTION` and `ZERO` in `lineofsightfield`.
    resolution : float, optional
        The side of the cells into which pixels are averaged.
    mask_distance : float, optional
        How far from its data a track or station determines the motion. 0 is no limit.
    area : (array_like, array_like), optional
        Longitudes and latitudes around the part to be mapped.
    stable_ground : (array_like, array_like), optional
        Longitudes and latitudes, spread evenly over ground that stands still.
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
    zero: Zero = Zero.AUTOMATIC
    stable_ground: tuple[np.ndarray, np.ndarray] | None = None

    def __post_init__(self) -> None:
        for name, options in (("ramp", Ramp), ("motion", Motion), ("zero", Zero)):
            object.__setattr__(self, name, as_option(getattr(self, name), name, options))
        for name in ("resolution", "mask_distance"):
            length = getattr(self, name)
            if length is not None and not 0 <= as_shaped(length, name, ()) < np.inf:
                raise InputError("'{name}' must be a length of 0 or more metres.", name=name)
        for name in ("area", "stable_ground"):
            if getattr(self, name) is not None:
                object.__setattr__(self, name, as_lonlat(*getattr(self, name))[:2])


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
    zero : int
        What sets the zero of the others: 0 the stations, 1 the tracks, 2 stable ground.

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
    zero: Zero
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
        zero = _zero(settings, progress)
        survey = Survey.prepare(
            tracks, stations, settings.resolution, settings.area, progress.part(0, 0.03)
        )
        if survey.lone is not None and zero != Zero.AUTOMATIC:
            progress.warn("One or two stations could only set the zero, so they are not used.")
            survey = replace(survey, lone=None)
        own_zero, moving = zero == Zero.OWN, np.array(_MOVING[settings.motion])
        compare_with_stations(survey, tracks, own_zero, progress)
        terms, small = _ramps(settings.ramp, survey, own_zero, progress)
        assumed = Assumptions(moving, terms, tracks, small, own_zero)
        if moving[0]:
            survey = survey.turned(strike(survey, assumed, progress.part(0.03, 0.07)), progress)
        sight = Sight.of(survey, moving, survey.pyramid.size, settings.mask_distance)
        if settings.mask_distance is None:
            sight.report(progress)
        lattice, waiting = (
            _lattice(survey, survey.domain, survey.pyramid.size),
            progress.part(0.07, 0.07),
        )
        nodes = lattice.nodes()
        determined = sight.determined(nodes, waiting) & survey.is_mapped(nodes)[:, None]
        require_a_component(determined)
        given = _given_zero(sight, zero, settings, waiting)
        relative = ~(survey.fixed | own_zero | (given is not None and given.shares.any(axis=0)))
        report_geometry(determined, moving, relative, progress)
        mean = _mean_of_all(sight, settings.mask_distance, waiting).only(np.full(3, not own_zero))
        structure, variances = overall_variances(survey, assumed, progress.part(0.08, 0.3))
        model = Model.tied(survey, structure, variances, mean, given, progress.part(0.3, 0.3))
        if survey.lone is not None:
            compare_lone_stations(model, survey.lone, progress)
        channels = max(
            len(CHANNELS) * settings.strain_covariances, 3 * settings.velocity_covariances
        )
        mosaic = Mosaic.solve(model, lattice, determined, channels, progress.part(0.3, 0.98))
        fits, sites = track_fits(model, tracks, mosaic), survey.stations or survey.lone
        return cls(fits, sites, relative, zero, survey.plane, survey.rotation, mosaic)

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


def _ramps(ramp: Ramp, survey: Survey, own_zero: bool, progress: Progress) -> tuple[int, bool]:
    """Return the number of terms in a ramp, and whether its tilt has to be held small."""
    tied = survey.stations is not None
    if ramp == Ramp.AUTOMATIC and own_zero:
        return 1, True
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


def _zero(settings: LineOfSightSettings, progress: Progress) -> Zero:
    if settings.stable_ground is None and settings.zero == Zero.STABLE:
        raise InputError("The zero is to lie on stable ground, but none is given. Give polygons.")
    if settings.stable_ground is None:
        return settings.zero
    if settings.zero == Zero.OWN:
        progress.warn("The tracks' own zero is kept, so the stable ground is not used.")
        return Zero.OWN
    return Zero.STABLE


def _lattice(survey: Survey, domain: Box, cell: float) -> NodeLattice:
    box = Box.around(domain.corners() @ survey.plane.axes)
    return replace(NodeLattice.over(box, cell), density=2)


def _mean_of_all(sight: Sight, distance: float | None, progress: Progress) -> Reference:
    """Return the mean over all that the tracks determine, whatever part of it is mapped."""
    survey = sight.survey
    cell = max(survey.usual_size, np.sqrt(survey.whole.size.prod() / USUAL_AREA))
    nodes = _lattice(survey, survey.whole, cell).nodes()
    nodes = nodes[survey.is_mapped(nodes, survey.whole)]
    whole = Sight.of(survey, sight.moving, cell, distance)
    return mean_reference(nodes, whole.determined(nodes, progress), cell)


def _given_zero(
    sight: Sight, zero: Zero, settings: LineOfSightSettings, progress: Progress
) -> Reference | None:
    survey = sight.survey
    if zero == Zero.STABLE and settings.stable_ground is not None:
        return stable_reference(survey, sight, *settings.stable_ground, progress)
    if survey.lone is None:
        return None
    progress.info("One or two stations only shift the field, so that it has their mean velocity.")
    return station_reference(survey, sight, survey.lone)
