import json
import struct
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from dem_cases import cells_on_the_ground
from helpers import Log, make_raster, read_raster, run, run_and_load
from mesh_checks import checked_errors
from osgeo import ogr
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsMesh,
    QgsMeshDatasetIndex,
    QgsMeshLayer,
    QgsProcessingException,
)
from qgis.PyQt.QtXml import QDomDocument
from scipy.ndimage import gaussian_filter
from scipy.spatial.distance import pdist

UTM = (412_345.678, 2.5, 0, 5_612_345.678, 0, -2.5)
DEGREES = (11, 1 / 1200, 0, 60.02, 0, -1 / 1200)
MARS = "PROJ:+proj=longlat +R=3396190 +no_defs"


@pytest.fixture
def heights():
    noise = np.random.default_rng(3).normal(size=(48, 70))
    heights = (800 + 150 * gaussian_filter(noise, 4) + 0.3 * noise).astype(np.float32)
    heights[20:26, 30:41] = np.nan
    return heights


def thinned(folder, heights, transform=UTM, crs="EPSG:25832", **parameters):
    dem = make_raster(folder / "Höhen.tif", heights, transform, crs, nodata=np.nan)
    return run("thindem", INPUT=dem, TOLERANCE=0.5, OUTPUT=folder / "a.patches", **parameters)


def read_with_mdal(path):
    layer = QgsMeshLayer(str(path), "mesh", "mdal")
    assert layer.isValid()
    mesh = QgsMesh()
    layer.dataProvider().populateMesh(mesh)
    points = [mesh.vertex(index) for index in range(mesh.vertexCount())]
    faces = [mesh.face(index) for index in range(mesh.faceCount())]
    return layer, np.array([(p.x(), p.y(), p.z()) for p in points]), np.array(faces)


@pytest.mark.parametrize("suffix", ["ply", "2DM"])
@pytest.mark.parametrize("transform", [UTM, (*UTM[:5], 2.5)], ids=["north up", "south up"])
def test_mdal_reads_a_mesh_with_the_stated_errors(tmp_path, heights, suffix, transform):
    patches = thinned(tmp_path, heights, transform)["OUTPUT"]
    result = run(
        "patchestomesh", INPUT=patches, TOLERANCE=1, OUTPUT=tmp_path / f"Gelände 1.{suffix}"
    )
    layer, vertices, triangles = read_with_mdal(result["OUTPUT"])
    restored = read_raster(run("restoredem", INPUT=patches)["OUTPUT"]).values[0]
    errors = checked_errors(vertices, triangles, restored, transform)
    np.testing.assert_array_equal(np.isnan(errors), np.isnan(heights))
    assert np.nanmax(np.abs(errors)) == pytest.approx(result["MESH_ERROR"], abs=1e-5)
    assert 0.9 < result["MESH_ERROR"] <= 1
    assert np.nanmax(np.abs(errors + restored - heights)) <= result["TOTAL_ERROR"] <= 1.5
    assert (result["TRIANGLE_COUNT"], result["VERTEX_COUNT"]) == (len(triangles), len(vertices))
    elevation = layer.datasetGroupMetadata(QgsMeshDatasetIndex(0))
    assert elevation.maximum() == pytest.approx(vertices[:, 2].max())


def test_the_mesh_of_thindem_is_within_the_tolerance_of_the_dem(tmp_path, heights):
    result = thinned(tmp_path, heights, MESH=tmp_path / "a.ply")
    errors = checked_errors(*read_with_mdal(result["MESH"])[1:], heights, UTM)
    restored = read_raster(run("restoredem", INPUT=result["OUTPUT"])["OUTPUT"]).values[0]
    assert 0.45 < result["TOTAL_ERROR"] == pytest.approx(np.nanmax(np.abs(errors)))
    assert result["TOTAL_ERROR"] <= 0.5
    assert result["MESH_ERROR"] == pytest.approx(np.nanmax(np.abs(errors + heights - restored)))


@pytest.mark.parametrize("algorithm", ["thindem", "patchestomesh"])
def test_a_budget_is_kept_and_its_error_reported(tmp_path, heights, algorithm):
    log, path, source = Log(), tmp_path / "a.ply", thinned(tmp_path, heights)["OUTPUT"]
    if algorithm == "thindem":
        dem = tmp_path / "Höhen.tif"
        result = run("thindem", log, INPUT=dem, TOLERANCE=0.5, MAX_TRIANGLES=300, MESH=path)
    else:
        heights = read_raster(run("restoredem", INPUT=source)["OUTPUT"]).values[0]
        result = run("patchestomesh", log, INPUT=source, MAX_TRIANGLES=300, OUTPUT=path)
    _, vertices, triangles = read_with_mdal(path)
    largest = np.nanmax(np.abs(checked_errors(vertices, triangles, heights, UTM)))
    assert 270 < len(triangles) <= 300
    assert result["TOTAL_ERROR" if algorithm == "thindem" else "MESH_ERROR"] == pytest.approx(
        largest
    )
    assert any("too few" in warning for warning in log.warnings) == (algorithm == "thindem")


def test_gdal_reads_the_dxf_faces(tmp_path, heights):
    patches = thinned(tmp_path, heights)["OUTPUT"]
    for name in ("a.ply", "a.dxf"):
        run("patchestomesh", INPUT=patches, TOLERANCE=2, OUTPUT=tmp_path / name)
    _, vertices, triangles = read_with_mdal(tmp_path / "a.ply")
    drawing = ogr.Open(str(tmp_path / "a.dxf"))
    faces = [face.GetGeometryRef().GetGeometryRef(0).GetPoints()[:3] for face in drawing[0]]
    np.testing.assert_allclose(faces, vertices[triangles], rtol=0, atol=1e-5)


def test_landxml_keeps_map_coordinates_and_refuses_degrees(tmp_path, heights):
    patches = thinned(tmp_path, heights, (1e6, 10, 0, 8.4e6, 0, -10), "EPSG:3857")["OUTPUT"]
    path = run("patchestomesh", INPUT=patches, HEIGHT_UNIT=2, OUTPUT=tmp_path / "a.xml")["OUTPUT"]
    points = np.array([p.text.split() for p in ElementTree.parse(path).iterfind(".//{*}P")], float)
    assert points[:, :2].min(axis=0).tolist() == [8.4e6 - 475, 1e6 + 5]
    assert points[:, 2].max() == pytest.approx(0.3048 * np.nanmax(heights), abs=0.3048)
    with pytest.raises(QgsProcessingException, match="metres or feet"):
        thinned(tmp_path, heights, DEGREES, "EPSG:4326", MESH=tmp_path / "b.xml")


def test_the_dialogs_defaults_load_a_mesh_with_relief(tmp_path, heights):
    pytest.importorskip("qgis._3d").Qgs3D.initialize()
    algorithm = QgsApplication.processingRegistry().algorithmById("geospline:thindem")
    outputs = algorithm.destinationParameterDefinitions()
    defaults = {output.name(): "TEMPORARY_OUTPUT" for output in outputs if output.createByDefault()}
    dem = make_raster(tmp_path / "dem.tif", heights, UTM, "EPSG:25832", nodata=np.nan)
    layer, style = run_and_load("thindem", INPUT=dem, **defaults)["MESH"], QDomDocument()
    layer.exportNamedStyle(style)
    settings = style.elementsByTagName("advanced-settings").at(0).toElement()
    assert layer.renderer3D().type() == "mesh"
    assert settings.attribute("renderer-3d-enabled") == settings.attribute("vertical-scale") == "1"


@pytest.mark.parametrize(
    "crs, transform", [("EPSG:25832", UTM), ("EPSG:4326", DEGREES), (MARS, DEGREES), ("", UTM)]
)
def test_a_ply_file_carries_its_crs(tmp_path, heights, crs, transform):
    result = thinned(tmp_path, heights, transform, crs, MESH=tmp_path / "a.ply")
    layer, vertices, triangles = read_with_mdal(result["MESH"])
    assert layer.crs().toWkt() == QgsCoordinateReferenceSystem(crs).toWkt()
    assert np.nanmax(np.abs(checked_errors(vertices, triangles, heights, transform))) <= 1


@pytest.mark.parametrize("name", ["a.2dm", None])
def test_the_mesh_loads_with_crs_and_style(tmp_path, heights, name):
    output = tmp_path / name if name else "TEMPORARY_OUTPUT"
    patches = thinned(tmp_path, heights)["OUTPUT"]
    layer = run_and_load("patchestomesh", INPUT=patches, OUTPUT=output)["OUTPUT"]
    assert isinstance(layer, QgsMeshLayer)
    assert layer.crs().authid() == "EPSG:25832"
    assert layer.rendererSettings().nativeMeshSettings().isEnabled()
    assert 750 < layer.rendererSettings().scalarSettings(0).classificationMinimum() < 800


def test_obj_gets_a_prj_file_unless_another_file_would_read_it(tmp_path, heights):
    patches, log = thinned(tmp_path, heights)["OUTPUT"], Log()
    run("patchestomesh", INPUT=patches, OUTPUT=tmp_path / "a.obj")
    prj = tmp_path / "a.prj"
    assert QgsCoordinateReferenceSystem.fromWkt(prj.read_text()).authid() == "EPSG:25832"
    (tmp_path / "a.asc").touch()
    prj.write_text("the grid's own")
    run("patchestomesh", log, INPUT=patches, OUTPUT=tmp_path / "a.obj")
    assert prj.read_text() == "the grid's own"
    assert "a.asc" in log.warnings[0]


@pytest.mark.parametrize(
    "crs, transform, unit, cell, metres_per_height",
    [
        ("EPSG:25832", UTM, 0, (2.5, 2.5), 1),
        ("EPSG:25832", UTM, 2, (2.5, 2.5), 0.3048),
        ("EPSG:2229", (6.5e6, 2.5, 0, 1.9e6, 0, -2.5), 0, (0.7620015, 0.7620015), 0.3048006),
        ("EPSG:4326", DEGREES, 0, (55_800 / 1200, 111_412 / 1200), 1),
        (MARS, DEGREES, 0, (59_274.7 / 2400, 59_274.7 / 1200), 1),
    ],
)
def test_gltf_is_in_metres(tmp_path, heights, crs, transform, unit, cell, metres_per_height):
    trimesh = pytest.importorskip("trimesh")
    patches = thinned(tmp_path, heights, transform, crs)["OUTPUT"]
    path = tmp_path / "a.glb"
    run("patchestomesh", INPUT=patches, OUTPUT=tmp_path / "a.ply")
    run("patchestomesh", INPUT=patches, HEIGHT_UNIT=unit, OUTPUT=path)
    (mesh,) = trimesh.load(path, process=False).geometry.values()
    vertices = read_with_mdal(tmp_path / "a.ply")[1]
    expected = 69 * cell[0], np.ptp(vertices[:, 2]) * metres_per_height, 47 * cell[1]
    assert mesh.extents == pytest.approx(expected, rel=1e-4)
    assert (mesh.face_normals[:, 1] > 0).all()
    data = path.read_bytes()
    place = json.loads(data[20 : 20 + struct.unpack_from("<I", data, 12)[0]])["nodes"][0]["extras"]
    exact = (vertices - place["origin"]) * place["metres_per_unit"]
    assert np.abs(mesh.vertices[:, [0, 2, 1]] * [1, -1, 1] - exact).max() < 2e-4


@pytest.mark.parametrize("crs", ["EPSG:3857", "ESRI:54008"], ids=["Mercator", "sheared"])
def test_gltf_has_the_distances_of_the_ground(tmp_path, crs):
    trimesh = pytest.importorskip("trimesh")
    transform, east, north = cells_on_the_ground(crs, 60, 50, (21, 31))
    path = thinned(tmp_path, np.zeros((21, 31)), transform, crs, MESH=tmp_path / "a.glb")["MESH"]
    (mesh,) = trimesh.load(path, process=False).geometry.values()
    corners = np.column_stack([east[::20, ::30].ravel(), north[::20, ::30].ravel()])
    assert np.sort(pdist(mesh.vertices)) == pytest.approx(np.sort(pdist(corners)), rel=2e-4)


def test_a_metric_mesh_whose_scale_varies_is_pointed_out(tmp_path, heights):
    patches, log = (
        thinned(tmp_path, heights, (0, 0.2, 0, 60, 0, -0.2), "EPSG:4326")["OUTPUT"],
        Log(),
    )
    run("patchestomesh", log, INPUT=patches, OUTPUT=tmp_path / "a.glb")
    assert "12 % off" in log.warnings[0]


def test_the_mesh_tolerance_counts_from_the_patches(tmp_path, heights):
    result = thinned(tmp_path, heights, MESH_TOLERANCE=2, MESH=tmp_path / "a.ply")
    _, vertices, triangles = read_with_mdal(result["MESH"])
    restored = read_raster(run("restoredem", INPUT=result["OUTPUT"])["OUTPUT"]).values[0]
    largest = np.nanmax(np.abs(checked_errors(vertices, triangles, restored, UTM)))
    assert 1.5 < result["MESH_ERROR"] == pytest.approx(largest, abs=1e-4) and largest <= 2
    assert (result["TRIANGLE_COUNT"], result["VERTEX_COUNT"]) == (len(triangles), len(vertices))


@pytest.mark.parametrize(
    "case, message",
    [("format", "no extension of a mesh"), ("cut", "a.patches"), ("cancel", "Cancelled")],
)
def test_a_failed_run_leaves_nothing(tmp_path, heights, case, message):
    patches = Path(thinned(tmp_path, heights)["OUTPUT"])
    if case == "cut":
        patches.write_bytes(patches.read_bytes()[:-40])
    before, output = set(tmp_path.iterdir()), tmp_path / ("a.xyz" if case == "format" else "a.2dm")
    with pytest.raises(QgsProcessingException, match=message):
        run("patchestomesh", Log(90 if case == "cancel" else None), INPUT=patches, OUTPUT=output)
    assert set(tmp_path.iterdir()) == before


def test_a_real_dem_with_voids(tmp_path, real_data):
    path = real_data / "dem" / "AST_L1A_00303182012144228_Z.tif"
    result = run("thindem", INPUT=path, TOLERANCE=30, MESH=tmp_path / "a.ply")
    dem = read_raster(path)
    errors = checked_errors(*read_with_mdal(result["MESH"])[1:], dem.values[0], dem.transform)
    assert np.nanmax(np.abs(errors)) == pytest.approx(result["TOTAL_ERROR"])
    assert result["TOTAL_ERROR"] <= 30
    # pydelatin takes 45,706.
    assert result["TRIANGLE_COUNT"] < 0.8 * 45_706
