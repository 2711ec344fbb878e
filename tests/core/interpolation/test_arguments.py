"""Any array-like goes into any method, and a repeated row counts once."""

from dataclasses import dataclass

import numpy as np
import pytest

from geospline import core
from geospline.core.errors import InputError
from geospline.core.interpolation.surface import Method, Samples, Surface
from geospline.core.progress import SILENT


@dataclass(frozen=True)
class Nearest(Method):
    """A method from outside, written for clean arrays only."""

    def fit(self, samples, progress=SILENT):
        samples.check()
        surface = NearestSurface(self, samples)
        surface.count = len(samples)
        return surface


class NearestSurface(Surface):
    def values(self, points, progress=SILENT):
        squares = np.sum((self.samples.points - points[:, None]) ** 2, axis=2)
        return self.samples.values[squares.argmin(axis=1), :]

    def gradients(self, points, progress=SILENT):
        return np.zeros((len(points), self.samples.values.shape[1], 2))


NAMES = "Automatic MultilevelBSpline Collocation ThinPlateSpline ElasticSpline Triangles"
NAMES += " ModifiedShepard AlglibShepard RadiusShepard OriginalShepard"
METHODS = {name: getattr(core, name)() for name in NAMES.split()} | {"outside": Nearest()}
each_method = pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)

RANDOM = np.random.default_rng(0)
POINTS = RANDOM.integers(0, 1000, (24, 2))
VALUES = np.rint(50 * np.sin(POINTS / 300) + RANDOM.normal(0, 3, (24, 2))).astype(int)
MESH = np.dstack(np.meshgrid([100, 400, 700, 900], [200, 500, 800]))
PLACES = MESH.reshape(-1, 2).astype(float)


@each_method
def test_lists_of_integers_give_what_floats_do_in_the_shape_of_the_input(method):
    floats = method.fit(Samples(POINTS * 1.0, VALUES[:, :1] * 1.0, np.full((24, 1), 3.0)))
    plain = method.fit(Samples(POINTS.tolist(), VALUES[:, 0].tolist(), 3))
    for name, shape in (("values", ()), ("gradients", (2,)), ("prediction_covariance", (1, 1))):
        expected = getattr(floats, name)(PLACES)
        assert getattr(floats, name)(MESH).shape == (3, 4, *expected.shape[1:])
        assert getattr(floats, name)([]).shape == (0, *expected.shape[1:])
        assert getattr(plain, name)(MESH.tolist()) == pytest.approx(expected.reshape(3, 4, *shape))
        assert getattr(plain, name)((400, 200)) == pytest.approx(expected[1].reshape(shape))
        holed = getattr(floats, name)([[np.nan, 5], [400, 200], [np.inf, 0]])
        assert np.isnan(holed[[0, 2]]).all()
        assert holed[1] == pytest.approx(expected[1])
    assert plain.grid([100, 400, 700, 900], (200, 500, 800)) == pytest.approx(plain.values(MESH))
    assert floats.grid([], 5).shape == (1, 0, 1)
    assert plain.leave_one_out().errors == pytest.approx(floats.leave_one_out().errors[:, 0])
    with pytest.raises(InputError, match="'points' has the shape"):
        floats.values([[1, 2, 3]])


@each_method
def test_repeated_rows_change_no_value_and_no_sigma(method):
    samples, rows = Samples(POINTS, VALUES, RANDOM.uniform(2, 4, 24)), np.r_[0:24, 0:24, 5, 5]
    once, again = method.fit(samples), method.fit(samples.take(rows))
    assert np.array_equal(again.values_and_gradients(PLACES), once.values_and_gradients(PLACES))
    assert np.array_equal(*(one.prediction_covariance(PLACES, True) for one in (once, again)))
    assert np.array_equal(again.leave_one_out().sigmas, once.leave_one_out().sigmas[rows])
    assert np.array_equal(again.outlier_weights(), once.outlier_weights()[rows])
    assert again.deviations() == once.deviations()


def test_repeated_rows_change_no_figure_of_cross_validation():
    samples, rows = Samples(POINTS, VALUES[:, 0]), np.r_[0:24, 3, 3, 3]
    once, again = (core.cross_validate(Nearest(), one) for one in (samples, samples.take(rows)))
    assert np.array_equal(again.errors, once.errors[rows])
    assert again.rms_error == pytest.approx(np.sqrt(np.mean(once.errors**2)))


def test_repeated_rows_do_not_average_their_noise_away():
    samples, rows = Samples(POINTS, VALUES), np.r_[0:24, 0:24]
    once, again = (core.MultilevelBSpline(3).fit(one) for one in (samples, samples.take(rows)))
    blocks = RANDOM.uniform(1, 2, (24, 1, 1)) * [[2, 1], [1, 3]]
    full = np.einsum("nm,nab->namb", np.eye(48), blocks[rows]).reshape(96, 96)
    for noise in (blocks[rows].tolist(), full):
        assert again.propagated_covariance(MESH, noise) == pytest.approx(
            once.propagated_covariance(MESH, blocks)
        )
    assert again.with_values(2 * VALUES[rows]).values(MESH) == pytest.approx(2 * once.values(MESH))
    with pytest.raises(InputError, match="'noise' has the shape"):
        again.propagated_covariance(MESH, blocks)


def test_a_surface_from_outside_keeps_its_own_attributes():
    assert Nearest().fit(Samples(POINTS, VALUES).take(np.r_[0:24, 0])).count == 24


@pytest.mark.parametrize("name", ["MultilevelBSpline", "Triangles", "ModifiedShepard"])
def test_a_second_measurement_at_each_place_does_not_shrink_the_sigma(name):
    points, values = RANDOM.uniform(0, 1000, (200, 2)), RANDOM.normal(size=200)
    twice = Samples(np.vstack([points, points]), np.r_[values, values + 1e-6])
    sigmas = np.sqrt(METHODS[name].fit(twice).prediction_covariance(MESH))
    assert 0.7 < np.median(sigmas) < 1.8


def test_a_row_is_trusted_if_any_of_its_repeats_is():
    samples = Samples(POINTS[[0, 1, 2, 1]], VALUES[[0, 1, 2, 1]], None, [0, 0, 0, 1])
    assert samples.distinct()[0].take([1, 2]).trusted.tolist() == [True, False]


def test_samples_on_a_meshgrid_become_rows():
    samples = Samples(MESH, MESH * 2, MESH[..., 0])
    assert np.array_equal(samples.values, 2 * PLACES)
    assert np.array_equal(samples.sigmas, PLACES[:, [0, 0]])


@pytest.mark.parametrize(
    ("arguments", "name"),
    [
        (([1, 2, 3, 4], [1, 2, 3, 4]), "points"),
        (([[0, 0], [1]], [1, 2]), "points"),
        ((POINTS, VALUES[1:]), "values"),
        ((POINTS, ["high"] * 24), "values"),
        ((POINTS, VALUES, [1, 2, 3]), "sigmas"),
    ],
)
def test_an_unfit_argument_is_named(arguments, name):
    with pytest.raises(InputError, match=f"'{name}'"):
        Samples(*arguments)
