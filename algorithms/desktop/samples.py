"""Each job's sample, and opening it with the algorithm's dialog filled in."""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import filterfalse
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsMapLayer,
    QgsProcessingUtils,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
)
from qgis.PyQt import sip
from qgis.PyQt.QtGui import QColor

from ..framework.algorithm import RESOURCES
from ..framework.translation import tr

# A dialog's parent keeps only its C++ half alive, which cannot run anything.
_dialogs: list[Any] = []


@dataclass(frozen=True)
class Example:
    """`layers` names the sample of each parameter, the lowest in the map first."""

    title: str
    job: str
    algorithm: str
    layers: dict[str, str]
    settings: dict[str, Any] = field(default_factory=dict)
    folders: dict[str, str] = field(default_factory=dict)


def examples() -> list[Example]:
    stations, utm = {"INPUT": "stations.gpkg"}, {"TARGET_CRS": "EPSG:32636"}
    return [
        Example(tr("Sample: strain from GNSS stations"), "velocity", "strainrate", stations, utm),
        Example(
            tr("Sample: velocities from InSAR"),
            "insar",
            "lineofsightfield",
            stations,
            utm,
            {"FOLDER": "tracks"},
        ),
        Example(
            tr("Sample: a surface from points"),
            "surfaces",
            "interpolatesurface",
            stations,
            {"FIELD": "vu"},
        ),
        Example(
            tr("Sample: fit a cadastre to passpoints"),
            "passpoints",
            "correctvector",
            {"INPUT": "parcels.gpkg", "PASSPOINTS": "passpoints.gpkg"},
        ),
        Example(
            tr("Sample: a DEM to a mesh"),
            "terrain",
            "thindem",
            {"INPUT": "dem.tif"},
            {"TOLERANCE": 5},
        ),
        Example(
            tr("Sample: a landslide in two images"),
            "motion",
            "opticalflow",
            {"BEFORE": "before.tif", "AFTER": "after.tif"},
        ),
    ]


def sample_folder() -> Path:
    """Return a copy of the samples. Windows could not upgrade a plugin whose files are open."""
    import shutil

    folder = Path(QgsProcessingUtils.tempFolder()) / "samples"
    if not folder.exists():
        shutil.copytree(RESOURCES / "samples", folder)
    return folder


def open_example(iface: Any, example: Example) -> None:
    from processing import createAlgorithmDialog

    folder, project = sample_folder(), QgsProject.instance()
    layers = {name: _layer(folder / file) for name, file in example.layers.items()}
    lowest = next(iter(layers.values()))
    # QGIS would otherwise give an empty project its first layer's CRS and extent a moment later.
    iface.layerTreeCanvasBridge().setCanvasLayers()
    # In a project of the user's the CRS stays.
    if all(Path(one.source()).parent == folder for one in project.mapLayers().values()):
        crs = example.settings.get("TARGET_CRS")
        project.setCrs(QgsCoordinateReferenceSystem(crs) if crs else lowest.crs())
    canvas = iface.mapCanvas()
    canvas.setExtent(canvas.mapSettings().layerExtentToOutputExtent(lowest, lowest.extent()))
    canvas.zoomByFactor(1.2)
    values = {
        **{name: layer.id() for name, layer in layers.items()},
        **{name: str(folder / part) for name, part in example.folders.items()},
        **example.settings,
    }
    dialog = createAlgorithmDialog(f"geospline:{example.algorithm}", values)
    _dialogs[:] = [*filterfalse(sip.isdeleted, _dialogs), dialog]
    dialog.show()


def close_examples() -> None:
    """Close the samples' dialogs, and stop their runs."""
    for dialog in filterfalse(sip.isdeleted, _dialogs):
        dialog.cancelButton().click()
        dialog.close()
    _dialogs.clear()


def _layer(path: Path) -> QgsMapLayer:
    project = QgsProject.instance()
    for layer in project.mapLayers().values():
        if Path(layer.source()) == path:
            return layer
    if path.suffix == ".tif":
        return project.addMapLayer(QgsRasterLayer(str(path), path.stem))
    layer = QgsVectorLayer(str(path), path.stem)
    # QGIS's random colour could hide the arrows of the result.
    layer.renderer().symbol().setColor(QColor("#f3efe4"))
    return project.addMapLayer(layer)
