"""A continuous velocity field on the ellipsoid, fitted to stations."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..errors import InputError
from ..interpolation.propagation import LinearSurface
from ..interpolation.surface import Method, Surface
from ..progress import SILENT, Progress
from ..raster.ellipsoid import normals
from ..raster.projection import PlaneFrame
from .detail import SurfaceDetail
from .euler import velocity_design
from .faults.fault import Fault, SlipRate
from .faults.surface import FaultedSurface, FaultMap, WithFaults
from .merging import merge_stations
from .model import evaluate, pointwise
from .reduction import Reduction, reduce_sites
from .stations import Stations


@dataclass(frozen=True)
class VelocityField:
    """A rigid rotation plus surfaces fitted to what it leaves. Make one with `fit`.

    Covariances are those of the prediction error, unless the field comes from `noise_only`.
    `progress` is asked during each evaluation whether to stop.

    Examples
    --------
    >>> from geospline import core
    >>> velocities = [[0, 5], [2, 5], [0, 5], [2, 5]]
    >>> stations = core.Stations.create([0, 1, 0, 1], [0, 0, 1, 1], velocities)
    >>> field = core.VelocityField.fit(stations, core.ThinPlateSpline())
    >>> field.velocities(0.5, 0.5).round(1).tolist()
    [1.0, 5.0]
    >>> round(float(field.strains(0.5, 0.5)[0]))
    18
    """

    reduction: Reduction
    horizontal: Surface
    vertical: Surface | None
    noise: _Noise | None = None
    progress: Progress = SILENT

    @classmethod
    def fit(
        cls,
        stations: Stations,
        method: Method,
        merge_distance: float | None = None,
        progress: Progress = SILENT,
        faults: Sequence[Fault] = (),
        up_method: Method | None = None,
    ) -> VelocityField:
        """Fit the stations of one region.

        Parameters
        ----------
        stations : Stations
        method : Method
            It fits east and north together, and up apart.
        merge_distance : float, optional
            Metres within which stations are merged: 100, or less in a small network.
        progress : Progress, optional
        faults : sequence of Fault, optional
            Their slip is estimated, and `method` fits what it leaves of east and north.
        up_method : Method, optional
            Fits up in place of `method`.

        Returns
        -------
        VelocityField
        """
        if not isinstance(stations, Stations) or not isinstance(method, Method):
            raise InputError(
                "Give 'stations' from Stations.create, and a 'method' like Automatic()."
            )
        reduction = reduce_sites(merge_stations(stations, merge_distance, progress), progress)
        up_method = up_method or method
        if len(faults):
            method = WithFaults(
                method, FaultMap.around(reduction.frame.points, reduction.projection, faults)
            )
        if reduction.vertical is None:
            return cls(reduction, method.fit(reduction.horizontal, progress), None)
        horizontal = method.fit(reduction.horizontal, progress.part(0, 0.65))
        return cls(reduction, horizontal, up_method.fit(reduction.vertical, progress.part(0.65, 1)))

    def noise_only(self) -> VelocityField:
        """Return the same field, with the covariances that the stations' noise alone causes."""
        if not self.reduction.sites.stations.has_sigmas:
            raise InputError(
                "Measurement noise cannot be propagated, because the stations have no sigmas. "
                "Name the sigma fields or a covariance file, or use the prediction error."
            )
        return replace(self, noise=_Noise(self.reduction, self.horizontal))

    def prepare_covariances(self, progress: Progress = SILENT) -> None:
        """Do the work that the first request for a covariance would, with progress."""
        if self.noise is None:
            surfaces = [self.horizontal] + ([self.vertical] if self.vertical else [])
            for index, surface in enumerate(surfaces):
                step = progress.part(index / len(surfaces), (index + 1) / len(surfaces))
                surface.prediction_covariance(surface.samples.points[:1], False, step)

    def slip_rates(self) -> list[SlipRate]:
        """Return the estimates for the faults that lie near the stations.

        Returns
        -------
        list of SlipRate
            Each has its `fault`, and as (value, sigma) the right-lateral `strike_slip`, `opening`
            and `creep` in mm/yr, and the locking `depth` in km. What is not determined is NaN.
        """
        return self.horizontal.slip_rates() if isinstance(self.horizontal, FaultedSurface) else []

    @property
    def has_up(self) -> bool:
        """Whether enough stations had an up velocity."""
        return self.vertical is not None

    @pointwise
    def velocities(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        """Return the velocities at some positions.

        Parameters
        ----------
        lon, lat : array_like
            Degrees, in shapes that broadcast.

        Returns
        -------
        ndarray
            (..., 2) east and north, or (..., 3) with up, in mm/yr.
        """
        frame = self.reduction.projection.frame(lon, lat)
        result = frame.to_local(self.horizontal.values(frame.points, self.progress))
        result += self.reduction.rotation.velocities(lon, lat)
        if self.vertical is None:
            return result
        return np.hstack([result, self.vertical.values(frame.points, self.progress)])

    def residuals(self, stations: Stations, progress: Progress = SILENT) -> np.ndarray:
        """Return the (n, 3) velocities of stations minus the field's; NaN where there is no up."""
        fitted = np.full((len(stations), 3), np.nan)
        fitted[:, : 2 + self.has_up] = evaluate(
            self.velocities, stations.lon, stations.lat, progress
        )
        return stations.velocity - fitted

    @pointwise
    def velocity_covariances(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        """Return the covariances of `velocities`.

        Parameters
        ----------
        lon, lat : array_like
            Degrees, in shapes that broadcast.

        Returns
        -------
        ndarray
            (..., 2, 2) or (..., 3, 3), in (mm/yr)².
        """
        frame = self.reduction.projection.frame(lon, lat)
        result = np.zeros((len(lon), 2 + self.has_up, 2 + self.has_up))
        operator = frame.rotations().transpose(0, 2, 1)
        result[:, :2, :2] = self._covariances(frame, operator, velocity_design(lon, lat))
        if self.vertical is not None:
            noise = self.noise.vertical if self.noise else None
            result[:, 2, 2] = self._in_plane(self.vertical, noise, frame, False).ravel()
        return result

    @pointwise
    def strains(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        """Return the strain rates at some positions.

        Parameters
        ----------
        lon, lat : array_like
            Degrees, in shapes that broadcast.

        Returns
        -------
        ndarray
            (..., 4) exx, eyy, exy and rotation, in 1e-9/yr.
        """
        frame = self.reduction.projection.frame(lon, lat)
        terms = _terms(self.horizontal, frame, True, self.progress)
        result = np.einsum("mij,mj->mi", frame.kinematic_operator()[:, 2:], terms)
        result[:, 3] += self.reduction.rotation.spin(lon, lat)
        return result

    @pointwise
    def strain_covariances(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        """Return the covariances of `strains`.

        Parameters
        ----------
        lon, lat : array_like
            Degrees, in shapes that broadcast.

        Returns
        -------
        ndarray
            (..., 4, 4), in (1e-9/yr)². A prediction error includes that of a peak which is
            narrower than the stations resolve.
        """
        return self.averaged_covariances(lon, lat) + self.unresolved_covariances(lon, lat)

    @pointwise
    def resolutions(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        """Return the length over which `strains` are averages.

        Parameters
        ----------
        lon, lat : array_like
            Degrees, in shapes that broadcast.

        Returns
        -------
        ndarray
            Kilometres. A step of the velocity shows as a gradient of the step over this length.
        """
        frame = self.reduction.projection.frame(lon, lat)
        return self._detail.resolution(self.progress).lengths(frame.points) / frame.scale / 1000

    def unresolved_covariances(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        """Return the (m, 4, 4) part of `strain_covariances` that grows with a peak of strain."""
        if self.noise is not None:
            return np.zeros((len(lon), 4, 4))
        frame = self.reduction.projection.frame(lon, lat)
        operator = frame.kinematic_operator()[:, 2:][:, :, [1, 2, 4, 5]]
        plane = self._detail.unresolved(self.progress).covariances(frame.points)
        return operator @ plane @ operator.transpose(0, 2, 1)

    def joint_covariance(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        """Return the (m, 2, m, 2) covariance of east and north between up to some 1,500 places.

        It leaves out what is peculiar to a site, which plays no part in a mean strain.
        """
        reduction, count = self.reduction, len(lon)
        frame = reduction.projection.frame(lon, lat)
        back = frame.rotations().transpose(0, 2, 1)
        if self.noise is None:
            plane = self._detail.joint_covariance(frame.points, self.progress)
            return np.einsum("mab,mbnc,ndc->mand", back, plane, back, optimize=True)
        if not isinstance(self.horizontal, LinearSurface):
            return np.full((count, 2, count, 2), np.nan)
        sites = reduction.sites.stations
        weights = np.zeros((count, 2, 2 * len(sites)))
        for axis, each in enumerate(self.horizontal.influence(frame.points, False, self.progress)):
            weights[:, axis, each.columns] = each.weights[:, 0]
        weights = (back @ weights).reshape(2 * count, -1, 2)
        operator = np.einsum("rna,nab->rnb", weights, reduction.frame.rotations())
        rigid = np.tensordot(operator, velocity_design(sites.lon, sites.lat))
        missed = velocity_design(lon, lat).reshape(-1, 3) - rigid
        operator = operator.reshape(2 * count, -1) + missed @ reduction.estimator
        noise = sites.horizontal_covariance()
        if noise.ndim == 3:
            spread = (noise @ operator.T.reshape(len(sites), 2, -1)).reshape(-1, 2 * count)
        else:
            spread = noise @ operator.T
        return (operator @ spread).reshape(count, 2, count, 2)

    def averaged_covariances(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        """Return the rest of `strain_covariances`, which is all there is where strain is zero."""
        frame = self.reduction.projection.frame(lon, lat)
        rigid = np.zeros((len(lon), 4, 3))
        rigid[:, 3] = normals(lon, lat)
        return self._covariances(frame, frame.kinematic_operator()[:, 2:], rigid)

    @cached_property
    def _detail(self) -> SurfaceDetail:
        return SurfaceDetail(self.horizontal)

    def _covariances(
        self, frame: PlaneFrame, operator: np.ndarray, rigid: np.ndarray
    ) -> np.ndarray:
        """Return the covariances of `operator` @ the surface's terms + `rigid` @ the rotation."""
        size = operator.shape[2]
        noise = self.noise.horizontal if self.noise else None
        plane = self._in_plane(self.horizontal, noise, frame, size > 2)
        result = operator @ plane.reshape(-1, size, size) @ operator.transpose(0, 2, 1)
        if self.noise is not None:
            result += self.noise.through_rotation(frame, operator, rigid, self.progress)
        return result

    def _in_plane(
        self, surface: Surface, noise: np.ndarray | None, frame: PlaneFrame, gradients: bool
    ) -> np.ndarray:
        if self.noise is None:
            return surface.prediction_covariance(frame.points, gradients, self.progress)
        if noise is None:
            return np.full(len(frame.points), np.nan)
        return surface.propagated_covariance(frame.points, noise, gradients, self.progress)


class _Noise:
    """The sites' covariance, in the form that the surfaces propagate.

    The removed rotation depends on the same noise. With S the surface's operator, A the rigid
    motion at the sites, G the rotation's estimator and B the rigid part of a result, that result
    is S y + (B - S A) G y. The second term vanishes only if S reproduces a rotation.
    """

    def __init__(self, reduction: Reduction, surface: Surface) -> None:
        sites = reduction.sites.stations
        count = len(sites)
        turn = reduction.frame.rotations()
        covariance = sites.horizontal_covariance()
        estimator = reduction.estimator
        if covariance.ndim == 3:
            self.horizontal = turn @ covariance @ turn.transpose(0, 2, 1)
            shared = covariance @ estimator.T.reshape(count, 2, 3)
        else:
            turned = (turn @ covariance.reshape(count, 2, -1)).reshape(2 * count, -1)
            self.horizontal = (turn @ turned.T.reshape(count, 2, -1)).reshape(2 * count, -1)
            shared = (covariance @ estimator.T).reshape(count, 2, 3)
        self.vertical = _vertical_noise(sites.take(reduction.up_rows))
        self._rotation_covariance = estimator @ shared.reshape(-1, 3)
        rigid, shared = turn @ velocity_design(sites.lon, sites.lat), turn @ shared
        self._rigid = [surface.with_values(rigid[:, :, axis]) for axis in range(3)]
        self._shared = [surface.with_values(shared[:, :, axis]) for axis in range(3)]

    def through_rotation(
        self, frame: PlaneFrame, operator: np.ndarray, rigid: np.ndarray, progress: Progress
    ) -> np.ndarray:
        """Return what the second term adds to the covariances."""

        def apply(surfaces: list[Surface]) -> np.ndarray:
            gradients = operator.shape[2] > 2
            return operator @ np.dstack(
                [_terms(each, frame, gradients, progress) for each in surfaces]
            )

        missed = rigid - apply(self._rigid)
        half = (apply(self._shared) + missed @ self._rotation_covariance / 2) @ missed.transpose(
            0, 2, 1
        )
        return half + half.transpose(0, 2, 1)


def _vertical_noise(sites: Stations) -> np.ndarray | None:
    if not np.isfinite(sites.sigma[:, 2]).any():
        return None
    if sites.covariance is None:
        return sites.sigma[:, 2, None, None] ** 2
    return sites.covariance[:, 2, :, 2]


def _terms(surface: Surface, frame: PlaneFrame, gradients: bool, progress: Progress) -> np.ndarray:
    if gradients:
        return surface.values_and_gradients(frame.points, progress).reshape(-1, 6)
    return surface.values(frame.points, progress)
