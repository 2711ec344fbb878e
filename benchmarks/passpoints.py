"""Accuracy of the passpoint methods on public data, and the largest stated job."""

from __future__ import annotations

import time
from pathlib import Path

import numpy as np

from geospline.core.passpoints.accuracy import expected_error
from geospline.core.passpoints.adjustment import rms
from geospline.core.passpoints.correction import Correction
from geospline.core.passpoints.methods import CorrectionSettings, ResidualMethod
from geospline.core.passpoints.passpoints import Passpoints
from geospline.core.progress import SILENT

from .bench import arguments, open_bench
from .jobs.passpoints import correction_command, first_vertices, read_table, synthetic_passpoints

OLD_MAP = "FRAD094_3P_001076.jpg.points"
FILES = ("finland.csv", "norway_south.csv", "finland_heights.csv", OLD_MAP)
FOLDS = 10


def withheld_errors(path: Path, method: ResidualMethod) -> tuple[np.ndarray, list[str]]:
    """Return each passpoint's error in mm when its fold is withheld, and the methods used."""
    if path.suffix == ".points":
        table = np.loadtxt(
            path, delimiter=",", skiprows=2, usecols=(2, 3, 0, 1), encoding="latin-1"
        )
    else:
        table = read_table(path)
    table = table[np.sort(np.unique(table, axis=0, return_index=True)[1])]
    heights = "heights" in path.name
    errors, used = np.empty(len(table)), []
    for fold in range(FOLDS):
        withheld = np.arange(len(table)) % FOLDS == fold
        known, test = table[~withheld], table[withheld]
        passpoints = Passpoints(known[:, :2], known[:, 2:])
        if heights:
            nowhere = np.full((len(known), 2), np.nan)
            passpoints = Passpoints(known[:, :2], nowhere, None, None, None, *known[:, 2:].T)
        correction = Correction.fit(passpoints, CorrectionSettings(method=method))
        if heights:
            errors[withheld] = np.abs(correction.forward(test[:, :3])[:, 2] - test[:, 3])
        else:
            errors[withheld] = np.hypot(*(correction.forward(test[:, :2]) - test[:, 2:]).T)
        used.append(str(correction.adjustments()[0].interpolation.method.label))
    return 1000 * errors, used


def print_accuracy(data: Path, files: list[str], methods: list[int]) -> None:
    print("| file | method | RMS, mm | mean | largest | CPU seconds a fold |\n" + "|---" * 6 + "|")
    for name in files:
        for method in map(ResidualMethod, methods):
            start = time.process_time()
            errors, used = withheld_errors(data / "passpoints" / name, method)
            label = str(method.label)
            if method == ResidualMethod.AUTOMATIC:
                label += ": " + ", ".join(f"{used.count(one)} x {one}" for one in sorted(set(used)))
            sizes = (np.sqrt(np.mean(errors**2)), errors.mean(), errors.max())
            cells = [f"{size:,.1f}" for size in (*sizes, (time.process_time() - start) / FOLDS)]
            print("| " + " | ".join([name, label, *cells]) + " |", flush=True)


def print_expected_errors(data: Path) -> None:
    """Compare the stated error with the true one, at passpoints of Finland that are withheld."""
    table = read_table(data / "passpoints" / "finland.csv")
    rows, (x, y) = np.arange(len(table)), table[:, :2].T
    layouts = {
        "every tenth": [rows % 10 == fold for fold in range(10)],
        "holes of 80 km radius": [np.hypot(x - x[row], y - y[row]) < 80e3 for row in rows[5::50]],
        "all but every twentieth": [rows % 20 != fold for fold in range(10)],
        "15 % at one side": [axis > np.quantile(axis, 0.85) for axis in (x, -x, y, -y)],
    }
    print("| withheld | stated RMS, mm | true | least and largest ratio |\n" + "|---" * 4 + "|")
    for name, masks in layouts.items():
        pairs = []
        for withheld in masks:
            correction = Correction.fit(Passpoints(*np.hsplit(table[~withheld], 2)))
            source, target = np.hsplit(table[withheld], 2)
            stated = expected_error(correction.positions, source, SILENT).rms
            pairs.append((stated, rms(correction.forward(source) - target)))
        stated, true = 1000 * np.sqrt(np.mean(np.square(pairs), axis=0))
        ratios = np.divide(*np.transpose(pairs))
        print(f"| {name} | {stated:.0f} | {true:.0f} | {ratios.min():.2f}, {ratios.max():.2f} |")


def print_largest_job(data: Path) -> None:
    table = synthetic_passpoints(100_000)
    with open_bench(data) as bench:
        run = bench.measure(correction_command(bench, table, 500_000))
        misses = np.hypot(*(first_vertices(bench.work / "ours.gpkg", len(table)) - table[:, 2:]).T)
    print(
        f"100,000 passpoints, 10.5 million vertices: {run.seconds:.0f} s, {run.megabytes:.0f} MB, "
        f"passpoints within {misses.max():.1e} m"
    )


if __name__ == "__main__":
    parser = arguments(__doc__)
    parser.add_argument("--files", nargs="+", choices=FILES, default=FILES)
    parser.add_argument("--methods", nargs="+", type=int, default=list(ResidualMethod))
    parser.add_argument("--largest", action="store_true", help="run the largest job instead")
    parser.add_argument("--expected", action="store_true", help="test the expected error instead")
    options = parser.parse_args()
    if options.largest:
        print_largest_job(options.data)
    elif options.expected:
        print_expected_errors(options.data)
    else:
        print_accuracy(options.data, options.files, options.methods)
