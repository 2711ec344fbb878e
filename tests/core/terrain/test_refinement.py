"""Refinement towards targets that lie between the vertices' whole coordinates."""

import numpy as np

from geospline.core.progress import Progress
from geospline.core.terrain.mesh.refinement import Refinement
from geospline.core.terrain.mesh.scattered import ScatteredPoints
from geospline.core.terrain.mesh.tin import Tin, double_areas


class WithoutNewVertices(Refinement):
    def _sites(self, failing, points):
        return (failing[:0],) * 4


class Stuck(WithoutNewVertices):
    def _promising_edges(self, failing):
        return failing[:0]


def test_no_flip_makes_a_triangle_of_three_vertices_in_a_line():
    rng, count = np.random.default_rng(1), 300
    # Pairs of triangles (a, b, c) and (b, a, d), with a on the slanting line from c to d.
    a = np.stack([np.full(count, 3000), 3000 + 6000 * np.arange(count)])
    slant = rng.integers(100, 900, (2, count))
    b, c, d = a + slant[::-1] * [[1], [-1]], a + 2 * slant, a - slant
    first = np.arange(count)
    corners = np.hstack([first + count * np.c_[order] for order in ([0, 1, 2], [1, 0, 3])])
    tin = Tin(*np.hstack([a, b, c, d]), corners)
    x, y = (0.8 * a + 0.1 * b + 0.1 * c) + rng.random((2, count))
    targets = ScatteredPoints(x, y, np.full(count, 10, np.float32), np.zeros(count, bool))
    heights = np.repeat([0.0, 0.0, 0.0, 20.0], count)

    with np.errstate(all="raise"):
        WithoutNewVertices(tin, heights, targets, tolerance=1).run(Progress())

    corners = tin.corners(tin.triangles())
    assert double_areas(tin.x[corners], tin.y[corners]).min() > 0


def test_a_point_in_a_sliver_between_its_four_vertices_is_met_by_delaunay_triangles():
    # The unit square (0, 1, 2, 3) holds the point, and long edges from 4 to 5 pass through it.
    x, y = np.array([[0, 1, 1, 0, 900, -899, 900, -900], [0, 0, 1, 1, -700, 701, 900, -900]]) + 1000
    below = [(5, 7, 0), (0, 7, 4), (5, 0, 1), (0, 4, 1), (5, 1, 4)]
    above = [(4, 6, 2), (2, 6, 5), (4, 2, 3), (2, 5, 3), (4, 3, 5)]
    tin = Tin(x, y, np.array(below + above).T)
    corners = tin.corners(tin.triangles())
    assert double_areas(tin.x[corners], tin.y[corners]).min() > 0
    point = ScatteredPoints(*np.array([[1000.5], [1000.5], [10.0]]), np.zeros(1, bool))
    mesh = Stuck(tin, np.repeat([10.0, 0.0], 4), point, tolerance=1)
    assert not mesh.run(Progress())
    assert mesh.run_on_delaunay(Progress())
    assert mesh.largest_error < 1e-9
