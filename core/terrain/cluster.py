"""Tasks on a Dask cluster, through a client that the caller brings. Nothing here imports Dask."""

from __future__ import annotations

import time
import zlib
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import CancelledError as FutureCancelled
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from typing import Any, Callable

import numpy as np

from ..errors import GeoSplineError, InputError
from ..messages import Message
from ..parallel import keep_scratch_memory
from ..progress import Progress
from .patches.grid import Dem

_PACKAGE = __name__.split(".core.")[0]
_LIBRARIES = ("numpy", "scipy")
_POLL_SECONDS, _PATIENCE_SECONDS = 0.05, 5.0


@dataclass(frozen=True)
class _Outcome:
    """What a task gave, or its error, and the warnings that reading the DEM raised meanwhile."""

    value: Any = None
    failure: tuple[type[GeoSplineError], Message] | None = None
    notes: tuple[Message, ...] = ()


def fingerprint(dem: Dem, globe: Any = None) -> tuple[str, list[int]]:
    """Return GeoSpline's version, and checksums of a few windows and of where they lie."""
    sums = []
    for share in (0.2, 0.5, 0.8):
        row, column = (int(share * size) for size in dem.grid.shape)
        sums.append(
            zlib.crc32(np.nan_to_num(dem.window(row, column, (16, 16)), nan=-1e9).tobytes())
        )
        if globe is not None:
            place = globe.to_globe(*dem.grid.centre_of([row], [column]))[:, 0] * (1e6, 1e6, 10)
            sums += np.rint(np.nan_to_num([*place, 1e6 * globe.height_unit])).astype(int).tolist()
    return import_module(_PACKAGE).__version__, sums


class Cluster:
    """Checks that each worker has this GeoSpline and the same DEM, and then hands out tasks.

    Dask computes again what a lost worker held, so every task has to follow from its arguments.
    """

    def __init__(self, client: Any, dem: Dem, progress: Progress, globe: Any = None) -> None:
        if not all(hasattr(client, name) for name in ("submit", "run", "nthreads")):
            raise InputError("'client' must be a Client of dask.distributed.")
        self._client, self._progress, self._said = client, progress, set[str]()
        with self._talking():
            threads = self._wait_for_workers()
            self._check_versions()
            self._version, sums = fingerprint(dem, globe)
            probe = partial(_guarded, self._version, partial(fingerprint, dem, globe))
            for worker, found in client.run(probe, on_error="return").items():
                _check_dem(worker, found, sums)
        self._ahead = 2 * sum(threads.values()) + 2
        progress.info(
            "Computing on {workers} worker(s) with {threads} thread(s).",
            workers=len(threads),
            threads=sum(threads.values()),
        )

    def share(self, value: Any) -> Any:
        """Return a stand-in for an argument of many tasks, which travels to each worker once."""
        return self.submit(partial(_itself, value))

    def submit(self, function: Callable[..., Any], *futures: Any, **keywords: Any) -> Any:
        """Start a function on the values of earlier futures."""
        with self._talking():
            task = partial(_guarded, self._version, partial(function, **keywords))
            return self._client.submit(task, *futures, pure=False)

    def results(self, futures: Iterable[Any]) -> Iterator[Any]:
        """Yield the values in order. `futures` is consumed only two tasks per thread ahead."""
        pending: deque[Any] = deque()
        try:
            for future in futures:
                pending.append(future)
                if len(pending) > self._ahead:
                    yield self._value(pending[0])
                    pending.popleft()
            while pending:
                yield self._value(pending[0])
                pending.popleft()
        finally:
            for future in pending:
                future.release()

    def _value(self, future: Any) -> Any:
        with self._talking():
            while True:
                self._progress.check()
                if future.status == "error":
                    raise InputError(
                        "A task failed on the cluster: {cause}. See the workers' logs; they may "
                        "lack memory.",
                        cause=repr(future.exception()),
                    )
                if future.done():
                    break
                time.sleep(_POLL_SECONDS)
            outcome = future.result()
        for note in outcome.notes:
            if str(note) not in self._said:
                self._said.add(str(note))
                self._progress.note(note, warning=True)
        if outcome.failure is not None:
            kind, message = outcome.failure
            raise kind(message.template, **message.values)
        return outcome.value

    def _wait_for_workers(self) -> dict[str, int]:
        end = time.monotonic() + _PATIENCE_SECONDS
        while not (threads := self._client.nthreads()):
            self._progress.check()
            if time.monotonic() > end:
                raise InputError("The cluster has no workers. Start some with 'dask worker'.")
            time.sleep(5 * _POLL_SECONDS)
        return threads

    def _check_versions(self) -> None:
        names = (_PACKAGE, *_LIBRARIES)

        # It travels as code and not by its name, so it also runs where GeoSpline is missing.
        def versions() -> list[str]:
            from importlib import import_module, util

            found = [util.find_spec(name) and import_module(name) for name in names]
            return [getattr(module, "__version__", "–") for module in found]

        ours = versions()
        for worker, theirs in self._client.run(versions, on_error="return").items():
            if not isinstance(theirs, list) or theirs[0] != ours[0]:
                raise InputError(
                    "The worker {worker} has GeoSpline {theirs}, and this is {ours}. Install the "
                    "same version there, and restart it.",
                    worker=worker,
                    theirs=theirs[0] if isinstance(theirs, list) else repr(theirs),
                    ours=ours[0],
                )
            if theirs != ours and "libraries" not in self._said:
                self._said.add("libraries")
                self._progress.warn(
                    "The worker {worker} has another numpy or scipy. The tolerance holds, but the "
                    "bytes may differ from those of a run on this machine.",
                    worker=worker,
                )

    @contextmanager
    def _talking(self) -> Iterator[None]:
        try:
            yield
        except (OSError, FutureCancelled, RuntimeError) as error:
            raise InputError(
                "The connection to the cluster was lost: {cause}. Check its scheduler, and run "
                "again.",
                cause=repr(error),
            ) from error


def _check_dem(worker: str, found: Any, sums: list[int]) -> None:
    if not isinstance(found, _Outcome) or found.failure is not None:
        raise InputError(
            "The worker {worker} cannot read the DEM: {cause} It needs GDAL, and the file under "
            "the same path.",
            worker=worker,
            cause=found.failure[1]
            if isinstance(found, _Outcome) and found.failure
            else repr(found),
        )
    if found.value[1] != sums:
        raise InputError(
            "The worker {worker} finds other heights or places in the DEM. Give it the same "
            "files, and the same grids for PROJ.",
            worker=worker,
        )


def _itself(value: Any) -> Any:
    return value


def _guarded(version: str, function: Callable[..., Any], *earlier: _Outcome) -> _Outcome:
    """Run a task on a worker. Its first argument is, or has, the `dem`."""
    keep_scratch_memory()
    values, notes = [one.value for one in earlier], [n for one in earlier for n in one.notes]
    try:
        if failure := next((one.failure for one in earlier if one.failure), None):
            return _Outcome(failure=failure)
        if import_module(_PACKAGE).__version__ != version:
            raise InputError("A worker with another version of GeoSpline has joined. Remove it.")
        value = function(*values)
    except GeoSplineError as error:
        return _Outcome(failure=(type(error), error.message))
    if values:
        notes += getattr(getattr(values[0], "dem", values[0]).read, "notes", [])
    return _Outcome(value, notes=tuple({str(note): note for note in notes}.values()))
