"""What test_desktop.py does within QGIS Desktop. Each `check_` function is one test."""

import faulthandler
import json
import sys
import traceback
from pathlib import Path

import numpy as np
import processing
import qgis.utils
from desktop_user import layer, wait
from helpers import Log, column, make_layer, run, run_and_load, vertices
from processing.gui.AlgorithmExecutor import execute_in_place_run
from processing.tools.dataobjects import createContext
from qgis.core import (
    QgsApplication,
    QgsGeometry,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayerUtils,
)
from qgis.gui import QgsProcessingAlgorithmDialogBase
from qgis.PyQt.QtCore import QObject, QUrl, pyqtSlot
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtWidgets import QAction, QDialogButtonBox
from qgis.utils import iface

PLUGIN = Path(sys.modules["geospline"].__file__).parent
SAMPLES = PLUGIN / "resources" / "samples"
PROJECT, REGISTRY = QgsProject.instance(), QgsApplication.processingRegistry()
UTM, CORNER = "EPSG:25832", np.array([500_000.0, 5_600_000.0])
STONES = CORNER + np.array([(0, 0), (100, 0), (100, 80), (0, 80)])


class Browser(QObject):
    def __init__(self):
        super().__init__()
        self.opened = []
        QDesktopServices.setUrlHandler("file", self.open)

    @pyqtSlot(QUrl)
    def open(self, url):
        self.opened.append(Path(url.toLocalFile()))


def entries():
    menus = [a.menu() for a in iface.pluginMenu().actions() if "GeoSpline" in a.text()]
    return [action.text() for menu in menus for action in menu.actions()]


def messages():
    return " ".join(item.text() for item in iface.messageBar().items())


def dropped(user, path):
    before = set(PROJECT.mapLayers())
    user.drop(str(path))
    for _ in range(200):
        wait(0.1)
        if set(PROJECT.mapLayers()) - before or messages():
            break
    return [one for id, one in PROJECT.mapLayers().items() if id not in before]


def shown_range(raster):
    renderer = raster.renderer()
    items = renderer.shader().rasterShaderFunction().colorRampItemList()
    return raster.bandName(renderer.band()).split(": ")[-1], items[0].value, items[-1].value


def strain_of_a_squeeze(**outputs):
    """The dilatation is -100 nanostrain/yr everywhere."""
    points = np.random.default_rng(0).uniform((10, 0), (11, 1), (30, 2))
    stations = make_layer(points, ve=-11.132 * (points[:, 0] - 10), vn=np.zeros(30))
    return run_and_load("strainrate", INPUT=stations, METHOD=3, CELL_SIZE=0.05, **outputs)["OUTPUT"]


def in_place(parcels, log=None, **parameters):
    algorithm = REGISTRY.createAlgorithmById("geospline:correctvector", {"IN_PLACE": True})
    iface.setActiveLayer(parcels)
    values = {"INPUT": parcels, "OUTPUT": "memory:", **parameters}
    return execute_in_place_run(algorithm, values, feedback=log or Log())[0]


def two_parcels():
    (x, y), ring = CORNER, [(0, 0), (30, 0), (30, 20), (0, 20), (0, 0)]
    shapes = [", ".join(f"{x + u + at} {y + v}" for u, v in ring) for at in (10, 40)]
    wkt = [f"Polygon (({shape}))" for shape in shapes]
    return PROJECT.addMapLayer(make_layer(wkt, UTM, "Polygon", number=[7, 9], angle=[0.0, 10.0]))


def check_each_sample_opens_a_dialog_that_is_ready_to_run(user, folder):
    samples = [text.removeprefix("Sample: ") for text in entries() if text.startswith("Sample")]
    assert len(samples) == 6
    for sample in samples:
        user.sample(sample)
        values = user.dialog.createProcessingParameters()
        context = createContext()
        assert user.dialog.algorithm().checkParameterValues(values, context)[0], sample
        assert {one.id() for one in PROJECT.mapLayers().values()} <= set(map(str, values.values()))
        assert not PROJECT.crs().isGeographic() or "surface" in sample
        user.dialog.close()


def check_a_sample_gives_a_map(user, folder):
    user.sample("fit a cadastre to passpoints")
    assert user.run()["EXPECTED_ERROR"] < 0.1
    result = layer("parcels (corrected)")
    assert result.featureCount() == layer("parcels").featureCount()
    assert iface.mapCanvas().extent().contains(result.extent())


def check_help_and_the_menu_open_the_installed_manual(user, folder):
    browser = Browser()
    for algorithm in REGISTRY.providerById("geospline").algorithms():
        user.tool(algorithm.displayName())
        user.dialog.buttonBox().button(QDialogButtonBox.StandardButton.Help).click()
        user.dialog.close()
        page = browser.opened.pop()
        assert page == PLUGIN / "manual" / "algorithms" / f"{algorithm.name()}.html"
        assert algorithm.id() in page.read_text("utf-8")
    user.menu("Manual")
    assert "Which tool for my data" in browser.opened.pop().read_text("utf-8")
    user.menu("Show the sample files")
    assert (browser.opened.pop() / "stations.vel").is_file()
    QDesktopServices.unsetUrlHandler("file")


def check_the_example_models_run_from_the_toolbox(user, folder):
    models = REGISTRY.providerById("geospline_examples").algorithms()
    assert len(models) == 3
    model = next(one for one in models if one.parameterDefinition("parcels"))
    outputs = {one.name(): "TEMPORARY_OUTPUT" for one in model.destinationParameterDefinitions()}
    inputs = {"passpoints": SAMPLES / "passpoints.csv", "parcels": SAMPLES / "parcels.gpkg"}
    results = processing.run(model.id(), {**outputs, **{k: str(v) for k, v in inputs.items()}})
    assert sorted(results[name].featureCount() for name in outputs) == [55, 384]


def check_drawn_links_are_passpoints(user, folder):
    PROJECT.setCrs(two_parcels().crs())
    user.menu("New passpoint layer")
    links = iface.activeLayer()
    assert links.isEditable() and iface.actionAddFeature().isChecked()
    for x, y in STONES:
        line = QgsGeometry.fromWkt(f"LineString ({x} {y}, {x + 3} {y - 2})")
        context = links.createExpressionContext()
        links.addFeature(QgsVectorLayerUtils.createFeature(links, line, {}, context))
    assert sorted(names := column(links, "name")) == ["1", "2", "3", "4"], names
    parcels = layer("layer")
    moved = run("correctvector", INPUT=parcels, PASSPOINTS=links)["OUTPUT"]
    assert np.allclose(vertices(moved) - vertices(parcels), (3, -2), 0, 1e-6)


def check_dropped_files_open(user, folder):
    run("thindem", INPUT=SAMPLES / "dem.tif", TOLERANCE=40, OUTPUT=folder / "Höhe.patches")
    (dem,) = dropped(user, folder / "Höhe.patches")
    assert dem.name() == "Höhe"
    assert dem.extent() == QgsRasterLayer(str(SAMPLES / "dem.tif")).extent()
    (stations,) = dropped(user, SAMPLES / "stations.vel")
    assert len(column(stations, "ve")) == 260
    (folder / "GPS.CSV").write_text("Lon;Lat;Ve;Vn\n10,5;50;1,5;2\n11;51;3;4\n12;50;5;6\n")
    (stations,) = dropped(user, folder / "GPS.CSV")
    assert column(stations, "ve").tolist() == [1.5, 3, 5]
    rows = "".join(f"{x},{y},{x - CORNER[0]},{y - CORNER[1] - 80},1\n" for x, y in STONES)
    (folder / "scan.points").write_text("mapX,mapY,pixelX,pixelY,enable\n" + rows)
    (passpoints,) = dropped(user, folder / "scan.points")
    assert column(passpoints, "target_x").tolist() == STONES[:, 0].tolist()


def check_other_files_are_left_to_qgis_and_broken_ones_explained(user, folder):
    (folder / "towns.csv").write_text("name,lon,lat,east,north\nA,10,50,571000,5539000\n")
    (table,) = dropped(user, folder / "towns.csv")
    assert table.fields().names() == ["name", "lon", "lat", "east", "north"]
    iface.messageBar().clearWidgets()
    (folder / "broken.patches").write_text("no patches")
    assert dropped(user, folder / "broken.patches") == []
    assert "Restore DEM from patches" in messages()


def check_each_quantity_has_its_style(user, folder):
    strain = strain_of_a_squeeze()
    assert shown_range(strain)[0] == "second_invariant"
    assert len(strain.styleManager().styles()) == strain.bandCount()
    assert strain.styleManager().setCurrentStyle("Dilatation")
    wait()
    band, low, high = shown_range(strain)
    assert band == "dilatation" and -120 < low == -high <= -100
    assert "nanostrain/yr" in strain.renderer().legendSymbologyItems()[-1][0]
    strain.styleManager().setCurrentStyle("Azimuth of e1")
    assert shown_range(strain) == ("azimuth", 0, 180)


def check_the_ramp_follows_the_band_of_a_reopened_file(user, folder):
    strain_of_a_squeeze(OUTPUT=folder / "strain.tif")
    PROJECT.clear()
    strain = iface.addRasterLayer(str(folder / "strain.tif"))
    wait()
    before, renderer = shown_range(strain), strain.renderer().clone()
    renderer.setBand(7)
    strain.setRenderer(renderer)
    wait()
    band, low, high = shown_range(strain)
    assert band == "dilatation" and low == -high <= -100
    assert strain.styleManager().currentStyle() == "Dilatation"
    strain.styleManager().setCurrentStyle("Second invariant")
    assert shown_range(strain) == before


def check_editing_in_place_is_one_step_of_undo(user, folder):
    parcels, turned = two_parcels(), CORNER + (STONES - CORNER) @ [[0, 1], [-1, 0]]
    before, ids = vertices(parcels), sorted(parcels.allFeatureIds())
    passpoints = make_layer(STONES, UTM, target_x=turned[:, 0], target_y=turned[:, 1])
    log, report = Log(), str(folder / "fit.html")
    assert in_place(parcels, log, PASSPOINTS=passpoints, ANGLE_FIELDS=["angle"], REPORT=report)
    assert report in log.text
    assert np.allclose(vertices(parcels), CORNER + (before - CORNER) @ [[0, 1], [-1, 0]], 0, 1e-6)
    assert sorted(parcels.allFeatureIds()) == ids
    assert column(parcels, "number").tolist() == [7, 9]
    assert np.allclose((column(parcels, "angle") - [0, 10]) % 180, 90, 0, 0.01)
    assert parcels.isModified()
    parcels.undoStack().undo()
    assert np.array_equal(vertices(parcels), before)
    assert column(parcels, "angle").tolist() == [0, 10]


def check_a_failed_edit_in_place_keeps_earlier_edits(user, folder):
    parcels = two_parcels()
    before = vertices(parcels)
    parcels.startEditing()
    parcels.changeAttributeValue(1, 0, 70)
    passpoints = make_layer(STONES, UTM, target_x=STONES[:, 0] + 5, target_y=STONES[:, 1])
    in_place(parcels, PASSPOINTS=passpoints, TARGET_CRS="EPSG:25833")
    assert column(parcels, "number").tolist() == [70, 9]
    assert np.array_equal(vertices(parcels), before)


def check_unloading_leaves_nothing(user, folder):
    user.sample("a DEM to a mesh")
    offered = entries()
    assert qgis.utils.unloadPlugin("geospline")
    wait()
    window = iface.mainWindow()
    assert entries() == []
    assert not [one for one in window.findChildren(QAction) if one.text().startswith("Sample:")]
    assert not [d for d in window.findChildren(QgsProcessingAlgorithmDialogBase) if d.isVisible()]
    assert not [one for one in REGISTRY.providers() if one.id().startswith("geospline")]
    assert not [name for name in sys.modules if name.startswith("geospline")]
    assert dropped(user, SAMPLES / "stations.vel") == []
    assert qgis.utils.loadPlugin("geospline") and qgis.utils.startPlugin("geospline")
    assert entries() == offered


def act(user, folder):
    outcomes = {}
    for name, check in list(globals().items()):
        if name.startswith("check_"):
            faulthandler.dump_traceback_later(240, exit=True, file=sys.__stderr__)
            # QGIS would ask whether to save the edits.
            for edited in iface.editableLayers():
                edited.rollBack()
            PROJECT.clear()
            iface.messageBar().clearWidgets()
            try:
                outcomes[name] = check(user, Path(folder))
            except Exception:  # noqa: BLE001 - it fails that one test.
                outcomes[name] = traceback.format_exc()
            (Path(folder) / "outcomes.json").write_text(json.dumps(outcomes))
