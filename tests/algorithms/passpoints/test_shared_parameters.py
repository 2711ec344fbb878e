"""The parameters and figures that every algorithm with passpoints has, against plain numpy."""

import re

import numpy as np
import pytest
from helpers import Log, column, make_layer, run
from passpoint_cases import ORIGIN, distorted, noisy, places

from geospline import core

SOURCE, CHECK = places(16), places(1, seed=5)
TARGET = noisy(distorted(SOURCE))
ALGORITHMS = ["passpointresiduals", "correctvector", "correctlayers"]


def run_fit(algorithm, **parameters):
    """Return the results, and the residual layer."""
    if algorithm == "passpointresiduals":
        result = run(algorithm, **parameters)
        return result, result["OUTPUT"]
    layer = make_layer([f"PointZ ({CHECK[0, 0]} {CHECK[0, 1]} 1)"], None, "PointZ")
    given = {"INPUT": layer} if algorithm == "correctvector" else {"LAYERS": [layer]}
    result = run(algorithm, RESIDUALS="TEMPORARY_OUTPUT", **given, **parameters)
    return result, result["RESIDUALS"]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_chosen_fields_give_the_figures_of_weighted_least_squares(algorithm):
    weights, heights = np.linspace(1, 2, 16), np.linspace(400, 450, 16)
    changes, names = noisy(np.full(16, 0.3), seed=2), [f"S{row}" for row in range(16)]
    target = SOURCE + (SOURCE - ORIGIN) @ [[0.1, 0.3], [-0.3, 0.1]] + 0.01 * np.sin(SOURCE)
    target[1] += 9
    columns = [*target.T, heights + changes, heights, names, weights, [0] + [1] * 15]
    roles = ("TARGET_X", "TARGET_Y", "TARGET_Z", "SOURCE_Z", "NAME", "WEIGHT", "ENABLE")
    result, residuals = run_fit(
        algorithm,
        PASSPOINTS=make_layer(SOURCE, None, **dict(zip("abcdefg", columns))),
        TARGET_CRS="EPSG:25833",
        ROBUST=True,
        **{f"{role}_FIELD": field for role, field in zip(roles, "abcdefg")},
    )
    design = np.column_stack([np.ones(16), (SOURCE - ORIGIN) @ [1, 1j]])
    given, roots = (target - ORIGIN) @ [1, 1j], np.sqrt(weights[2:])
    solution = np.linalg.lstsq(design[2:] * roots[:, None], given[2:] * roots, rcond=None)[0]
    left, dz = given - design @ solution, changes - np.average(changes[1:], weights=weights[1:])
    assert np.allclose(column(residuals, "dx") + 1j * column(residuals, "dy"), left, 0, 1e-8)
    assert np.allclose(column(residuals, "dz"), dz) and column(residuals, "name") == names
    assert residuals.crs().authid() == "EPSG:25833"
    lengths = np.abs(left[2:])
    expected = {
        "PASSPOINT_COUNT": 14,
        "BLUNDER_COUNT": 1,
        "SIGMA0": np.sqrt(weights[2:] @ lengths**2 / 24),
        "RMS": np.sqrt(np.mean(lengths**2)),
        "MAX_RESIDUAL": lengths.max(),
        "HEIGHT_RMS": np.sqrt(np.mean(dz[1:] ** 2)),
        "SCALE": abs(solution[1]),
        "ROTATION": np.angle(solution[1], deg=True),
    }
    assert {name: result[name] for name in expected} == pytest.approx(expected)


def inverse_distance(power):
    weights = np.hypot(*(SOURCE - CHECK).T) ** -power
    return weights @ (TARGET - SOURCE) / weights.sum()


def nearest_blend(count):
    distances = np.hypot(*(SOURCE - CHECK).T)
    weights = np.maximum(1 / distances - 1 / np.sort(distances)[count - 1], 0) ** 2
    return weights @ (TARGET - SOURCE) / weights.sum()


def by_method(method):
    return method.fit(core.Samples(SOURCE, TARGET - SOURCE)).values(CHECK)[0]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize(
    ("settings", "shift"),
    [
        ({"METHOD": 3, "POWER": 3.5}, lambda: inverse_distance(3.5)),
        ({"METHOD": 1, "NODAL_FUNCTION": 0, "NW": 7}, lambda: nearest_blend(7)),
        ({"METHOD": 2, "RADIUS": 2000}, lambda: nearest_blend(16)),
        ({"METHOD": 1, "NQ": 11}, lambda: by_method(core.AlglibShepard(nq=11))),
        ({"METHOD": 5, "LEVELS": 2}, lambda: by_method(core.MultilevelBSpline(2))),
    ],
)
def test_the_settings_reach_the_method(algorithm, settings, shift):
    source, target = np.vstack([SOURCE, CHECK]), np.vstack([TARGET, CHECK])
    columns = {"target_x": target[:, 0], "target_y": target[:, 1], "enable": [1] * 16 + [0]}
    control = make_layer(source, None, **columns)
    result, residuals = run_fit(algorithm, PASSPOINTS=control, TRANSFORM=1, **settings)
    found = [-column(residuals, name)[-1] for name in ("loo_dx", "loo_dy")]
    assert found == pytest.approx(shift(), abs=1e-7)
    assert result["CHOSEN_METHOD"] == settings["METHOD"]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize(("push", "folds"), [(0.3, False), (-0.3, True)])
def test_a_close_pair_conflicts_and_folds_only_if_it_swaps_places(algorithm, push, folds):
    source = np.vstack([SOURCE, SOURCE[3] + [0.05, 0]])
    target = source + np.outer(np.arange(17) == 16, [push, 0])
    control = make_layer(source, None, target_x=target[:, 0], target_y=target[:, 1])
    result, _ = run_fit(algorithm, PASSPOINTS=control, METHOD=7)
    assert result["CONFLICT_COUNT"] == 2 and (result["FOLD_COUNT"] > 0) == folds


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_the_expected_error_comes_first_and_is_that_of_a_mean_of_noise(algorithm):
    source = places(200)
    target = noisy(source, 0.05)
    control = make_layer(source, None, target_x=target[:, 0], target_y=target[:, 1])
    result, _ = run_fit(algorithm, log=(log := Log()), PASSPOINTS=control, TRANSFORM=2, METHOD=9)
    # A layer of one point is judged by the passpoint next to it too.
    assert 0.8 < result["EXPECTED_ERROR"] / (0.05 * np.sqrt(2)) < 1.3
    first = next(text for text in log.infos if re.search(r"\d\.\d", text))
    assert first.startswith(f"Expected error: {result['EXPECTED_ERROR']:.3g} units RMS")


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_sheet_in_plain_degrees_is_recognised_unless_that_is_ruled_out(algorithm):
    corners = [(0, -3000), (4000, -3000), (4000, 0), (0, 0)]
    control = make_layer(corners, None, target_x=[10, 14, 14, 10], target_y=[45, 45, 48, 48])
    given = {"PASSPOINTS": control, "TARGET_CRS": "EPSG:4326", "TRANSFORM": 4}
    assert run_fit(algorithm, **given)[0]["RMS"] < 1e-6
    # A trapezium is off a parallelogram by a quarter of the difference of its parallel sides.
    sides = 4 * 111_450 * np.cos(np.radians([45, 48]))
    result, _ = run_fit(algorithm, DEGREES=1, **given)
    assert result["RMS"] == pytest.approx((sides[0] - sides[1]) / 4, rel=0.01)
