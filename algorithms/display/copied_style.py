"""The style, aliases and forms of an input layer, for the layer that is made from it."""

from __future__ import annotations

from qgis.core import QgsMapLayer, QgsRasterLayer
from qgis.PyQt.QtXml import QDomDocument

from ..framework.job import Job
from ..framework.loading import Styler


def style_text(layer: QgsMapLayer) -> str:
    """Return a layer's style as QML."""
    document = QDomDocument()
    layer.exportNamedStyle(document)
    root = document.documentElement()
    # Virtual fields have become real ones, and extra no-data values have become voids.
    for name in ("expressionfields", "noData"):
        root.removeChild(root.firstChildElement(name))
    return document.toString()


def copied_styler(job: Job, layer: QgsMapLayer) -> Styler | None:
    """Return what styles a layer like this one, unless it is a file that nobody has styled."""
    project = job.context.project()
    is_file = layer.providerType() in ("ogr", "gdal")
    # Processing opens a file without its style.
    if (
        is_file
        and not (project and project.mapLayer(layer.id()))
        and not layer.loadDefaultStyle()[1]
    ):
        return None
    text, shape = style_text(layer), _shape(layer)

    def style(result: QgsMapLayer) -> None:
        document = QDomDocument()
        if _shape(result) == shape and document.setContent(text):
            # A result that is written again keeps the aliases that the user gave it since.
            own = {} if isinstance(result, QgsRasterLayer) else result.attributeAliases()
            result.importNamedStyle(document)
            for name, alias in own.items():
                if alias:
                    result.setFieldAlias(result.fields().indexOf(name), alias)

    return style


def _shape(layer: QgsMapLayer) -> object:
    return layer.bandCount() if isinstance(layer, QgsRasterLayer) else layer.geometryType()
