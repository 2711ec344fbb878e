"""Runs each job through `qgis_process`, draws their maps and saves a project."""

from __future__ import annotations

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from checkout import ROOT
from qgis.core import (
    QgsApplication,
    QgsMapLayer,
    QgsMeshLayer,
    QgsProject,
    QgsRasterLayer,
    QgsReferencedRectangle,
    QgsVectorLayer,
)
from render import render_map
from scratch_profile import ScratchProfile

RUNS = {
    "velocityfield": {
        "INPUT": "samples/stations.gpkg",
        "TARGET_CRS": "EPSG:32636",
        "OUTPUT": "velocity.tif",
        "ARROWS": "arrows.gpkg",
    },
    "strainrate": {
        "INPUT": "samples/stations.gpkg",
        "TARGET_CRS": "EPSG:32636",
        "OUTPUT": "strain.tif",
        "CROSSES": "crosses.gpkg",
        "REPORT": "strain.html",
    },
    "lineofsightfield": {
        "FOLDER": "samples/tracks",
        "INPUT": "samples/stations.gpkg",
        "OUTPUT": "insar.tif",
    },
    "interpolatesurface": {"INPUT": "samples/stations.gpkg", "FIELD": "vu", "OUTPUT": "up.tif"},
    "correctvector": {
        "PASSPOINTS": "samples/passpoints.gpkg",
        "INPUT": "samples/parcels.gpkg",
        "OUTPUT": "parcels.gpkg",
        "RESIDUALS": "residuals.gpkg",
        "REPORT": "passpoints.html",
    },
    "thindem": {
        "INPUT": "samples/dem.tif",
        "TOLERANCE": 5,
        "OUTPUT": "dem.patches",
        "MESH": "mesh.ply",
        "PATCHES": "patches.gpkg",
        "REPORT": "terrain.html",
    },
    "restoredem": {"INPUT": "dem.patches", "OUTPUT": "restored.tif"},
    "terraintiles": {"INPUT": "samples/dem.tif", "TOLERANCE": 20, "OUTPUT": "tiles"},
    "opticalflow": {
        "BEFORE": "samples/before.tif",
        "AFTER": "samples/after.tif",
        "OUTPUT": "flow.tif",
        "SPEED": "speed.tif",
        "ARROWS": "motion.gpkg",
    },
}

# Each picture's title and layers, the top one first.
MAPS = {
    "velocity": (
        "Velocity across a locked fault",
        {"arrows.gpkg": "Velocity", "velocity.tif": "Field"},
    ),
    "strain": (
        "Strain rate across a locked fault",
        {"crosses.gpkg": "Principal axes", "strain.tif": "Strain rate"},
    ),
    "insar": ("East velocity from InSAR", {"insar.tif": "Field"}),
    "surface": ("A surface from points", {"up.tif": "Up velocity"}),
    "passpoints": (
        "An old cadastre fitted to passpoints",
        {"residuals.gpkg": "Residuals", "parcels.gpkg": "Corrected parcels"},
    ),
    "terrain": ("A mesh from Bézier patches", {"mesh.ply": "Mesh"}),
    "patches": ("Bézier patches within 5 m", {"patches.gpkg": "Patches"}),
    "restored": ("The DEM restored from them", {"restored.tif": "Height"}),
    "motion": ("A landslide between two images", {"motion.gpkg": "Motion", "speed.tif": "Length"}),
}


def run_algorithms(profile: ScratchProfile, folder: Path) -> None:
    for algorithm, parameters in RUNS.items():
        done = subprocess.run(
            profile.command(algorithm, **parameters),
            cwd=folder,
            env=profile.environment,
            capture_output=True,
            text=True,
        )
        if done.returncode:
            raise SystemExit(f"geospline:{algorithm} failed:\n{done.stdout}\n{done.stderr}")
        results = json.loads(done.stdout)["results"]
        figures = [f"{k}={v:.6g}" for k, v in results.items() if isinstance(v, (int, float))]
        print(f"geospline:{algorithm}", *figures)


def load(path: Path, name: str) -> QgsMapLayer:
    """Open a result. QGIS finds its style in the .qml file beside it."""
    if path.suffix == ".ply":
        layer = QgsMeshLayer(str(path), name, "mdal")
        layer.loadNamedStyle(str(path.with_suffix(".qml")))
    else:
        layer = (QgsRasterLayer if path.suffix == ".tif" else QgsVectorLayer)(str(path), name)
    if not layer.isValid():
        raise SystemExit(f"{path} does not open in QGIS")
    return layer


def draw_maps(folder: Path) -> None:
    project = QgsProject.instance()
    for picture, (title, files) in MAPS.items():
        layers = [load(folder / file, name) for file, name in files.items()]
        render_map(layers, folder / f"{picture}.png", f"{title} (synthetic data)")
        group = project.layerTreeRoot().addGroup(title)
        for layer in layers:
            group.addLayer(project.addMapLayer(layer, False))
        if picture == "strain":
            project.setCrs(layers[-1].crs())
            view = QgsReferencedRectangle(layers[-1].extent(), layers[-1].crs())
            project.viewSettings().setDefaultViewExtent(view)
        else:
            group.setItemVisibilityChecked(False)
    if not project.write(str(folder / "demo.qgz")):
        raise SystemExit(project.error())
    project.clear()


def main() -> None:
    folder = Path(sys.argv[1]).resolve()
    shutil.copytree(ROOT / "resources" / "samples", folder / "samples", dirs_exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        run_algorithms(ScratchProfile(Path(scratch)), folder)
        application = QgsApplication([], True, str(Path(scratch) / "drawing"))
        application.initQgis()
        draw_maps(folder)
        application.exitQgis()
    print(f"Results, PNG maps and demo.qgz are in {folder}")


if __name__ == "__main__":
    main()
