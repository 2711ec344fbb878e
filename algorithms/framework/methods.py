"""The settings of the interpolation methods, which surfaces and velocity fields share."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ...core.interpolation.catalogue import create_method, method_label
from . import parameters as p
from .job import Job
from .translation import render, tr

if TYPE_CHECKING:
    from ...core.interpolation.surface import Method

# The parameters that each method takes, in the order of its arguments.
_SETTINGS = {
    "bspline": ("LEVELS", "THRESHOLD", "PASSES"),
    "collocation": ("KERNEL", "LENGTH", "SIGNAL", "NUGGET", "SIGMA_SCALE"),
    "thinplate": ("SMOOTHING",),
    "elastic": ("POISSON", "SMOOTHING", "LENGTH"),
    "shen": ("TOTAL_WEIGHT",),
}
# These have defaults, so they are always set.
_ALWAYS = {"KERNEL": Job.choice, "POISSON": Job.number}
_READERS = {**_ALWAYS, "LEVELS": Job.optional_integer, "PASSES": Job.optional_integer}


def method_labels(keys: Sequence[str]) -> list[str]:
    """Return the options of a METHOD that offers these keys of the catalogue."""
    return [render(method_label(key)) for key in keys]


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


def chosen_method(job: Job, keys: Sequence[str]) -> Method:
    """Return the method that METHOD picks among the keys."""
    key = keys[job.choice("METHOD")]
    warn_of_unused_settings(key, job)
    return read_method(key, job)


def warn_of_unused_settings(key: str, job: Job) -> None:
    """Report the settings that were given, but belong to another method."""
    for name in sorted(set().union(*_SETTINGS.values()) - {*_ALWAYS, *_SETTINGS.get(key, ())}):
        if job.given(name):
            job.progress.warn("{name} is ignored: the chosen METHOD does not use it.", name=name)


def read_method(key: str, job: Job) -> Method:
    """Return a method of the catalogue, with its settings."""
    names = _SETTINGS.get(key, ())
    return create_method(key, *(_READERS.get(n, Job.optional_number)(job, n) for n in names))
