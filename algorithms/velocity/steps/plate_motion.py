"""The parameters and figures of an Euler pole."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
from qgis.core import QgsExpression

from ....core.errors import InputError
from ....core.raster.ellipsoid import local_axes
from ....core.text.numbers import parse_column, parse_flags
from ....core.velocity.euler import DEGREE_PER_MYR, MAS_PER_YEAR, EulerPole
from ....core.velocity.plate import PlateFit
from ....core.velocity.plate_models import named_plate
from ....core.velocity.stations import Stations
from ...framework.job import Job, is_null
from ...layers.point_reader import features

_POLE = ("POLE_LONGITUDE", "POLE_LATITUDE", "POLE_RATE")
_SIGMAS = ("SIGMA_LONGITUDE", "SIGMA_LATITUDE", "SIGMA_RATE")
_UPPER = np.triu_indices(3)
# As a share of the plate's speed.
_AT_REST = 0.25


def read_pole(job: Job) -> EulerPole | None:
    """Return the pole that the user gave, or None if it is to be estimated."""
    angles = [name for name in _POLE if job.given(name)]
    ways = [name for name in ("PLATE", "POLE_RATES", *angles[:1]) if job.given(name)]
    if not ways and not job.given("POLE_COVARIANCE"):
        return None
    if len(ways) > 1:
        raise InputError(
            "{first} and {second} both give the pole. Leave one empty.",
            first=ways[0],
            second=ways[1],
        )
    if not ways or 0 < len(angles) < 3:
        raise InputError("A pole needs its longitude, its latitude and its rate. Give all three.")
    if job.given("STABLE"):
        raise InputError("Give either a pole or the stable stations, not both.")
    if job.flag("ROBUST"):
        job.progress.warn("ROBUST is ignored, because the pole is given.")
    if angles:
        pole = EulerPole.from_degrees(*map(job.number, _POLE))
    elif job.given("PLATE"):
        pole = named_plate(job.text("PLATE"))[0]
    else:
        pole = EulerPole(_vector(job, "POLE_RATES") * MAS_PER_YEAR)
    if not job.given("POLE_COVARIANCE"):
        job.progress.info("The pole is taken to have no error, so the sigmas stay as they are.")
        return pole
    return EulerPole(pole.vector, _covariance(job.text("POLE_COVARIANCE")) * DEGREE_PER_MYR**2)


def origin_velocities(job: Job, stations: Stations) -> np.ndarray:
    """Return the (n, 3) velocities that the origin rate causes, of which up stays zero."""
    rate = named_plate(job.text("PLATE"))[1] if job.given("PLATE") else np.zeros(3)
    if job.given("ORIGIN_RATE"):
        if rate.any():
            raise InputError("This plate has its own origin rate. Leave ORIGIN_RATE empty.")
        rate = _vector(job, "ORIGIN_RATE")
    if rate.any():
        job.progress.info(
            "An origin rate of {rate} mm/yr is removed from east and north.",
            rate=" ".join(f"{part:g}" for part in rate),
        )
    return local_axes(stations.lon, stations.lat) @ rate * [1, 1, 0]


def warn_if_plate_fixed(job: Job, velocity: np.ndarray, plate: np.ndarray) -> None:
    """Warn if stations that should be in the ITRF are nearly at rest."""
    speed, expected = (np.median(np.hypot(*each.T[:2])) for each in (velocity, plate))
    if job.given("PLATE") and speed < _AT_REST * expected:
        job.progress.warn(
            "The stations move at only {speed:.1f} mm/yr, and the plate at {expected:.1f}. PLATE "
            "is for velocities in the ITRF: check that these are not relative to a plate already.",
            speed=speed,
            expected=expected,
        )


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
        "POLE_RATES": " ".join(map(repr, (pole.vector / MAS_PER_YEAR).tolist())),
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


def _numbers(text: str) -> np.ndarray:
    """Return a typed list. A comma between digits is a decimal comma, unless there are points."""
    separators = r"[\s,;]+" if "." in text else r",?\s+|;\s*"
    return parse_column(re.split(separators, text.strip()), "," if "." not in text else None)


def _vector(job: Job, name: str) -> np.ndarray:
    numbers = _numbers(job.text(name))
    if len(numbers) != 3 or not np.isfinite(numbers).all():
        raise InputError("{name} needs three numbers for X, Y and Z, between spaces.", name=name)
    return numbers


def _covariance(text: str) -> np.ndarray:
    numbers = _numbers(text)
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
