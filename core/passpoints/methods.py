"""The ways to interpolate residuals, and the choice among them by cross-validation."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from ..errors import InputError
from ..interpolation.crossvalidation import cross_validate, scattered_folds
from ..interpolation.samples import Samples
from ..interpolation.shepard.classic import AlglibShepard, OriginalShepard, RadiusShepard
from ..interpolation.shepard.modified import ModifiedShepard
from ..interpolation.shepard.nodal import NodalFunction
from ..interpolation.surface import Method, Surface
from ..interpolation.triangles import Triangles
from ..messages import Message
from ..progress import Progress
from .blunders import resolution
from .checks import find_faults
from .transformation import Transform, on_one_line

# Cross-validation on fewer nodes is mostly chance.
LEAST_FOR_CHOICE = 10
FOLDS = 10
# Folds are left untested once this many nodes have been withheld.
MOST_WITHHELD = 5000
# A method that misses the passpoints has to predict this much better than one that meets them.
SMOOTHING_HANDICAP = 1.05


class ResidualMethod(IntEnum):
    """How the residuals of the transformation are spread between the passpoints."""

    MODIFIED_SHEPARD = 0
    ALGLIB_SHEPARD = 1
    RADIUS_SHEPARD = 2
    ORIGINAL_SHEPARD = 3
    THIN_PLATE = 4
    BSPLINE = 5
    COLLOCATION = 6
    TRIANGLES = 7
    AUTOMATIC = 8
    NONE = 9

    @property
    def label(self) -> Message:
        """Its name for users."""
        return (
            Message("Modified Shepard"),
            Message("Modified Shepard as in ALGLIB"),
            Message("Shepard by radius as in ALGLIB"),
            Message("Original Shepard"),
            Message("Thin-plate spline"),
            Message("Multilevel B-spline"),
            Message("Collocation"),
            Message("Triangles"),
            Message("Automatic"),
            Message("No residual correction"),
        )[self]

    @property
    def exact(self) -> bool:
        """Whether it is meant to bring each passpoint onto its target."""
        return self not in (ResidualMethod.BSPLINE, ResidualMethod.COLLOCATION, ResidualMethod.NONE)


CANDIDATES = (
    ResidualMethod.MODIFIED_SHEPARD,
    ResidualMethod.TRIANGLES,
    ResidualMethod.THIN_PLATE,
    ResidualMethod.BSPLINE,
    ResidualMethod.COLLOCATION,
)


@dataclass(frozen=True)
class CorrectionSettings:
    """How a correction is fitted. None lets a method choose.

    `nodal_function`, `nq` and `nw` belong to the modified Shepard methods, `radius` (in source
    units, or metres for degrees) to Shepard by radius, `power` to the original Shepard method,
    and `levels` to the B-spline. A `robust` fit leaves out the passpoints that fail the tests.
    """

    transform: Transform = Transform.HELMERT
    method: ResidualMethod = ResidualMethod.MODIFIED_SHEPARD
    nodal_function: NodalFunction = NodalFunction.QUADRATIC
    nq: int | None = None
    nw: int | None = None
    radius: float | None = None
    power: float = 2.0
    levels: int | None = None
    robust: bool = False

    def interpolator(self, method: ResidualMethod) -> Method:
        """Return the settings of one of the methods that interpolate."""
        if method == ResidualMethod.THIN_PLATE:
            from ..interpolation.kernels.thinplate import ThinPlateSpline

            return ThinPlateSpline(smoothing=0.0)
        if method == ResidualMethod.BSPLINE:
            from ..interpolation.bspline.multilevel import MultilevelBSpline

            return MultilevelBSpline(levels=self.levels)
        if method == ResidualMethod.COLLOCATION:
            from ..interpolation.kernels.collocation import Collocation

            return Collocation()
        return {
            ResidualMethod.MODIFIED_SHEPARD: ModifiedShepard(self.nodal_function, self.nq, self.nw),
            ResidualMethod.ALGLIB_SHEPARD: AlglibShepard(self.nodal_function, self.nq, self.nw),
            ResidualMethod.RADIUS_SHEPARD: RadiusShepard(self.radius),
            ResidualMethod.ORIGINAL_SHEPARD: OriginalShepard(self.power),
            ResidualMethod.TRIANGLES: Triangles(),
        }[method]


@dataclass(frozen=True)
class Trial:
    """The lengths of one method's errors at withheld passpoints."""

    method: ResidualMethod
    rms: float
    mean: float
    largest: float

    @property
    def handicap(self) -> float:
        return 1.0 if self.method.exact else SMOOTHING_HANDICAP


@dataclass(frozen=True)
class Interpolation:
    """The `method` in use, its `surface` if it has one, and the `trials` that chose it."""

    method: ResidualMethod
    surface: Surface | None
    trials: tuple[Trial, ...] = ()


def interpolate(
    samples: Samples, settings: CorrectionSettings, progress: Progress
) -> Interpolation:
    """Fit the residuals by the method of the settings."""
    method = ResidualMethod(settings.method)
    if method == ResidualMethod.NONE:
        return Interpolation(method, None)
    if method == ResidualMethod.AUTOMATIC:
        if len(samples) >= LEAST_FOR_CHOICE and not on_one_line(samples.points):
            return _choose(samples, settings, progress)
        progress.info(
            "Comparing methods needs {least} passpoints that span an area, "
            "so modified Shepard is used.",
            least=LEAST_FOR_CHOICE,
        )
        method = ResidualMethod.MODIFIED_SHEPARD
    return Interpolation(method, settings.interpolator(method).fit(samples, progress))


def _choose(samples: Samples, settings: CorrectionSettings, progress: Progress) -> Interpolation:
    folds = scattered_folds(samples.points, FOLDS)
    folds[folds >= np.ceil(FOLDS * MOST_WITHHELD / len(samples))] = -1
    trials, surfaces = [], {}
    for index, method in enumerate(CANDIDATES):
        step = progress.part(index / len(CANDIDATES), (index + 1) / len(CANDIDATES)).quiet()
        try:
            surface = settings.interpolator(method).fit(samples, step.part(0, 0.3))
            errors = cross_validate(surface.method, samples, folds, False, step.part(0.3, 1))
        except InputError as error:
            progress.info("{method} was not tried. {reason}", method=method.label, reason=error)
            continue
        largest = float(np.nanmax(np.linalg.norm(errors.errors, axis=1)))
        trials.append(Trial(method, errors.rms_error, errors.mean_error, largest))
        surfaces[method] = surface
        progress.info(
            "{method}: RMS error at withheld passpoints {rms:.4g}.",
            method=method.label,
            rms=errors.rms_error,
        )
    # Errors that are only rounding tie, and then the order of the candidates decides.
    floor = resolution(samples.values)
    ranked = sorted(trials, key=lambda one: max(one.rms, floor) * one.handicap)
    best = next(
        (one for one in ranked if not _overshoots(one, surfaces[one.method], floor, progress)),
        ranked[0],
    )
    return Interpolation(best.method, surfaces[best.method], tuple(trials))


def _overshoots(trial: Trial, surface: Surface, floor: float, progress: Progress) -> bool:
    """Tell a method that went wild between the passpoints, where cross-validation cannot see."""
    overshoots, _ = find_faults(surface, np.eye(2), floor, progress.part(1, 1))
    if len(overshoots):
        progress.info("{method} overshoots, so it is not chosen.", method=trial.method.label)
    return len(overshoots) > 0
