"""The parts of the default method, each against an independent computation."""

import numpy as np
import pytest
from scipy import ndimage

from geospline.core.motion import bending, filters, lattice, tiles

RNG = np.random.default_rng(0)


def random_field(rows, columns):
    return RNG.normal(size=(2, rows, columns)).astype(np.float32)


def test_the_lattice_is_a_cubic_spline_and_gather_is_its_transpose():
    grid = lattice.PixelLattice((21, 30))
    nodes, image = random_field(*grid.shape)[0], random_field(21, 30)[0]
    places = (np.indices((21, 30)) + 0.5) / lattice.SPACING + 1
    values = grid.evaluate(nodes)
    assert values == pytest.approx(
        ndimage.map_coordinates(nodes, places, prefilter=False), abs=1e-5
    )
    assert (values * image).sum() == pytest.approx(
        16 * (nodes * grid.gather(image)).sum(), abs=1e-3
    )


def test_subdivision_keeps_the_spline():
    coarse = random_field(*lattice.PixelLattice((11, 16)).shape)
    fine = lattice.PixelLattice((21, 32)).evaluate(lattice.subdivide(coarse, (21, 32))[0])
    places = (np.indices((21, 32)) + 0.5) / 2 / lattice.SPACING + 1
    assert fine == pytest.approx(
        ndimage.map_coordinates(coarse[0], places, prefilter=False), abs=1e-5
    )


def test_the_plate_is_symmetric_and_does_not_resist_affine_fields(monkeypatch):
    monkeypatch.setattr(bending, "TENSION", 0.0)
    plate = bending.Plate(0.01 * random_field(6, 7), 1.0)
    matrix = np.array([plate.force(np.stack([unit, unit]))[0] for unit in np.eye(42)])
    assert matrix == pytest.approx(matrix.T, abs=1e-6)
    assert plate.diagonal() == pytest.approx(np.diag(matrix), rel=1e-5)
    assert np.linalg.matrix_rank(matrix, 1e-5) == 42 - 3
    y, x = np.indices((6, 7))
    assert matrix @ (2 + 3 * x - y).ravel() == pytest.approx(0, abs=1e-5)


def test_the_filters_agree_with_scipy():
    field = random_field(12, 15)
    median = ndimage.median_filter(field, (1, 3, 3))
    assert np.array_equal(filters.median_filter(field)[:, 1:-1, 1:-1], median[:, 1:-1, 1:-1])
    kernel = np.outer([1, 4, 6, 4, 1], [1, 4, 6, 4, 1]) / 256
    expected = ndimage.convolve(field[0], kernel, mode="constant")
    assert filters.blur(field[0], 2) == pytest.approx(expected, abs=1e-6)


def test_halving_keeps_positions():
    y, x = np.indices((141, 20), np.float32) + 0.5
    rows, columns = 2 * (np.indices((71, 10)) + 0.5)
    halved = filters.halve(x + 3 * y)
    assert halved[1:-2, 1:-1] == pytest.approx((columns + 3 * rows)[1:-2, 1:-1])


@pytest.mark.parametrize("shape", [(8, 544), (545, 1087), (30, 10_001)])
def test_the_shares_of_the_tiles_add_up_to_one(shape):
    total = np.zeros((1, *map(lattice.node_count, shape)))
    for tile in tiles.tiles_of(shape):
        total[tile.nodes] += tile.share
    assert total == pytest.approx(1)
