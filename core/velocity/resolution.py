"""The length over which a fitted field averages strain, and the error that this leaves."""

from __future__ import annotations

from contextlib import suppress

import numpy as np
from scipy.spatial import Delaunay, cKDTree

from ..errors import LimitError
from ..interpolation.kernels.surface import nearby_influence
from ..interpolation.propagation import LinearSurface
from ..interpolation.surface import Surface
from ..interpolation.z_order import z_order
from ..parallel import ordered_map
from ..progress import Progress

# Past this many sites, the gaps between them are not probed as well.
_MOST_TRIANGULATED = 5000
_NEIGHBOURS = 10
_ANGLES = np.pi * np.arange(6) / 6
# Set on curved faults that are locked to 3 to 20 km, among stations 10 to 40 km apart: the error
# over the peak at the usual reach in metres, and the share of its variance that has any direction.
_GAIN, _USUAL_REACH, _ANY_WAY = 2.2, 25e3, 0.1
# The error tends to no more than this many times the anomaly.
_MOST = 1.5
# A peak counts half if it stands out by this many sigmas.
_LEAST_SCORE = 2.0
# It counts fully if it differs from a rounded one by this share of its height.
_SHARP = 0.25


class Probes:
    """Places at and between the sites of a surface, from which smooth maps are drawn."""

    def __init__(self, sites: np.ndarray) -> None:
        self.points, self._sites = sites, cKDTree(sites)
        if 3 < len(sites) <= _MOST_TRIANGULATED:
            triangles = Delaunay(sites - sites.mean(axis=0), qhull_options="QJ").simplices
            self.points = np.vstack([sites, sites[triangles].mean(axis=1)])
        self.points = self.points[z_order(self.points)]
        self._tree = cKDTree(self.points)

    def site_distances(self, points: np.ndarray, count: int) -> np.ndarray:
        """Return the mean distance of the nearest few sites."""
        return self._sites.query(points, range(1, min(count, self._sites.n) + 1))[0].mean(axis=1)

    def mean(self, values: np.ndarray, points: np.ndarray) -> np.ndarray:
        """Return the (m, c) local means of the probes' (p, c) values."""
        distances, rows = self._tree.query(points, min(_NEIGHBOURS, self._tree.n))
        # The farthest has no weight, so the mean is smooth where the neighbours change.
        weights = (1 - (distances / distances[:, -1:]) ** 2) ** 2 + 1e-12
        return np.einsum("mj,mjc->mc", weights / weights.sum(axis=1, keepdims=True), values[rows])


class Resolution:
    """A step of the velocity at a place shows there as a gradient of step / resolution.

    That depends on the step's direction. The finest counts, which at a fault is the one across.
    """

    def __init__(self, surface: Surface, progress: Progress) -> None:
        self.probes = probes = Probes(surface.samples.points)
        self._longest = float(np.ptp(probes.points, axis=0).max())
        # Where a method cannot tell its weights, the spacing of the sites has to do.
        responses = np.outer(1 / probes.site_distances(probes.points, 6), np.ones(len(_ANGLES)))
        if isinstance(surface, LinearSurface):
            with suppress(LimitError):
                responses = _step_responses(surface, probes.points, progress)
        waves = np.column_stack([1 + 0 * _ANGLES, 2 * np.cos(2 * _ANGLES), 2 * np.sin(2 * _ANGLES)])
        self._harmonics = responses @ waves / len(_ANGLES)

    def lengths(self, points: np.ndarray) -> np.ndarray:
        """Return the (m,) resolution in the plane, which is never finer than the sites are near."""
        mean, cosine, sine = self.probes.mean(self._harmonics, points).T
        lengths = 1 / np.maximum(mean + np.hypot(cosine, sine), 1 / self._longest)
        return (lengths**4 + self.probes.site_distances(points, 2) ** 4) ** 0.25


class UnresolvedGradient:
    """The error of a gradient whose peak may be narrower than the resolution, as on a fault.

    The stations give the step across a zone, but not its width. So wherever the fitted gradient
    has a significant peak, the true one may be a multiple of it.
    """

    def __init__(self, surface: Surface, resolution: Resolution, progress: Progress) -> None:
        self._probes, points = resolution.probes, resolution.probes.points
        reach = np.maximum(resolution.lengths(points), 1.3 * self._probes.site_distances(points, 6))
        slopes = surface.gradients(points, progress.part(0, 0.15))

        def above_mean(reach: np.ndarray, part: Progress) -> np.ndarray:
            steps = reach[:, None, None] * np.array([[1, 0], [0, 1], [-1, 0], [0, -1]])
            values = surface.values((points[:, None] + steps).reshape(-1, 2), part).reshape(
                -1, 4, 2
            )
            means = (values[:, :2] - values[:, 2:]).swapaxes(1, 2) / (2 * reach[:, None, None])
            return (slopes - means).reshape(-1, 4)

        peak, zone = (
            above_mean(reach, progress.part(0.15, 0.4)),
            above_mean(2 * reach, progress.part(0.4, 0.65)),
        )
        covariance = surface.prediction_covariance(points, True, progress.part(0.65, 1))
        variances = np.einsum("maiai->m", covariance[:, :, 1:, :, 1:])
        narrow, wide = (np.sum(each**2, axis=1) + 1e-100 for each in (peak, zone))
        # A resolved, rounded peak stands four times as high above its mean over twice the reach.
        sharp = np.minimum(np.sum((peak - zone / 4) ** 2, axis=1) / wide / _SHARP**2, 1)
        anomaly = (slopes - np.median(slopes, axis=0)).reshape(-1, 4)
        size = np.minimum(wide, np.sum(anomaly**2, axis=1) + 1e-100)
        sure = np.nan_to_num((size / np.hypot(size, _LEAST_SCORE**2 * variances)) ** 2)
        # On the flanks of a peak the gradient lies below its mean, and is not in doubt for that.
        crest = np.clip(np.sum(anomaly * peak, axis=1) / narrow, 0, 1)
        coarse = np.clip(reach / _USUAL_REACH, 0.4, 2)
        errors = peak * (_GAIN * sharp * sure * crest * coarse)[:, None]
        most = _MOST * np.linalg.norm(anomaly, axis=1, keepdims=True) + 1e-100
        errors *= most / np.hypot(most, np.linalg.norm(errors, axis=1, keepdims=True))
        products = errors[:, :, None] * errors[:, None]
        products += _ANY_WAY * np.sum(errors**2, axis=1)[:, None, None] * np.eye(4)
        self._products = products.reshape(-1, 16)

    def covariances(self, points: np.ndarray) -> np.ndarray:
        """Return the (m, 4, 4) covariances of du/dx, du/dy, dv/dx and dv/dy."""
        return self._probes.mean(self._products, points).reshape(-1, 4, 4)


def _step_responses(surface: LinearSurface, points: np.ndarray, progress: Progress) -> np.ndarray:
    """Return the (p, angles) gradients across a unit step that runs through each point."""
    normals, sites = np.array([np.cos(_ANGLES), np.sin(_ANGLES)]), surface.samples.points

    def respond(rows: slice) -> np.ndarray:
        influence = nearby_influence(surface, points[rows], True)[0]
        own = influence.columns % 2 == 0
        across = normals.T @ influence.weights[:, 1:, own]
        ahead = (sites[influence.columns[own] // 2] @ normals).T
        sides = ahead - (points[rows] @ normals)[..., None]
        # A site on the step itself takes neither side.
        return np.einsum("man,man->ma", across, np.clip(1e3 * sides, -1, 1)) / 2

    # The first call may prepare the surface, which the threads must not each do.
    respond(slice(1))
    return np.vstack(list(ordered_map(respond, progress.chunks(len(points), 128))))
