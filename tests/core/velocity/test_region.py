import numpy as np
import pytest
from velocity_cases import network

from geospline.core.errors import LimitError
from geospline.core.raster.coverage import Coverage, default_mask_distance
from geospline.core.raster.ellipsoid import arc_length, normals
from geospline.core.velocity.region import Regions, main_network

HOME = normals(*network((179, -40), 100))
FAR = normals(np.array([10.0, 130, -70]), np.array([50.0, -25, -30]))


def globe(count=3000):
    places = np.random.default_rng(0).normal(size=(count, 3))
    return places / np.linalg.norm(places, axis=1, keepdims=True)


@pytest.mark.parametrize("rows", [1, 3], ids=["once", "repeated"])
def test_a_regional_network_is_fitted_whole_and_without_far_field_stations(rows):
    regions = Regions(np.vstack([HOME, FAR]).repeat(rows, axis=0))
    assert regions.for_map(HOME[:3]) == regions.serving(HOME) == [regions.main()]
    assert regions.members[0][::rows].tolist() == [True] * 100 + [False] * 3
    assert len(regions.for_map(np.vstack([HOME, FAR[1]]))) == 2


def test_reference_stations_of_a_local_network_are_far_field():
    local = normals(*network((15, 37.7), 25, 15e3))
    references = normals(np.array([16.7, 13.0]), np.array([40.6, 38.1]))
    assert main_network(np.vstack([local, references])).tolist() == [True] * 25 + [False] * 2


def test_a_thin_tail_of_stations_is_far_field():
    dense = normals(*network((10, 45), 900, 1000e3))
    tail = normals(np.array([35.0, 42, 49]), np.array([45.0, 48, 45]))
    assert main_network(np.vstack([dense, tail])).tolist() == [True] * 900 + [False] * 3


def test_a_dense_core_does_not_make_the_rest_far_field():
    stations = np.vstack([normals(*network((179, -40), 400, 20e3)), HOME])
    assert main_network(stations).all()


@pytest.mark.parametrize(("core", "kept"), [(8e3, 130), (300.0, 100)], ids=["a city", "a dam"])
def test_a_sparse_network_around_a_dense_core_is_kept_if_one_map_shows_both(core, kept):
    inner = normals(*network((25, 45), 100, core))
    angles = np.linspace(0, 2 * np.pi, 30, endpoint=False)
    degrees = np.linspace(0.6, 2, 30)
    around = normals(25 + degrees * np.cos(angles), 45 + degrees * np.sin(angles))
    assert main_network(np.vstack([inner, around])).sum() == kept


def test_a_global_network_needs_an_area_and_gives_the_stations_around_it():
    stations = globe()
    regions = Regions(stations)
    with pytest.raises(LimitError, match="regional extent"):
        regions.main()
    distance = arc_length(stations[regions.members[regions.for_map(HOME)[0]]], HOME[50])
    assert len(distance) >= 50
    assert distance.max() < 5300e3


def test_every_region_with_a_share_in_a_place_holds_its_nearest_station():
    stations, places = globe(9000), -globe(200)
    regions = Regions(stations)
    shares = regions.shares(places, range(len(regions.members)))
    nearest = (places @ stations.T).argmax(axis=1)
    assert np.array(regions.members)[:, nearest].T[shares > 0.2].all()
    np.testing.assert_allclose(shares.sum(axis=1), 1)


def test_regions_pass_into_each_other_without_a_step():
    regions = Regions(globe(300))
    path = normals(np.linspace(0, 90, 20_000), np.full(20_000, 10.0))
    shares = regions.shares(path, regions.serving(path))
    assert shares.shape[1] > 1
    assert np.abs(np.diff(shares, axis=0)).max() < 0.05


@pytest.mark.parametrize("distance", [0, 3e3, 40e3])
def test_the_mask_of_a_grid_equals_testing_each_cell(distance):
    coverage = Coverage(*network((0, 90), 60), distance)

    def locate(rows, columns):
        lat = 90.5 - 0.02 * rows
        return columns * 1.1, np.where(lat <= 90, lat, np.nan)

    expected = coverage.contains(*locate(*np.indices((251, 330)).reshape(2, -1)))
    assert 0 < expected.mean() < 1
    assert np.array_equal(coverage.cells(locate, (251, 330)).ravel(), expected)


def test_the_default_mask_has_no_holes_and_ends_near_the_network():
    lon, lat = network((25, 45))
    coverage = Coverage(lon, lat, default_mask_distance(lon, lat))
    assert coverage.contains(*network((25, 45), 2500)).all()
    assert not coverage.contains(np.array([25.0]), np.array([49.0])).any()
