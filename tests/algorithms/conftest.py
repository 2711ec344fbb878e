import pytest
from qgis.core import QgsApplication, QgsProject


@pytest.fixture(scope="session")
def provider(qgis_app, qgis_processing):
    from geospline import classFactory

    plugin = classFactory(None)
    plugin.initProcessing()
    yield QgsApplication.processingRegistry().providerById("geospline")
    plugin.unload()


@pytest.fixture(autouse=True)
def empty_project(provider):
    yield
    QgsProject.instance().clear()
