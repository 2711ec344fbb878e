"""How a terrain mesh looks on the map and in the 3-D view."""

from __future__ import annotations

import math

from qgis.core import QgsApplication, QgsMeshLayer, QgsMeshRendererMeshSettings, QgsReadWriteContext
from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtXml import QDomDocument

from ....core.terrain.mesh.mesh import Mesh
from ....core.terrain.patches.grid import DemGrid
from ...display.styles import ELEVATION, ramp_shader, value_range
from ...framework.loading import Styler
from .dem import grid_crs

# Python has no class for a mesh's 3-D symbol, so it is made from XML, as from a project file.
_RELIEF = """<renderer-3d type="mesh"><symbol type="mesh">
<data alt-clamping="absolute" height="0" add-back-faces="0"/>
<advanced-settings renderer-3d-enabled="1" smoothed-triangle="1" wireframe-enabled="0"
 level-of-detail="-1" vertical-scale="{scale!r}" vertical-group-index="0" vertical-relative="0"
 texture-type="2" texture-single-color="150,140,115,255" arrows-enabled="0"/>
</symbol></renderer-3d>"""


def mesh_styler(mesh: Mesh, grid: DemGrid, vertical_scale: float) -> Styler:
    """Colour by height, under edges that fade as they crowd, so that they shade the relief."""
    heights = mesh.vertices[:: max(len(mesh.vertices) // 100_000, 1), 2]
    low, high = value_range(heights)
    opacity = min(0.7, 130 / math.sqrt(len(mesh.triangles)))

    def style(layer: QgsMeshLayer) -> None:
        if not layer.crs().isValid():
            layer.setCrs(grid_crs(grid))
        settings = layer.rendererSettings()
        colours = settings.scalarSettings(0)
        colours.setClassificationMinimumMaximum(low, high)
        colours.setColorRampShader(ramp_shader(low, high, ELEVATION, grid.unit))
        settings.setScalarSettings(0, colours)
        settings.setActiveScalarDatasetGroup(0)
        edges = QgsMeshRendererMeshSettings()
        edges.setEnabled(True)
        edges.setLineWidth(0.1)
        edges.setColor(QColor(40, 30, 20, round(255 * opacity)))
        settings.setNativeMeshSettings(edges)
        layer.setRendererSettings(settings)
        _raise_in_3d(layer, vertical_scale)

    return style


def _raise_in_3d(layer: QgsMeshLayer, scale: float) -> None:
    maker = QgsApplication.renderer3DRegistry().rendererMetadata("mesh")
    # Without the desktop, or in a build without 3-D, there is none.
    if maker is not None:
        document = QDomDocument()
        document.setContent(_RELIEF.format(scale=float(scale)))
        element = document.documentElement()
        element.setAttribute("layer", layer.id())
        layer.setRenderer3D(maker.createRenderer(element, QgsReadWriteContext()))
