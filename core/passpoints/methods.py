"""The ways to interpolate residuals, and the choice among them by cross-validation."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..cleaning.arrays import as_option
from ..cleaning.collinearity import on_one_line
from ..errors import InputError
from ..interpolation.catalogue import create_method
from ..interpolation.crossvalidation import CrossValidation, cross_validate, scattered_folds
from ..interpolation.samples import Samples
from ..interpolation.shepard.nodal import NodalFunction
from ..interpolation.surface import Method, Surface
from ..progress import Progress
from .blunders import resolution
from .checks import find_flaws
from .choices import ResidualMethod, Transform
from .plane import stretched

# Cross-validation on fewer nodes is mostly chance.
LEAST_FOR_CHOICE = 10
FOLDS = 10
# Folds are left untested once this many nodes have been withheld.
MOST_WITHHELD = 5000
# A method that misses the passpoints has to predict this much better than one that meets them.
SMOOTHING_HANDICAP = 1.05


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

    Parameters
    ----------
    transform : Transform
        What is fitted to all passpoints first.
    method : ResidualMethod
        How its residuals are interpolated.
    nodal_function, nq, nw : optional
        As for `ModifiedShepard` and `AlglibShepard`.
    radius, power : float, optional
        As for `RadiusShepard`, in source units or in metres for degrees, and `OriginalShepard`.
    levels : int, optional
        As for `MultilevelBSpline`.
    robust : bool
        Leaves out the passpoints that fail the blunder test.
    mirrored : bool, optional
        Whether a Helmert or rigid transformation reflects. By default the passpoints tell.
    plain_degrees : bool, optional
        Whether longitude and latitude are fitted as they are, and not in a conformal plane.
        By default they are if that fits far better.

    Examples
    --------
    >>> from geospline import core
    >>> core.CorrectionSettings(core.Transform.AFFINE, method=7).method.name
    'TRIANGLES'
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
    mirrored: bool | None = None
    plain_degrees: bool | None = None

    def __post_init__(self) -> None:
        for name, kind in (("transform", Transform), ("method", ResidualMethod)):
            object.__setattr__(self, name, as_option(getattr(self, name), name, kind))

    def interpolator(self, method: ResidualMethod) -> Method:
        """Return the settings of one of the methods that interpolate."""
        settings = {
            "shepard": (self.nodal_function, self.nq, self.nw),
            "alglib": (self.nodal_function, self.nq, self.nw),
            "radius": (self.radius,),
            "original": (self.power,),
            "thinplate": (0.0,),
            "bspline": (self.levels,),
        }
        return create_method(method.key, *settings.get(method.key, ()))


@dataclass(frozen=True)
class ResidualScore:
    """The lengths of one method's errors at withheld passpoints."""

    method: ResidualMethod
    rms: float
    mean: float
    largest: float


@dataclass(frozen=True)
class Interpolation:
    """The `method` in use, its `surface` if it has one, and the `trials` that chose it."""

    method: ResidualMethod
    surface: Surface | None
    trials: tuple[ResidualScore, ...] = ()


def interpolate(
    samples: Samples, stretch: np.ndarray, settings: CorrectionSettings, progress: Progress
) -> Interpolation:
    """Fit the residuals, which the (n, k, k) `stretch` brings to the ground."""
    method = settings.method
    if method == ResidualMethod.NONE:
        return Interpolation(method, None)
    if method == ResidualMethod.AUTOMATIC:
        if len(samples) >= LEAST_FOR_CHOICE and not on_one_line(samples.points):
            return _choose(samples, stretch, settings, progress)
        progress.info(
            "Comparing methods needs {least} passpoints that span an area, "
            "so modified Shepard is used.",
            least=LEAST_FOR_CHOICE,
        )
        method = ResidualMethod.MODIFIED_SHEPARD
    return Interpolation(method, settings.interpolator(method).fit(samples, progress))


def _choose(
    samples: Samples, stretch: np.ndarray, settings: CorrectionSettings, progress: Progress
) -> Interpolation:
    folds = scattered_folds(samples.points, FOLDS, MOST_WITHHELD)
    trials, surfaces = [], {}
    for index, method in enumerate(CANDIDATES):
        step = progress.part(index / len(CANDIDATES), (index + 1) / len(CANDIDATES)).quiet()
        try:
            surface = settings.interpolator(method).fit(samples, step.part(0, 0.3))
            errors = cross_validate(surface.method, samples, folds, False, step.part(0.3, 1))
        except InputError as error:
            progress.info("{method} was not tried. {reason}", method=method.label, reason=error)
            continue
        errors = CrossValidation(stretched(stretch, errors.errors))
        trials.append(
            ResidualScore(method, errors.rms_error, errors.mean_error, errors.lengths.max())
        )
        surfaces[method] = surface
        progress.info(
            "{method}: RMS error at withheld passpoints {rms:.4g}.",
            method=method.label,
            rms=errors.rms_error,
        )
    # Errors that are only rounding tie, and then the order of the candidates decides.
    floor = resolution(samples.values)
    ranked = sorted(
        trials,
        key=lambda one: max(one.rms, floor) * (1 if one.method.exact else SMOOTHING_HANDICAP),
    )
    best = next(
        (one for one in ranked if not _overshoots(one, surfaces[one.method], floor, progress)),
        ranked[0],
    )
    return Interpolation(best.method, surfaces[best.method], tuple(trials))


def _overshoots(trial: ResidualScore, surface: Surface, floor: float, progress: Progress) -> bool:
    """Tell a method that went wild between the passpoints, where cross-validation cannot see."""
    overshoots, _ = find_flaws(surface, None, floor, progress.part(1, 1))
    if len(overshoots):
        progress.info("{method} overshoots, so it is not chosen.", method=trial.method.label)
    return len(overshoots) > 0
