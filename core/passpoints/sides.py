"""The planes on the two sides of the passpoints: as a map was drawn, or true to shape."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from ..cleaning.collinearity import on_one_line
from ..errors import InputError
from ..progress import Progress
from ..raster.ground import Ground
from .blunders import typical_miss
from .choices import Transform
from .passpoints import Passpoints, merge_nodes
from .plane import Chart, ChartPlane, Plane

_NEGLIGIBLE_METRES = 0.001
# A distorting map gives way to a conformal plane that fits this much better.
_BETTER = 0.95

Planes = tuple[Plane, Plane]


@dataclass(frozen=True)
class Side:
    """A unit of so many `degrees`, or a length; the `ground`; and a distorting map's `chart`."""

    degrees: float | None = None
    ground: Ground | None = None
    chart: Chart | None = None


def choose_planes(
    passpoints: Passpoints,
    kind: Transform,
    sides: tuple[Side, Side],
    plain: bool | None,
    progress: Progress,
) -> Planes:
    """Return the source's and the target's plane. `plain` settles how degrees are taken."""
    if not np.isfinite(passpoints.target).all(axis=1).any():
        return (Plane.around(passpoints.source, sides[0].degrees, None, bool(plain)),) * 2
    planes = _planes(passpoints, kind, sides, bool(plain))
    if plain is None and any(side.degrees for side in sides):
        drawn = _planes(passpoints, kind, sides, True)
        (conformal, _), (miss, count) = (_miss(passpoints, kind, one) for one in (planes, drawn))
        # Few passpoints can fit either way by chance.
        factor = max(3.0, 100.0 ** (0.5 / max(count - kind.least_points, 0.5)))
        if conformal > factor * miss and conformal > _NEGLIGIBLE_METRES:
            progress.info(
                "The passpoints fit plain longitude and latitude far better than a conformal "
                "plane, so they are fitted in degrees."
            )
            return drawn
    if kind.least_points > 1 and any(side.chart for side in sides):
        source, target = (
            ChartPlane.instead_of(plane, side.chart) if side.chart else plane
            for plane, side in zip(planes, sides)
        )
        conformal, miss = (_miss(passpoints, kind, one)[0] for one in ((source, target), planes))
        if conformal < _BETTER * miss and miss > _NEGLIGIBLE_METRES:
            progress.info(
                "The CRS distorts the ground, and a conformal plane fits the passpoints better. "
                "So they are fitted in that plane."
            )
            return source, target
    return planes


def _planes(
    passpoints: Passpoints, kind: Transform, sides: tuple[Side, Side], plain: bool
) -> Planes:
    source, target = (
        Plane.around(positions, side.degrees, side.ground, plain)
        for positions, side in zip((passpoints.source, passpoints.target), sides)
    )
    if kind not in (Transform.NONE, Transform.TRANSLATION):
        return source, target
    if (source.degrees is None) != (target.degrees is None):
        raise InputError(
            "One side of the passpoints is in degrees and the other is not, so the "
            "transformation has to turn and scale. Choose Helmert or affine."
        )
    return source, replace(target, projection=source.projection)


def _miss(passpoints: Passpoints, kind: Transform, planes: Planes) -> tuple[float, int]:
    """Return how well the transformation fits between two planes, and to how many nodes.

    The miss is NaN if no node can be spared, so that neither plane wins.
    """
    nodes = merge_nodes(
        planes[0].project(passpoints.source),
        planes[1].project(passpoints.target),
        np.sign(passpoints.active_weights()),
    )
    misses = [np.inf]
    # A conformal plane makes two points of a world map's corners, which any affine map fits.
    if on_one_line(nodes.points) or not on_one_line(nodes.values):
        for mirrored in (False, True) if kind in (Transform.HELMERT, Transform.RIGID) else (False,):
            with suppress(InputError):
                misses.append(typical_miss(kind, nodes, mirrored))
    return float(np.min(misses)), len(nodes)
