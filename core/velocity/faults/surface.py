"""Any method with faults: their motion is taken out of the samples, and put back in the result."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, field, replace
from typing import cast

import numpy as np
from scipy.spatial import cKDTree

from ...errors import InputError, LimitError
from ...interpolation.automatic.method import MOST_ADAPTIVE
from ...interpolation.kernels.surface import nearby_influence
from ...interpolation.propagation import Influence, LinearSurface
from ...interpolation.samples import Samples, WithheldErrors
from ...interpolation.sites import typical_spacing
from ...interpolation.surface import Method, Surface
from ...interpolation.z_order import z_order
from ...progress import SILENT, Progress
from ...raster.projection import WorkingProjection
from .fault import Fault, SlipRate, slip_rates
from .patterns import SlipPatterns
from .slip import Slip, estimate_slip
from .strands import Strand
from .tiles import TiledSheets

MOST_FAULTS = 3000
# A trace counts if a station lies within this many metres of it, or within three spacings.
_REACH = 100e3
# Real faults dip and wander, so their gradient is off by this share, however well slip is known.
_MODEL_ERROR = 0.04


@dataclass(frozen=True, eq=False)
class FaultMap:
    """The `faults` that matter for some sites, as `traces` in their plane."""

    faults: list[Fault]
    traces: list[Strand]
    # Methods that are compared on the same folds share their slip.
    _estimates: dict[bytes, tuple[SlipPatterns, Slip]] = field(default_factory=dict)

    @classmethod
    def around(
        cls, sites: np.ndarray, projection: WorkingProjection, faults: Sequence[Fault]
    ) -> FaultMap:
        """Return the faults near the (n, 2) sites. A trace that repeats another counts once."""
        if not all(isinstance(fault, Fault) for fault in faults):
            raise InputError("Each of 'faults' must be a Fault(lon, lat).")
        tree, near, traces, seen = cKDTree(sites), [], [], set()
        reach = max(_REACH, 3 * typical_spacing(sites))
        for fault in faults:
            trace = Strand.through(
                projection.forward(fault.lon, fault.lat), np.zeros(len(fault.lon) - 1)
            )
            key = min(trace.vertices[::way].round(1).tobytes() for way in (1, -1))
            along = trace.at(np.linspace(0, trace.length, 200))
            if trace.length and key not in seen and tree.query(along)[0].min() <= reach:
                near.append(fault)
                traces.append(trace)
                seen.add(key)
        if len(near) > MOST_FAULTS or (near and len(sites) > MOST_ADAPTIVE):
            raise LimitError(
                "There are {faults:,} fault traces among {sites:,} sites, and the limits are "
                "{most_faults:,} and {most_sites:,}. Select the main faults, or fewer stations.",
                faults=len(near),
                sites=len(sites),
                most_faults=MOST_FAULTS,
                most_sites=MOST_ADAPTIVE,
            )
        return cls(near, traces)

    def estimate(self, samples: Samples, progress: Progress) -> tuple[SlipPatterns, Slip]:
        key = samples.points.tobytes() + samples.values.tobytes()
        if key not in self._estimates:
            depths = np.array(
                [np.nan if one.depth is None else 1e3 * one.depth for one in self.faults]
            )
            patterns = SlipPatterns(self.traces, depths, samples.points, progress.part(0, 0.05))
            self._estimates[key] = (
                patterns,
                estimate_slip(samples, patterns, progress.part(0.05, 1)),
            )
        return self._estimates[key]


@dataclass(frozen=True)
class WithFaults(Method):
    """Estimates the faults' slip, and fits what it leaves by `method`."""

    method: Method
    faults: FaultMap

    def fit(self, samples: Samples, progress: Progress = SILENT) -> Surface:
        samples.check()
        if not self.faults.traces:
            return self.method.fit(samples, progress)
        patterns, slip = self.faults.estimate(samples, progress.part(0, 0.75))
        rest = replace(samples, values=samples.values - slip.at_sites @ slip.amounts)
        background = self.method.fit(rest, progress.part(0.75, 1))
        if not isinstance(background, LinearSurface):
            raise InputError("Faults need a method that is linear in the values. Choose another.")
        return FaultedSurface(self.faults, samples, patterns, slip, background)


class FaultedSurface(LinearSurface):
    """The motion that `slip` causes, plus the `background` that a method fitted to the rest."""

    def __init__(
        self,
        faults: FaultMap,
        samples: Samples,
        patterns: SlipPatterns,
        slip: Slip,
        background: LinearSurface,
    ) -> None:
        super().__init__(WithFaults(background.method, faults), samples)
        self.description, self.levels = background.description, background.levels
        self.faults, self.background, self._patterns, self._slip = (
            faults,
            background,
            patterns,
            slip,
        )
        self._moving = TiledSheets(slip.sheets.mixed(slip.amounts[None]), samples.points, False)
        self._uncertain = TiledSheets(slip.sheets, samples.points, True)

    def evaluate(self, points: np.ndarray, gradients: bool, progress: Progress) -> np.ndarray:
        result = self.background.evaluate(points, gradients, progress.part(0, 0.5))
        for chunk in progress.part(0.5, 1).chunks(len(points), 4096):
            for rows, _, motions in self._moving.motions(points[chunk], gradients):
                result[chunk][rows] += motions[..., 0]
        return result

    def influence(self, points: np.ndarray, gradients: bool, progress: Progress) -> list[Influence]:
        own = self.background.influence(points, gradients, progress)
        weights = self._missed(points, gradients, own) @ self._slip.operator
        for axis, each in enumerate(own):
            weights[:, axis][:, :, each.columns] += each.weights
        return [Influence(np.arange(weights.shape[3]), weights[:, axis]) for axis in (0, 1)]

    def with_values(self, values: np.ndarray) -> FaultedSurface:
        surface, amounts = copy(self), self._slip.operator @ values.ravel()
        surface.samples = replace(self.samples, values=values)
        rest = values - self._slip.at_sites @ amounts
        surface.background = cast(LinearSurface, self.background.with_values(rest))
        surface._moving = TiledSheets(
            self._slip.sheets.mixed(amounts[None]), self.samples.points, False
        )
        return surface

    def outlier_weights(self) -> np.ndarray:
        return self.background.outlier_weights()

    def leave_one_out(self, progress: Progress = SILENT) -> WithheldErrors:
        found, factor = self.background.leave_one_out(progress), self._slip.leverage
        return WithheldErrors(found.errors * factor, found.sigmas * np.sqrt(factor))

    def prediction_covariance(
        self, points: np.ndarray, gradients: bool = False, progress: Progress = SILENT
    ) -> np.ndarray:
        result = self.background.prediction_covariance(points, gradients, progress.part(0, 0.4))
        order, at_sites = z_order(points), self._slip.at_sites.reshape(2 * len(self.samples), -1)
        for chunk in progress.part(0.4, 1).chunks(len(points), 512):
            own = nearby_influence(self.background, points[order[chunk]], gradients)
            # A distant pattern is smooth here, so the background makes up for its error.
            for rows, some, missed in self._uncertain.motions(points[order[chunk]], gradients):
                for axis, each in enumerate(own):
                    followed = at_sites[np.ix_(each.columns, some)]
                    missed[:, axis] -= np.tensordot(each.weights[rows], followed, 1)
                flat = missed.reshape(len(rows), 2 * missed.shape[2], len(some))
                added = np.tensordot(
                    flat, self._slip.covariance[np.ix_(some, some)], 1
                ) @ flat.swapaxes(1, 2)
                result[order[chunk][rows]] += added.reshape(-1, *result.shape[1:])
        if gradients:
            for rows, _, motions in self._moving.motions(points, True):
                squares = _MODEL_ERROR**2 * np.sum(motions[:, :, 1:, 0] ** 2, axis=(1, 2))
                np.einsum("maiai->mai", result)[rows, :, 1:] += squares[:, None, None]
        return result

    def slip_covariance(self, points: np.ndarray) -> np.ndarray:
        """Return the (m, 2, m, 2) covariance of the values that the slip's error causes."""
        missed = self._missed(points, False, nearby_influence(self.background, points, False))[
            :, :, 0
        ]
        return np.tensordot(missed @ self._slip.covariance, missed, (2, 2))

    def slip_rates(self) -> list[SlipRate]:
        """Return the estimate for each of the faults."""
        return slip_rates(self.faults.faults, self._patterns, self._slip)

    def _missed(self, points: np.ndarray, gradients: bool, own: list[Influence]) -> np.ndarray:
        """Return the (m, 2, d, p) motion of each pattern, less what the background makes of it."""
        at_sites = self._slip.at_sites.reshape(-1, len(self._slip.amounts))
        followed = [np.tensordot(each.weights, at_sites[each.columns], 1) for each in own]
        return self._slip.sheets.motions(points, gradients) - np.stack(followed, axis=1)
