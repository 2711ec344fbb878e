"""Splits the CPU time of `thindem` and `terraintiles` on a loopback cluster among its processes."""

import os
import sysconfig
import time

from distributed import Client, LocalCluster

from .bench import arguments, open_bench
from .dems import mirrored, write_dem
from .speed import header, row

JOBS = (("thindem", 8000, 5, "a.patches"), ("terraintiles", 4000, 20, "tiles"))


def cpu_seconds(client):
    """Return the time so far of the workers, of finished clients, and of the scheduler."""
    workers = sum(client.run(time.process_time).values())
    return workers, sum(os.times()[2:4]), time.process_time()


def main():
    data = arguments(__doc__).parse_args().data
    options = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": None}
    with open_bench(data) as bench, LocalCluster(**options) as cluster, Client(cluster) as client:
        bench.profile.environment["PYTHONPATH"] = sysconfig.get_path("purelib")
        bench.measure([bench.profile.program, "list"])
        header("job", "cells", "seconds", "workers", "client", "scheduler", "client's MB")
        for algorithm, side, tolerance, output in JOBS:
            dem = write_dem(bench.work / "dem.tif", mirrored(bench.data, range(side), range(side)))
            settings = {"INPUT": dem, "TOLERANCE": tolerance, "OUTPUT": output}
            before = cpu_seconds(client)
            run = bench.measure(
                bench.plugin(algorithm, **settings, SCHEDULER=cluster.scheduler_address)
            )
            spent = [f"{end - start:.1f}" for start, end in zip(before, cpu_seconds(client))]
            row(algorithm, f"{side**2:,}", f"{run.seconds:.0f}", *spent, f"{run.megabytes:.0f}")


if __name__ == "__main__":
    main()
