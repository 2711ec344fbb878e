"""The look of velocity arrows and strain crosses. The legend states their scale."""

from __future__ import annotations

from qgis.core import (
    QgsGeometryGeneratorSymbolLayer,
    QgsLineSymbol,
    QgsMarkerLineSymbolLayer,
    QgsMarkerSymbol,
    QgsProperty,
    QgsRuleBasedRenderer,
    QgsSymbol,
    QgsSymbolLayer,
    QgsVectorLayer,
)

from ..framework.loading import Styler
from ..framework.translation import tr

_INK = "#16191d"
_EXTENSION = "#1592f0"


def arrow_symbol(scale: float) -> QgsLineSymbol:
    """Return an arrow for lines that are `scale` metres long for each unit of the field speed."""
    arrow = _line(_INK, 0.3)
    # The setter for the placement differs between versions of QGIS; this key works in all.
    head = QgsMarkerLineSymbolLayer.create({"placement": "lastvertex", "rotate": "1"})
    look = {"name": "filled_arrowhead", "color": _INK, "outline_style": "no", "size": "2.4"}
    head.setSubSymbol(QgsMarkerSymbol.createSimple(look))
    # A head must not outgrow a short arrow.
    size = f'min(2.4, 900 * {scale!r} * "speed" / coalesce(nullif(@map_scale, 0), 1))'
    head.subSymbol().symbolLayer(0).setDataDefinedProperty(
        QgsSymbolLayer.Property.PropertySize, QgsProperty.fromExpression(size)
    )
    arrow.appendSymbolLayer(head)
    return arrow


def arrow_styler(scale: float, ellipses: bool) -> Styler:
    """Return the styler of lines whose first part is an arrow of `scale` metres per mm/yr."""

    def style(layer: QgsVectorLayer) -> None:
        label = tr("Velocity: 1 mm/yr is {length:g} km", length=scale / 1000)
        rules = [(_part(1, arrow_symbol(scale)), "", label)]
        if ellipses:
            rules.insert(0, (_part(2, _line("#5f6670", 0.12)), "", tr("95 % error ellipse")))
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
                _INK,
                '"rate" < 0',
                tr("Shortening: 100 nanostrain/yr is {length:g} km", length=length),
            ),
        ]
        rules = []
        for colour, sign, label in kinds:
            if significance:
                rules.append((_line(colour, 0.55), f'{sign} AND "signif_95" = 1', label))
                faint = tr("The same, not significant at 95 %")
                rules.append((_line(colour, 0.16), f'{sign} AND "signif_95" = 0', faint))
            else:
                rules.append((_line(colour, 0.4), sign, label))
        apply_rules(layer, rules)

    return style


def _line(colour: str, millimetres: float) -> QgsLineSymbol:
    look = {"line_color": colour, "line_width": str(millimetres), "capstyle": "flat"}
    return QgsLineSymbol.createSimple(look)


def _part(number: int, symbol: QgsLineSymbol) -> QgsLineSymbol:
    """Return a symbol that draws only one part of a feature."""
    part = QgsGeometryGeneratorSymbolLayer.create(
        {"geometryModifier": f"geometry_n($geometry, {number})"}
    )
    part.setSymbolType(QgsSymbol.SymbolType.Line)
    part.setSubSymbol(symbol)
    # The constructor that takes layers does not keep them alive.
    outer = QgsLineSymbol()
    outer.changeSymbolLayer(0, part)
    return outer


def apply_rules(layer: QgsVectorLayer, rules: list[tuple[QgsLineSymbol, str, str]]) -> None:
    """Draw the layer with (symbol, condition, legend label) rules."""
    root = QgsRuleBasedRenderer.Rule(None)
    for symbol, condition, label in rules:
        root.appendChild(QgsRuleBasedRenderer.Rule(symbol, 0, 0, condition, label))
    layer.setRenderer(QgsRuleBasedRenderer(root))
