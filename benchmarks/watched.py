"""Runs a `qgis_process` command line in process, and times how long cancelling could take.

Prints the run's seconds, and the longest time in which it did not ask whether to stop.
"""

from __future__ import annotations

import sys
import time
import traceback

from qgis.core import QgsApplication, QgsProcessingContext, QgsProcessingFeedback

from geospline.algorithms.provider import GeoSplineProvider


class Watch(QgsProcessingFeedback):
    def __init__(self) -> None:
        super().__init__()
        self.last, self.longest, self.place = time.perf_counter(), 0.0, ""

    def isCanceled(self) -> bool:
        now = time.perf_counter()
        if now - self.last > self.longest:
            self.longest, self.place = now - self.last, "".join(traceback.format_stack(limit=7))
        self.last = now
        return False


def main() -> None:
    separator = sys.argv.index("--")
    values: dict[str, list[str]] = {}
    for argument in sys.argv[separator + 1 :]:
        name, _, value = argument.partition("=")
        values.setdefault(name, []).append(value)
    parameters = {name: given if len(given) > 1 else given[0] for name, given in values.items()}

    application = QgsApplication([], False)
    application.initQgis()
    provider = GeoSplineProvider()
    application.processingRegistry().addProvider(provider)
    algorithm = application.processingRegistry().algorithmById(sys.argv[separator - 1])
    watch, context = Watch(), QgsProcessingContext()
    start = watch.last
    algorithm.run(parameters, context, watch, {}, False)
    print(f"seconds={time.perf_counter() - start}\nwait={watch.longest}\n{watch.place}")
    del context
    application.exitQgis()


if __name__ == "__main__":
    main()
