import gc
import sys

import exercised
import platforms
import pytest
from qgis.core import QgsApplication, QgsMapLayer, QgsProject
from qgis.PyQt import sip

from geospline.algorithms.framework.algorithm import Algorithm


@pytest.fixture(scope="session")
def provider(qgis_app, qgis_processing):
    from processing.gui import Postprocessing

    from geospline import classFactory

    # QGIS 3.44 hands the layer tree view to C++, which refuses pytest-qgis's stand-in for it.
    Postprocessing.iface = None
    plugin = classFactory(None)
    plugin.initProcessing()
    yield QgsApplication.processingRegistry().providerById("geospline")
    # PyQGIS keeps the frames of a failed run for good. Their layers must not outlive QGIS.
    for layer in [one for one in gc.get_objects() if issubclass(type(one), QgsMapLayer)]:
        if not sip.isdeleted(layer) and sip.ispyowned(layer):
            sip.delete(layer)
    plugin.unload()


@pytest.fixture(autouse=True)
def empty_project(provider):
    yield
    QgsProject.instance().clear()


@pytest.fixture(autouse=True)
def no_statistics_beside_real_data(request, monkeypatch):
    """QGIS writes an .aux.xml file beside a raster that it opens."""
    if "real_data" in request.fixturenames:
        monkeypatch.setenv("GDAL_PAM_ENABLED", "NO")
        # These tests skip elsewhere, so they do not count as exercising anything.
        monkeypatch.setattr(exercised, "USED", set())


@pytest.fixture
def windows(monkeypatch):
    if sys.platform != "linux":
        pytest.skip("Windows' rules are imposed on Linux only")
    platforms.impose_windows(monkeypatch)


@pytest.fixture
def gdal_3_3(monkeypatch):
    platforms.impose_gdal_3_3(monkeypatch)


@pytest.fixture(params=["as it is", "windows"])
def any_platform(request):
    if request.param == "windows":
        request.getfixturevalue("windows")


@pytest.fixture
def probe():
    """Make an algorithm from a list of parameters and a function of the job."""

    def make(declare, work):
        class Probe(Algorithm):
            __module__ = "surfaces.probe"

            def displayName(self):
                return "Probe"

            def declare(self):
                return declare()

            def compute(self, job):
                return work(job) or {}

        return Probe().create()

    return make
