"""The look of the residual layer: arrows or height classes, and rings around flagged points."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from qgis.core import (
    QgsPalLayerSettings,
    QgsProperty,
    QgsSingleSymbolRenderer,
    QgsSymbol,
    QgsSymbolLayer,
    QgsTextFormat,
    QgsUnitTypes,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
    QgsWkbTypes,
)

from ....core.round_numbers import round_number
from ...display.styles import DIVERGING
from ...display.symbols import Rule, along, apply_rules, arrow, fill, line, marker
from ...framework.loading import Styler
from ...framework.translation import tr
from ...layers.reprojection import metres_per_unit

# Dark enough for thin arrows on white, from short to long.
LENGTH_COLOURS = ("#6f9bb8", "#2f7f86", "#c98a1b", "#cf4f2e", "#7d1745")
BLUNDER_COLOUR = "#e0001b"


def length_limits(lengths: np.ndarray) -> list[float]:
    """Return the round limits between the classes of `LENGTH_COLOURS`."""
    step = round_number(max(float(np.percentile(lengths, 98)) / 3, 1e-6))
    return [step * index for index in range(1, len(LENGTH_COLOURS))]


def arrow_styler(
    lengths: np.ndarray,
    scale: float,
    unit: str,
    units: float,
    degrees: float | None,
    flags: set[str],
) -> Styler:
    """Return a styler that draws dx and dy `scale` times as long.

    A length of 1 is so many `units` of the map: at the equator, if its unit is so many `degrees`.
    """
    x, y = f'"dx" * {scale * units!r}', f'"dy" * {scale * units!r}'
    if degrees:
        x = f"{x} / cos(radians(y($geometry) * {degrees!r}))"
    shaft = f"make_line($geometry, translate($geometry, {x}, {y}))"
    limits, largest = length_limits(lengths), float(lengths.max())

    def style(layer: QgsVectorLayer) -> None:
        crs = layer.crs()
        length = f'"residual" * {scale * units * (metres_per_unit(crs) if not degrees else 1)!r}'
        arrows = [
            along(shaft, arrow(length, crs, colour), marker("circle", colour, 1.1, colour))
            for colour in LENGTH_COLOURS
        ]
        classes = _classes("residual", limits, arrows, unit)
        count = 1 + sum(limit <= largest for limit in limits)
        if count < len(classes):
            # Passpoints that are not in use can be longer, so the last class stays open.
            shown = [rule[0] for rule in classes[: max(count, 2)]]
            classes = _classes("residual", limits[: len(shown) - 1], shown, unit)
        title = tr("Residuals, drawn {scale:.10g} times as long", scale=scale)
        _apply(layer, title, classes, flags)

    return style


def height_styler(residuals: np.ndarray, flags: set[str]) -> Styler:
    """Return a styler that colours the points by dz, centred on zero."""
    step = round_number(max(float(np.percentile(np.abs(residuals), 98)) / 3, 1e-6))

    def style(layer: QgsVectorLayer) -> None:
        dots = [marker("circle", colour, 2.6, "#404040", 0.1) for colour in DIVERGING]
        classes = _classes("dz", [step * factor for factor in (-3, -1, 1, 3)], dots, "")
        _apply(layer, tr("Height residuals, in the unit of the heights"), classes, flags)

    return style


def corrected_styler(layer: QgsVectorLayer) -> None:
    """Draw polygons pale, so that the residuals can be read on top of them."""
    if layer.geometryType() == QgsWkbTypes.GeometryType.PolygonGeometry:
        layer.setRenderer(QgsSingleSymbolRenderer(fill("243,239,228,170", "#8c8779")))


def drawing_styler(layer: QgsVectorLayer) -> None:
    """Draw a drawing's entities in their colours, and its texts at their angle and height."""
    kinds, keys = QgsWkbTypes.GeometryType, QgsSymbolLayer.Property
    colour = QgsProperty.fromExpression("""coalesce("colour", '#000000')""")
    symbol = {
        kinds.PointGeometry: marker("cross", "#000000", 1.5, "#000000", 0.15),
        kinds.LineGeometry: line("#000000", 0.2),
        kinds.PolygonGeometry: fill("#000000", "#000000"),
    }.get(layer.geometryType())
    if symbol is None:
        return
    for key in (keys.PropertyFillColor, keys.PropertyStrokeColor):
        symbol.symbolLayer(0).setDataDefinedProperty(key, colour)
    # QGIS only labels what it draws.
    unseen = symbol.clone()
    unseen.setOpacity(0)
    rules = [(symbol, "IS NULL", tr("Entities")), (unseen, "IS NOT NULL", tr("Texts"))]
    apply_rules(layer, [(one, f'"text_angle" {test}', label) for one, test, label in rules])
    if layer.geometryType() == kinds.PointGeometry:
        texts, parts = QgsPalLayerSettings(), QgsPalLayerSettings.Property
        texts.fieldName, texts.isExpression = """if("text_angle" IS NULL, NULL, "Text")""", True
        texts.displayAll = True
        for part, expression in (
            # A font's size is about this many times the height of its capitals.
            (parts.Size, '1.4 * "text_height"'),
            (parts.LabelRotation, '-"text_angle"'),
            (parts.Color, colour.expressionString()),
            (parts.PositionX, "x($geometry)"),
            (parts.PositionY, "y($geometry)"),
            (parts.Hali, """array('Right', 'Left', 'Center')["text_anchor" % 3]"""),
            (parts.Vali, """array('Base', 'Half', 'Cap', 'Bottom')[("text_anchor" - 1) // 3]"""),
        ):
            texts.dataDefinedProperties().setProperty(part, QgsProperty.fromExpression(expression))
        _label(layer, texts, 1, QgsUnitTypes.RenderUnit.RenderMapUnits)


def _classes(
    field: str, limits: list[float], symbols: Sequence[QgsSymbol], unit: str
) -> list[Rule]:
    first, last = limits[0], limits[-1]
    rules = [(f'"{field}" < {first!r}', tr("below {high:g} {unit}", high=first, unit=unit))]
    for low, high in zip(limits, limits[1:]):
        label = tr("{low:g} to {high:g} {unit}", low=low, high=high, unit=unit)
        rules.append((f'"{field}" >= {low!r} AND "{field}" < {high!r}', label))
    rules.append((f'"{field}" >= {last!r}', tr("{low:g} {unit} and more", low=last, unit=unit)))
    return [(symbol, condition, label) for symbol, (condition, label) in zip(symbols, rules)]


def _apply(layer: QgsVectorLayer, title: str, classes: list[Rule], flags: set[str]) -> None:
    marks = {
        "conflict": ("square", "#6a3fb5", 2.6, tr("Conflicts with a neighbour")),
        "overshoot": ("triangle", "#0b62d6", 3.6, tr("Next to an overshoot")),
        "fold": ("diamond", "#16191d", 3.6, tr("Next to a fold")),
        "disabled": ("cross2", "#5f6670", 2.8, tr("Disabled: a check point")),
        "blunder": ("circle", BLUNDER_COLOUR, 4.4, tr("Fails the blunder test")),
    }
    rings = [
        (marker(shape, "0,0,0,0", size, colour, 0.35), f"\"flags\" LIKE '%{word}%'", label)
        for word, (shape, colour, size, label) in marks.items()
        if word in flags
    ]
    apply_rules(layer, [(classes, "", title), *rings])
    # The warnings name passpoints, so the map has to as well.
    names = QgsPalLayerSettings()
    names.fieldName, names.isExpression = (
        """if("flags" NOT IN ('', 'duplicate'), "name", NULL)""",
        True,
    )
    names.dist = 2.5
    _label(layer, names, 8, QgsUnitTypes.RenderUnit.RenderPoints)


def _label(layer: QgsVectorLayer, settings: QgsPalLayerSettings, size: float, unit: Any) -> None:
    text = QgsTextFormat()
    text.setSize(size)
    text.setSizeUnit(unit)
    settings.setFormat(text)
    layer.setLabeling(QgsVectorLayerSimpleLabeling(settings))
    layer.setLabelsEnabled(True)
