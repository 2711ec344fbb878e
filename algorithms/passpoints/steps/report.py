"""The report with which a surveyor proves a fit to passpoints."""

from __future__ import annotations

import math
from typing import Any, Callable

import numpy as np

from ....core.passpoints.accuracy import Accuracy
from ....core.passpoints.adjustment import MOST_REFITTED, rms
from ....core.passpoints.blunders import LEAST_FOR_LOCAL_TEST
from ....core.passpoints.choices import Transform
from ....core.passpoints.passpoints import Flag
from ....core.passpoints.plane import ChartPlane
from ....core.passpoints.transformation import Transformation
from ...display.report import Report
from ...framework.job import Job
from ...framework.translation import render, tr
from ...layers.reprojection import crs_name, is_geographic
from .fit import PasspointFit
from .plots import MOST_ARROWS, draw_distribution, draw_maps, map_size
from .residuals import Agreement

MOST_ROWS = 2000
_RUNNERS_UP = 5
# The zero, the factor and the decimals of ppm and gon.
_OTHER_UNITS = {"scale": (1.0, 1e6, 2), "rotation": (0.0, 400 / 360, 6)}


def write_report(
    job: Job,
    fit: PasspointFit,
    found: list[Agreement],
    layers: Callable[[Report], None] | None = None,
) -> None:
    """Write REPORT. `layers` adds the sections about corrected layers."""
    report = Report(job, tr("Fit to passpoints"))
    report.table(_overview(job, fit))
    sections = [_Section(report, fit, *pair) for pair in zip(found, fit.expected)]
    for section in sections:
        section.results()
    if layers is not None:
        layers(report)
    report.heading(tr("Definitions"))
    report.table(_definitions())
    for section in sections:
        section.all_passpoints()
    report.write()


def _overview(job: Job, fit: PasspointFit) -> list[tuple[str, str]]:
    flags = fit.flags()
    source, target = (
        crs_name(crs) if crs.isValid() else tr("none") for crs in (fit.source_crs, fit.target_crs)
    )
    counts = [
        (label, np.count_nonzero(flags & int(flag))) for flag, label in _flag_labels().items()
    ]
    remarks = ", ".join(f"{label}: {count}" for label, count in counts if count)
    return [
        (tr("Passpoints"), f"{job.source('PASSPOINTS').sourceName()} ({len(flags)})"),
        (tr("Source CRS"), source),
        (tr("Target CRS"), target),
        (
            tr("Coordinates"),
            tr("x, y, z belong to the source and X, Y, Z to the target. x is east and y is north."),
        ),
        (tr("Flags"), remarks or tr("none")),
    ]


def _flag_labels() -> dict[Flag, str]:
    return {
        Flag.DISABLED: tr("disabled"),
        Flag.DUPLICATE: tr("duplicate"),
        Flag.CONFLICT: tr("conflict"),
        Flag.BLUNDER: tr("blunder"),
        Flag.REJECTED: tr("rejected"),
        Flag.OVERSHOOT: tr("overshoot"),
        Flag.FOLD: tr("fold"),
    }


def fixed(value: float, decimals: int) -> str:
    return f"{round(value, decimals) + 0.0:.{decimals}f}" if math.isfinite(value) else "–"


def _lettered(formula: str) -> str:
    """Name the axes by the letters of the user's language. To a German surveyor x is north."""
    return formula.translate(str.maketrans("xyXY", tr("xyXY")))


class _Section:
    """The part about positions, or the one about heights."""

    def __init__(
        self, report: Report, fit: PasspointFit, agreement: Agreement, expected: Accuracy
    ) -> None:
        self._report, self._fit, self._agreement = report, fit, agreement
        self._expected = expected.rms
        self._adjustment, self._heights = agreement.adjustment, agreement.of_heights
        self._unit = tr("height units") if self._heights else fit.unit
        small = rms(agreement.residuals[self._adjustment.used()]) < 0.1
        self._decimals = 4 if small or self._heights else 3

    def results(self) -> None:
        report, agreement, unit = self._report, self._agreement, self._unit
        passpoints = self._fit.correction.passpoints
        report.heading(tr("Accuracy of the heights") if self._heights else tr("Accuracy"))
        self._accuracy()
        report.plot(
            lambda figure: draw_maps(figure, passpoints, agreement, unit),
            tr(
                "Each map has its own scale. Red rings mark passpoints that fail the blunder test, "
                "and yellow arrows are shortened to fit."
            ),
            map_size(agreement),
        )
        if not self._heights and len(passpoints) > MOST_ARROWS:
            report.paragraph(
                tr("The maps show a sample of at most {most} arrows.", most=MOST_ARROWS)
            )
        report.plot(
            lambda figure: draw_distribution(figure, agreement, unit),
            tr("The further left the leave-one-out errors lie, the more the interpolation gains."),
            (8, 3.2),
        )
        report.heading(tr("Change of height") if self._heights else tr("Transformation"))
        self._transformation()
        report.heading(tr("Residual interpolation"))
        self._interpolation()
        report.heading(tr("Blunder test"))
        self._blunders()

    def all_passpoints(self) -> None:
        rows = np.flatnonzero(np.isfinite(self._agreement.residuals).all(axis=1))
        self._report.heading(tr("Height passpoints") if self._heights else tr("Passpoints"))
        if len(rows) > MOST_ROWS:
            self._report.paragraph(
                tr(
                    "These are the {most} passpoints with the largest leave-one-out errors. "
                    "The residual layer holds all {count}.",
                    most=MOST_ROWS,
                    count=len(rows),
                )
            )
            errors = np.linalg.norm(self._agreement.withheld[rows], axis=1)
            rows = np.sort(rows[np.argsort(-errors)[:MOST_ROWS]])
        self._passpoints(rows)

    def _length(self, value: float) -> str:
        return fixed(value, self._decimals)

    def _accuracy(self) -> None:
        agreement, used = self._agreement, self._adjustment.used()
        checks = (self._adjustment.flags & int(Flag.DISABLED)) > 0
        rows: list[list[object]] = [
            [
                tr("Expected error: the figure to quote"),
                "",
                self._length(self._expected),
                "",
                "",
                "",
            ]
        ]
        for label, vectors in (
            (tr("Residuals after the transformation"), agreement.residuals[used]),
            (tr("Misfits after the interpolation"), agreement.misfits[used]),
            (tr("Leave-one-out errors"), agreement.withheld[used]),
            (tr("Errors at disabled passpoints"), agreement.misfits[checks]),
        ):
            lengths = np.linalg.norm(vectors, axis=1)
            lengths = lengths[np.isfinite(lengths)]
            if len(lengths):
                sizes = (rms(vectors), lengths.mean(), np.percentile(lengths, 95), lengths.max())
                rows.append([label, len(lengths), *map(self._length, sizes)])
        first = tr("Lengths in {unit}", unit=self._unit)
        self._report.table(rows, [first, "n", tr("RMS"), tr("Mean"), "95 %", tr("Largest")])

    def _transformation(self) -> None:
        report, fit = self._report, self._adjustment.transformation
        correction = self._fit.correction
        report.paragraph(f"{render(fit.kind.label)}: {_lettered(_formula(fit))}")
        planes = [correction.source_plane] + [correction.target_plane] * (not self._heights)
        if not fit.kind.linear:
            report.paragraph(
                tr(
                    "x₀, y₀ is the centroid, u = (x − x₀) / s and v = (y − y₀) / s, with "
                    "x₀ = {x:.6f}, y₀ = {y:.6f} and s = {size:.12g}.",
                    x=fit.centre[0],
                    y=fit.centre[1],
                    size=fit.size,
                )
            )
        for plane, side in zip(planes, map(_lettered, ("x, y", "X, Y"))):
            if plane.degrees is not None and plane.projection is None:
                report.paragraph(
                    tr(
                        "{side} are longitude and latitude, times 111319.490793 m a degree.",
                        side=side,
                    )
                )
            if isinstance(plane, ChartPlane):
                report.paragraph(
                    tr(
                        "{side} lie in a conformal plane that touches the map at {x:.3f}, {y:.3f}.",
                        side=side,
                        x=plane.centre[0],
                        y=plane.centre[1],
                    )
                )
            elif plane.projection is not None:
                report.paragraph(
                    tr(
                        "{side} are metres in a conformal plane around longitude {lon:.9f}°, "
                        "latitude {lat:.9f}°.",
                        side=side,
                        lon=plane.projection.lon,
                        lat=plane.projection.lat,
                    )
                )
        rows = []
        for name, estimate in fit.parameters().items():
            label, decimals = _parameter_label(name, fit.centre)
            rows.append([label, fixed(estimate.value, decimals), fixed(estimate.sigma, decimals)])
            if name in _OTHER_UNITS:
                zero, factor, decimals = _OTHER_UNITS[name]
                label = tr("m − 1 in ppm") if name == "scale" else tr("θ in gon")
                sizes = (factor * (estimate.value - zero), factor * estimate.sigma)
                rows.append([label, *(fixed(size, decimals) for size in sizes)])
        rows.append(
            [
                tr("σ₀: standard deviation of unit weight"),
                self._length(self._adjustment.sigma0()),
                "",
            ]
        )
        rows.append([tr("Passpoints in the fit"), str(self._adjustment.fitted.sum()), ""])
        rows.append([tr("Redundancy"), str(fit.redundancy), ""])
        report.table(rows, [tr("Parameter"), tr("Value"), tr("Standard deviation")])

    def _interpolation(self) -> None:
        interpolation = self._adjustment.interpolation
        notes = interpolation.surface.description if interpolation.surface else ()
        self._report.paragraph(
            " ".join([f"{render(interpolation.method.label)}.", *map(render, notes)])
        )
        if interpolation.trials:
            self._report.paragraph(tr("It was chosen by these errors at withheld passpoints:"))
            self._report.table(
                (
                    [render(one.method.label), *map(self._length, (one.rms, one.mean, one.largest))]
                    for one in interpolation.trials
                ),
                [tr("Method"), tr("RMS"), tr("Mean"), tr("Largest")],
            )

    def _blunders(self) -> None:
        tests = self._adjustment.tests
        tested = np.flatnonzero(np.isfinite(tests))
        if not len(tested):
            self._report.paragraph(tr("There are too few passpoints to test any of them."))
            return
        failed = int(np.sum(tests[tested] > 1))
        self._report.paragraph(
            tr(
                "{failed} of {count} tested passpoints fail. These have the largest test values:",
                failed=failed,
                count=len(tested),
            )
        )
        self._passpoints(tested[np.argsort(-tests[tested])][: min(failed, 100) + _RUNNERS_UP])

    def _passpoints(self, rows: np.ndarray) -> None:
        passpoints, agreement = self._fit.correction.passpoints, self._agreement
        crss = (self._fit.source_crs, self._fit.target_crs)
        source, target = (9 if is_geographic(crs) else 3 for crs in crss)
        columns = [(axis, at, source) for axis, at in zip(_lettered("xy"), passpoints.source.T)]
        sizes: list[tuple[str, Any]]
        if self._heights:
            sizes = [("z", passpoints.source_z), ("Z", passpoints.target_z)]
            sizes += [("dz", agreement.residuals[:, 0]), (tr("LOO"), agreement.withheld[:, 0])]
        else:
            columns += [
                (axis, at, target) for axis, at in zip(_lettered("XY"), passpoints.target.T)
            ]
            sizes = [*zip(map(_lettered, ("dx", "dy")), agreement.residuals.T)]
            sizes += [("d", np.hypot(*agreement.residuals.T))]
            sizes += [(tr("LOO"), np.hypot(*agreement.withheld.T))]
        columns += [(label, values, self._decimals) for label, values in sizes]
        if passpoints.weights is not None and np.any(passpoints.weights != 1):
            columns.append(("p", passpoints.weights, 4))
        columns.append((tr("Test"), self._adjustment.tests, 2))
        labels, flags = _flag_labels(), self._adjustment.flags.tolist()
        self._report.table(
            (
                [
                    passpoints.name(row),
                    *(fixed(values[row], decimals) for _, values, decimals in columns),
                    ", ".join(label for flag, label in labels.items() if flags[row] & flag),
                ]
                for row in rows
            ),
            [tr("Name"), *(label for label, _, _ in columns), tr("Flags")],
        )


def _formula(fit: Transformation) -> str:
    if len(fit.shift) == 1:
        terms = {Transform.NONE: "", Transform.AFFINE: " + tz + a11·x + a12·y"}
        return "Z = z" + terms.get(fit.kind, " + tz")
    if not fit.kind.linear:
        axes = (("X", "cx", "a11", "a12", "px"), ("Y", "cy", "a21", "a22", "py"))
        pattern = "{0} = {1} + ({2}·s·u + {3}·s·v) / (1 + g1·u + g2·v)"
        if fit.kind != Transform.PROJECTIVE:
            pattern = "{0} = {1} + {2}·s·u + {3}·s·v + Σ {4}ij·uⁱ·vʲ"
        return ", ".join(pattern.format(*axis) for axis in axes)
    minus, plus = "+−" if fit.mirrored else "−+"
    x, y = f"x·cos θ {minus} y·sin θ", f"x·sin θ {plus} y·cos θ"
    return {
        Transform.NONE: "X = x, Y = y",
        Transform.TRANSLATION: "X = tx + x, Y = ty + y",
        Transform.RIGID: f"X = tx + {x}, Y = ty + {y}",
        Transform.HELMERT: f"X = tx + m·({x}), Y = ty + m·({y})",
        Transform.AFFINE: "X = tx + a11·x + a12·y, Y = ty + a21·x + a22·y",
    }[fit.kind]


def _parameter_label(name: str, centre: np.ndarray) -> tuple[str, int]:
    """Return the label, and decimals enough to reproduce a millimetre at seven digits."""
    if name == "scale":
        return tr("m: scale"), 12
    if name == "rotation":
        return tr("θ: rotation in degrees, anticlockwise"), 10
    if name.startswith("c"):
        axis = _lettered({"cx": "X", "cy": "Y", "cz": "Z − z"}[name])
        return tr("{axis} at the centroid {x:.4f}, {y:.4f}", axis=axis, x=centre[0], y=centre[1]), 4
    return _lettered(name), 4 if name.startswith(("t", "p")) else 12


def _definitions() -> list[tuple[str, str]]:
    return [
        (
            tr("Residual"),
            tr("Target minus transformed source: dx, dy, dz. Its length is d = √(dx² + dy²)."),
        ),
        (
            tr("Expected error"),
            tr(
                "The RMS error at passpoints that were predicted from as far away as the vertices "
                "of the result lie from the nearest passpoint, or else places within their hull. "
                "It includes the passpoints' own noise, and grows where the fit is unstable."
            ),
        ),
        (
            tr("Misfit"),
            tr("Target minus corrected source, that is, after the residual interpolation."),
        ),
        (
            tr("Leave-one-out error (LOO)"),
            tr(
                "Target minus the position that all other passpoints predict. With more than "
                "{most} passpoints the transformation is held fixed, and methods other than the "
                "default may withhold scattered passpoints together.",
                most=MOST_REFITTED,
            ),
        ),
        (
            tr("RMS"),
            tr(
                "√(Σ d² / n), unweighted, over the n passpoints in use. It is a length in the "
                "plane, not a value per coordinate. The mean is Σ d / n, and 95 % of the lengths "
                "are at most the value in that column."
            ),
        ),
        (
            "σ₀",
            tr(
                "√(Σ p·d² / r), with the weights p and the redundancy r: the number of coordinates "
                "minus the number of parameters. It is a value per coordinate of weight 1."
            ),
        ),
        (
            tr("Standard deviation"),
            tr(
                "σ₀ times the root of the parameter's diagonal element in the inverse normal "
                "matrix. It assumes independent residuals, so distortion makes it optimistic."
            ),
        ),
        (
            tr("Test"),
            tr(
                "A passpoint fails above 1. With fewer than {least} passpoints this is its "
                "residual, studentised by a fit without it, over the critical value of an F test "
                "at 1 % for the whole set. With more, it is its leave-one-out error over a limit "
                "of seven times the median error of its neighbours (ten times for heights). That "
                "limit is higher in gaps and where residuals change fast, and lower for a "
                "passpoint that fails the F test.",
                least=LEAST_FOR_LOCAL_TEST,
            ),
        ),
        (
            tr("Modified Shepard"),
            tr(
                "f = Σ w·Q / Σ w over the NW nearest passpoints, with w = ((R − s) / (R·s))². s is "
                "the distance to a passpoint and R the largest of these. Q is a polynomial through "
                "the passpoint's residual, fitted to its NQ nearest neighbours. The default method "
                "damps Q and holds it to the range of those neighbours."
            ),
        ),
    ]
