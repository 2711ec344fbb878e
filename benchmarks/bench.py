"""What a benchmark job works with.

A module in `jobs/` offers `race_NAME(bench) -> Race`, and `scale_NAME(bench, factor) -> command`
for its usual size (factor 1) and ten times that. Both first write their inputs into `bench.work`.
"""

from __future__ import annotations

import argparse
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

from checkout import ROOT
from scratch_profile import ScratchProfile

PEERS = ROOT / ".venv" / "peers" / "bin" / "python"


@dataclass(frozen=True)
class Race:
    """Two commands on the same input. `target` is the wanted ratio of the peer's time to ours.

    A command that prints a line `seconds=X` has timed itself in process.
    `accuracy` runs afterwards and describes the error of our result and of the peer's.
    """

    title: str
    peer_name: str
    target: float
    ours: list[str]
    peer: list[str]
    accuracy: Callable[[], tuple[str, str]]


@dataclass(frozen=True)
class Measurement:
    seconds: float
    megabytes: float
    output: str


@dataclass(frozen=True)
class Bench:
    """`work` is a scratch folder, and `data` holds the public data sets."""

    work: Path
    data: Path
    profile: ScratchProfile

    def plugin(self, algorithm: str, **parameters: object) -> list[str]:
        """Return the `qgis_process` command of an algorithm."""
        return self.profile.command(algorithm, **parameters)

    def python(self, module: str, *arguments: object, peer: bool = False) -> list[str]:
        """Return the command that runs a module, in the peers' environment if `peer`."""
        return [str(PEERS) if peer else sys.executable, "-m", module, *map(str, arguments)]

    def measure(self, command: list[str]) -> Measurement:
        """Run a command in the scratch folder, and return its time and peak memory."""
        usage = self.work / "usage.txt"
        # QGIS would otherwise leave statistics files in the data folder.
        environment = {**self.profile.environment, "GDAL_PAM_ENABLED": "NO"}
        if "-m" in command[:2]:
            environment["PYTHONPATH"] = str(ROOT)
        start = time.perf_counter()
        done = subprocess.run(
            ["/usr/bin/time", "-f", "%M", "-o", str(usage), *map(str, command)],
            cwd=self.work,
            env=environment,
            capture_output=True,
            text=True,
        )
        seconds = time.perf_counter() - start
        if done.returncode:
            raise SystemExit(f"{command} failed:\n{done.stdout[-2000:]}\n{done.stderr[-2000:]}")
        own = re.search(r"^seconds=(\S+)$", done.stdout, re.MULTILINE)
        return Measurement(
            float(own[1]) if own else seconds, int(usage.read_text()) / 1000, done.stdout
        )

    def clear(self) -> None:
        shutil.rmtree(self.work)
        self.work.mkdir()


def arguments(description: str) -> argparse.ArgumentParser:
    """Return a parser with the option that all benchmarks share."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--data", type=Path, required=True, help="folder of the public data sets")
    return parser


@contextmanager
def open_bench(data: Path) -> Iterator[Bench]:
    """Yield a bench with the checkout installed in a scratch profile."""
    with tempfile.TemporaryDirectory() as name:
        (Path(name) / "work").mkdir()
        yield Bench(Path(name) / "work", data.resolve(), ScratchProfile(Path(name) / "profile"))
