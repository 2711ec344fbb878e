"""The look of velocity arrows and strain crosses. The legend states their scale."""

from __future__ import annotations

from qgis.core import QgsCoordinateReferenceSystem, QgsLineSymbol, QgsVectorLayer

from ..framework.loading import Styler
from ..framework.translation import tr
from .symbols import INK, along, apply_rules, arrow, line

_EXTENSION = "#1592f0"


def arrow_symbol(scale: float) -> QgsLineSymbol:
    """Return an arrow for lines that are `scale` metres long for each unit of the field speed."""
    return arrow(f'{scale!r} * "speed"', QgsCoordinateReferenceSystem("EPSG:4326"))


def arrow_styler(scale: float, ellipses: bool) -> Styler:
    """Return the styler of lines whose first part is an arrow of `scale` metres per mm/yr."""

    def style(layer: QgsVectorLayer) -> None:
        label = tr("Velocity: 1 mm/yr is {length:g} km", length=scale / 1000)
        shaft = along("geometry_n($geometry, 1)", arrow(f'{scale!r} * "speed"', layer.crs()))
        rules = [(shaft, "", label)]
        if ellipses:
            ellipse = along("geometry_n($geometry, 2)", line("#5f6670", 0.12))
            rules.insert(0, (ellipse, "", tr("95 % error ellipse")))
        apply_rules(layer, rules)

    return style


def cross_styler(scale: float, significance: bool) -> Styler:
    """Return the styler of bars that are `scale` metres long for each nanostrain/yr."""

    def style(layer: QgsVectorLayer) -> None:
        length = scale / 10
        kinds = [
            (
                _EXTENSION,
                '"rate" >= 0',
                tr("Extension: 100 nanostrain/yr is {length:g} km", length=length),
            ),
            (
                INK,
                '"rate" < 0',
                tr("Shortening: 100 nanostrain/yr is {length:g} km", length=length),
            ),
        ]
        rules = []
        for colour, sign, label in kinds:
            if significance:
                rules.append((line(colour, 0.55), f'{sign} AND "signif_95" = 1', label))
                faint = tr("The same, not significant at 95 %")
                rules.append((line(colour, 0.16), f'{sign} AND "signif_95" = 0', faint))
            else:
                rules.append((line(colour, 0.4), sign, label))
        apply_rules(layer, rules)

    return style
