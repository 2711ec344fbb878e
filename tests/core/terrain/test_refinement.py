"""Refinement towards targets that lie between the vertices' whole coordinates."""

import numpy as np

from geospline.core.progress import Progress
from geospline.core.terrain.mesh.refinement import Refinement
from geospline.core.terrain.mesh.scattered import ScatteredPoints
from geospline.core.terrain.mesh.tin import Tin, double_areas


class WithoutNewVertices(Refinement):
    def _sites(self, failing, points):
        return (failing[:0],) * 4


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
