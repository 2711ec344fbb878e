"""A triangulation that takes many changes at a time.

Its vertices have integer coordinates, so every geometric test is exact. That matters on a grid,
where collinear and cocircular points are the rule.
"""

from __future__ import annotations

import numpy as np

from ...progress import Progress

OUTSIDE = -1
_TO_FOLLOWING, _TO_PRECEDING = np.array([1, 1, -2, 0]), np.array([2, -1, -1, 0])


def following(edges: np.ndarray) -> np.ndarray:
    """Return the next half-edge of the same triangle."""
    return edges + _TO_FOLLOWING.take(edges & 3)


def preceding(edges: np.ndarray) -> np.ndarray:
    """Return the previous half-edge of the same triangle."""
    return edges + _TO_PRECEDING.take(edges & 3)


def edges_of(triangles: np.ndarray) -> np.ndarray:
    """Return the (3, n) half-edges of triangles."""
    return 4 * triangles + np.arange(3)[:, None]


def double_areas(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """Return twice the signed areas of triangles with (3, n) corners."""
    return (x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0])


def with_room(array: np.ndarray, size: int) -> np.ndarray:
    """Return the array, padded generously with zeros if it is shorter than `size`."""
    return array if len(array) >= size else np.append(array, np.zeros(size, array.dtype))


class Tin:
    """Triangles of positive area, each at most 32,767 units across.

    Triangle t owns the half-edges 4t, 4t + 1 and 4t + 2; the gap makes their arithmetic cheap.
    Half-edge e starts at the vertex `origin[e]`, and `twin[e]` runs the other way in the next
    triangle, or is `OUTSIDE`. The arrays have room to spare beyond the counts.
    """

    def __init__(self, x: np.ndarray, y: np.ndarray, corners: np.ndarray) -> None:
        self.vertex_count, self.count = len(x), corners.shape[1]
        self.x, self.y = x.astype(np.intp), y.astype(np.intp)
        self.origin, self.twin = np.zeros(0, np.intp), np.zeros(0, np.intp)
        self.changed, self.dropped = np.ones(self.count, bool), np.zeros(0, bool)
        self._shift, self._claim, self._heir = np.zeros((3, 0), np.int32)
        self._make_room()
        self.random = np.random.default_rng(0)

        edges = edges_of(np.arange(self.count)).ravel()
        self.origin[edges], self.twin[edges] = corners.ravel(), OUTSIDE
        ends = np.sort([self.origin[edges], self.origin[following(edges)]], axis=0)
        keys = ends[0] * len(x) + ends[1]
        order = np.argsort(keys, kind="stable")
        pairs = np.flatnonzero(np.diff(keys[order]) == 0)
        self._join(edges[order[pairs]], edges[order[pairs + 1]])

    @classmethod
    def of_rectangles(cls, places: np.ndarray, size: tuple[int, int]) -> Tin:
        """Return separate rectangles from (2, n) first corners. The i-th has the triangle i."""
        x = places[0, :, None] + size[0] * np.array([0, 1, 1, 0])
        y = places[1, :, None] + size[1] * np.array([0, 0, 1, 1])
        halves = 4 * np.arange(len(x)) + np.array([[0, 1, 2], [2, 3, 0]])[..., None]
        return cls(x.ravel(), y.ravel(), np.hstack(halves))

    def triangles(self) -> np.ndarray:
        """Return the numbers of all triangles."""
        return np.flatnonzero(~self.dropped[: self.count])

    def corners(self, triangles: np.ndarray) -> np.ndarray:
        """Return the (3, n) vertices of triangles."""
        return self.origin.take(edges_of(triangles))

    def around(self, vertices: np.ndarray) -> np.ndarray:
        """Return the half-edges that start at the vertices of a mask."""
        starts = vertices.take(self.origin[: 4 * self.count], mode="clip").reshape(-1, 4)
        starts[:, 3] = starts[np.flatnonzero(self.dropped[: self.count])] = False
        return np.flatnonzero(starts)

    def outline(self) -> np.ndarray:
        """Return the half-edges that have no twin."""
        edges = edges_of(self.triangles())
        return edges[self.twin.take(edges) == OUTSIDE]

    def apart(self, triangles: np.ndarray) -> np.ndarray:
        """Tell which triangles are later in the list than all in it that share an edge."""
        ranks, order = np.zeros(self.count + 1, np.intp), np.arange(1, len(triangles) + 1)
        ranks[triangles] = order
        rivals = ranks.take(self.twin.take(edges_of(triangles)) >> 2)
        return (ranks.take(triangles) == order) & (order > rivals.max(axis=0))

    def far_apart(self, triangles: np.ndarray) -> np.ndarray:
        """Tell which triangles are later in the list than all in it that share a corner."""
        ranks, order = np.zeros(self.vertex_count, np.intp), np.arange(len(triangles))
        corners = self.corners(triangles)
        ranks[corners.T.ravel()] = np.repeat(order, 3)
        return (ranks.take(corners) == order).all(axis=0)

    def locate(self, triangles: np.ndarray, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """Walk from triangles to those that hold the points. The outline must be convex."""
        found, walking = triangles.copy(), np.arange(len(x))
        while len(walking):
            corners = self.corners(found[walking])
            dx, dy = self.x.take(corners) - x[walking], self.y.take(corners) - y[walking]
            beyond = dx * dy[[1, 2, 0]] < dy * dx[[1, 2, 0]]
            going = beyond.any(axis=0)
            walking, beyond = walking[going], beyond[:, going]
            # Chance keeps a walk from circling where the triangles are not Delaunay's.
            side = (beyond * (1 + self.random.random(beyond.shape))).argmax(axis=0)
            found[walking] = self.twin.take(4 * found[walking] + side) >> 2
        return found

    def add(self, near: np.ndarray, x: np.ndarray, y: np.ndarray, progress: Progress) -> np.ndarray:
        """Add vertices from triangles `near` them, and return their numbers."""
        numbers, waiting = np.zeros(len(x), np.intp), self.random.permutation(len(x))
        near = near[waiting]
        while len(waiting):
            progress.check()
            near = self.locate(near, x[waiting], y[waiting])
            now = self.apart(near)
            numbers[waiting[now]] = self.insert(near[now], x[waiting[now]], y[waiting[now]])
            waiting, near = waiting[~now], near[~now]
            # The part of a triangle that keeps its number is dropped if it has no area.
            near = np.where(self.dropped[near], self._heir[near], near)
        return numbers

    def take_changed(self) -> np.ndarray:
        """Return the triangles that are new or have changed since the last call."""
        changed = np.flatnonzero(self.changed[: self.count] & ~self.dropped[: self.count])
        self.changed[: self.count] = False
        return changed

    def insert(self, triangles: np.ndarray, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """Add a vertex inside or on an edge of each triangle, and return their numbers.

        No two of the triangles may share an edge.
        """
        count, corners = len(triangles), self.corners(triangles)
        new = self.vertex_count + np.arange(count)
        parts = np.vstack([triangles, self.count + np.arange(2 * count).reshape(2, count)])
        self.vertex_count, self.count = self.vertex_count + count, self.count + 2 * count
        self._make_room()
        self.x[new], self.y[new] = x, y
        bases, turned = 4 * parts, [1, 2, 0]
        self._move(edges_of(triangles)[1:].ravel(), bases[1:].ravel())
        self.origin[bases], self.origin[bases + 1] = corners, corners[turned]
        self.origin[bases + 2] = new
        self._join(bases + 1, bases[turned] + 2)
        self.changed[parts], self._heir[triangles] = True, parts[1]

        # A vertex on an edge leaves one part without area. Inside, the first flip mends it. On
        # the outline there is nothing to flip with, so the part is dropped.
        outer = bases[self.twin.take(bases) == OUTSIDE]
        ends = self.corners(outer >> 2)
        empty = outer[double_areas(self.x[ends], self.y[ends]) == 0]
        sides = np.concatenate([empty + 1, empty + 2])
        self.twin[np.concatenate([sides, self.twin[sides]])] = OUTSIDE
        self.dropped[empty >> 2] = True
        self.restore_delaunay(bases.ravel())
        return new

    def quadrilaterals(self, edges: np.ndarray) -> np.ndarray:
        """Return the (4, n) start and end of inner edges, and their left and right apexes."""
        twins = self.twin.take(edges)
        return self.origin.take(np.stack([edges, twins, preceding(edges), preceding(twins)]))

    def unopposed(self, edges: np.ndarray) -> np.ndarray:
        """Tell which inner edges may be flipped together: of two in one triangle the later."""
        left, right, order = edges >> 2, self.twin.take(edges) >> 2, np.arange(len(edges))
        self._claim[np.column_stack([left, right]).ravel()] = np.arange(2 * len(edges)) >> 1
        return (self._claim.take(left) == order) & (self._claim.take(right) == order)

    def flip(self, edges: np.ndarray) -> np.ndarray:
        """Swap `unopposed` edges for the other diagonals. Return the edges around them."""
        both = np.concatenate([edges, self.twin.take(edges)])
        before = preceding(both)
        across = np.concatenate([before[len(edges) :], before[: len(edges)]])
        self.origin[both] = self.origin.take(across)
        self._move(across, both)
        self.twin[before] = across
        self.changed[both >> 2] = True
        return np.concatenate([both, following(both)])

    def restore_delaunay(self, edges: np.ndarray) -> None:
        """Flip these edges, and those that follow from it, until no circumcircle holds an apex."""
        while True:
            edges = edges[self.twin.take(edges) != OUTSIDE]
            points = self.quadrilaterals(edges)
            x, y = self.x.take(points), self.y.take(points)
            (ax, bx, cx), (ay, by, cy) = x[:3] - x[3], y[:3] - y[3]
            inside = (ax * ax + ay * ay) * (bx * cy - by * cx)
            inside += (bx * bx + by * by) * (cx * ay - cy * ax)
            inside += (cx * cx + cy * cy) * (ax * by - ay * bx)
            edges = edges[inside > 0]
            if not len(edges):
                return
            # In order, a long fan would give way by one triangle at a time.
            edges = np.concatenate([edges[::2], edges[1::2]])
            wins = self.unopposed(edges)
            edges = np.concatenate([edges[~wins], self.flip(edges[wins])])

    def _make_room(self) -> None:
        self.x, self.y = (with_room(axis, self.vertex_count) for axis in (self.x, self.y))
        for name in ("changed", "dropped", "_claim", "_heir"):
            setattr(self, name, with_room(getattr(self, name), self.count))
        # The spare last element takes whatever is written to the index OUTSIDE.
        for name in ("origin", "twin", "_shift"):
            setattr(self, name, with_room(getattr(self, name), 4 * self.count + 1))

    def _move(self, old: np.ndarray, new: np.ndarray) -> None:
        """Hand the twins of the half-edges `old` to `new`. The twins may be moving as well."""
        self._shift[old] = new - old
        twins = self.twin.take(old)
        self._join(new, twins + self._shift.take(twins))
        self._shift[old] = 0

    def _join(self, edges: np.ndarray, twins: np.ndarray) -> None:
        self.twin[edges] = twins
        self.twin[twins] = edges
