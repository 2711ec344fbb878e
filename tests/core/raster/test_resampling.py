import numpy as np
import pytest

from geospline.core.raster.resampling import Resampler, Resampling, ShiftSampler

PLACES = np.random.default_rng(2).uniform(2, (10, 6), (300, 2))
ROW, COLUMN = np.indices((8, 12)) + 0.5
NO_VOIDS = np.zeros((8, 12), bool)


@pytest.mark.parametrize(("method", "degree"), [(Resampling.BILINEAR, 1), (Resampling.CUBIC, 2)])
def test_polynomials_are_reproduced_from_pixel_centres(method, degree):
    values, _ = Resampler(PLACES, 12, method).read((COLUMN + 3 * ROW) ** degree, NO_VOIDS)
    np.testing.assert_allclose(values, (PLACES @ (1, 3)) ** degree, rtol=1e-6)


@pytest.mark.parametrize("method", Resampling)
def test_a_void_neither_grows_nor_leaks(method):
    void = (np.floor(ROW) == 3) & (np.floor(COLUMN) == 5)
    values, lost = Resampler(PLACES, 12, method).read(np.where(void, -9999, 70).astype("i2"), void)
    np.testing.assert_array_equal(lost, (np.floor(PLACES) == (5, 3)).all(axis=1))
    assert lost.any()
    assert (values[~lost] == 70).all()


def test_cubic_overshoot_is_clipped_and_does_not_wrap_round():
    image = np.where(COLUMN > 6, 255, 0).astype(np.uint8)
    values, _ = Resampler(np.array([[5.0, 4.0], [7.0, 4.0]]), 12, Resampling.CUBIC).read(
        image, NO_VOIDS
    )
    assert values.tolist() == [0, 255]


def test_sampling_shifts_a_wave_of_five_pixels_by_under_a_hundredth_of_one():
    frequency = 2 * np.pi / 5
    sampler = ShiftSampler(np.tile(np.sin(frequency * np.arange(60, dtype=np.float32)), (3, 1)))
    for shift in np.linspace(0, 1, 11):
        x = np.arange(10, 50) + shift
        phase = np.angle(1j * (sampler.at(x, np.ones(40)) * np.exp(-1j * frequency * x)).sum())
        assert abs(phase / frequency) < 0.01
    assert np.isnan(sampler.at(np.array([-0.1, 59.1, 1e9]), np.ones(3))).all()
