"""The parameter that says in which unit a thinned DEM's heights are."""

from __future__ import annotations

from ...framework import parameters as p
from ...framework.job import Job
from ...framework.translation import tr

_UNITS = (None, "m", "ft", "US survey foot")


def height_unit_parameter(help: str) -> p.Parameter:
    options = [tr("As in the file"), tr("Metres"), tr("Feet"), tr("US survey feet")]
    return p.choice("HEIGHT_UNIT", tr("Unit of the heights"), help, options)


def read_height_unit(job: Job) -> str | None:
    """Return the unit's name, or None if the file's own is to be used."""
    return _UNITS[job.choice("HEIGHT_UNIT")]
