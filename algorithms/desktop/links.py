"""An empty passpoint layer, in which each line is drawn from a source to its target."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsDefaultValue, QgsEditFormConfig, QgsProject, QgsVectorLayer

from ..display.symbols import apply_rules, arrow
from ..framework.translation import tr
from ..layers.reprojection import metres_per_unit
from ..passpoints.steps.imported import add_tick_box


def start_links(iface: Any) -> None:
    """Add the layer in the project's CRS, with the tool for drawing switched on."""
    project, options = QgsProject.instance(), QgsVectorLayer.LayerOptions()
    crs, options.skipCrsValidation = project.crs(), True
    source = "LineString?field=name:string&field=enable:integer"
    layer = QgsVectorLayer(source, tr("Passpoints"), "memory", options)
    layer.setCrs(crs)
    # A name that is no number must not spoil the count.
    number = 'to_string(to_int(coalesce(maximum(try(to_int("name"), 0)), 0) + 1))'
    layer.setDefaultValueDefinition(0, QgsDefaultValue(number))
    layer.setDefaultValueDefinition(1, QgsDefaultValue("1"))
    add_tick_box(layer)
    form = layer.editFormConfig()
    form.setSuppress(QgsEditFormConfig.FeatureFormSuppress.SuppressOn)
    layer.setEditFormConfig(form)
    length = f"length($geometry) * {metres_per_unit(crs) if crs.isValid() else 1!r}"
    on = arrow(length, crs, "#bd3a4b"), '"enable" IS NOT 0', tr("Passpoint")
    apply_rules(layer, [on, (arrow(length, crs, "#a3a9b1"), '"enable" IS 0', tr("Switched off"))])
    iface.setActiveLayer(project.addMapLayer(layer))
    layer.startEditing()
    iface.actionAddFeature().trigger()
    text = tr(
        "For each passpoint click where it is, click where it belongs, and right-click. "
        "The layer is temporary until you choose Make Permanent."
    )
    iface.messageBar().pushMessage("GeoSpline", text, duration=20)
