"""The numbers in the reports, against those worked out from the layers of the same run."""

from types import SimpleNamespace

import numpy as np
import pytest
from helpers import column
from report_tables import figures, headed, rms, run_for_tables
from station_layers import COLLOCATION, distinct_layer, distinct_stations

from geospline.algorithms.velocity.steps import profile_report

PRINTED = 6e-4


def test_the_field_report_sums_up_the_residuals_and_lists_the_outlier(tmp_path):
    lon, lat, given = distinct_stations()
    given["ve"][20] += 30
    results, tables = run_for_tables(
        "velocityfield",
        tmp_path,
        INPUT=distinct_layer(ve=given["ve"]),
        METHOD=COLLOCATION,
        TARGET_CRS="EPSG:4326",
        CELL_SIZE=0.5,
        RESIDUALS="TEMPORARY_OUTPUT",
    )
    layer = results["RESIDUALS"]
    horizontal, vertical = (column(layer, name) == 1 for name in ("outlier_en", "outlier_up"))
    assert horizontal[20]
    (errors,) = headed(tables, "RMS residual")
    axes = (("East", "ve", horizontal), ("North", "vn", horizontal), ("Up", "vu", vertical))
    for label, name, outliers in axes:
        fitted, withheld = (np.abs(column(layer, at + name))[~outliers] for at in ("res_", "loo_"))
        expected = [rms(fitted), rms(withheld), np.median(withheld), withheld.max()]
        assert figures(errors, label) == pytest.approx(expected, abs=PRINTED)

    (summary,) = headed(tables, "Stations used")
    withheld = np.array([column(layer, f"loo_{name}") for name in ("ve", "vn", "vu")])
    lengths = np.hypot(*withheld[:2])
    for label, expected in (
        ("Stations used", len(lon)),
        ("Stations with an up", len(lon)),
        ("Mean horizontal", lengths[~horizontal].mean()),
        ("The same with them", lengths.mean()),
        ("Outliers", np.sum(horizontal | vertical)),
    ):
        assert figures(summary, label) == pytest.approx([expected], abs=PRINTED)

    ((_, worst, *_),) = headed(tables, "Error in sigmas")
    assert worst[0] == "S020"
    expected = [lon[20], lat[20], *withheld[:, 20]]
    assert list(map(float, worst[1:6])) == pytest.approx(expected, abs=PRINTED)


def test_a_profile_is_drawn_with_95_per_cent_intervals():
    figure = pytest.importorskip("matplotlib.figure").Figure()
    curves = {"v_parallel": (3, 0.5), "v_normal": (-7, 2), "e_parallel": (40, 5), "e_shear": (9, 1)}
    field, sites = {"distance": np.array([0.0, 50.0])}, {"distance": np.array([20.0])}
    for name, (value, sigma) in curves.items():
        field.update({name: np.full(2, value), f"sigma_{name}": np.full(2, sigma)})
        sites.update({name: np.array([value + 1.0]), f"sigma_{name}": np.array([3.0 * sigma])})
    profile_report._draw(figure, SimpleNamespace(field=field, stations=sites))
    parallel, normal, strain = (
        np.array([np.unique(one.get_paths()[0].vertices[:, 1]) for one in axes.collections])
        for axes in figure.axes
    )
    assert parallel == pytest.approx(np.array([[2.02, 3.98], [1.06, 6.94]]))
    assert normal == pytest.approx(np.array([[-10.92, -3.08], [-17.76, 5.76]]))
    assert strain == pytest.approx(np.array([[30.2, 49.8], [7.04, 10.96]]))
