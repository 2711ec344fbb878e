"""The table of methods ranked by cross-validation."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ....core.interpolation.kernels.functions import Covariance
from ....core.interpolation.surface import Method
from ....core.velocity.comparison import MethodScore
from ...framework.job import Job
from ...framework.methods import method_labels, read_method
from ...framework.translation import render
from .parameters import METHODS


@dataclass(frozen=True)
class Candidate:
    """A method, and the values of METHOD and KERNEL that choose it."""

    method: Method
    number: int
    kernel: int | None = None


def candidates(job: Job) -> dict[str, Candidate]:
    """Return every method by name, and collocation once for each kernel."""
    found = {}
    for number, (key, name) in enumerate(zip(METHODS, method_labels(METHODS))):
        method: Any = read_method(key, job)
        if key != "collocation":
            found[name] = Candidate(method, number)
            continue
        for kernel in Covariance:
            variant = replace(method, covariance=kernel)
            found[f"{name}: {render(kernel.label)}"] = Candidate(variant, number, int(kernel))
    return found


def ranking_table(
    scores: Sequence[MethodScore], methods: dict[str, Candidate]
) -> dict[str, list[Any]]:
    """Return the columns of the ranking. Errors are in mm/yr."""
    rows = []
    for rank, score in enumerate(scores, 1):
        horizontal, lengths = score.horizontal, score.lengths
        excess, sigma = score.excess_over(scores[0])
        candidate = methods[score.name]
        rows.append(
            {
                "rank": rank,
                "name": score.name,
                "method": candidate.number,
                "kernel": np.nan if candidate.kernel is None else candidate.kernel,
                "mean_error": horizontal.mean_error if horizontal else np.nan,
                "excess": excess,
                "excess_sd": sigma,
                "rms_error": horizontal.rms_error if horizontal else np.nan,
                "max_error": float(lengths.max()) if horizontal else np.nan,
                "up_error": score.vertical.mean_error if score.vertical else np.nan,
                "coverage": horizontal.coverage if horizontal else np.nan,
                "note": render(score.failure.message) if score.failure else "",
            }
        )
    return {key: [row[key] for row in rows] for key in rows[0]}
