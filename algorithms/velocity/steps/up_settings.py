"""The settings of the vertical fit, which is apart from that of east and north."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any

from ....core.errors import InputError
from ....core.interpolation.surface import Method
from ....core.text.numbers import parse_column
from ...framework.job import Job

_WHOLE = ("levels", "passes")
# These are estimated from the velocities, and what suits east and north does not suit up.
_OWN = ("length", "signal", "nugget", "sigma_scale", "smoothing")
_NAMES = (*_WHOLE, "threshold", "total_weight", *_OWN)


def up_method(job: Job, method: Any) -> Method:
    """Return `method` for up, with those of UP_SETTINGS that it has. An exact spline stays so."""
    own = {name: None for name in _OWN if name != "smoothing" or getattr(method, name, None)}
    for name, value in _given(job).items():
        own[name] = round(value) if name in _WHOLE else value
    return replace(method, **{name: value for name, value in own.items() if hasattr(method, name)})


def warn_of_unused_up_settings(job: Job, method: Method) -> None:
    if unused := [name.upper() for name in _given(job) if not hasattr(method, name)]:
        job.progress.warn(
            "UP_SETTINGS: the method has no setting {names}, which is ignored.",
            names=", ".join(unused),
        )


def as_up_settings(method: Method) -> str:
    """Return the UP_SETTINGS that repeat a fit, or "" if its method has none."""
    values = {name.upper(): getattr(method, name, None) for name in _NAMES}
    return " ".join(f"{name}={value:.10g}" for name, value in values.items() if value is not None)


def _given(job: Job) -> dict[str, Any]:
    settings = {}
    for item in re.sub(r"\s*=\s*", "=", job.text("UP_SETTINGS")).replace(";", " ").split():
        name, _, text = item.lower().rstrip(",").partition("=")
        try:
            (settings[name],) = parse_column([text]).tolist()
        except InputError:
            name = ""
        if name not in _NAMES or not settings[name] >= 0:
            raise InputError(
                "UP_SETTINGS: '{item}' cannot be read. Write NAME=number with spaces between, as "
                "in LENGTH=50000 SIGNAL=2. The names are {names}.",
                item=item[:40],
                names=", ".join(_NAMES).upper(),
            )
    return settings
