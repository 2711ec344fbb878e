"""What the project shows after a run: names, the order of layers, and a second run's results."""

import numpy as np
import pytest
from checkout import ROOT
from helpers import Log, column, make_layer, make_raster, run, run_and_load, vertices
from osgeo import gdal
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsMeshLayer,
    QgsPointXY,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingModelAlgorithm,
    QgsProcessingOutputLayerDefinition,
    QgsProject,
)
from qgis.PyQt.QtCore import QEventLoop, QTimer

pytestmark = pytest.mark.usefixtures("any_platform")


def strain(start=run_and_load, **parameters):
    """ve falls by 100 nanostrain/yr along the equator."""
    lon, lat = (axis.ravel() for axis in np.meshgrid(np.linspace(10, 11, 5), np.linspace(0, 1, 4)))
    stations = make_layer(zip(lon, lat), ve=-11.132 * (lon - 10), vn=0 * lat)
    settings = {"INPUT": stations, "METHOD": 3, "UNCERTAINTY": False, "CELL_SIZE": 0.1}
    return start("strainrate", **settings, **parameters)


def dilatation(layer):
    band = next(n for n in range(1, 20) if layer.bandName(n).endswith("dilatation"))
    return layer.dataProvider().sample(QgsPointXY(10.55, 0.45), band)[0]


def in_background(algorithm, **parameters):
    """Run as a dialog does, on another thread."""
    context, log, loop = QgsProcessingContext(), Log(), QEventLoop()
    context.setProject(QgsProject.instance())
    definition = QgsApplication.processingRegistry().algorithmById(f"geospline:{algorithm}")
    task = QgsProcessingAlgRunnerTask(definition, parameters, context, log)
    task.executed.connect(lambda succeeded, _: loop.exit(0 if succeeded else 1))
    QTimer.singleShot(0, lambda: QgsApplication.taskManager().addTask(task))
    assert loop.exec() == 0


def names():
    return [node.name() for node in QgsProject.instance().layerTreeRoot().findLayers()]


@pytest.mark.parametrize("again", [run_and_load, run, in_background])
def test_a_loaded_raster_has_the_values_and_the_legend_of_the_second_run(tmp_path, again):
    path = str(tmp_path / "strain.tif")
    layer = strain(OUTPUT=path, UNITS=2)["OUTPUT"]
    layer.setName("Mine")
    assert dilatation(layer) == pytest.approx(-1000, rel=0.01)
    first = layer.renderer().classificationMax()
    strain(again, OUTPUT=path, UNITS=0)
    assert dilatation(layer) == pytest.approx(-100, rel=0.01)
    assert layer.renderer().classificationMax() < first / 5
    assert names() == ["Mine"]


@pytest.mark.parametrize("name", ["new.gpkg", "new.shp", "work.gpkg|layername=new"])
def test_a_loaded_layer_has_the_crs_and_the_fields_of_the_second_run(tmp_path, name):
    old = np.array([(3_501_000, 5_401_000), (3_502_000, 5_402_000)])
    new = old - (3_000_070, 1720)
    passpoints = make_layer(old, "EPSG:31467", target_x=new[:, 0], target_y=new[:, 1])
    common = {"INPUT": make_layer(old[:1], "EPSG:31467", n=[1]), "PASSPOINTS": passpoints}
    layer = run_and_load("correctvector", OUTPUT=tmp_path / name, **common)["OUTPUT"]
    layer.setFieldAlias(layer.fields().indexOf("n"), "Number")
    assert (layer.crs().authid(), len(vertices(layer))) == ("EPSG:31467", 1)
    common.update(TARGET_CRS="EPSG:25832", ADD_SHIFTS=True)
    run_and_load("correctvector", OUTPUT=tmp_path / name, **common)
    assert layer.crs().authid() == "EPSG:25832"
    assert column(layer, "dy") == pytest.approx([-1720])
    assert layer.fields().field("n").alias() == "Number"


def test_a_loaded_mesh_has_the_triangles_of_the_second_run(tmp_path):
    heights = 50 * np.sin(np.indices((33, 33)) / 5).sum(axis=0)
    dem = make_raster(tmp_path / "dem.tif", heights, (500_000, 10, 0, 5_500_000, 0, -10))
    counts = []
    for tolerance in (20, 2):
        run_and_load("thindem", INPUT=dem, TOLERANCE=tolerance, MESH=tmp_path / "mesh.ply")
        (layer,) = QgsProject.instance().mapLayers().values()
        layer.updateTriangularMesh()
        counts.append(layer.meshFaceCount())
        assert layer.datasetGroupCount() > 0
        assert layer.crs().authid() == "EPSG:32632"
    fresh = QgsMeshLayer(layer.source(), "", "mdal")
    assert counts[0] < counts[1] == fresh.dataProvider().faceCount()


def test_a_layer_whose_file_was_deleted_shows_the_new_one(tmp_path):
    layer = strain(OUTPUT=tmp_path / "strain.tif", UNITS=2)["OUTPUT"]
    assert dilatation(layer) == pytest.approx(-1000, rel=0.01)
    gdal.Unlink(str(tmp_path / "strain.tif"))
    strain(OUTPUT=tmp_path / "strain.tif")
    assert dilatation(layer) == pytest.approx(-100, rel=0.01)


def test_a_failed_second_run_leaves_the_layer_as_it_was(tmp_path):
    layer = strain(OUTPUT=tmp_path / "strain.tif")["OUTPUT"]
    layer.setCrs(QgsCoordinateReferenceSystem("EPSG:4258"))
    layer.renderer().setOpacity(0.5)
    with pytest.raises(QgsProcessingException, match="Cancelled"):
        strain(OUTPUT=tmp_path / "strain.tif", UNITS=2, log=Log(cancel_at=0))
    assert dilatation(layer) == pytest.approx(-100, rel=0.01)
    assert (layer.crs().authid(), layer.renderer().opacity()) == ("EPSG:4258", 0.5)
    assert layer.renderer().type() == "singlebandpseudocolor"


@pytest.mark.parametrize(("raster", "lines", "points"), ["abc", "cba", "bca", "bac"])
def test_points_lie_above_lines_and_lines_above_rasters(tmp_path, raster, lines, points):
    paths = {"CROSSES": tmp_path / f"{lines}.gpkg", "RESIDUALS": tmp_path / f"{points}.gpkg"}
    layers = strain(OUTPUT=tmp_path / f"{raster}.tif", **paths)
    assert names() == [layers[name].name() for name in ("RESIDUALS", "CROSSES", "OUTPUT")]


def test_a_temporary_result_has_our_title_and_style_unless_the_user_named_it():
    layers = strain(CROSSES="TEMPORARY_OUTPUT")
    assert layers["OUTPUT"].renderer().type() == "singlebandpseudocolor"
    assert names()[0] == "Principal strain rates"
    assert names()[1].startswith("Strain rate")
    named = QgsProcessingOutputLayerDefinition("TEMPORARY_OUTPUT")
    named.destinationName = "My strain"
    layers = strain(OUTPUT=named, CROSSES="memory:My crosses")
    assert (layers["OUTPUT"].name(), layers["CROSSES"].name()) == ("My strain", "My crosses")


def test_the_names_of_a_models_outputs_stay():
    model, samples = QgsProcessingModelAlgorithm(), ROOT / "resources" / "samples"
    assert model.fromFile(str(ROOT / "resources" / "models" / "cadastre.model3"))
    outputs = {one.name(): "TEMPORARY_OUTPUT" for one in model.destinationParameterDefinitions()}
    inputs = {"passpoints": samples / "passpoints.csv", "parcels": samples / "parcels.gpkg"}
    run_and_load(model, **inputs, **outputs)
    assert sorted(names()) == ["corrected", "residuals"]
