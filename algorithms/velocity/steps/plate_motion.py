"""The parameters and figures of an Euler pole."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
from qgis.core import QgsExpression

from ....core.errors import InputError
from ....core.text.numbers import parse_column, parse_flags
from ....core.velocity.euler import DEGREE_PER_MYR, EulerPole
from ....core.velocity.plate import PlateFit
from ...framework.job import Job, is_null
from ...layers.point_reader import features

_POLE = ("POLE_LONGITUDE", "POLE_LATITUDE", "POLE_RATE")
_SIGMAS = ("SIGMA_LONGITUDE", "SIGMA_LATITUDE", "SIGMA_RATE")
_UPPER = np.triu_indices(3)


def read_pole(job: Job) -> EulerPole | None:
    """Return the pole that the user gave, or None if it is to be estimated."""
    given = [job.given(name) for name in _POLE]
    if not any(given) and not job.given("POLE_COVARIANCE"):
        return None
    if not all(given):
        raise InputError("A pole needs its longitude, its latitude and its rate. Give all three.")
    if job.given("STABLE"):
        raise InputError("Give either a pole or the stable stations, not both.")
    pole = EulerPole.from_degrees(*map(job.number, _POLE))
    if not job.given("POLE_COVARIANCE"):
        return pole
    return EulerPole(pole.vector, _covariance(job.text("POLE_COVARIANCE")) * DEGREE_PER_MYR**2)


def read_stable(job: Job, ids: np.ndarray) -> np.ndarray:
    """Return which of the features `ids` of INPUT the expression STABLE picks."""
    if not job.given("STABLE"):
        job.progress.info("Neither a pole nor stable stations were given: all count as stable.")
        return np.ones(len(ids), dtype=bool)
    source = job.source("INPUT")
    expression = QgsExpression(
        job.algorithm.parameterAsExpression(job.parameters, "STABLE", job.context)
    )
    context = job.algorithm.createExpressionContext(job.parameters, job.context, source)
    chosen = []
    for feature in features(source, job.progress.part(0, 0)):
        context.setFeature(feature)
        value = expression.evaluate(context)
        if expression.hasParserError() or expression.hasEvalError():
            raise InputError(
                "The expression for the stable stations fails: {cause}",
                cause=expression.parserErrorString().strip() or expression.evalErrorString(),
            )
        if not is_null(value) and _is_true(value):
            chosen.append(feature.id())
    return np.isin(ids, chosen)


def pole_figures(job: Job, pole: EulerPole, fit: PlateFit | None) -> dict[str, Any]:
    """Log the pole and return its figures."""
    values, sigmas = pole.to_degrees(), pole.sigmas_in_degrees()
    job.progress.info(
        "Euler pole: longitude {lon}°, latitude {lat}°, rate {rate} °/Myr.",
        lon=f"{values[0]:.3f} ± {sigmas[0]:.3f}",
        lat=f"{values[1]:.3f} ± {sigmas[1]:.3f}",
        rate=f"{values[2]:.5f} ± {sigmas[2]:.5f}",
    )
    covariance = pole.covariance[_UPPER] / DEGREE_PER_MYR**2
    return {
        **dict(zip(_POLE + _SIGMAS, values + sigmas)),
        "POLE_COVARIANCE": " ".join(map(repr, covariance.tolist())),
        "STABLE_COUNT": fit.site_count if fit else None,
        "RMS_RESIDUAL": fit.rms if fit else None,
        "REDUCED_CHI_SQUARE": fit.reduced_chi_square if fit else None,
    }


def _is_true(value: object) -> bool:
    """A field of a CSV layer gives text, in which "0" and "no" must not count as true."""
    if isinstance(value, str):
        return bool(value.strip()) and bool(parse_flags([value])[0])
    return bool(value)


def _covariance(text: str) -> np.ndarray:
    numbers = parse_column(re.split(r",?\s+|;\s*", text.strip()))
    matrix = np.zeros((3, 3))
    if len(numbers) == 6 and np.isfinite(numbers).all():
        matrix[_UPPER] = matrix.T[_UPPER] = numbers
        # Published matrices are rounded.
        if np.linalg.eigvalsh(matrix)[0] >= -1e-3 * abs(np.trace(matrix)):
            return matrix
    raise InputError(
        "POLE_COVARIANCE is not a covariance matrix. Give six numbers, separated by spaces, in "
        "the order xx xy xz yy yz zz."
    )
