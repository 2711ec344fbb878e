"""Running an algorithm for the tables of its HTML report."""

import html
import re
from unittest import mock

import numpy as np
from helpers import run

from geospline.algorithms.display.report import Report


def run_for_tables(algorithm, folder, **parameters):
    """Return the results, and the tables as rows of texts. Plots are slow, and are left out."""
    path = folder / "report.html"
    with mock.patch.object(Report, "plot"):
        results = run(algorithm, REPORT=path, **parameters)
    return results, [
        [
            [html.unescape(cell) for cell in re.findall("<t[dh].*?>(.*?)</t[dh]>", row)]
            for row in re.findall("<tr>(.*?)</tr>", table)
        ]
        for table in re.findall("<table>(.*?)</table>", path.read_text(encoding="utf-8"), re.S)
    ]


def headed(tables, text):
    """Return the tables with a cell in their first row that starts with the text."""
    return [rows for rows in tables if rows and any(cell.startswith(text) for cell in rows[0])]


def figures(table, label):
    """Return the numbers in the only row whose first cell starts with the label."""
    (row,) = (row for row in table if row[0].startswith(label))
    return [float(cell.replace(" ", "")) for cell in row[1:] if cell]


def rms(values):
    return np.sqrt(np.mean(np.square(values)))
