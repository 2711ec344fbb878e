import numpy as np
import pytest
from helpers import column, read_raster, run, run_and_load, vertices
from station_layers import BSPLINE, COLLOCATION, cell_positions, noisy_network, station_layer
from velocity_cases import (
    CENTRES,
    axes,
    network,
    relative_rms,
    rigid_velocity,
    rotation_vector,
    smooth_field,
    true_strain,
)

from geospline.core.velocity.strain import QUANTITIES

PLACES_AND_SYSTEMS = pytest.mark.parametrize(
    ("place", "source", "target", "cell"),
    [
        ("mid-latitude", "EPSG:4326", None, 0.04),
        ("mid-latitude", "EPSG:32633", "EPSG:3857", 20_000),
        ("mid-latitude", "EPSG:3035", "EPSG:4326", 0.2),
        ("across 180", "EPSG:4326", None, 0.04),
        ("across 180", "EPSG:32701", "EPSG:2193", 20_000),
        ("pole", "EPSG:4326", "EPSG:3413", 4000),
        ("pole", "EPSG:3995", "EPSG:4326", 0.2),
    ],
)


@PLACES_AND_SYSTEMS
def test_a_rigid_rotation_gives_no_strain_in_any_crs(place, source, target, cell):
    vector, (lon, lat) = rotation_vector(CENTRES[place]), network(CENTRES[place], 36)
    layer = station_layer(lon, lat, rigid_velocity(vector, lon, lat), source)
    results = run("strainrate", INPUT=layer, TARGET_CRS=target, UNCERTAINTY=False, CELL_SIZE=cell)
    raster = read_raster(results["OUTPUT"])
    *places, valid = cell_positions(raster)
    assert valid.mean() > 0.4
    assert raster["second_invariant"][valid].max() < 0.001
    np.testing.assert_allclose(raster["rotation"][valid], axes(*places)[2] @ vector, atol=0.001)


@PLACES_AND_SYSTEMS
def test_a_smooth_field_gives_its_true_strain_in_any_crs(place, source, target, cell):
    centre = CENTRES[place]
    truth, (lon, lat) = smooth_field(centre), network(centre, 196)
    layer = station_layer(lon, lat, truth(lon, lat)[:, :2], source, sigma=0)
    results = run("strainrate", INPUT=layer, TARGET_CRS=target, UNCERTAINTY=False, CELL_SIZE=cell)
    raster = read_raster(results["OUTPUT"])
    lon, lat, valid = cell_positions(raster)
    inner = (axes(lon, lat)[2] @ axes(*map(np.float64, centre))[2] > np.cos(0.04)) & (lat < 89.99)
    expected = true_strain(truth, lon[inner], lat[inner])
    for name, values in zip(("exx", "eyy", "exy", "rotation"), expected.T):
        assert relative_rms(raster[name][valid][inner], values) < 0.02


@pytest.mark.parametrize("kind", [0, 1], ids=["prediction error", "noise"])
def test_interpolated_cells_stay_within_the_stated_bounds_of_exact_ones(kind):
    lon, lat, velocity = noisy_network(49)
    velocity[:, 1] += 6 * np.arctan((lon - 25) / 0.2)
    settings = {"METHOD": COLLOCATION, "SIGMA_KIND": kind, "CELL_SIZE": 0.04}
    fast, exact = (
        read_raster(
            run("strainrate", INPUT=station_layer(lon, lat, velocity), EXACT=flag, **settings)[
                "OUTPUT"
            ]
        )
        for flag in (False, True)
    )
    sigmas = [f"sigma_{name}" for name in QUANTITIES]
    assert exact.names == [*QUANTITIES, *sigmas, "significance", "resolution"]
    assert exact.units[-1] == "km"
    assert np.nanmax(np.abs(fast["resolution"] / exact["resolution"] - 1)) < 0.1
    assert np.array_equal(np.isnan(fast.values), np.isnan(exact.values))
    assert not np.array_equal(fast.values, exact.values, equal_nan=True)
    typical = np.nanmedian(exact["second_invariant"])
    for name in ("exx", "eyy", "exy", "rotation"):
        assert np.nanmax(np.abs(fast[name] - exact[name])) < 0.02 * typical
    for name in set(QUANTITIES) - {"azimuth"}:
        assert np.nanmax(np.abs(fast[f"sigma_{name}"] / exact[f"sigma_{name}"] - 1)) < 0.05


def test_crosses_show_the_axes_of_a_right_lateral_shear_and_its_significance():
    lon, lat = network((0, 0), 49, 100e3)
    velocity = np.column_stack([0 * lon, -22.264 * lon])
    noise = 0.1 * np.random.default_rng(0).normal(size=(49, 2))
    layers = run_and_load(
        "strainrate",
        INPUT=station_layer(lon, lat, velocity + noise),
        METHOD=BSPLINE,
        EXTENT="-0.5,0.5,-0.5,0.5",
        CELL_SIZE=0.1,
        SYMBOL_SCALE=10,
        CROSSES="TEMPORARY_OUTPUT",
    )
    crosses = layers["CROSSES"]
    assert column(crosses, "axis")[:2] == ["e1", "e2"]
    np.testing.assert_allclose(column(crosses, "rate"), [100, -100] * 100, atol=5)
    bars = np.diff(vertices(crosses).reshape(-1, 2, 2), axis=1)[:, 0] * [111_319, 110_574]
    np.testing.assert_allclose(bars, [[707, -707], [707, 707]] * 100, atol=50)
    assert column(crosses, "signif_95").all()
    assert layers["OUTPUT"].renderer().usesBands() == [QUANTITIES.index("second_invariant") + 1]
