"""Colour ramps and renderers that several results share."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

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

from ..framework.loading import Styler

DIVERGING = ("#1c4f8f", "#6ea3cf", "#f6f4ef", "#e58f65", "#9e1f28")
SEQUENTIAL = ("#fdf8dc", "#f8cf72", "#ec8544", "#bd3a4b", "#561a5c")
ELEVATION = ("#3f7d5a", "#a9bf7a", "#e8d9a0", "#b08358", "#f5f2ee")


def colour_ramp(colours: Sequence[str]) -> QgsGradientColorRamp:
    """Return a gradient through evenly spaced colours."""
    last = len(colours) - 1
    stops = [QgsGradientStop(index / last, QColor(colours[index])) for index in range(1, last)]
    return QgsGradientColorRamp(QColor(colours[0]), QColor(colours[-1]), False, stops)


def ramp_shader(low: float, high: float, colours: Sequence[str], unit: str) -> QgsColorRampShader:
    """Return a continuous ramp whose legend carries the unit."""
    shader = QgsColorRampShader(low, high, colour_ramp(colours))
    suffix = f" {unit}" if unit else ""
    shader.setColorRampItemList(
        [
            QgsColorRampShader.ColorRampItem(value, QColor(colour), f"{value:.4g}{suffix}")
            for value, colour in zip(np.linspace(low, high, len(colours)).tolist(), colours)
        ]
    )
    legend = QgsColorRampLegendNodeSettings()
    legend.setSuffix(suffix)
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


def band_styler(
    band: int, sample: np.ndarray, unit: str, colours: Sequence[str] = SEQUENTIAL
) -> Styler:
    """Return a styler that colours one band. The `DIVERGING` colours are centred on zero."""
    return _BandStyler(band, *value_range(sample, colours == DIVERGING), unit, colours)


@dataclass(frozen=True)
class _BandStyler:
    """Where a format keeps the bands apart, only the `band` is loaded."""

    band: int
    low: float
    high: float
    unit: str
    colours: Sequence[str]

    def __call__(self, layer: QgsRasterLayer) -> None:
        shader = QgsRasterShader(self.low, self.high)
        shader.setRasterShaderFunction(ramp_shader(self.low, self.high, self.colours, self.unit))
        band = min(self.band, layer.bandCount())
        renderer = QgsSingleBandPseudoColorRenderer(layer.dataProvider(), band)
        renderer.setClassificationMin(self.low)
        renderer.setClassificationMax(self.high)
        renderer.setShader(shader)
        layer.setRenderer(renderer)
