import numpy as np
import pytest

from geospline.core.text.columns import (
    column_key,
    is_reversed,
    sigma_multiple,
    with_stated_sign,
)


@pytest.mark.parametrize(
    ("multiple", "names"),
    [
        (
            1.95996,
            "Se (95%)|se 95 %|se95|ve_ci95|ve_95ci|Se (mm/yr, 95% C.I.)|sigma_ve_95|e_err_95pct",
        ),
        (2, "Se (2σ)|±2σ|se_2sigma|se_2_sigma|Se [2-sigma]|se (2 SD)|se (2s)|Se (two sigma)"),
        (1.64485, "Se (90%)"),
        (3, "Se (3σ)"),
        (1, "se|Se (1σ)|Se (68%)|ve2_sigma|track_2_std|se_itrf95|sigma_1995|se_2012_sd|se (m/s)"),
    ],
)
def test_confidence_in_names(multiple, names):
    found = {name: sigma_multiple(name) for name in names.split("|")}
    assert found == pytest.approx(dict.fromkeys(found, multiple), abs=1e-5)


def test_a_confidence_is_no_part_of_the_key():
    names = ["Se 95%", "se95", "se_2sigma", "ve_ci95", "vel_std_95%", "Lon deg W", "zone std"]
    keys = ["se", "se", "se", "vesigma", "velstd", "lonw", "zonestd"]
    assert list(map(column_key, names)) == keys


@pytest.mark.parametrize(
    ("axis", "opposite", "usual"),
    [
        (
            "lon",
            "Longitude (°W)|Lon(W)|Lon (deg W)|lon_w|LONW|WLon|West longitude|Lon (ºW)|lon (degw)",
            "lon|Lon (°E)|Lon (E/W)|lon_wgs84|Lon (W negative)|Lon (+E, -W)|Lon_new|lon (- = W)",
        ),
        (
            "lat",
            "Latitude (°S)|Lat S|LatS|latitude_degrees_south|Lat (positive south)",
            "lats|Lat (N/S)|Lat (WGS 84)|Lat (south is negative)|Lat (degrees)",
        ),
        ("east", "v_west|Vwest|Ve (positive west)|Ve (+W)", "ve|v_east_west|Ve (W-E)|v_ew"),
        ("north", "v_south|Vn (N negative)", "vn (m/s)|vn_s|north-south rate"),
        ("up", "v_down|v_up (positive down)", "vu|up-down|Vu (negative = subsidence)"),
    ],
)
def test_directions_in_names(axis, opposite, usual):
    names = f"{opposite}|{usual}".split("|")
    assert [name for name in names if is_reversed(name, axis)] == opposite.split("|")


@pytest.mark.parametrize(("given", "meant"), [([70, -1], [-70, 1]), ([-70, -71], [-70, -71])])
def test_a_longitude_west_is_negated_only_once(notes, given, meant):
    assert (
        with_stated_sign(np.array(given), "Lon (°W)", "lon", "", notes.progress).tolist() == meant
    )
    assert "sign" in notes.warnings
