"""What a field says about the strain that it cannot resolve, and about errors at several places."""

import numpy as np
import pytest
from fault_cases import degrees, noisy, places, shear, trace, velocity
from scipy.spatial.distance import cdist

from geospline import core
from geospline.core.velocity.bands import StrainBands, at_points


def fit(xy, values, method=None, sigma=0.2):
    stations = core.Stations.create(
        *degrees(xy), noisy(values, sigma), np.full(values.shape, sigma)
    )
    return core.VelocityField.fit(stations, method or core.Automatic())


@pytest.mark.parametrize(("depth", "spacing"), [(4, 12), (8, 27), (18, 40)])
def test_a_fault_is_covered_and_significant_and_the_sigmas_far_from_it_stay(depth, spacing):
    xy, model = places(spacing, 13, depth), ([0, 15], depth, 20)
    field = fit(xy, velocity(xy, *model))
    near = trace(20, 5 * spacing) + np.random.default_rng(0).uniform(-5, 5, (81, 1)) * [1, 0]
    bands = at_points(StrainBands(field, True), *degrees(near))
    assert np.mean(np.abs(bands["exy"] - shear(near, *model)) < 1.96 * bands["sigma_exy"]) > 0.85
    assert bands["significance"].min() > 1
    # The field shows the mean of the true shear over about the resolution.
    lengths = np.median(bands["resolution"]) * np.array([1.5, 0.5])
    low, high = 500 * 15 * 2 / np.pi * np.arctan(lengths / 2 / depth) / lengths
    assert low < np.median(bands["exy"]) < 1.05 * high
    far = degrees(xy[np.abs(xy[:, 0]) > 20 + 3 * spacing] + 5)
    whole, averaged = field.strain_covariances(*far), field.averaged_covariances(*far)
    assert np.median(whole[:, 2, 2] / averaged[:, 2, 2]) < 1.1**2


@pytest.mark.parametrize(
    "method", [core.ThinPlateSpline(0), core.MultilevelBSpline(7), core.Triangles()]
)
def test_the_resolution_follows_the_spacing_and_grows_outside(method):
    coarse = places(40, 10)
    xy = np.vstack([places(10, 10), coarse[np.abs(coarse).max(axis=1) > 60]])
    field = fit(xy, np.zeros(xy.shape), method)
    dense, sparse, outside = (
        np.median(field.resolutions(*degrees(places(8, 4) + middle))) for middle in (0, 130, 500)
    )
    assert 5 < dense < 20 < sparse < 80 < 400 < outside


def test_a_smooth_wave_that_the_stations_resolve_is_not_taken_for_a_fault():
    xy = places(60, 9)
    field, others = fit(xy, 8 * np.sin(xy[:, ::-1] / 140)), degrees(places(50, 6, 1))
    # The shear reaches 57 nanostrain/yr. On a fault, the peak's sigma is most of the shear.
    assert np.median(field.unresolved_covariances(*others)[:, 2, 2]) < (0.05 * 57) ** 2


def test_the_resolution_of_a_plane_is_the_size_of_the_network():
    xy = places(20, 10)
    field = fit(xy, np.zeros(xy.shape), core.ThinPlateSpline(1e9))
    # A straight line through a unit step in the middle of 200 km has the slope 1.5 / 200.
    assert field.resolutions(10, 0) == pytest.approx(200 / 1.5, rel=0.15)


def test_the_joint_error_is_that_of_kriging():
    xy, others = places(30, 6), places(15, 3, 1)
    field = fit(xy, velocity(xy, [3, 9], 30), core.Collocation(core.Covariance.CAUCHY, 4e4, 3, 0))
    own, cross, prior = (
        9 / (1 + cdist(a, b, "sqeuclidean") / 1600)
        for a, b in ((xy, xy), (xy, others), (others, others))
    )
    planes, right = np.c_[np.ones(36), xy], np.vstack([cross, np.c_[np.ones(9), others].T])
    system = np.block([[own + 0.04 * np.eye(36), planes], [planes.T, np.zeros((3, 3))]])
    expected = prior - right.T @ np.linalg.solve(system, right)
    scales = np.sqrt(field.velocity_covariances(*degrees(others))[:, 1, 1] / expected.diagonal())
    found = field.joint_covariance(*degrees(others))[:, 1, :, 1]
    assert found == pytest.approx(expected * np.outer(scales, scales), abs=0.003 * found.max())


@pytest.mark.parametrize("method", [core.ElasticSpline(0.5, 0, 3e4), core.MultilevelBSpline(3)])
def test_the_joint_error_has_the_size_of_the_error_at_each_place(method):
    xy, others = places(30, 6), degrees(places(35, 4, 1))
    field = fit(xy, velocity(xy, [3, 9], 30), method)
    found = np.einsum("mamb->mab", field.joint_covariance(*others))
    # It leaves out the scatter of single sites.
    assert (
        0.5
        < np.einsum("maa->", found) / np.einsum("maa->", field.velocity_covariances(*others))
        < 1.01
    )
    noise = field.noise_only()
    found = np.einsum("mamb->mab", noise.joint_covariance(*others))
    assert found == pytest.approx(noise.velocity_covariances(*others), abs=1e-8)
