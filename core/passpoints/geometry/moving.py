"""Moving a linework by a correction, with all that keeps it sound."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np
from scipy.spatial import cKDTree

from ...cleaning.coincident import near_points
from ...progress import Progress
from ...wkb import between
from ..adjustment import rms
from ..correction import Correction
from ..shift_grid_error import PointFunction
from .densify import Densifier
from .linework import Linework
from .right_angles import Corners, find_corners, restore_corners
from .topology import Topology, touching_tolerance

# Derivatives are taken over this share of the passpoints' extent.
_PROBE = 1e-4


@dataclass(frozen=True)
class LayerCorrection:
    """A correction for coordinates that `to_source` first brings into the passpoints' system."""

    correction: Correction
    to_source: PointFunction

    def move(self, points: np.ndarray, progress: Progress) -> np.ndarray:
        """Return the (m, 2) targets of (m, 2) points, or (m, 3) with the change of height."""
        columns = (0, int(self.correction.heights is not None))
        return self.correction.forward(np.pad(self.to_source(points), ((0, 0), columns)), progress)

    def locate(self, points: np.ndarray) -> np.ndarray:
        """Return where points lie in the plane of the passpoints."""
        return self.correction.source_plane.project(self.to_source(points))

    def slopes(self, points: np.ndarray, progress: Progress) -> np.ndarray:
        """Return the (m, 2, 2) derivatives of the targets by the coordinates of points."""
        size = np.ptp(self.correction.adjustments()[0].nodes.points, axis=0).max() or 1.0
        step = _PROBE * size / self.plane_scale(points)
        probes = points[:, None, None] + step * np.eye(2)[:, None] * [[-1], [1]]
        moved = self.move(probes.reshape(-1, 2), progress)[:, :2].reshape(probes.shape)
        return (moved[:, :, 1] - moved[:, :, 0]).transpose(0, 2, 1) / (2 * step)

    def plane_scale(self, points: np.ndarray) -> float:
        """Return how long a unit of the points' coordinates usually is in the passpoints' plane."""
        some = points[np.isfinite(points[:, 0] + points[:, 1])][:: 1 + len(points) // 20]
        step = 1e-8 * np.abs(some).max(initial=1.0)
        scales = np.hypot(*(self.locate(np.add(some, [0, step])) - self.locate(some)).T) / step
        return float(np.median(scales[scales > 0])) if (scales > 0).any() else 1.0


@dataclass(frozen=True)
class Soundness:
    """What to keep. `densify` is a length on the ground, in a unit of so many `metres`.

    Right angles are only kept together with the topology, as neighbours would part otherwise.
    """

    topology: bool = True
    right_angles: bool = False
    densify: float | None = None
    metres: float = 1.0


@dataclass
class MovedPlaces:
    """The `targets` of all places, with the change of height as a third column if there is one.

    Places within the `tolerance` of an edge were `joined` to it. Others were `passed` by a new
    vertex. Of the `corner_count` places with a right angle or a straight run, those in `bent`
    could not keep it, and keeping the rest moved places by up to `largest_shift`. Lengths are on
    the ground.
    """

    targets: np.ndarray
    tolerance: float = 0.0
    joined: int = 0
    passed: int = 0
    corner_count: int = 0
    bent: np.ndarray = field(default_factory=lambda: np.arange(0))
    largest_shift: float = 0.0


def move_linework(
    linework: Linework, layer: LayerCorrection, keep: Soundness, progress: Progress
) -> MovedPlaces:
    """Add to the linework the vertices that it needs, and move all of its places."""
    places = linework.places[np.isfinite(linework.places[:, 0] + linework.places[:, 1])]
    slopes = layer.slopes(places[:: 1 + len(places) // 20], progress.cancel_only())
    slopes = slopes[np.isfinite(slopes).all(axis=(1, 2))]
    if not (keep.topology and len(slopes) and (len(linework.edges()) or len(linework.arcs()))):
        _densify(linework, layer, keep.densify, np.arange(0), progress.part(0, 0.5))
        return MovedPlaces(layer.move(linework.places, progress.part(0.5, 1)))
    plane = layer.correction.target_plane
    scale = float(np.median(np.linalg.norm(plane.unit_lengths()[:, None] * slopes, 2, (1, 2))))
    tolerance = touching_tolerance(linework, scale * keep.metres)
    topology = Topology(linework, tolerance, progress.part(0, 0.3))
    corners = None
    if keep.right_angles:
        near = tolerance * layer.plane_scale(places)
        corners = find_corners(layer.locate(linework.places), linework.edges(), near)
    straight = np.arange(0) if corners is None else corners.edges.ravel()
    ends = _edge_ends(linework, straight)
    parents, shares = _densify(linework, layer, keep.densify, straight, progress.part(0.3, 0.45))
    plain = layer.move(linework.places, progress.part(0.45, 0.7))
    result = MovedPlaces(plain, tolerance * scale, len(topology.joined))
    if not np.isfinite(plain[np.isfinite(linework.places[:, 0]), :2]).all():
        return result
    if corners is not None and len(corners):
        _keep_corners(
            linework, layer, corners, (parents, shares), near, result, progress.part(0.7, 0.9)
        )
    shifts = result.targets - plain

    def follow(points: np.ndarray, beside: np.ndarray) -> np.ndarray:
        nonlocal shifts
        shifts = np.concatenate([shifts, shifts[beside]])
        return layer.move(points, progress.cancel_only()) + shifts[beside]

    mirrored = bool(np.median(np.linalg.det(slopes)) < 0)
    everywhere = bool(len(shares) or result.corner_count)
    result.targets = topology.keep_sides(
        result.targets, follow, mirrored, everywhere, progress.part(0.9, 1)
    )
    result.passed = len(result.targets) - len(plain)
    if result.passed and corners is not None:
        # An edge that had to give way is no longer straight.
        gone = ~np.isin(ends @ [1, 1j], _edge_ends(linework, slice(None)) @ [1, 1j])
        result.bent = np.union1d(result.bent, corners.places[gone.reshape(-1, 2).any(axis=1), 0])
    return result


def _edge_ends(linework: Linework, rows: np.ndarray | slice) -> np.ndarray:
    return np.column_stack([linework.edges().first[rows], linework.edges().second[rows]])


def _densify(
    linework: Linework,
    layer: LayerCorrection,
    tolerance: float | None,
    straight: np.ndarray,
    progress: Progress,
) -> tuple[np.ndarray, np.ndarray]:
    """Densify all edges but the `straight` ones. Return the new places' edge ends and shares."""
    if not tolerance:
        return np.empty((0, 2), dtype=np.intp), np.empty(0)
    correction = layer.correction
    scales = np.append(correction.target_plane.unit_lengths(), [1.0] * bool(correction.heights))
    nodes = np.unique(np.vstack([one.nodes.points for one in correction.adjustments()]), axis=0)
    densifier = Densifier(
        lambda xy: layer.move(xy, progress.cancel_only()) * scales, layer.locate, nodes, tolerance
    )
    edges = np.setdiff1d(np.arange(len(linework.edges())), straight)
    ends = _edge_ends(linework, edges)
    starts, stops = linework.places[ends.T]
    rows, shares = densifier.split(starts, stops, progress)
    added = linework.add_places(between(starts[rows], stops[rows], shares[:, None]))
    linework.split(edges[rows], shares, added)
    return ends[rows], shares


def _keep_corners(
    linework: Linework,
    layer: LayerCorrection,
    corners: Corners,
    densified: tuple[np.ndarray, np.ndarray],
    tolerance: float,
    result: MovedPlaces,
    progress: Progress,
) -> None:
    """Move the result's targets so that the corners get their angles back."""
    correction, plane = layer.correction, layer.correction.target_plane
    positions = correction.positions
    result.corner_count = len(np.unique(corners.places[:, 0]))
    if positions is None:
        return
    sources, points = (
        np.nan_to_num(layer.locate(linework.places)),
        plane.project(result.targets[:, :2]),
    )
    # Vertices that only rounding keeps apart move as one, and those on a passpoint not at all.
    groups = near_points(sources, tolerance)
    fixed = cKDTree(positions.points[positions.used()]).query(sources)[0] <= tolerance
    leaders = np.where(groups.sums(fixed) > 0, -1, groups.first)[groups.index]
    nodes = positions.nodes
    distortion = rms(
        (nodes.values - positions.transformation.forward(nodes.points))[positions.interpolated]
    )
    if correction.mirrored:
        corners = replace(corners, angles=-corners.angles)
    exact = result.tolerance / 30 / np.abs(positions.stretch[positions.used()[0]]).max()
    shifts, bent = restore_corners(points, corners, leaders, distortion, exact, progress)
    # The middles of arcs and the densified vertices follow the ends of their edges.
    arcs = linework.place_of[linework.arcs()[:, None] + np.arange(3)]
    arcs = arcs[~np.isin(arcs[:, 1], corners.places) & (leaders[arcs[:, 1]] >= 0)]
    shifts[arcs[:, 1]] = (shifts[arcs[:, 0]] + shifts[arcs[:, 2]]) / 2
    ends, shares = densified
    shifts[len(shifts) - len(shares) :] = between(
        shifts[ends[:, 0]], shifts[ends[:, 1]], shares[:, None]
    )
    rows = np.flatnonzero(shifts.any(axis=1))
    targets = result.targets.copy()
    targets[rows, :2] = plane.unproject(points[rows] + shifts[rows])
    lengths = plane.distances(result.targets[rows, :2], targets[rows, :2])
    result.targets, result.largest_shift = targets, float(lengths.max(initial=0))
    result.bent = np.unique(corners.places[bent, 0])
