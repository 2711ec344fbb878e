"""Each mesh format is read back by something other than its writer."""

import json
import shutil
import struct
import subprocess
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest

from geospline.core.errors import GeoSplineError
from geospline.core.terrain.formats import gltf, mesh_text, ply, stl
from geospline.core.terrain.formats.meshes import write_mesh
from geospline.core.terrain.mesh import mesh as mesh_module
from geospline.core.terrain.mesh.mesh import Mesh
from geospline.core.terrain.mesh.triangulation import triangulate
from geospline.core.terrain.patches.deviation import Deviation

VALIDATE = """
const [, folder, path] = process.argv;
require(folder).validateBytes(new Uint8Array(require("fs").readFileSync(path)))
    .then(report => console.log(JSON.stringify(report.issues)));
"""


@pytest.fixture(autouse=True)
def short_chunks(monkeypatch):
    for module in (gltf, mesh_text, ply, stl, mesh_module):
        monkeypatch.setattr(module, "CHUNK", 50)


@pytest.fixture
def mesh():
    """A plane that rises to the east and north, far from the map's origin."""
    rows, columns = np.indices((12, 15)).reshape(2, -1)
    east, north = 97.3337 * columns, 97.3337 * rows
    heights = (1234.5678 + 0.2 * east + 0.1 * north).astype(np.float32)
    first = np.flatnonzero((rows < 11) & (columns < 14))[:, None]
    triangles = np.concatenate([first + np.array([0, 1, 16]), first + np.array([0, 16, 15])])
    vertices = np.column_stack([2_612_345.6789 + east, 5_712_345.4321 + north, heights])
    return Mesh(vertices, triangles.astype(np.int32), "EPSG:25832", "m", Deviation())


def written(path, mesh, scale=None):
    write_mesh(mesh, path, scale)
    return path


def glb_file(folder, mesh, scale=(1, 1, 1)):
    return written(folder / "a.glb", mesh, scale)


@pytest.mark.parametrize(
    "name, scale, words",
    [
        ("a.xyz", None, "no extension"),
        ("missing/a.ply", None, "cannot be written"),
        ("a.glb", None, "metres_per_unit"),
        ("a.xml", [111e3, 111e3, 1], "metres or feet"),
        ("a.glb", [1, 1], "metres_per_unit"),
        ("a.glb", [1, 0, 1], "metres_per_unit"),
    ],
)
def test_a_refused_file_leaves_nothing(tmp_path, mesh, name, scale, words):
    with pytest.raises(GeoSplineError, match=words):
        write_mesh(mesh, tmp_path / name, scale)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", ["a.ply", "a.obj"])
def test_trimesh_reads_map_coordinates(tmp_path, mesh, name):
    trimesh = pytest.importorskip("trimesh")
    read = trimesh.load(written(tmp_path / name, mesh), process=False)
    np.testing.assert_allclose(read.vertices[read.faces], mesh.vertices[mesh.triangles], 0, 1e-5)


def test_2dm_numbers_count_from_one(tmp_path, mesh):
    lines = written(tmp_path / "a.2dm", mesh).read_text().splitlines()
    nodes, elements = (
        np.loadtxt([line[len(card) :] for line in lines if line.startswith(card)])
        for card in ("ND ", "E3T ")
    )
    assert lines[0] == "MESH2D"
    for table in (nodes, elements):
        np.testing.assert_array_equal(table[:, 0], np.arange(len(table)) + 1)
    np.testing.assert_allclose(nodes[:, 1:], mesh.vertices, rtol=0, atol=1e-5)
    np.testing.assert_array_equal(elements[:, 1:4] - 1, mesh.triangles)


def test_a_crs_of_several_lines_leaves_the_ply_header_whole(tmp_path, mesh):
    odd = Mesh(mesh.vertices, mesh.triangles, 'LOCAL_CS["Süd",\nend_header\n]', "", Deviation())
    path = written(tmp_path / "a.ply", odd)
    assert path.read_bytes().count(b"\nend_header\n") == 1


@pytest.mark.parametrize("scale", [(1.0, 1.0, 1.0), (0.3048, 0.3048, 1.0), (0.5, 1.1, 0.3048)])
def test_gltf_keeps_millimetres_and_true_normals(tmp_path, mesh, scale):
    trimesh = pytest.importorskip("trimesh")
    path = glb_file(tmp_path, mesh, scale)
    (read,) = trimesh.load(path, process=False).geometry.values()
    data = path.read_bytes()
    place = json.loads(data[20 : 20 + struct.unpack_from("<I", data, 12)[0]])["nodes"][0]["extras"]
    x, y, z = read.vertices.T
    restored = place["origin"] + np.column_stack([x, -z, y]) / place["metres_per_unit"]
    np.testing.assert_allclose(restored, mesh.vertices, rtol=0, atol=2e-4)
    np.testing.assert_array_equal(read.faces, mesh.triangles)
    assert place["crs"] == "EPSG:25832"

    normal = np.array([-0.2 * scale[2] / scale[0], 1, 0.1 * scale[2] / scale[1]])
    normal /= np.linalg.norm(normal)
    stored = np.frombuffer(data[-mesh.triangles.nbytes - 12 * len(x) :], "<f4", 3 * len(x))
    assert np.abs(stored.reshape(-1, 3) - normal).max() < 1e-5
    assert np.abs(read.face_normals - normal).max() < 1e-5


@pytest.mark.parametrize("voids", [0, 0.02, 0.25])
def test_stl_is_a_closed_solid_under_the_terrain(tmp_path, voids):
    trimesh = pytest.importorskip("trimesh")
    random = np.random.default_rng(1)
    heights = np.where(random.random((25, 30)) < voids, np.nan, 90 + 9 * random.random((25, 30)))
    mesh = triangulate(heights, 2)
    solid = trimesh.load(written(tmp_path / "a.stl", mesh, (2, 3, 0.5)))
    assert solid.is_watertight and solid.is_winding_consistent
    a, b, c = (mesh.vertices * (2, 3, 0.5))[mesh.triangles.T]
    base = 0.5 * mesh.vertices[:, 2].min() - 0.02 * 24 * 3
    volume = np.sum(np.cross(b - a, c - a)[:, 2] / 2 * ((a + b + c)[:, 2] / 3 - base))
    assert solid.volume == pytest.approx(volume, rel=0.003 if voids else 1e-6)
    stored = np.frombuffer((tmp_path / "a.stl").read_bytes()[84:], [("n", "<f4", 3), ("", "V38")])
    np.testing.assert_allclose(stored["n"], solid.face_normals, atol=1e-5)


@pytest.mark.parametrize(
    "metres, unit, factor",
    [((1, 1, 1), "meter", 1), ((1200 / 3937,) * 2 + (1,), "USSurveyFoot", 3937 / 1200)],
)
def test_landxml_has_northing_first_and_one_unit(tmp_path, mesh, metres, unit, factor):
    root = ElementTree.parse(written(tmp_path / "a.xml", mesh, metres)).getroot()
    space = {"": "http://www.landxml.org/schema/LandXML-1.2"}
    tin = root.find("Surfaces/Surface/Definition[@surfType='TIN']", space)
    points = {p.get("id"): p.text.split() for p in tin.findall("Pnts/P", space)}
    faces = [[points[id] for id in face.text.split()] for face in tin.findall("Faces/F", space)]
    expected = mesh.vertices[mesh.triangles][..., [1, 0, 2]] * (1, 1, factor)
    np.testing.assert_allclose(np.array(faces, float), expected, rtol=0, atol=1e-5)
    assert root.find("Units/*", space).get("linearUnit") == unit
    assert root.find("CoordinateSystem", space).get("epsgCode") == "25832"


def test_a_crs_stays_text_in_landxml(tmp_path, mesh):
    odd = replace(mesh, crs='LOCAL_CS["Süd <&>"]')
    root = ElementTree.parse(written(tmp_path / "a.xml", odd, (1, 1, 1))).getroot()
    assert root[1].get("ogcWktCode") == odd.crs


def test_the_khronos_validator_has_no_remarks(tmp_path, mesh, root):
    validator, node = root / ".venv" / "node_modules" / "gltf-validator", shutil.which("node")
    if not (node and validator.is_dir()):
        pytest.skip("needs node and gltf-validator")
    command = [node, "-e", VALIDATE, str(validator), str(glb_file(tmp_path, mesh))]
    issues = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    assert issues["messages"] == []
