"""The look of a layer of stations."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsGraduatedSymbolRenderer, QgsRendererRange, QgsVectorLayer

from ...display.styles import SEQUENTIAL, value_range
from ...display.symbols import marker
from ...framework.loading import Styler
from ...framework.translation import tr


def station_styler(velocity: np.ndarray) -> Styler:
    """Return a styler that colours stations by their horizontal speed."""
    speed = np.hypot(velocity[:, 0], velocity[:, 1])
    limits = np.linspace(*value_range(speed), len(SEQUENTIAL) + 1).tolist()
    limits[0], limits[-1] = 0.0, max(limits[-1], float(np.ceil(speed.max())))

    def style(layer: QgsVectorLayer) -> None:
        ranges = [
            QgsRendererRange(
                low,
                high,
                marker("circle", colour),
                tr("{low:.4g} to {high:.4g} mm/yr", low=low, high=high),
            )
            for low, high, colour in zip(limits, limits[1:], SEQUENTIAL)
        ]
        layer.setRenderer(QgsGraduatedSymbolRenderer('sqrt("ve" ^ 2 + "vn" ^ 2)', ranges))

    return style
