import pytest
from helpers import Log
from qgis.core import QgsProcessingContext

from geospline.algorithms.framework.job import Job
from geospline.algorithms.insar.steps import reader as track_reader


@pytest.fixture
def read(qgis_app):
    """Read the tracks alone, which is much quicker than a run."""

    def read_tracks(log=None, **parameters):
        algorithm = qgis_app.processingRegistry().createAlgorithmById("geospline:lineofsightfield")
        job = Job(algorithm, parameters, QgsProcessingContext(), log or Log())
        return track_reader.read_tracks(job, job.progress).tracks

    return read_tracks
