"""A self-contained HTML report. Every text is escaped here, so callers pass plain text."""

from __future__ import annotations

import base64
import io
import math
from collections.abc import Iterable, Sequence
from datetime import date
from html import escape
from typing import Any, Callable

from qgis.core import Qgis

from ... import __version__
from ..framework.input_files import source_layer
from ..framework.job import Job
from ..framework.translation import localised, tr

_CSS = """
body { font: 15px/1.45 system-ui, sans-serif; color: #1d2530; max-width: 62em; margin: 2em auto;
       padding: 0 1em }
h1 { font-size: 1.7em; margin-bottom: 0 }
h2 { font-size: 1.2em; margin-top: 1.8em; border-bottom: 1px solid #c9d1da }
table { border-collapse: collapse; margin: .8em 0; font-variant-numeric: tabular-nums }
th, td { padding: .2em .5em; border-bottom: 1px solid #e3e8ee; text-align: left;
         vertical-align: top }
th { background: #f1f4f7 }
.number { text-align: right }
td.number { white-space: nowrap }
.warning { border-left: 4px solid #d97706; background: #fff7ea; padding: .4em .8em }
.origin, figcaption { color: #5a6675; font-size: .9em }
figure { margin: 1em 0; break-inside: avoid }
img { max-width: 100% }
"""


def with_sigma(value: float, sigma: float) -> str:
    """Return a figure with its sigma, as far as they are known."""
    known = [_with_decimal_mark(f"{one:.2f}") for one in (value, sigma) if math.isfinite(one)]
    return " ± ".join(known) if math.isfinite(value) else "–"


def plot_text(text: str) -> str:
    """Keep matplotlib from reading a user's text as a formula."""
    return text.replace("$", r"\$")


class Report:
    """Collects sections. `write` adds the run's warnings on top, and its settings and log below."""

    def __init__(self, job: Job, title: str) -> None:
        self._job, self._title = job, title
        self._parts: list[str] = []

    def heading(self, text: str) -> None:
        self._parts.append(f"<h2>{escape(text)}</h2>")

    def paragraph(self, text: str) -> None:
        self._parts.append(f"<p>{escape(text)}</p>")

    def table(self, rows: Iterable[Sequence[object]], header: Sequence[str] = ()) -> None:
        """Add a table. Pass numbers formatted; columns that hold only numbers align right.

        The first column holds names, so a point in it is never a decimal mark.
        """
        cells = [["" if cell is None else str(cell) for cell in row] for row in rows]
        numeric = [all(map(_is_number, column)) for column in zip(*cells)] or [False] * len(header)

        def line(tag: str, row: Sequence[str]) -> str:
            opening = [f'<{tag} class="number">' if right else f"<{tag}>" for right in numeric]
            return (
                "<tr>" + "".join(f"{o}{escape(c)}</{tag}>" for o, c in zip(opening, row)) + "</tr>"
            )

        for row in cells:
            row[1:] = [localised(cell) if _is_number(cell) else cell for cell in row[1:]]
        lines = [line("th", header)] if header else []
        self._parts += ["<table>", *lines, *(line("td", row) for row in cells), "</table>"]

    def plot(
        self, draw: Callable[[Any], None], caption: str, size: tuple[float, float] = (8, 5)
    ) -> None:
        """Add a plot. `draw` gets an empty matplotlib figure of `size` inches."""
        self._job.progress.check()
        try:
            from matplotlib.backends.backend_agg import FigureCanvasAgg
            from matplotlib.figure import Figure
        except ImportError:
            self.paragraph(tr("This plot needs matplotlib, which is missing: {plot}", plot=caption))
            return
        figure = Figure(figsize=size, dpi=110, constrained_layout=True)
        canvas = FigureCanvasAgg(figure)
        draw(figure)
        for axes in figure.axes:
            for formatter in {axes.xaxis.get_major_formatter(), axes.yaxis.get_major_formatter()}:
                formatter.fix_minus = _with_decimal_mark
        image = io.BytesIO()
        canvas.print_png(image)
        data = base64.b64encode(image.getvalue()).decode()
        self._parts.append(
            f'<figure><img alt="{escape(caption)}" src="data:image/png;base64,{data}">'
            f"<figcaption>{escape(caption)}</figcaption></figure>"
        )

    def write(self) -> None:
        """Write the page to the output REPORT."""
        job = self._job
        self.heading(tr("Settings"))
        self.table(_settings(job))
        self.heading(tr("Log"))
        self.table([text] for text, warning in job.notes if not warning)
        origin = f"GeoSpline {__version__}, QGIS {Qgis.version()}, {date.today().isoformat()}"
        page = [
            '<!DOCTYPE html><html><head><meta charset="utf-8">',
            f"<title>{escape(self._title)}</title><style>{_CSS}</style></head><body>",
            f'<h1>{escape(self._title)}</h1><p class="origin">{escape(origin)}</p>',
            *(f'<p class="warning">{escape(text)}</p>' for text, warning in job.notes if warning),
            *self._parts,
            "</body></html>",
        ]
        job.outputs.path("REPORT").write_text("\n".join(page), encoding="utf-8")


def _with_decimal_mark(tick: str) -> str:
    return localised(tick).replace("-", "−")


def _is_number(text: str) -> bool:
    return not text.strip("0123456789+-−–±.,e% ")


def _settings(job: Job) -> Iterable[tuple[str, str, str]]:
    for definition in job.algorithm.parameterDefinitions():
        name, kind = definition.name(), definition.type()
        if definition.isDestination() or not (
            job.given(name) or definition.defaultValue() is not None
        ):
            continue
        if kind == "enum" and not definition.allowMultiple():
            value = f"{job.choice(name)}: {definition.options()[job.choice(name)]}"
        elif kind == "boolean":
            value = tr("yes") if job.flag(name) else tr("no")
        elif kind == "source":
            # The name only: a database source may hold a password.
            value = source_layer(job.algorithm, job.parameters, name, job.context).name()
        elif kind == "raster":
            value = job.raster_layer(name).name()
        elif kind == "multilayer":
            layers = job.algorithm.parameterAsLayerList(job.parameters, name, job.context)
            value = ", ".join(layer.name() for layer in layers)
        else:
            given = job.parameters[name] if job.given(name) else definition.defaultValue()
            value = definition.valueAsPythonString(given, job.context).strip("'")
        yield definition.description(), name, value
