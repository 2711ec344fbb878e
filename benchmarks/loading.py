"""Times what the plugin adds to the start of QGIS: import, translator, algorithms and menu."""

from __future__ import annotations

import os
import sys
import time
from statistics import median
from typing import Callable

import qgis.gui  # noqa: F401 - QGIS Desktop has loaded it before any plugin.
from qgis.core import QgsApplication

from .bench import arguments, open_bench


class _Desktop:
    """What the plugin asks of QGIS's window."""

    def __getattr__(self, name: str) -> Callable[..., None]:
        return lambda *_: None


def load_once() -> None:
    application = QgsApplication([], True)
    application.initQgis()
    start = time.perf_counter()
    plugin = sys.modules["geospline"].classFactory(_Desktop())
    plugin.initGui()
    print(f"seconds={time.perf_counter() - start}", flush=True)
    os._exit(0)


def main() -> None:
    with open_bench(arguments(__doc__).parse_args().data) as bench:
        runs = [bench.measure(bench.python("benchmarks.loading", "once")) for _ in range(25)]
    print(f"Loading the plugin: {1000 * median(run.seconds for run in runs):.0f} ms")


if __name__ == "__main__":
    load_once() if sys.argv[1:] == ["once"] else main()
