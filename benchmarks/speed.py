"""Runs each job and its peer in turn, or each algorithm at its usual size and ten times that."""

from __future__ import annotations

import pkgutil
import sys
from importlib import import_module
from statistics import median
from typing import Callable

from . import jobs
from .bench import Bench, Race, arguments, open_bench


def find(prefix: str, names: list[str]) -> dict[str, Callable]:
    found = {}
    for module in pkgutil.iter_modules(jobs.__path__):
        for name, function in vars(import_module(f"{jobs.__name__}.{module.name}")).items():
            if name.startswith(prefix) and (not names or name[len(prefix) :] in names):
                found[name[len(prefix) :]] = function
    return found


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(*cells: str) -> None:
    row(*cells)
    row(*["---"] * len(cells))


def run_race(bench: Bench, race: Race, repeats: int) -> None:
    pairs = [(bench.measure(race.ours), bench.measure(race.peer)) for _ in range(repeats)]
    ours, peer = zip(*pairs)
    row(
        race.title,
        race.peer_name,
        " / ".join(f"{median(run.seconds for run in runs):.2f}" for runs in (ours, peer)),
        f"{median(b.seconds / a.seconds for a, b in pairs):.2f}",
        f"{race.target:g}",
        " / ".join(f"{max(run.megabytes for run in runs):.0f}" for runs in (ours, peer)),
        " / ".join(race.accuracy()),
    )


def run_scaling(bench: Bench, name: str, make: Callable) -> None:
    runs = [bench.measure(bench.python("benchmarks.watched", *make(bench, n))) for n in (1, 10)]
    waits = [float(run.output.split("wait=")[1].split()[0]) for run in runs]
    row(
        f"`{name}`",
        " / ".join(f"{run.seconds:.1f}" for run in runs),
        " / ".join(f"{run.megabytes:.0f}" for run in runs),
        " / ".join(f"{wait:.1f}" for wait in waits),
    )
    if max(waits) > 1:
        print(runs[waits.index(max(waits))].output, file=sys.stderr)


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("names", nargs="*", help="jobs to run (default: all)")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--scaling", action="store_true", help="measure growth, not peers")
    options = parser.parse_args()
    with open_bench(options.data) as bench:
        # The first start of a profile compiles the plugin and creates QGIS's databases.
        bench.measure([bench.profile.program, "list"])
        if options.scaling:
            header("algorithm", "seconds", "peak MB", "longest wait to cancel, s")
            for name, make in find("scale_", options.names).items():
                run_scaling(bench, name, make)
                bench.clear()
        else:
            header("job", "other tool", "seconds", "ratio", "target", "peak MB", "accuracy")
            for make in find("race_", options.names).values():
                run_race(bench, make(bench), options.repeats)
                bench.clear()


if __name__ == "__main__":
    main()
