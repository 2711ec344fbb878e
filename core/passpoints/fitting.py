"""Fitting one adjustment, and telling the user all that is doubtful about it."""

from __future__ import annotations

import numpy as np

from ..cleaning.collinearity import on_one_line
from ..errors import InputError
from ..interpolation.samples import Samples
from ..progress import Progress
from .adjustment import Adjustment
from .axes import find_mirroring
from .blunders import find_blunders, global_test, resolution
from .checks import find_flaws, in_a_corridor
from .choices import ResidualMethod, Transform
from .methods import CorrectionSettings, Interpolation, interpolate
from .passpoints import Flag, Nodes, Passpoints, close_conflicts, merge_nodes
from .plane import stretched
from .transformation import Transformation, fit_transformation


def fit_adjustment(
    passpoints: Passpoints,
    points: np.ndarray,
    values: np.ndarray,
    stretch: np.ndarray,
    settings: CorrectionSettings,
    progress: Progress,
) -> Adjustment:
    """Fit the (n, k) values of the passpoints, which lie at the (n, 2) points of a plane."""
    weights = passpoints.active_weights()
    if not np.any((weights > 0) & np.isfinite(values).all(axis=1)):
        raise InputError("No passpoint is enabled. Check the enable field and the weights.")
    nodes = merge_nodes(points, values, weights)
    kind, mirrored = _kind(settings, nodes, progress)
    progress.check()
    test = global_test(kind, nodes, mirrored)
    blunders, ratios = find_blunders(nodes, test, progress.part(0, 0.4))
    interpolated = ~(blunders & settings.robust)
    fitted = interpolated & (test.agree | (not settings.robust))
    transformation = fit_transformation(
        kind, nodes.points[fitted], nodes.values[fitted], nodes.weights[fitted], mirrored
    )
    _check_shape(transformation, nodes, progress)
    progress.check()
    conflicts = _conflicts(nodes, test.transformation)
    flags = np.where(weights > 0, 0, int(Flag.DISABLED))
    flags[nodes.duplicates] |= int(Flag.DUPLICATE)
    flags[np.concatenate([nodes.clashes, conflicts]).ravel()] |= int(Flag.CONFLICT)
    active = nodes.node_of >= 0
    flags[active & blunders[nodes.node_of]] |= int(Flag.BLUNDER)
    flags[active & ~interpolated[nodes.node_of]] |= int(Flag.REJECTED)
    _report_conflicts(passpoints, nodes, conflicts, progress)
    worst_first = np.flatnonzero(blunders)[np.argsort(-ratios[blunders])]
    _report_blunders(passpoints, nodes.rows[worst_first], settings.robust, progress)
    samples = Samples(nodes.points, nodes.values - transformation.forward(nodes.points))
    if transformation.redundancy == 0 and fitted.all():
        # Every residual is zero, and most methods would refuse so few nodes.
        interpolation = Interpolation(ResidualMethod.NONE, None)
    else:
        interpolation = interpolate(
            samples.take(interpolated),
            stretch[nodes.rows[interpolated]],
            settings,
            progress.part(0.4, 0.8),
        )
    tests = np.where(active, ratios[nodes.node_of], np.nan)
    adjustment = Adjustment(
        transformation,
        interpolation,
        points,
        values,
        nodes,
        fitted,
        interpolated,
        flags,
        tests,
        stretch,
    )
    _check_surface(passpoints, adjustment, progress.part(0.8, 1))
    _check_rigidity(adjustment, progress)
    return adjustment


def _kind(settings: CorrectionSettings, nodes: Nodes, progress: Progress) -> tuple[Transform, bool]:
    """Return the transformation to fit, and whether it has to include a reflection."""
    kind = settings.transform
    turns = kind in (Transform.HELMERT, Transform.RIGID)
    if nodes.values.shape[1] == 1:
        if kind >= Transform.AFFINE and on_one_line(nodes.points):
            progress.info(
                "The passpoints span no area, so a constant offset replaces the tilted plane."
            )
            return Transform.TRANSLATION, False
        return Transform.TRANSLATION if turns else min(kind, Transform.AFFINE), False
    if settings.mirrored is not None:
        return kind, turns and settings.mirrored
    mirroring = find_mirroring(nodes)
    if mirroring is None:
        return kind, False
    if turns or kind >= Transform.AFFINE:
        progress.warn("{finding} The transformation includes this reflection.", finding=mirroring)
    else:
        progress.warn(
            "{finding} This transformation cannot reflect: choose Helmert.", finding=mirroring
        )
    return kind, turns


def _check_shape(transformation: Transformation, nodes: Nodes, progress: Progress) -> None:
    if len(transformation.shift) == 2 and np.linalg.cond(transformation.matrix) > 1e6:
        raise InputError(
            "All targets lie on one line, so the transformation would flatten the plane. "
            "Check the fields of the target coordinates."
        )
    if transformation.redundancy == 0:
        progress.warn(
            "The passpoints just determine the transformation. All residuals are zero, and a "
            "wrong passpoint would go unnoticed. Add passpoints."
        )
    if in_a_corridor(nodes.points):
        progress.warn(
            "The passpoints lie on or near one line, or a few, so nothing to the sides is checked "
            "and errors there can be far larger than at the passpoints. Add passpoints to the side."
        )
        if transformation.kind >= Transform.AFFINE:
            progress.warn(
                "Across a line of passpoints, only their noise sets the transformation '{kind}'. "
                "Choose Helmert.",
                kind=transformation.kind.label,
            )
    areas = (
        np.linalg.det(transformation.slopes(nodes.points)) if len(transformation.shift) == 2 else 1
    )
    if np.min(areas) < 0 < np.max(areas):
        progress.warn(
            "The transformation '{kind}' folds the plane over among the passpoints. Look for wrong "
            "passpoints, or choose a simpler transformation.",
            kind=transformation.kind.label,
        )


def _conflicts(nodes: Nodes, transformation: Transformation) -> np.ndarray:
    """Return the pairs of passpoints that lie close together and disagree."""
    moved = transformation.forward(nodes.points)
    positions = moved if moved.shape[1] == 2 else nodes.points
    return nodes.rows[close_conflicts(positions, nodes.values - moved)]


def _report_conflicts(
    passpoints: Passpoints, nodes: Nodes, conflicts: np.ndarray, progress: Progress
) -> None:
    if len(nodes.duplicates):
        progress.info(
            "Exact duplicates count once. Repeated passpoints ({count}): {names}",
            count=len(nodes.duplicates),
            names=passpoints.listed(nodes.duplicates),
        )
    if len(nodes.clashes):
        progress.warn(
            "Passpoints conflict: they have the same source position but different targets. "
            "Each such place goes to the weighted mean of its targets. Pairs ({count}): {names}",
            count=len(nodes.clashes),
            names=passpoints.listed(nodes.clashes),
        )
    if len(conflicts):
        progress.warn(
            "Passpoints conflict: their residuals differ too much for their distance. This does "
            "not exclude them, so the correction can change abruptly between them. Disable one of "
            "a pair to avoid that. Pairs ({count}), the worst first: {names}",
            count=len(conflicts),
            names=passpoints.listed(conflicts),
        )


def _report_blunders(
    passpoints: Passpoints, rows: np.ndarray, robust: bool, progress: Progress
) -> None:
    if len(rows) and robust:
        progress.warn(
            "The robust fit leaves out the passpoints that fail the blunder test ({count}), "
            "the worst first: {names}",
            count=len(rows),
            names=passpoints.listed(rows),
        )
    elif len(rows):
        progress.warn(
            "Some passpoints fail the blunder test, and are still used. Check them, then disable "
            "them or switch on the robust fit. Passpoints ({count}), the worst first: {names}",
            count=len(rows),
            names=passpoints.listed(rows),
        )


def _check_surface(passpoints: Passpoints, adjustment: Adjustment, progress: Progress) -> None:
    surface, method = adjustment.interpolation.surface, adjustment.interpolation.method
    if surface is None or len(surface.samples) < 2:
        return
    rows, floor = adjustment.used(), resolution(adjustment.nodes.values)
    stretch = adjustment.stretch[rows]
    overshoots, folds = find_flaws(surface, adjustment.transformation, floor, progress.part(0, 0.8))
    adjustment.flags[rows[overshoots.nodes]] |= int(Flag.OVERSHOOT)
    adjustment.flags[rows[folds.nodes]] |= int(Flag.FOLD)
    if len(overshoots):
        progress.warn(
            "{method} overshoots: between the passpoints it leaves the range of their residuals "
            "by up to {size:.4g}. Use the default method. It is worst next to the passpoint at "
            "{x:.10g}, {y:.10g}. Passpoints affected ({count}): {names}",
            method=method.label,
            size=overshoots.sizes[0] * np.linalg.norm(stretch[overshoots.nodes[0]], 2),
            **_places(passpoints, rows[overshoots.nodes]),
        )
    if len(folds):
        progress.warn(
            "The correction folds the plane over, so features there can overlap or turn inside "
            "out. Look for wrong passpoints. It is worst next to the passpoint at "
            "{x:.10g}, {y:.10g}. Passpoints affected ({count}): {names}",
            **_places(passpoints, rows[folds.nodes]),
        )
    found = surface.values(surface.samples.points, progress.part(0.8, 1))
    misses = np.linalg.norm(stretched(stretch, surface.samples.values - found), axis=1)
    if misses.max() > max(floor, 1e-6):
        progress.warn(
            "{method} does not bring the passpoints exactly onto their targets here. "
            "The largest misfit is {size:.4g}, at passpoint {name}.",
            method=method.label,
            size=misses.max(),
            name=passpoints.name(rows[misses.argmax()]),
        )


def _check_rigidity(adjustment: Adjustment, progress: Progress) -> None:
    """Whoever chooses a rigid transformation expects lengths to stay."""
    fit, surface = adjustment.transformation, adjustment.interpolation.surface
    if fit.kind != Transform.RIGID or surface is None:
        return
    points, residuals = surface.samples.points, surface.samples.values
    if np.abs(residuals).max() > max(resolution(adjustment.nodes.values), 1e-6):
        targets, weights = fit.forward(points) + residuals, np.ones(len(points))
        similar = fit_transformation(Transform.HELMERT, points, targets, weights, fit.mirrored)
        progress.warn(
            "The transformation is rigid, but the residual interpolation changes lengths again, "
            "by {ppm:+.0f} ppm overall. To keep them, choose no residual correction (METHOD=9).",
            ppm=1e6 * (similar.parameters()["scale"].value - 1),
        )


def _places(passpoints: Passpoints, rows: np.ndarray) -> dict[str, object]:
    x, y = passpoints.source[rows[0]]
    return {"count": len(rows), "names": passpoints.listed(rows), "x": x, "y": y}
