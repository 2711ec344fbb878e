"""The symbols that styles are made of, and the renderer that picks among them by rules."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFillSymbol,
    QgsGeometryGeneratorSymbolLayer,
    QgsLineSymbol,
    QgsMapUnitScale,
    QgsMarkerLineSymbolLayer,
    QgsMarkerSymbol,
    QgsProperty,
    QgsRuleBasedRenderer,
    QgsSymbol,
    QgsSymbolLayer,
    QgsUnitTypes,
    QgsVectorLayer,
)

INK = "#16191d"
# A symbol or a list of further rules, a condition that may be "", and the legend's label.
Rule = tuple[Any, str, str]


def marker(
    shape: str, colour: str, size: float = 2.4, edge: str = "#303030", edge_width: float = 0
) -> QgsMarkerSymbol:
    """Sizes are in millimetres, here and below."""
    look = {"name": shape, "color": colour, "size": str(size), "outline_color": edge}
    return QgsMarkerSymbol.createSimple({**look, "outline_width": str(edge_width)})


def line(colour: str, width: float) -> QgsLineSymbol:
    look = {"line_color": colour, "line_width": str(width), "capstyle": "flat"}
    return QgsLineSymbol.createSimple(look)


def fill(colour: str, edge: str) -> QgsFillSymbol:
    look = {"color": colour, "outline_color": edge, "outline_width": "0.15"}
    return QgsFillSymbol.createSimple(look)


def arrow(length: str, crs: QgsCoordinateReferenceSystem, colour: str = INK) -> QgsLineSymbol:
    """Return an arrow along a line, whose head does not outgrow it.

    `length` is an expression for the line's length: in metres, or in map units without a CRS.
    """
    head = marker("filled_arrowhead", colour, edge="0,0,0,0")
    size = f"min(2.4, 900 * ({length}) / coalesce(nullif(@map_scale, 0), 1))"
    if not crs.isValid():
        size, limits = f"0.9 * ({length})", QgsMapUnitScale()
        limits.maxSizeMMEnabled, limits.maxSizeMM = True, head.size()
        head.setSizeUnit(QgsUnitTypes.RenderUnit.RenderMapUnits)
        head.setSizeMapUnitScale(limits)
    head.symbolLayer(0).setDataDefinedProperty(
        QgsSymbolLayer.Property.PropertySize, QgsProperty.fromExpression(size)
    )
    # The setter for the placement differs between versions of QGIS; this key works in all.
    tip = QgsMarkerLineSymbolLayer.create({"placement": "lastvertex", "rotate": "1"})
    tip.setSubSymbol(head)
    shaft = line(colour, 0.3)
    shaft.appendSymbolLayer(tip)
    return shaft


def along(geometry: str, symbol: QgsLineSymbol, over: QgsSymbol | None = None) -> QgsSymbol:
    """Draw the lines of the expression `geometry`: for a line layer, or `over` another symbol."""
    generator = QgsGeometryGeneratorSymbolLayer.create({"geometryModifier": geometry})
    generator.setSymbolType(QgsSymbol.SymbolType.Line)
    generator.setSubSymbol(symbol)
    if over is None:
        # The constructor that takes layers does not keep them alive.
        over = QgsLineSymbol()
        over.deleteSymbolLayer(0)
    over.appendSymbolLayer(generator)
    return over


def apply_rules(layer: QgsVectorLayer, rules: Sequence[Rule]) -> None:
    layer.setRenderer(QgsRuleBasedRenderer(_rule(rules, "", "")))


def _rule(content: Any, condition: str, label: str) -> QgsRuleBasedRenderer.Rule:
    if isinstance(content, QgsSymbol):
        return QgsRuleBasedRenderer.Rule(content.clone(), 0, 0, condition, label)
    group = QgsRuleBasedRenderer.Rule(None, 0, 0, condition, label)
    for rule in content:
        group.appendChild(_rule(*rule))
    return group
