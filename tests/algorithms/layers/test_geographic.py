import numpy as np
import pytest
from qgis.core import QgsCoordinateReferenceSystem, QgsProcessingContext

from geospline.algorithms.layers.geographic import MapFrame


class Run:
    context, progress = None, None


def test_a_crs_in_grads_works_past_180_and_90_of_them():
    run = Run()
    run.context = QgsProcessingContext()
    frame = MapFrame(run, QgsCoordinateReferenceSystem("EPSG:4807"))
    grads = np.array([[190.0, 92.0], [194.0, 96.0]])
    lon, lat = frame.to_lonlat(grads)
    paris = 2.33722917
    assert lon == pytest.approx(0.9 * grads[:, 0] + paris, abs=0.05)
    assert lat == pytest.approx(0.9 * grads[:, 1], abs=0.05)
    assert frame.from_lonlat(lon, lat) == pytest.approx(grads)
    assert frame.from_lonlat(lon, lat, -100)[:, 0] == pytest.approx(grads[:, 0] - 400)
    assert frame.bounds(lon, lat) == pytest.approx((189.84, 91.84, 194.16, 96.16))
