"""Colour ramps and renderers that several results share."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import astuple, dataclass

import numpy as np
from qgis.core import (
    QgsColorRampLegendNodeSettings,
    QgsColorRampShader,
    QgsGradientColorRamp,
    QgsGradientStop,
    QgsRasterLayer,
    QgsRasterShader,
    QgsSingleBandPseudoColorRenderer,
)
from qgis.PyQt.QtGui import QColor

from ..framework.layer_properties import BAND_STYLES_KEY
from ..framework.translation import localised

DIVERGING = ("#1c4f8f", "#6ea3cf", "#f6f4ef", "#e58f65", "#9e1f28")
SEQUENTIAL = ("#fdf8dc", "#f8cf72", "#ec8544", "#bd3a4b", "#561a5c")
ELEVATION = ("#3f7d5a", "#a9bf7a", "#e8d9a0", "#b08358", "#f5f2ee")
# For directions, whose two ends are the same.
CYCLIC = ("#e2d9e2", "#6a8bc0", "#3a1a45", "#b5594f", "#e2d9e2")


def colour_ramp(colours: Sequence[str]) -> QgsGradientColorRamp:
    """Return a gradient through evenly spaced colours."""
    last = len(colours) - 1
    stops = [QgsGradientStop(index / last, QColor(colours[index])) for index in range(1, last)]
    return QgsGradientColorRamp(QColor(colours[0]), QColor(colours[-1]), False, stops)


def ramp_shader(
    low: float, high: float, colours: Sequence[str], unit: str, bounded: bool = False
) -> QgsColorRampShader:
    """Return a continuous ramp. Unless the values are `bounded`, its legend has open ends."""
    shader = QgsColorRampShader(low, high, colour_ramp(colours))
    suffix = f" {unit}" if unit not in ("", "1") else ""
    values = np.linspace(low, high, len(colours)).tolist()
    labels = [localised(f"{value:.6g}") + suffix for value in values]
    if not bounded:
        labels[-1] = f"> {labels[-1]}"
        labels[0] = f"< {labels[0]}" if low else labels[0]
    shader.setColorRampItemList(
        [
            QgsColorRampShader.ColorRampItem(*item)
            for item in zip(values, map(QColor, colours), labels)
        ]
    )
    legend = QgsColorRampLegendNodeSettings()
    legend.setSuffix(suffix)
    # A bar would need fixed labels for its ends, which stay when the user changes the range.
    legend.setUseContinuousLegend(bounded)
    shader.setLegendSettings(legend)
    return shader


def value_range(sample: np.ndarray, diverging: bool = False) -> tuple[float, float]:
    """Return round limits for the bulk of a sample; if `diverging`, centred on zero."""
    low, high = np.percentile(sample, [1, 99]).tolist() if len(sample) else (0.0, 0.0)
    if diverging:
        high = max(abs(low), abs(high)) or 1.0
        low = -high
    if low == high:
        high = low + 1.0
    step = 10.0 ** (np.floor(np.log10(high - low)) - 1)
    return float(np.floor(low / step) * step), float(np.ceil(high / step) * step)


@dataclass(frozen=True)
class BandStyle:
    """Colours one band. Where a format keeps the bands apart, only the `band` is loaded.

    No value lies beyond the limits if they are `bounded`.
    """

    band: int
    low: float
    high: float
    unit: str
    colours: Sequence[str] = SEQUENTIAL
    title: str = ""
    bounded: bool = False

    def __call__(self, layer: QgsRasterLayer) -> None:
        shader = QgsRasterShader(self.low, self.high)
        shader.setRasterShaderFunction(
            ramp_shader(self.low, self.high, self.colours, self.unit, self.bounded)
        )
        band = min(self.band, layer.bandCount())
        renderer = QgsSingleBandPseudoColorRenderer(layer.dataProvider(), band)
        renderer.setClassificationMin(self.low)
        renderer.setClassificationMax(self.high)
        renderer.setShader(shader)
        layer.setRenderer(renderer)


def band_styler(
    band: int, sample: np.ndarray, unit: str, colours: Sequence[str] = SEQUENTIAL, title: str = ""
) -> BandStyle:
    """Return a style that suits a band's sample. The `DIVERGING` colours are centred on zero."""
    return BandStyle(band, *value_range(sample, colours == DIVERGING), unit, colours, title)


@dataclass(frozen=True)
class NamedStyles:
    """Gives a raster a style for each quantity, named by its title, and shows that of `band`.

    A .qml file holds one style only, so the layer also keeps them all in a custom property.
    """

    styles: Sequence[BandStyle]
    band: int

    @classmethod
    def of(cls, layer: QgsRasterLayer) -> NamedStyles:
        """Return the styles that a layer was given."""
        rows = json.loads(layer.customProperty(BAND_STYLES_KEY) or "[]")
        return cls([BandStyle(*row) for row in rows], next(iter(layer.renderer().usesBands()), 1))

    def __call__(self, layer: QgsRasterLayer) -> None:
        shown = next(style for style in self.styles if style.band == self.band)
        if layer.bandCount() == 1:
            shown(layer)
            return
        manager = layer.styleManager()
        earlier = {style.title for style in self.of(layer).styles}
        shown = next((one for one in self.styles if one.title == manager.currentStyle()), shown)
        layer.setCustomProperty(BAND_STYLES_KEY, json.dumps([astuple(s) for s in self.styles]))
        for title in earlier - {manager.currentStyle()}:
            manager.removeStyle(title)
        manager.renameStyle(manager.currentStyle(), shown.title)
        self.add_missing(layer)
        shown(layer)

    def add_missing(self, layer: QgsRasterLayer) -> None:
        """Add the styles that the layer lacks, and leave it drawn as it is."""
        manager, renderer = layer.styleManager(), layer.renderer().clone()
        for style in self.styles:
            if style.title not in manager.styles():
                style(layer)
                manager.addStyleFromLayer(style.title)
        layer.setRenderer(renderer)
