"""The settings of the interpolation methods, which surfaces and velocity fields share."""

from __future__ import annotations

from typing import TYPE_CHECKING

from . import parameters as p
from .job import Job
from .translation import tr

if TYPE_CHECKING:
    from ...core.interpolation.surface import Method

# The settings that each method reads. KERNEL and POISSON have defaults, so are always set.
_USED = {
    "bspline": ("LEVELS", "THRESHOLD", "PASSES"),
    "collocation": ("LENGTH", "SIGNAL", "NUGGET", "SIGMA_SCALE"),
    "thinplate": ("SMOOTHING",),
    "elastic": ("SMOOTHING", "LENGTH"),
}


def method_settings(elastic: bool = True) -> list[p.Parameter]:
    """Return the advanced parameters that `read_method` reads."""
    settings = [
        p.number(
            "LEVELS",
            tr("B-spline: levels"),
            tr(
                "Level 1 has one cell across the data, and each further level halves the cells. "
                "Empty: chosen by cross-validation, unless there is a threshold."
            ),
            minimum=1,
            maximum=13,
            whole=True,
        ),
        p.number(
            "THRESHOLD",
            tr("B-spline: threshold"),
            tr(
                "Refinement stops once no point deviates by more than this, in the result's "
                "unit. A threshold below the noise turns noise into signal."
            ),
            minimum=0,
        ),
        p.number(
            "PASSES",
            tr("B-spline: passes over each level"),
            tr(
                "1 is the published method; more follow a smooth field more closely. Empty: 1 "
                "with given levels or a threshold, else chosen by cross-validation."
            ),
            minimum=1,
            maximum=1024,
            whole=True,
        ),
        p.choice(
            "KERNEL",
            tr("Collocation: covariance function"),
            tr("From rough to smooth: exponential, Matérn, Cauchy, Gaussian."),
            [tr("Matérn"), tr("Cauchy, r0²/(r0² + r²)"), tr("Gaussian"), tr("Exponential")],
        ),
        p.number(
            "LENGTH",
            tr("Collocation and elastic spline: length") if elastic else tr("Collocation: length"),
            tr(
                "The distance by which the kernel is scaled. In metres, or in the layer's units "
                "if it has no CRS. Empty: estimated and logged."
            ),
            minimum=0,
        ),
        p.number(
            "SIGNAL",
            tr("Collocation: signal"),
            tr(
                "The standard deviation of the signal, which is the root of the sill, in the "
                "result's unit. Empty: estimated and logged."
            ),
            minimum=0,
        ),
        p.number(
            "NUGGET",
            tr("Collocation: nugget"),
            tr(
                "The standard deviation of a point beyond its stated sigma, in the result's "
                "unit. Empty: estimated and logged."
            ),
            minimum=0,
        ),
        p.number(
            "SIGMA_SCALE",
            tr("Collocation: scale of the sigmas"),
            tr(
                "Multiplies the stated sigmas. Empty: 1, or less if the nugget is empty too and "
                "the points agree far better than their sigmas allow."
            ),
            minimum=0,
        ),
        p.number(
            "SMOOTHING",
            tr("Splines: smoothing"),
            tr(
                "0 passes through every point, and about 1 smooths over a few neighbours. "
                "Empty: chosen by cross-validation and logged."
            ),
            minimum=0,
        ),
    ]
    if elastic:
        settings.append(
            p.number(
                "POISSON",
                tr("Elastic spline: Poisson's ratio"),
                tr("-1 leaves east and north uncoupled, 0.5 is elastic, and 1 is incompressible."),
                0.5,
                minimum=-1,
                maximum=1,
            )
        )
    return p.advanced(*settings)


def warn_of_unused_settings(key: str, job: Job) -> None:
    """Report the settings that were given, but belong to another method."""
    for name in sorted({name for names in _USED.values() for name in names}):
        if job.given(name) and name not in _USED.get(key, ()):
            job.progress.warn("{name} is ignored: the chosen METHOD does not use it.", name=name)


def read_method(key: str, job: Job) -> Method:
    """Return "automatic", "bspline", "collocation", "thinplate" or "elastic" with its settings."""
    number = job.optional_number
    if key == "bspline":
        from ...core.interpolation.bspline.multilevel import MultilevelBSpline

        levels, passes = job.optional_integer("LEVELS"), job.optional_integer("PASSES")
        return MultilevelBSpline(levels, number("THRESHOLD"), passes)
    if key == "collocation":
        from ...core.interpolation.kernels.collocation import Collocation
        from ...core.interpolation.kernels.functions import Covariance

        shape = Covariance(job.choice("KERNEL"))
        return Collocation(shape, *map(number, _USED[key]))
    if key == "thinplate":
        from ...core.interpolation.kernels.thinplate import ThinPlateSpline

        return ThinPlateSpline(number("SMOOTHING"))
    if key == "elastic":
        from ...core.interpolation.kernels.elastic import ElasticSpline

        return ElasticSpline(job.number("POISSON"), number("SMOOTHING"), number("LENGTH"))
    from ...core.interpolation.automatic.method import Automatic

    return Automatic()
