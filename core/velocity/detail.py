"""What a field works out about its horizontal surface only when it is first asked."""

from __future__ import annotations

from threading import RLock

import numpy as np

from ..interpolation.kernels.surface import KernelSurface
from ..interpolation.kernels.thinplate import ThinPlateSpline
from ..interpolation.surface import Surface
from ..progress import Progress
from .faults.surface import FaultedSurface
from .resolution import Resolution, UnresolvedGradient


class SurfaceDetail:
    """Given faults are modelled and not averaged, so resolution is that of what they leave."""

    def __init__(self, surface: Surface) -> None:
        self._surface, self._lock = surface, RLock()
        self._smooth = surface.background if isinstance(surface, FaultedSurface) else surface
        self._resolution: Resolution | None = None
        self._unresolved: UnresolvedGradient | None = None
        self._kernel = self._smooth if isinstance(self._smooth, KernelSurface) else None

    def resolution(self, progress: Progress) -> Resolution:
        with self._lock:
            self._resolution = self._resolution or Resolution(self._smooth, progress)
            return self._resolution

    def unresolved(self, progress: Progress) -> UnresolvedGradient:
        with self._lock:
            if self._unresolved is None:
                resolution = self.resolution(progress.part(0, 0.3))
                self._unresolved = UnresolvedGradient(
                    self._smooth, resolution, progress.part(0.3, 1)
                )
            return self._unresolved

    def joint_covariance(self, points: np.ndarray, progress: Progress) -> np.ndarray:
        """Return the (m, 2, m, 2) prediction error of the values.

        A method without a kernel borrows a thin plate's, scaled to its own errors at the points.
        """
        with self._lock:
            self._kernel = self._kernel or ThinPlateSpline().fit(
                self._smooth.samples, progress.quiet()
            )
        result = self._kernel.joint_covariance(points, progress)
        if self._kernel is not self._smooth:
            own, borrowed = (
                np.einsum("maiai->", each.prediction_covariance(points, False, progress))
                for each in (self._smooth, self._kernel)
            )
            result *= own / borrowed
        if isinstance(self._surface, FaultedSurface):
            result += self._surface.slip_covariance(points)
        return result
