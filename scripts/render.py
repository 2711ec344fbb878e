"""Draws styled layers with a title and a legend into a PNG. Needs a running QgsApplication."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from qgis.core import (
    QgsExpressionContext,
    QgsExpressionContextUtils,
    QgsLayerTree,
    QgsLayerTreeModel,
    QgsLegendRenderer,
    QgsLegendSettings,
    QgsMapLayer,
    QgsMapRendererSequentialJob,
    QgsMapSettings,
    QgsRectangle,
    QgsRenderContext,
)
from qgis.PyQt.QtCore import QSize
from qgis.PyQt.QtGui import QColor, QFont, QImage, QPainter

DPI = 96
MARGIN = 16
TITLE_HEIGHT = 44


def render_map(
    layers: Sequence[QgsMapLayer],
    path: Path | str,
    title: str = "",
    extent: QgsRectangle | None = None,
    size: int = 800,
) -> None:
    """Draw the layers, the first on top, in the CRS and extent of the last."""
    extent = extent or layers[-1].extent().buffered(0.06 * layers[-1].extent().width())
    scale = size / max(extent.width(), extent.height())
    settings = QgsMapSettings()
    settings.setLayers(list(layers))
    settings.setDestinationCrs(layers[-1].crs())
    settings.setOutputSize(QSize(round(extent.width() * scale), round(extent.height() * scale)))
    settings.setOutputDpi(DPI)
    settings.setExtent(extent)
    variables = QgsExpressionContext()
    variables.appendScope(QgsExpressionContextUtils.mapSettingsScope(settings))
    settings.setExpressionContext(variables)
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    picture, legend = job.renderedImage(), _legend(layers, settings)

    page = _blank(
        picture.width() + legend.width() + 3 * MARGIN,
        max(picture.height(), legend.height()) + TITLE_HEIGHT + MARGIN,
    )
    painter = QPainter(page)
    painter.setFont(QFont("DejaVu Sans", 13, QFont.Weight.Bold))
    painter.drawText(MARGIN, TITLE_HEIGHT - MARGIN, title)
    painter.drawImage(MARGIN, TITLE_HEIGHT, picture)
    painter.setPen(QColor("#9aa5b1"))
    painter.drawRect(MARGIN, TITLE_HEIGHT, picture.width(), picture.height())
    painter.drawImage(picture.width() + 2 * MARGIN, TITLE_HEIGHT, legend)
    painter.end()
    if not page.save(str(path)):
        raise OSError(f"{path} could not be written")


def _blank(width: int, height: int) -> QImage:
    image = QImage(width, height, QImage.Format.Format_RGB32)
    image.setDotsPerMeterX(round(DPI / 0.0254))
    image.setDotsPerMeterY(round(DPI / 0.0254))
    image.fill(QColor("white"))
    return image


def _legend(layers: Sequence[QgsMapLayer], map_settings: QgsMapSettings) -> QImage:
    tree = QgsLayerTree()
    for layer in layers:
        tree.addLayer(layer)
    model = QgsLayerTreeModel(tree)
    renderer = QgsLegendRenderer(model, QgsLegendSettings())
    per_mm = DPI / 25.4
    size = renderer.minimumSize()
    image = _blank(round(size.width() * per_mm) + MARGIN, round(size.height() * per_mm))
    painter = QPainter(image)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    context = QgsRenderContext.fromMapSettings(map_settings)
    context.setPainter(painter)
    painter.scale(per_mm, per_mm)
    renderer.drawLegend(context)
    painter.end()
    return image
