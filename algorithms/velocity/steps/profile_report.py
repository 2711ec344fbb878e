"""The plots of velocity profiles."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np

from ....core.cleaning.sigmas import SIGMAS_IN_95
from ....core.velocity.profile import Columns
from ...display.report import Report
from ...framework.job import Job
from ...framework.translation import tr
from .profiles import STATION_COLOUR, Profile

_MOST_PLOTS = 30
_FIELD_COLOUR, _SECOND_COLOUR = "#27415f", "#d98a1f"


def write_profile_report(job: Job, title: str, profiles: list[Profile]) -> None:
    report = Report(job, title)
    if len(profiles) > _MOST_PLOTS:
        job.progress.warn("Only the first {most} profiles are plotted.", most=_MOST_PLOTS)
    for number, profile in enumerate(profiles[:_MOST_PLOTS], 1):
        field = profile.field
        report.heading(tr("Profile {number}", number=number))
        caption = tr(
            "From {start} to {end} (longitude, latitude), with {count} sites. Bands and error "
            "bars are 95 % intervals. A site far to the side need not lie in the line's band.",
            start=f"{field['lon'][0]:.3f}°, {field['lat'][0]:.3f}°",
            end=f"{field['lon'][-1]:.3f}°, {field['lat'][-1]:.3f}°",
            count=len(profile.stations["name"]),
        )
        report.plot(partial(_draw, profile=profile), caption, (9, 9 if "vu" in field else 7))
    report.write()


def _draw(figure: Any, profile: Profile) -> None:
    field, sites = profile.field, profile.stations
    titles = {
        "v_parallel": tr("Parallel, ahead (mm/yr)"),
        "v_normal": tr("Normal, to the left (mm/yr)"),
        **({"vu": tr("Up (mm/yr)")} if "vu" in field else {}),
    }
    *panels, last = figure.subplots(len(titles) + 1, sharex=True)
    for axes, (name, title) in zip(panels, titles.items()):
        _curve(axes, field, name, _FIELD_COLOUR, tr("Fitted field"))
        errors = np.nan_to_num(SIGMAS_IN_95 * sites[f"sigma_{name}"])
        # The limits are set without the bars, and without a site whose sigma disowns it.
        shown = np.isfinite(sites[name]) & (errors <= 10 * np.median(errors if len(errors) else 0))
        axes.update_datalim(np.column_stack([sites["distance"], sites[name]])[shown])
        axes.autoscale_view()
        axes.set(ylabel=title, ylim=axes.get_ylim())
        look = {"fmt": "o", "markersize": 3, "elinewidth": 0.7, "color": STATION_COLOUR}
        axes.errorbar(sites["distance"], sites[name], errors, label=tr("Stations"), **look)
    _curve(last, field, "e_parallel", _SECOND_COLOUR, tr("Extension along the line"))
    _curve(last, field, "e_shear", _FIELD_COLOUR, tr("Shear (left-lateral is positive)"))
    last.axhline(0, color="#888888", linewidth=0.6)
    last.set(xlabel=tr("Distance along the line (km)"), ylabel=tr("Strain rate (nanostrain/yr)"))
    last.set_xlim(0, field["distance"][-1])
    for axes in (*panels, last):
        axes.grid(alpha=0.3)
    for axes in (panels[0], last):
        axes.legend(frameon=False, ncol=2, loc="lower right", bbox_to_anchor=(1, 1), borderpad=0)


def _curve(axes: Any, field: Columns, name: str, colour: str, label: str) -> None:
    distance, values = field["distance"], field[name]
    axes.plot(distance, values, color=colour, label=label)
    if f"sigma_{name}" in field:
        reach = SIGMAS_IN_95 * field[f"sigma_{name}"]
        axes.fill_between(distance, values - reach, values + reach, color=colour, alpha=0.2, lw=0)
