import numpy as np
import pytest
from scipy.ndimage import map_coordinates

from geospline.core.passpoints.byte_resampling import bilinear_bytes
from geospline.core.passpoints.origins import Tracer


@pytest.mark.parametrize("bands", [1, 3, 4, 6])
def test_packed_bytes_resample_as_scipy_does(bands):
    generator = np.random.default_rng(bands)
    image = generator.choice(np.array([0, 1, 77, 254, 255], np.uint8), (bands, 9, 13))
    places = (generator.uniform(0, 1, (2, 300, 150)) * [[[13]], [[9]]]).astype(np.float32)
    exact = [map_coordinates(band, places[::-1] - 0.5, float, 1, "nearest") for band in image]
    assert np.abs(bilinear_bytes(image, places) - exact).max() < 0.7


@pytest.mark.parametrize("slope", [0, 0.004, 0.01, 0.03, 0.3])
def test_a_crease_and_a_bump_are_followed(slope):
    def lift(column, row):
        crease = slope * np.abs(column - 0.13 * row - 203.7)
        bump = 3 * slope * np.exp(-((row - 182) ** 2 + (column - 696) ** 2) / 12)
        return crease + bump + 3 * np.sin(column / 90)

    def forward(pixels):
        x, y = pixels.T
        return np.column_stack([x, y + lift(x, y)]) @ [[0.9, 0.1], [-0.2, 1.1]]

    def backward(cells, _=0):
        x, lifted = (cells @ np.linalg.inv([[0.9, 0.1], [-0.2, 1.1]])).T
        y = lifted
        for _ in range(12):
            y = lifted - lift(x, y)
        return np.column_stack([x, y])

    tracer = Tracer(backward, forward, forward(np.array([[696.0, 182.0]])), (1300, 400))
    tiles = tracer.strip(slice(130, 330), slice(20, 1100))
    for tile in tiles:
        cells = np.indices(tile.shape)[::-1].reshape(2, -1).T + np.array([tile.column, tile.row])
        found = tile.cells((100, 20)).reshape(2, -1).T + np.array([100, 20])
        exact = backward(cells)
        on_source = ((exact > 0) & (exact < (1300, 400))).all(axis=1)
        assert np.hypot(*(found - exact)[on_source].T).max(initial=0) < 0.05
    assert [tile.shape for tile in tiles] == [(200, 512), (200, 512), (200, 56)]
    assert not tiles[2].rough.any()
