"""The named results of a motion model, at points or in the cells of a raster."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Callable

import numpy as np

from ..parallel import ordered_map
from ..progress import SILENT, Progress
from .model import AveragingModel, MotionModel, Quantity, evaluate
from .strain import QUANTITIES, significance, strain_quantities, strain_sigmas

# Gives the (m, c) values of a quantity, off by no more than about a (c,) tolerance.
Sampler = Callable[[Quantity, np.ndarray, Progress], np.ndarray]
# The tolerance that goes with a sampler which computes every place.
EXACT = np.zeros(1)

COMPONENTS = ("ve", "vn", "vu")

# What interpolation between computed cells may cost. Velocity and strain: shares of their
# typical size. Sigmas: a share of each value. Correlations: absolute.
VELOCITY_TOLERANCE = 1e-3
STRAIN_TOLERANCE = 1e-2
SIGMA_TOLERANCE = 0.01
CORRELATION_TOLERANCE = 0.05
# The sigmas of strain take most of a raster's time. That of peaks is cheap, but has kinks.
STRAIN_SIGMA_TOLERANCE, PEAK_TOLERANCE = 0.02, 0.005
# The resolution is a rough figure itself.
RESOLUTION_TOLERANCE = 0.02

_LEAST_VARIANCE = 1e-18
# Stands for a component without sigmas, since a sampler computes every cell that holds a NaN.
_UNKNOWN_LOG = 200.0
_CHUNK = 16_384


def band_names(quantities: tuple[str, ...], uncertainty: bool) -> tuple[str, ...]:
    """Return the quantities, followed by their sigmas if those are asked for."""
    return quantities + tuple(f"sigma_{name}" for name in quantities if uncertainty)


def strain_band_names(uncertainty: bool, resolution: bool = True) -> tuple[str, ...]:
    extra = ("significance",) * uncertainty + ("resolution",) * resolution
    return band_names(QUANTITIES, uncertainty) + extra


@dataclass(frozen=True)
class VelocityBands:
    """ve, vn and vu, and with `uncertainty` their sigmas."""

    model: MotionModel
    uncertainty: bool

    @property
    def names(self) -> tuple[str, ...]:
        return band_names(COMPONENTS[: 2 + self.model.has_up], self.uncertainty)

    def tolerance(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        """Return each component's tolerance in mm/yr, from its spread at some stations."""
        values = evaluate(self.model.velocities, lon, lat)
        spread = np.median(np.abs(values - np.median(values, axis=0)), axis=0)
        spread[:2] = np.hypot(*spread[:2])
        return np.maximum(VELOCITY_TOLERANCE * spread, 1e-5)

    def compute(
        self, sample: Sampler, tolerance: np.ndarray, progress: Progress = SILENT
    ) -> np.ndarray:
        """Return one row of values for each of `names`."""
        if not self.uncertainty:
            return sample(self.model.velocities, tolerance, progress).T

        def log_sigmas(lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
            logs = np.log(_sigmas(self.model.velocity_covariances(lon, lat)))
            return np.nan_to_num(logs, nan=_UNKNOWN_LOG)

        values = sample(self.model.velocities, tolerance, progress.part(0, 0.3))
        logs = sample(log_sigmas, np.array(SIGMA_TOLERANCE), progress.part(0.3, 1))
        return np.vstack([values.T, np.exp(np.where(logs < _UNKNOWN_LOG / 2, logs, np.nan).T)])


@dataclass(frozen=True)
class StrainBands:
    """The strain quantities, and with `uncertainty` their sigmas and the significance.

    An `AveragingModel` adds its resolution. The doubt about the height of its peaks widens its
    sigmas, but not its significance: if strain were zero, there would be no peak.
    """

    model: MotionModel
    uncertainty: bool

    @property
    def names(self) -> tuple[str, ...]:
        return strain_band_names(self.uncertainty, isinstance(self.model, AveragingModel))

    def tolerance(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        """Return the tolerance in nanostrain/yr, from the second invariant at some stations."""
        size = strain_quantities(evaluate(self.model.strains, lon, lat))["second_invariant"]
        return np.array(max(STRAIN_TOLERANCE * float(np.median(size)), 1e-4))

    def compute(
        self, sample: Sampler, tolerance: np.ndarray, progress: Progress = SILENT
    ) -> np.ndarray:
        """Return one row of values for each of `names`."""
        model, middle = self.model, 0.25 if self.uncertainty else 0.75
        strain = sample(model.strains, tolerance, progress.part(0, middle))
        averaging = model if isinstance(model, AveragingModel) else None
        if self.uncertainty:
            quantity = averaging.averaged_covariances if averaging else model.strain_covariances
            errors = _Covariances(quantity, sample, tolerance is EXACT, progress.part(middle, 0.7))
            if averaging:
                quantity, part = averaging.unresolved_covariances, progress.part(0.7, 0.8)
                peaks = _Covariances(quantity, sample, tolerance is EXACT, part, errors.least())
        if averaging:
            logs = sample(
                lambda lon, lat: np.log(averaging.resolutions(lon, lat))[:, None],
                np.array(RESOLUTION_TOLERANCE),
                progress.part(0.8, 0.85),
            )

        def derive(rows: slice) -> np.ndarray:
            bands = list(strain_quantities(strain[rows]).values())
            if self.uncertainty:
                covariance = errors.take(rows)
                whole = covariance + peaks.take(rows) if averaging else covariance
                bands += strain_sigmas(strain[rows], whole).values()
                bands.append(significance(strain[rows], covariance))
            if averaging:
                bands.append(np.exp(logs[rows, 0]))
            return np.array(bands, dtype=strain.dtype)

        return np.hstack(
            list(ordered_map(derive, progress.part(0.85, 1).chunks(len(strain), _CHUNK)))
        )


class _Covariances:
    """Sampled (m, 4, 4) strain covariances.

    Unless they are `exact`, they are packed into four log sigmas and the tensor's three
    correlations, which vary gently. Packing would spread the gaps of a model that knows only some
    components. A `floor` variance is added meanwhile to what only counts above it.
    """

    def __init__(
        self, quantity: Quantity, sample: Sampler, exact: bool, progress: Progress, floor: float = 0
    ) -> None:
        def packed(lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
            covariance = _TO_PARTS @ (quantity(lon, lat) + self._floor) @ _TO_PARTS.T
            sigmas = _sigmas(covariance)
            shared = covariance[:, _FIRST, _SECOND] / (sigmas[:, _FIRST] * sigmas[:, _SECOND])
            return np.hstack([np.log(sigmas), shared])

        self._exact, self._floor = exact, floor * np.eye(4)
        limits = np.repeat(
            [PEAK_TOLERANCE if floor else STRAIN_SIGMA_TOLERANCE, CORRELATION_TOLERANCE], [4, 3]
        )
        self._values = sample(quantity if exact else packed, limits, progress)

    def take(self, rows: slice) -> np.ndarray:
        return self._values[rows] if self._exact else _unpack(self._values[rows]) - self._floor

    def least(self) -> float:
        """Return a variance that few of the shear's fall below."""
        if self._exact:
            return 0.0
        return float(np.exp(2 * np.percentile(np.nan_to_num(self._values[::7, 2]), 5)))


def at_points(
    bands: VelocityBands | StrainBands,
    lon: np.ndarray,
    lat: np.ndarray,
    progress: Progress = SILENT,
) -> dict[str, np.ndarray]:
    """Return the exact value of each band at one or more positions."""

    def sample(quantity: Quantity, _tolerance: np.ndarray, part: Progress) -> np.ndarray:
        return evaluate(quantity, lon, lat, part)

    return dict(zip(bands.names, bands.compute(sample, EXACT, progress)))


# From (exx, eyy, exy, rotation) to (mean, stretch, exy, rotation). A coupled method can know the
# dilatation far better than exx and eyy, and only in these parts does its sigma keep its digits.
_TO_PARTS = np.array([[0.5, 0.5, 0, 0], [0.5, -0.5, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]])
_FIRST, _SECOND = [0, 0, 1], [1, 2, 2]


def _unpack(packed: np.ndarray) -> np.ndarray:
    """Undo the packing, but for the rotation's correlations, which no band needs."""
    sigmas = np.exp(packed.T[:4].astype(float))
    mean, stretch, shear, rotation = sigmas**2
    both, mean_shear, stretch_shear = (
        np.clip(packed.T[4:], -1, 1) * sigmas[_FIRST] * sigmas[_SECOND]
    )
    result = np.zeros((4, 4, len(packed)))
    result[0, 0], result[1, 1] = mean + stretch + 2 * both, mean + stretch - 2 * both
    result[2, 2], result[3, 3] = shear, rotation
    result[0, 1] = result[1, 0] = mean - stretch
    result[0, 2] = result[2, 0] = mean_shear + stretch_shear
    result[1, 2] = result[2, 1] = mean_shear - stretch_shear
    return np.moveaxis(result, -1, 0)


def _sigmas(covariance: np.ndarray) -> np.ndarray:
    return np.sqrt(np.maximum(np.einsum("mii->mi", covariance), _LEAST_VARIANCE))
