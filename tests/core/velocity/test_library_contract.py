import numpy as np
import pytest
from velocity_cases import network, smooth_field

from geospline import core
from geospline.core.errors import InputError

TRUTH = smooth_field((25, 45))


@pytest.fixture(scope="module")
def field():
    lon, lat = network((25, 45), 36)
    return core.VelocityField.fit(
        core.Stations.create(lon, lat, TRUTH(lon, lat)), core.Collocation()
    )


@pytest.mark.parametrize(
    ("name", "trailing"),
    [
        ("velocities", (3,)),
        ("velocity_covariances", (3, 3)),
        ("strains", (4,)),
        ("strain_covariances", (4, 4)),
    ],
)
def test_positions_of_any_shape_give_results_in_that_shape(field, name, trailing):
    quantity, (lon, lat) = getattr(field, name), np.meshgrid([24, 25, 26], [44, 45])
    flat = quantity(lon.ravel().astype(float), lat.ravel().astype(float))
    np.testing.assert_array_equal(quantity(lon, lat), flat.reshape(2, 3, *trailing))
    np.testing.assert_allclose(quantity(25, 45), flat[4], rtol=1e-4, atol=1e-8)
    gap = quantity([24, np.nan], 44)
    np.testing.assert_allclose(gap[0], flat[0], rtol=1e-4, atol=1e-8)
    assert np.isnan(gap[1]).all()
    assert quantity([], []).shape == (0, *trailing)
    for bad, words in [((45, -122), "'lat'"), (([1, 2], [1, 2, 3]), "'lon'"), (("a", 1), "'lon'")]:
        with pytest.raises(InputError, match=words):
            quantity(*bad)


def test_tensors_of_any_shape_give_quantities_and_sigmas_in_that_shape():
    strain = np.arange(24).reshape(2, 3, 4)
    covariance = np.broadcast_to(np.diag([9, 16, 1, 4]), (2, 3, 4, 4))
    assert core.strain_quantities(strain.tolist())["dilatation"].tolist() == [
        [1, 9, 17],
        [25, 33, 41],
    ]
    assert core.strain_sigmas(strain, covariance)["dilatation"].tolist() == [[5] * 3] * 2
    assert core.strain_sigmas(np.empty((0, 4)), np.empty((0, 4, 4)))["e1"].shape == (0,)
    with pytest.raises(InputError, match="'strain'"):
        core.strain_quantities([1, 2, 3])
    with pytest.raises(InputError, match="'covariance'"):
        core.strain_sigmas(strain, np.eye(3))


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: core.Collocation(7), "'covariance'"),
        (lambda: core.Collocation(length="far"), "'length'"),
        (lambda: core.Collocation(nugget=np.inf), "'nugget'"),
        (lambda: core.ThinPlateSpline([1]), "'smoothing'"),
        (lambda: core.ElasticSpline(None), "Poisson"),
        (lambda: core.VelocityField.fit([[1, 2]], core.Automatic), "'stations'"),
    ],
)
def test_arguments_of_the_wrong_kind_are_named(make, words):
    with pytest.raises(InputError, match=words):
        make()
