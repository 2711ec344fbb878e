import pytest

from geospline.algorithms.support.algorithm import Algorithm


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
