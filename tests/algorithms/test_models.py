"""The example models, which chain our algorithms with QGIS's own."""

import numpy as np
import pytest
from checkout import ROOT
from helpers import column, open_layer, read_raster, run, vertices
from qgis.core import (
    QgsMeshLayer,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildParameterSource,
)
from samples import cadastre, fault

SAMPLES = ROOT / "resources" / "samples"
# Each algorithm, with the inputs that were mandatory when it was released.
MANDATORY = (ROOT / "tests" / "mandatory.txt").read_text("utf-8").splitlines()


def run_model(name, folder, outputs, **inputs):
    """Run a model, and return the files of `outputs`, which maps their names to extensions."""
    model = QgsProcessingModelAlgorithm()
    assert model.fromFile(str(ROOT / "resources" / "models" / f"{name}.model3"))
    folder = folder / "größe 1"
    folder.mkdir()
    files = {output: folder / f"{output}.{extension}" for output, extension in outputs.items()}
    destinations = model.destinationParameterDefinitions()
    run(model, **inputs, **{d.name(): files[d.description()] for d in destinations})
    return files


@pytest.mark.parametrize("line", MANDATORY, ids=lambda line: line.split()[0])
def test_a_model_that_lacks_every_newer_parameter_stays_valid(line):
    """For QGIS 3.22 a default is not enough: a new parameter must be optional."""
    name, *mandatory = line.split()
    child = QgsProcessingModelChildAlgorithm(f"geospline:{name}")
    for required in mandatory:
        source = QgsProcessingModelChildParameterSource.fromExpression("'given'")
        child.addParameterSources(required, [source])
    model = QgsProcessingModelAlgorithm()
    assert model.validateChildAlgorithm(model.addChildAlgorithm(child))[1] == []


def test_every_algorithm_has_its_mandatory_inputs_listed(provider):
    assert {line.split()[0] for line in MANDATORY} == {one.name() for one in provider.algorithms()}


def test_the_strain_model_finds_the_shear_of_the_fault(tmp_path):
    outputs = {"strain": "tif", "crosses": "gpkg"}
    files = run_model(
        "strain", tmp_path, outputs, velocities=SAMPLES / "stations.vel", largest_sigma=0.4
    )
    strain = read_raster(files["strain"])
    lon, lat = strain.centres
    on_fault = strain["max_shear"].flat[np.hypot(lon - fault.LON, lat - fault.LAT).argmin()]
    peak = 1000 * fault.SLIP_MM_PER_YEAR / (2 * np.pi * fault.LOCKING_DEPTH_KM)
    assert on_fault == pytest.approx(peak, rel=0.15)
    assert open_layer(files["crosses"]).featureCount() > 100


def test_the_cadastre_model_moves_parcels_to_their_true_place(tmp_path):
    inputs = {"passpoints": SAMPLES / "passpoints.csv", "parcels": SAMPLES / "parcels.gpkg"}
    files = run_model("cadastre", tmp_path, {"corrected": "gpkg", "residuals": "gpkg"}, **inputs)
    errors = vertices(files["corrected"]) - cadastre.true_position(vertices(inputs["parcels"]))
    assert np.sqrt((errors**2).sum(axis=1).mean()) < 0.06
    assert column(files["corrected"], "area").min() > 300
    assert open_layer(files["residuals"]).crs().authid() == f"EPSG:{cadastre.EPSG}"


def test_the_terrain_model_gives_a_mesh_and_a_hillshade_in_place(tmp_path):
    outputs = {"patches": "patches", "mesh": "ply", "hillshade": "tif"}
    files = run_model("terrain", tmp_path, outputs, dem=SAMPLES / "dem.tif", tolerance=25)
    dem, shade = read_raster(SAMPLES / "dem.tif"), read_raster(files["hillshade"])
    assert shade.transform == dem.transform
    assert np.nanstd(shade.values) > 20
    extent = QgsMeshLayer(str(files["mesh"]), "mesh", "mdal").extent()
    x, y = dem.centres
    assert (extent.xMinimum(), extent.yMaximum()) == (x.min(), y.max())
