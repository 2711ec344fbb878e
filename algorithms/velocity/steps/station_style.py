"""The look of a layer of stations."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsGraduatedSymbolRenderer, QgsRendererRange, QgsVectorLayer

from ...display.styles import SEQUENTIAL, value_range
from ...display.symbols import marker
from ...framework.loading import Styler
from ...framework.translation import tr


def colour_classes(values: np.ndarray) -> list[tuple[float, float, str]]:
    """Return the limits and the colour of classes that hold all of some sizes, from 0 on."""
    limits = np.linspace(*value_range(values), len(SEQUENTIAL) + 1).tolist()
    limits[0], limits[-1] = 0.0, max(limits[-1], float(np.floor(values.max()) + 1))
    return list(zip(limits, limits[1:], SEQUENTIAL))


def station_styler(velocity: np.ndarray) -> Styler:
    """Return a styler that colours stations by their horizontal speed."""
    classes = colour_classes(np.hypot(velocity[:, 0], velocity[:, 1]))

    def style(layer: QgsVectorLayer) -> None:
        ranges = [
            QgsRendererRange(
                low,
                high,
                marker("circle", colour),
                tr("{low:.4g} to {high:.4g} mm/yr", low=low, high=high),
            )
            for low, high, colour in classes
        ]
        layer.setRenderer(QgsGraduatedSymbolRenderer('sqrt("ve" ^ 2 + "vn" ^ 2)', ranges))

    return style
