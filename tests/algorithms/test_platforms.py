"""Every job under the rules of Windows and with the GDAL of the macOS installers."""

import ast
import builtins
import errno
import os
import stat

import numpy as np
import platforms
import pytest
from checkout import ROOT, shipped_files
from helpers import Log, make_layer, make_raster, run, run_and_load
from osgeo import gdal
from qgis.core import QgsProcessingException, QgsProject, QgsRasterLayer

from geospline.algorithms.framework import parameters as p

SAMPLES = ROOT / "resources" / "samples"
PLACE = (500_000, 10, 0, 5_500_000, 0, -10)
SOURCES = {
    path.relative_to(ROOT).as_posix(): ast.parse(path.read_text("utf-8"))
    for path in shipped_files()
    if path.suffix == ".py" and "core" not in path.relative_to(ROOT).parts
}


@pytest.fixture
def folder(tmp_path):
    """A long path with letters outside any one code page, and signs that URIs and SQL escape."""
    path = tmp_path / "Größe 測量 d'Łódź #1 100%" / ("long " * 16 + "name")
    path.mkdir(parents=True)
    return path


def jobs(folder):
    """Return each algorithm's inputs, and the extensions of its outputs."""
    random = np.random.default_rng(0)
    lon, lat = random.uniform(10, 11, 20), random.uniform(50, 51, 20)
    stations = make_layer(zip(lon, lat), ve=np.sin(lon), vn=lon * lat / 99, vu=lat - lon)
    field = {"INPUT": stations, "METHOD": 3, "UNCERTAINTY": False, "CELL_SIZE": 0.1}
    old = np.array([(500_000, 5_500_000), (500_640, 5_499_900), (500_100, 5_499_360)], float)
    fit = {"PASSPOINTS": make_layer(old, "EPSG:32632", target_x=old[:, 0] + 30, target_y=old[:, 1])}
    waves = np.sin(np.indices((64, 66)) / np.array([3, 4])[:, None, None]).prod(axis=0)
    dem = make_raster(folder / "höhe.tif", 50 * waves[:, 2:], PLACE)
    later = make_raster(folder / "später.tif", 50 * waves[:, 1:-1], PLACE)
    # A scan that uses all 256 values needs a mask.
    scan = make_raster(folder / "scan.tif", np.arange(4096).reshape(64, 64).astype("u1"), PLACE)
    track = make_raster(
        folder / "vel.tif", waves[:20, :20], (10, 0.01, 0, 50, 0, -0.01), "EPSG:4326"
    )
    look = {"HEADING": "-10", "INCIDENCE": "38", "MOTION": 1, "UNCERTAINTY": False}
    patches = run("thindem", INPUT=dem, TOLERANCE=5, OUTPUT=folder / "in.patches")["OUTPUT"]
    return {
        "velocityfield": (field, {"OUTPUT": "tif", "ARROWS": "gpkg", "RESIDUALS": "shp"}),
        "strainrate": (field, {"OUTPUT": "tif", "CROSSES": "geojson"}),
        "interpolatesurface": (
            {"INPUT": stations, "FIELD": "vu", "CELL_SIZE": 0.1},
            {"OUTPUT": "tif"},
        ),
        "lineofsightfield": ({"TRACKS": [track], **look}, {"OUTPUT": "tif"}),
        "importvelocities": ({"INPUT": SAMPLES / "stations.vel"}, {"OUTPUT": "gpkg"}),
        "importpasspoints": ({"INPUT": SAMPLES / "passpoints.csv"}, {"OUTPUT": "csv"}),
        "correctvector": ({"INPUT": fit["PASSPOINTS"], **fit}, {"OUTPUT": "gpkg|layername=new"}),
        "correctlayers": ({"LAYERS": [fit["PASSPOINTS"]], **fit}, {"OUTPUT": "gpkg"}),
        "correctraster": ({"INPUT": scan, **fit}, {"OUTPUT": "tif"}),
        "correctiongrid": ({"CELL_SIZE": 100, **fit}, {"OUTPUT": "tif"}),
        "thindem": (
            {"INPUT": dem, "TOLERANCE": 5},
            {"OUTPUT": "patches", "MESH": "ply", "PATCHES": "gpkg"},
        ),
        "restoredem": ({"INPUT": patches}, {"OUTPUT": "tif"}),
        "patchestosurface": ({"INPUT": patches}, {"OUTPUT": "igs"}),
        "opticalflow": (
            {"BEFORE": dem, "AFTER": later},
            {"OUTPUT": "tif", "SPEED": "tif", "COLOR_WHEEL": "tif", "ARROWS": "gpkg"},
        ),
    }


def test_every_job_runs_twice_onto_its_loaded_outputs(windows, gdal_3_3, folder):
    for name, (inputs, extensions) in jobs(folder).items():
        outputs = {key: folder / f"{name} {key} ä.{end}" for key, end in extensions.items()}
        rasters = [key for key, end in extensions.items() if end == "tif"]
        layers = run_and_load(name, **inputs, **outputs)
        assert set(layers) == {
            key for key, end in extensions.items() if end not in ("patches", "igs")
        }, name
        options = {"CREATION_OPTIONS": "COMPRESS=LZW"} if rasters else {}
        run(name, **inputs, **outputs, **options)
        assert all(layer.isValid() for layer in layers.values()), name
        for key in rasters:
            assert gdal.Info(str(outputs[key])).count("COMPRESSION=LZW") == 1, (name, key)
            if key != "COLOR_WHEEL" and name != "correctraster":
                for layer in (layers[key], QgsRasterLayer(str(outputs[key]))):
                    assert layer.renderer().type() == "singlebandpseudocolor", (name, key)
        assert list(folder.glob(".*")) == [], name
        QgsProject.instance().clear()


@pytest.fixture
def write(probe):
    """Run an algorithm that notes that it has begun, and writes a file."""

    def write(path, begun):
        def work(job):
            begun.append(True)
            job.outputs.path("OUTPUT").write_text("new")

        return run(probe(lambda: [p.file_output("OUTPUT", "-", "-", "(*.txt)")], work), OUTPUT=path)

    return write


def test_a_file_that_another_program_has_open_is_refused_before_the_work(windows, write, tmp_path):
    path, begun = tmp_path / "a.txt", []
    path.write_text("old")
    with path.open(), pytest.raises(QgsProcessingException, match="open in another program"):
        write(path, begun)
    assert (begun, os.listdir(tmp_path), path.read_text()) == ([], ["a.txt"], "old")


def test_a_folder_that_denies_access_is_refused_at_once(write, tmp_path, monkeypatch):
    def denied(*_, **__):
        tries.append(True)
        raise PermissionError(errno.EACCES, "Access is denied")

    tries, begun = [], []
    monkeypatch.setattr(os, "mkdir", denied)
    with pytest.raises(QgsProcessingException, match=r"Access is denied.*that you may write to"):
        write(tmp_path / "a.txt", begun)
    assert (len(tries), begun) == (1, [])


def test_a_name_that_is_too_long_is_refused_before_the_work(write, tmp_path):
    begun = []
    with pytest.raises(QgsProcessingException, match="too long"):
        write(tmp_path / ("a" * 250 + ".txt"), begun)
    assert (begun, os.listdir(tmp_path)) == ([], [])


def test_results_are_staged_in_a_folder_with_the_usual_permissions(probe, tmp_path):
    (tmp_path / "usual").mkdir()
    algorithm = probe(
        lambda: [p.file_output("OUTPUT", "-", "-", "(*.txt)")],
        lambda job: {"MODE": stat.S_IMODE(job.outputs.path("OUTPUT").parent.stat().st_mode)},
    )
    mode = run(algorithm, OUTPUT=tmp_path / "a.txt")["MODE"]
    assert mode == stat.S_IMODE((tmp_path / "usual").stat().st_mode)


def test_outputs_that_differ_only_in_letter_case_are_refused(tmp_path):
    inputs = {"INPUT": SAMPLES / "stations.gpkg", "ARROWS": tmp_path / "Ä.gpkg"}
    with pytest.raises(QgsProcessingException, match="used for another output"):
        run("velocityfield", RESIDUALS=tmp_path / "a\u0308.GPKG", **inputs)


def test_a_folder_output_is_created_and_returned(probe, tmp_path):
    algorithm = probe(
        lambda: [p.folder_output("OUTPUT", "-", "-")],
        lambda job: (job.outputs.folder("OUTPUT") / "a").touch(),
    )
    assert run(algorithm, OUTPUT=tmp_path / "new.v1")["OUTPUT"] == str(tmp_path / "new.v1")
    assert os.listdir(run(algorithm)["OUTPUT"]) == os.listdir(tmp_path / "new.v1") == ["a"]


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        (ImportError("dlopen(_fblas.so): symbol not found"), "scipy, which .* symbol not found"),
        (ValueError("numpy.dtype size changed"), "scipy, which .* size changed"),
        (ModuleNotFoundError("No module named 'scipy'", name="scipy"), "python3-scipy"),
    ],
)
def test_a_scipy_that_does_not_load_is_explained(probe, fault, message):
    scope = {"__name__": "scipy.linalg", "fault": fault, "__builtins__": builtins}
    with pytest.raises(QgsProcessingException, match=message) as caught:
        run(probe(list, lambda job: exec("raise fault", scope)))
    assert "Traceback" not in str(caught.value)


def test_a_fault_of_our_own_is_not_blamed_on_scipy(probe):
    with pytest.raises(QgsProcessingException, match="invalid literal") as caught:
        run(probe(list, lambda job: int("scipy")))
    assert "GeoSpline needs" not in str(caught.value)


def test_without_epochs_in_gdal_their_loss_is_named(gdal_3_3):
    stations, log = make_layer([(10, 50), (11, 51), (12, 49), (9, 48)], z=[1.0, 2, 4, 3]), Log()
    crs = stations.crs()
    crs.setCoordinateEpoch(2015.5)
    stations.setCrs(crs)
    run("interpolatesurface", log, INPUT=stations, FIELD="z", CELL_SIZE=1)
    assert "does not store the coordinate epoch" in log.text


def test_the_imposed_rules_bite(windows, gdal_3_3, tmp_path):
    scope = {"__name__": "geospline.trial", "gdal": gdal, "path": tmp_path}
    assert eval("str(path)", scope) != str(tmp_path)
    assert not eval("hasattr(gdal, 'GetThreadLocalConfigOption')", scope)
    with (tmp_path / "a").open("w"), pytest.raises(PermissionError):
        (tmp_path / "a").unlink()


def unguarded(tree):
    """Return the attributes that a file uses without asking `hasattr` or `getattr` for them."""
    nodes = list(ast.walk(tree))
    asked = {node.value for node in nodes if isinstance(node, ast.Constant)}
    return [node for node in nodes if isinstance(node, ast.Attribute) and node.attr not in asked]


def test_no_file_calls_what_gdal_3_3_lacks():
    newer = {name for names in platforms.NEWER_THAN_GDAL_3_3.values() for name in names.split()}
    used = [(file, node.attr) for file, tree in SOURCES.items() for node in unguarded(tree)]
    assert [(file, name) for file, name in used if name in newer] == []


def test_every_name_from_qgis_and_gdal_exists_also_where_no_test_goes():
    missing = []
    for file, tree in SOURCES.items():
        scope = {}
        for node in ast.walk(tree):
            if isinstance(node, ast.ImportFrom) and (node.module or "").startswith(
                ("qgis", "osgeo")
            ):
                exec(ast.unparse(node), scope)
        for node in unguarded(tree):
            root, *names = ast.unparse(node).split(".")
            if root in scope and all(map(str.isidentifier, names)):
                try:
                    eval(ast.unparse(node), scope)
                except AttributeError:
                    missing.append((file, ast.unparse(node)))
    assert missing == []
