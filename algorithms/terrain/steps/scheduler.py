"""The connection to the Dask cluster that SCHEDULER names."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ....core.errors import InputError
from ...framework.job import Job

CONNECT_SECONDS = 5


@contextmanager
def connected(job: Job) -> Iterator[Any]:
    """Yield a client, or None if SCHEDULER is empty. Leaving it cancels whatever is left."""
    # Without an address Dask would start a cluster of its own.
    if not (address := job.text("SCHEDULER").strip()):
        yield None
        return
    try:
        import distributed
    except ImportError as error:
        raise InputError(
            "A scheduler needs Dask in the Python of QGIS. Install it with 'python -m pip install "
            "distributed', or leave the scheduler empty."
        ) from error
    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(
            "No Dask scheduler answers at '{address}': {cause}. Give an address such as "
            "tcp://host:8786, and check that the scheduler runs.",
            address=address,
            cause=str(error).rstrip("."),
        ) from error
    try:
        _check_versions(client, distributed.__version__)
        yield client
    finally:
        client.close()


def _check_versions(client: Any, ours: str) -> None:
    """Tasks travel as pickled code, which only the same Python and Dask are sure to read."""
    found, python = client.get_versions(), "{}.{}".format(*sys.version_info)
    for name, versions in {
        client.scheduler.address: found["scheduler"],
        **found["workers"],
    }.items():
        packages = versions["packages"]
        theirs = ".".join(packages["python"].split(".")[:2]), packages["distributed"]
        if theirs != (python, ours):
            raise InputError(
                "{name} has Python and Dask {theirs}, and QGIS has {ours}. Install the same "
                "versions on the cluster.",
                name=name,
                theirs=", ".join(theirs),
                ours=f"{python}, {ours}",
            )
