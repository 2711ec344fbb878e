import numpy as np
import pytest
from helpers import make_layer
from qgis.core import QgsMapRendererSequentialJob, QgsMapSettings, QgsRectangle
from qgis.PyQt.QtCore import QSize

from geospline.algorithms.display.styles import value_range
from geospline.algorithms.display.symbols import along, apply_rules, arrow, marker


def ink(layer):
    """Return the x and y of the dark pixels on a map of 100 m, where 1 m is 1 mm and 4 pixels."""
    settings = QgsMapSettings()
    settings.setLayers([layer])
    settings.setDestinationCrs(layer.crs())
    settings.setOutputSize(QSize(400, 400))
    settings.setOutputDpi(101.6)
    settings.setExtent(QgsRectangle(0, 0, 100, 100))
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    image = job.renderedImage()
    pixels = np.frombuffer(image.constBits().asstring(400 * 400 * 4), np.uint8)
    rows, columns = np.nonzero(pixels.reshape(400, 400, 4)[..., 1] < 160)
    return (columns + 0.5) / 4, 100 - (rows + 0.5) / 4


@pytest.mark.parametrize("crs", ["EPSG:3857", None])
@pytest.mark.parametrize(("length", "head"), [(60, 2.4), (1.4, 1.26)])
def test_an_arrow_ends_at_its_tip_and_its_head_does_not_outgrow_it(crs, length, head):
    layer = make_layer([(20, 30)], crs, size=[float(length)])
    shaft = 'make_line($geometry, translate($geometry, "size", 0))'
    symbol = along(shaft, arrow('"size"', layer.crs()), marker("circle", "white", edge="white"))
    apply_rules(layer, [(symbol, "", "")])
    x, y = ink(layer)
    assert (x.min(), x.max()) == pytest.approx((20, 20 + length), abs=0.4)
    assert np.ptp(y) == pytest.approx(head, abs=0.65)
    assert x[np.abs(y - 30) > 0.3].min() > 20 + length - head


def test_rules_in_a_group_draw_only_what_meets_both_conditions():
    layer = make_layer([(20, 30), (50, 60), (80, 10)], None, a=[1, 1, 0], b=[0, 1, 1])
    apply_rules(layer, [([(marker("circle", "black"), '"b" = 1', "B")], '"a" = 1', "A")])
    x, y = ink(layer)
    assert (x.mean(), y.mean(), np.ptp(x)) == pytest.approx((50, 60, 2.4), abs=0.4)
    assert [item.label() for item in layer.renderer().legendSymbolItems()] == ["A", "B"]


def test_a_legend_spans_the_bulk_of_the_values_between_round_limits():
    sample = np.r_[np.linspace(-12.3, 45.6, 1000), 1e6]
    assert value_range(sample) == (-12, 46)
    assert value_range(sample, diverging=True) == (-46, 46)
