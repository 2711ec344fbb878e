"""The look of velocity arrows and strain crosses. The legend states their scale."""

from __future__ import annotations

from qgis.core import QgsVectorLayer

from ...display.symbols import INK, along, apply_rules, arrow, line
from ...framework.loading import Styler
from ...framework.translation import tr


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
        extension = tr("Extension: 100 nanostrain/yr is {length:g} km", length=scale / 10)
        shortening = tr("Shortening: 100 nanostrain/yr is {length:g} km", length=scale / 10)
        rules = []
        # The Layers panel draws all thin lines alike, so the colours differ too.
        for bold, pale, sign, label in (
            ("#1592f0", "#9ccdf4", '"rate" >= 0', extension),
            (INK, "#a3a9b1", '"rate" < 0', shortening),
        ):
            if significance:
                rules.append((line(bold, 0.55), f'{sign} AND "signif_95" = 1', label))
                faint = tr("The same, not significant at 95 %")
                rules.append((line(pale, 0.25), f'{sign} AND "signif_95" = 0', faint))
            else:
                rules.append((line(bold, 0.4), sign, label))
        apply_rules(layer, rules)

    return style
