"""Independent tasks on all cores. numpy, scipy and lzma release the GIL, so threads suffice."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Callable, TypeVar

import numpy as np

T = TypeVar("T")
R = TypeVar("R")

# Each thread holds one task's arrays, so the stated memory limits need a ceiling.
MOST_THREADS = 8


def thread_count() -> int:
    """Return the number of cores that this process may use, up to `MOST_THREADS`."""
    affinity = getattr(os, "sched_getaffinity", None)
    return min(len(affinity(0)) if affinity else os.cpu_count() or 1, MOST_THREADS)


def keep_scratch_memory() -> None:
    """Have glibc keep a tile's scratch arrays for the next tile, which saves a fifth of the time.

    It stops mapping arrays anew once it has freed one large block. That block is never touched.
    """
    np.empty(24_000_000, np.uint8)


def ordered_map(
    function: Callable[[T], R], items: Iterable[T], threads: int | None = None
) -> Iterator[R]:
    """Yield `function(item)` in the items' order, computed on several threads.

    `items` is consumed on the calling thread and only just ahead of the results, so it may
    read from a file that is not thread-safe, and memory stays bounded.
    """
    keep_scratch_memory()
    threads = threads or thread_count()
    if threads == 1:
        yield from map(function, items)
        return
    pending: deque[Future[R]] = deque()
    with ThreadPoolExecutor(threads) as pool:
        try:
            for item in items:
                pending.append(pool.submit(function, item))
                if len(pending) > threads:
                    yield pending.popleft().result()
            while pending:
                yield pending.popleft().result()
        finally:
            for future in pending:
                future.cancel()


def dot(first: np.ndarray, second: np.ndarray) -> float:
    """Sum the products of two 2-D arrays without BLAS, whose own threads would change the sum."""
    return float(np.einsum("ij,ij->", first, second))
