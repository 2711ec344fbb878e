import numpy as np
import pytest
from helpers import Log, column, make_layer, run, run_and_load, vertices
from osgeo import osr
from passpoint_cases import ORIGIN, distorted, noisy, places, similar
from qgis.core import QgsExpression, QgsExpressionContext, QgsProcessingException

SOURCE = places(24)
TARGET = noisy(distorted(SOURCE))


def layer(target=TARGET, source=SOURCE, **columns):
    return make_layer(source, "EPSG:25832", target_x=target[:, 0], target_y=target[:, 1], **columns)


def test_residuals_are_target_minus_transformed_source():
    result = run("passpointresiduals", PASSPOINTS=layer())
    design = np.column_stack([np.ones(24), (SOURCE - ORIGIN) @ [1, 1j]])
    target = (TARGET - ORIGIN) @ [1, 1j]
    solution = np.linalg.lstsq(design, target, rcond=None)[0]
    expected, output = target - design @ solution, result["OUTPUT"]
    assert np.allclose(column(output, "dx") + 1j * column(output, "dy"), expected, 0, 1e-8)
    assert np.array_equal(vertices(output), TARGET) and column(output, "misfit").max() < 1e-6
    assert result["RMS"] == pytest.approx(np.sqrt(np.mean(np.abs(expected) ** 2)))
    assert result["SIGMA0"] == pytest.approx(result["RMS"] * np.sqrt(24 / 44))
    assert result["SCALE"] == pytest.approx(abs(solution[1]), abs=1e-10)
    assert result["ROTATION"] == pytest.approx(np.angle(solution[1], deg=True))
    assert result["LOO_RMS"] == pytest.approx(np.sqrt(np.mean(column(output, "loo_error") ** 2)))


@pytest.mark.parametrize("method", range(10))
def test_every_method_runs(method):
    result = run("passpointresiduals", PASSPOINTS=layer(), METHOD=method)
    assert result["CHOSEN_METHOD"] == method or method == 8
    assert (result["LOO_RMS"] < result["RMS"]) == (method != 9)


def test_loads_as_arrows_of_the_stated_scale():
    output = run_and_load("passpointresiduals", PASSPOINTS=layer())["OUTPUT"]
    group = output.renderer().rootRule().children()[0]
    scale = float(group.label().split("drawn ")[1].split()[0])
    feature, context = next(output.getFeatures()), QgsExpressionContext()
    context.setFeature(feature)
    generator = group.children()[0].symbol().symbolLayer(1)
    tail, tip = QgsExpression(generator.geometryExpression()).evaluate(context).asPolyline()
    assert tip.x() - tail.x() == pytest.approx(scale * feature["dx"])
    assert 50 < scale * column(output, "residual").max() < 300
    assert group.children()[0].label().endswith(" m")


def test_the_samples_blunder_is_found_alone(root):
    control = run("importpasspoints", INPUT=root / "resources/samples/passpoints_blunder.csv")
    result = run("passpointresiduals", PASSPOINTS=control["OUTPUT"], ROBUST=True)
    flags = dict(zip(column(result["OUTPUT"], "name"), column(result["OUTPUT"], "flags")))
    assert {name: text for name, text in flags.items() if text} == {"P18": "blunder, rejected"}
    assert result["BLUNDER_COUNT"] == 1 and result["LOO_RMS"] < 0.06


def test_report_holds_the_figures_and_keeps_names_as_text(tmp_path):
    names = ["<script>", "$x^$", *map(str, range(22))]
    heights = {"source_z": np.full(24, 400.0), "target_z": noisy(np.full(24, 400.3))}
    control = layer(point_name=names, **heights)
    result = run("passpointresiduals", PASSPOINTS=control, METHOD=8, REPORT=tmp_path / "r.html")
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "<script>" not in page and "&lt;script&gt;" in page and page.count("<img") == 4
    for text in (f"{result['SCALE']:.12f}", f"{result['RMS']:.3f}", "√(Σ d² / n)", "Triangles"):
        assert text in page
    assert f"{result['HEIGHT_RMS']:.4f}" in page


@pytest.mark.parametrize("count", [1, 2, 3])
def test_report_of_very_few_exact_passpoints(tmp_path, count):
    control = layer(similar(SOURCE[:count]), SOURCE[:count])
    given = {"TRANSFORM": 2 if count == 1 else 0, "REPORT": tmp_path / "r.html"}
    result = run("passpointresiduals", PASSPOINTS=control, **given)
    assert result["RMS"] < 1e-8 and (result["SIGMA0"] is None) == (count < 3)
    assert ">nan<" not in (tmp_path / "r.html").read_text(encoding="utf-8")


def test_reads_text_fields_multipoints_and_gaps():
    east, north = ([f"{value:.9f}".replace(".", ",") for value in axis] for axis in TARGET.T)
    north[1] = None
    points = [None, *(f"MultiPoint (({x!r} {y!r}))" for x, y in SOURCE[1:].tolist())]
    control = make_layer(
        points, None, "MultiPoint", E_neu=east, b=north, Aktiv=["ja"] * 23 + ["nein"]
    )
    result = run("passpointresiduals", log := Log(), PASSPOINTS=control, TARGET_Y_FIELD="b")
    clean = run("passpointresiduals", PASSPOINTS=layer(TARGET[2:23], SOURCE[2:23]))
    assert result["RMS"] == pytest.approx(clean["RMS"]) and result["PASSPOINT_COUNT"] == 21
    assert "skipped (2): 1, 2" in log.text and column(result["OUTPUT"], "flags")[-1] == "disabled"


def test_weights_pull_the_transformation():
    weights = [1e8, None, *[1.0] * 22]
    result = run("passpointresiduals", log := Log(), PASSPOINTS=layer(weight=weights))
    assert column(result["OUTPUT"], "residual")[0] < 1e-6 and "median weight" in log.text


def test_chosen_fields_settle_an_ambiguity():
    control = make_layer(SOURCE, None, x_new=TARGET[:, 0], new_x=SOURCE[:, 0], y_new=TARGET[:, 1])
    with pytest.raises(QgsProcessingException, match="could both be"):
        run("passpointresiduals", PASSPOINTS=control)
    assert run("passpointresiduals", PASSPOINTS=control, TARGET_X_FIELD="x_new")["RMS"] < 0.3


@pytest.mark.parametrize(
    ("control", "settings", "words"),
    [
        (lambda: make_layer(SOURCE, a=range(24)), {}, "TARGET_X_FIELD"),
        (lambda: make_layer([], kind="Polygon"), {}, "polygons"),
        (lambda: make_layer([None], kind="NoGeometry", a=[1]), {}, "Import passpoints"),
        (lambda: layer(TARGET * np.nan), {}, "no passpoint with both"),
        (lambda: layer(TARGET[:1], SOURCE[:1]), {}, "at least 2 passpoints"),
        (lambda: layer(enable=["perhaps"] * 24), {}, "feature 1, field 'enable'"),
        (lambda: layer(target_crs=["EPSG:2056", "EPSG:21781"] * 12), {}, "several CRSs"),
        (layer, {"TARGET_CRS": "EPSG:4326"}, "cannot be longitudes"),
        (layer, {"METHOD": 2, "RADIUS": 0}, "radius"),
    ],
)
def test_bad_input_gets_a_clear_error(control, settings, words):
    with pytest.raises(QgsProcessingException, match=words):
        run("passpointresiduals", PASSPOINTS=control(), **settings)


def test_leave_one_out_errors_are_those_of_a_fit_without_the_passpoint():
    output = run("passpointresiduals", PASSPOINTS=layer(), METHOD=9)["OUTPUT"]
    design = np.column_stack([np.ones(24), (SOURCE - ORIGIN) @ [1, 1j]])
    target = (TARGET - ORIGIN) @ [1, 1j]
    expected = [
        target[row] - design[row] @ np.linalg.pinv(design[others]) @ target[others]
        for row, others in enumerate(~np.eye(24, dtype=bool))
    ]
    assert np.allclose(column(output, "loo_dx") + 1j * column(output, "loo_dy"), expected, 0, 1e-8)
    assert np.allclose(column(output, "misfit"), column(output, "residual"), 0, 1e-8)


@pytest.mark.parametrize("code", [3857, 4258])
def test_lengths_are_on_the_ground_in_any_crs(code):
    systems = [osr.SpatialReference(), osr.SpatialReference()]
    for system, number in zip(systems, (25832, code)):
        system.ImportFromEPSG(number)
        system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    target = np.array(osr.CoordinateTransformation(*systems).TransformPoints(TARGET))[:, :2]
    control = make_layer(SOURCE, None, target_x=target[:, 0], target_y=target[:, 1])
    result = run("passpointresiduals", PASSPOINTS=control, TARGET_CRS=f"EPSG:{code}")
    expected = run("passpointresiduals", PASSPOINTS=layer())
    for name in ("RMS", "SIGMA0", "MAX_RESIDUAL", "LOO_RMS", "EXPECTED_ERROR"):
        assert result[name] == pytest.approx(expected[name], rel=0.01)
    assert column(result["OUTPUT"], "misfit").max() < 1e-6


def test_a_web_map_is_fitted_as_it_was_drawn_and_measured_on_the_ground():
    corners = np.array([[0.0, 0], [1, 0], [1, 1], [0, 1]])
    target = 40_000 * corners + [0, 8_380_000] + [[2, 0], [-2, 0], [2, 0], [-2, 0]]
    control = make_layer(1000 * corners, None, target_x=target[:, 0], target_y=target[:, 1])
    result = run("passpointresiduals", PASSPOINTS=control, TARGET_CRS="EPSG:3857")
    # At 60° north a unit is half a metre.
    assert result["RMS"] == pytest.approx(1, rel=0.005) and result["SCALE"] == pytest.approx(40)


def test_repeating_every_passpoint_changes_no_figure():
    once, twice = (
        run("passpointresiduals", PASSPOINTS=layer(TARGET[rows], SOURCE[rows]), METHOD=8)
        for rows in (np.arange(24), np.arange(48) // 2)
    )
    assert {**once, "OUTPUT": None} == {**twice, "OUTPUT": None}
