"""Profiles and zones fit what `predictvelocity` fits, and Shen's weight reaches every algorithm."""

import numpy as np
import pytest
from helpers import column, make_layer, read_raster, run
from station_layers import BSPLINE, COLLOCATION, ELASTIC, distinct_layer, distinct_stations

from geospline import core
from geospline.core.interpolation.strain.shen import ShenFit

SHEN = 5
ROLES = ["EAST", "NORTH", "UP", "EAST_SIGMA", "NORTH_SIGMA", "UP_SIGMA", "CORRELATION", "NAME"]
LON, LAT, GIVEN = distinct_stations(16)
SETTINGS = [
    {"METHOD": BSPLINE, "LEVELS": 3, "PASSES": 2, "THRESHOLD": 0.1, "UP_SETTINGS": "LEVELS=1"},
    {"METHOD": COLLOCATION, "KERNEL": 1, "LENGTH": 2e5, "SIGNAL": 9, "NUGGET": 1, "SIGMA_SCALE": 2},
    {"METHOD": ELASTIC, "POISSON": 0.1, "SMOOTHING": 0.3, "MERGE_DISTANCE": 100_000},
    {"METHOD": SHEN, "TOTAL_WEIGHT": 3, "FAULTS": True, "FAULT_DEPTH_FIELD": "depth"},
    {"TRUSTED_FIELD": "good", "UNCERTAINTY": False},
]


@pytest.mark.parametrize("settings", SETTINGS)
def test_a_profile_and_a_small_zone_have_the_values_of_a_point(tmp_path, settings):
    columns = dict(zip("abcdefgh", GIVEN.values()), good=[1] * 16)
    np.savetxt(tmp_path / "matrix.txt", np.diag(np.tile([1, 4, 9], 16)) / 1000)
    common = {f"{role}_FIELD": name for role, name in zip(ROLES, "abcdefgh")}
    common.update(INPUT=make_layer(list(zip(LON, LAT)), **columns), UNITS=2, **settings)
    common.update(COVARIANCE=tmp_path / "matrix.txt", SIGMA_KIND=1)
    if "FAULTS" in settings:
        common["FAULTS"] = make_layer(["LineString (26 41, 26 49)"], kind="LineString", depth=[12])
        common["SIGMA_KIND"] = 0
    point = run("predictvelocity", POINTS=make_layer([(25, 45)]), **common)["OUTPUT"]
    line = make_layer(["LineString (25 45, 25 45.1)"], kind="LineString")
    profile = run("velocityprofile", LINE=line, **common)["OUTPUT"]
    square = "Polygon ((24.99 44.99, 25.01 44.99, 25.01 45.01, 24.99 45.01, 24.99 44.99))"
    zone = run("zonalstrain", ZONES=make_layer([square], kind="Polygon"), **common)["OUTPUT"]
    for ours, theirs in {"v_parallel": "vn", "vu": "vu", "e_normal": "exx"}.items():
        assert column(profile, ours)[0] == pytest.approx(column(point, theirs)[0], rel=1e-4)
    if settings.get("METHOD") != SHEN:
        noise = ["sigma_exx", "sigma_exy"] * settings.get("UNCERTAINTY", True)
        for name in ("exx", "eyy", "exy", "rotation", *noise):
            assert column(zone, name) == pytest.approx(column(point, name), rel=0.01), name


@pytest.mark.parametrize("weight", [3, 9])
def test_the_total_weight_reaches_shens_fit(weight):
    table = np.column_stack(list(GIVEN.values())[:7])
    stations = core.Stations.create(LON, LAT, table[:, :3], table[:, 3:6], table[:, 6])
    field = core.VelocityField.fit(stations, ShenFit(weight))
    common = {"INPUT": distinct_layer(16), "TOTAL_WEIGHT": weight, "UNCERTAINTY": False}
    cell = {"METHOD": SHEN, "EXTENT": "24.9,25.1,44.9,45.1", "CELL_SIZE": 0.2, **common}
    found = [
        read_raster(run("velocityfield", **cell)["OUTPUT"])["ve"][0, 0],
        read_raster(run("strainrate", **cell)["OUTPUT"])["exx"][0, 0],
    ]
    assert found == pytest.approx([field.velocities(25, 45)[0], field.strains(25, 45)[0]], rel=1e-5)
    if weight == 9:
        ranking = run("comparemethods", FOLDS=2, **common)["OUTPUT"]
        expected = core.cross_validate(ShenFit(9), field.reduction.horizontal, 2).mean_error
        errors = dict(zip(column(ranking, "method"), column(ranking, "mean_error")))
        assert errors[SHEN] == pytest.approx(expected)
