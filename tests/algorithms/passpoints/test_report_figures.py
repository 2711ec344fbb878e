"""The numbers in the report, against a Helmert transformation that is fitted here."""

import numpy as np
import pytest
from helpers import column, make_layer, run
from passpoint_cases import distorted, noisy, places, similar
from report_tables import figures, headed, rms, run_for_tables

from geospline.algorithms.passpoints.steps import plots

PRINTED = 6e-4


def report(folder, source, target, **options):
    names = [f"P{row}" for row in range(len(source))]
    x, y = target.T
    layer = make_layer(source, "EPSG:25832", target_x=x, target_y=y, point_name=names)
    return run_for_tables("passpointresiduals", folder, PASSPOINTS=layer, **options)


def test_accuracy_parameters_and_rows_are_those_of_least_squares(tmp_path):
    source = places(24)
    target = noisy(distorted(source))
    results, tables = report(tmp_path, source, target)
    before, after = ((points - points.mean(axis=0)) @ [1, 1j] for points in (source, target))
    factor = np.vdot(before, after) / np.vdot(before, before)
    residuals = after - factor * before
    lengths, withheld = np.abs(residuals), column(results["OUTPUT"], "loo_error")

    (accuracy,) = headed(tables, "Lengths in")
    for label, sizes in (("Residuals after", lengths), ("Leave-one-out", withheld)):
        expected = [24, rms(sizes), sizes.mean(), np.percentile(sizes, 95), sizes.max()]
        assert figures(accuracy, label) == pytest.approx(expected, abs=PRINTED)

    (parameters,) = headed(tables, "Parameter")
    sigma0 = np.sqrt(np.sum(lengths**2) / 44)
    scale, sigma = abs(factor), sigma0 / np.linalg.norm(before)
    turn = np.array([np.angle(factor), sigma / scale])
    for label, expected, within in (
        ("m: scale", [scale, sigma], 1e-10),
        ("m − 1 in ppm", [1e6 * (scale - 1), 1e6 * sigma], 0.006),
        ("θ: rotation", turn * 180 / np.pi, 1e-8),
        ("θ in gon", turn * 200 / np.pi, 1e-6),
        ("σ₀", [sigma0], PRINTED),
        ("Passpoints in the fit", [24], 0),
        ("Redundancy", [44], 0),
    ):
        assert figures(parameters, label) == pytest.approx(expected, abs=within)

    header, *rows = headed(tables, "LOO")[-1]
    assert header[1:9] == ["x", "y", "X", "Y", "dx", "dy", "d", "LOO"]
    expected = np.column_stack([source, target, residuals.real, residuals.imag, lengths, withheld])
    assert np.array([row[1:9] for row in rows], float) == pytest.approx(expected, abs=PRINTED)


def test_long_tables_are_cut_to_the_worst_passpoints(tmp_path):
    source = places(2100)
    target = noisy(similar(source))
    angles = np.arange(120)
    target[:120] += np.column_stack([np.cos(angles), np.sin(angles)])
    results, tables = report(tmp_path, source, target, METHOD=9)
    assert results["BLUNDER_COUNT"] > 105
    blunders, listed = ([int(row[0][1:]) for row in table[1:]] for table in headed(tables, "LOO"))
    assert len(blunders) == 105 and max(blunders) < 120
    assert listed == sorted(np.argsort(column(results["OUTPUT"], "loo_error"))[-2000:])


def test_names_on_the_maps_do_not_overlap_and_a_blunder_keeps_its_own(tmp_path, monkeypatch):
    drawn, drop = [], plots._drop_overlaps

    def watched(figure):
        drop(figure)
        drawn.extend({t.get_text(): t.get_window_extent() for t in a.texts} for a in figure.axes)

    monkeypatch.setattr(plots, "_drop_overlaps", watched)
    random = np.random.default_rng(0)
    source = np.vstack([random.uniform(0, 1000, (10, 2)), random.uniform(490, 510, (20, 2))])
    target = source + random.normal(0, 0.01, source.shape) + 2 * (np.arange(30) == 29)[:, None]
    columns = {"label": [f"P{n}" for n in range(30)], "target_x": target[:, 0]}
    passpoints = make_layer(source, None, **columns, target_y=target[:, 1])
    run("passpointresiduals", PASSPOINTS=passpoints, REPORT=tmp_path / "report.html")
    assert len(drawn) == 2
    for boxes in drawn:
        assert "P29" in boxes and 8 < len(boxes) < 20
        assert all(box.count_overlaps(list(boxes.values())) == 1 for box in boxes.values())
