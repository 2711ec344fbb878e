"""Files as people and spreadsheets save them read like clean ones, and bad ones give a message."""

import gzip
import random
import re
from contextlib import suppress

import numpy as np
import pytest
from format_cases import (
    LAT,
    LON,
    NAMES,
    PASSPOINT_FILES,
    SOURCE,
    TARGET,
    VELOCITY_FILES,
    bernese,
    local_covariance,
    ltop,
    sinex,
    ssc,
)

from geospline.core.errors import CancelledError, FormatError, GeoSplineError
from geospline.core.passpoints.formats.passpoints import read_passpoints
from geospline.core.progress import Progress
from geospline.core.velocity.formats.covariance import read_covariance
from geospline.core.velocity.formats.velocities import read_velocities

CLEAN = PASSPOINT_FILES["header.csv"].replace("ALFA", "Zürich")


def grouped(text, mark):
    return re.sub(r"(?<=\d)(?=(\d{3})+[.,]\d)", mark, text)


def with_decimal_commas(separator):
    return CLEAN.replace(",", separator).replace(".", ",")


VARIANTS = {
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 without bom": CLEAN.encode("utf-16-be"),
    "windows-1252": CLEAN.encode("cp1252"),
    "decomposed": CLEAN.replace("ü", "u\u0308"),
    "gzip": gzip.compress(CLEAN.encode()),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "aligning tabs": CLEAN.replace("BRAV,", "BRAV,,").replace(",", "\t"),
    "spaces": CLEAN.replace(",", "   "),
    "comma and space": CLEAN.replace(",", ", "),
    "decimal comma": with_decimal_commas(";"),
    "decimal comma and spaces": with_decimal_commas(" "),
    "quoted decimal comma": re.sub(r"(\d+)\.(\d+)", r'"\1,\2"', CLEAN),
    "apostrophes": grouped(CLEAN.replace(",", ";"), "'"),
    "thousands points": grouped(with_decimal_commas(";"), "."),
    "thousands spaces": grouped(with_decimal_commas("\t"), " "),
    "title": "sep=,\nSurvey of 2019, sheet 12, 1:500\n\n" + CLEAN,
    "empty rows": CLEAN.replace("\n", "\n\n,,,,\n"),
    "trailing separator": CLEAN.replace("\n", ",\n"),
    "capitals": CLEAN.replace("source", "SOURCE").replace("name", "Name"),
    "total": CLEAN + "Total,1.5,2.5,3.5,4.5\nEnd of list\n",
}


@pytest.mark.parametrize("variant", VARIANTS)
def test_a_variant_reads_like_the_clean_file(saved, variant):
    passpoints = read_passpoints(saved(VARIANTS[variant]))
    assert passpoints.names == ["Zürich", *NAMES[1:]]
    np.testing.assert_array_equal(passpoints.source[:, :2], SOURCE)
    np.testing.assert_array_equal(passpoints.target[:, :2], TARGET)


def test_guesses_and_skipped_lines_are_reported(saved, notes):
    text = CLEAN.replace("BRAV", "#BRAV") + "DELT,1.5,,3.5,4.5\nECHO,1.5,2.5,3.5,4.5\n"
    passpoints = read_passpoints(saved(text.encode("cp1252")), progress=notes.progress)
    assert passpoints.names == ["Zürich", "CHAR", "ECHO"]
    assert "Windows-1252" in notes.warnings
    assert "comments, text or totals: 3." in notes.warnings
    assert "skipped (1): DELT" in notes.warnings


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN.replace("601300.75", "6O1300.75"), "line 3: column source_x: '6O1300.75'"),
        (CLEAN.replace("601300.75", "601300,75"), "line 3: There are 6 values"),
        (CLEAN.replace(",", " ").replace("601300.75", ""), "line 3: There are 4 values"),
        ("x1 y1 x2 y2\n1,234 2 3 4\n5 6 7 8\n", "line 2: column x1: '1,234' can mean"),
        (b"PK\x03\x04 and so on", "workbook"),
        (b"\x89PNG\r\n\x1a\n\0\0\0", "not text"),
        ("", "no rows"),
    ],
)
def test_a_bad_file_names_its_line_and_cause(saved, content, message):
    with pytest.raises(FormatError, match=re.escape(message)):
        read_passpoints(saved(content))


def test_reading_can_be_cancelled(saved):
    with pytest.raises(CancelledError):
        read_passpoints(saved(CLEAN), progress=Progress(lambda _: True))


NOISE = [
    *' \t\n,;"-+.#*%$09eE:/([',
    "\0",
    "\ufeff",
    "²",
    "٣",
    "nan",
    "1e999",
    "9" * 30,
    "\n\n",
    "1e300",
]


def damaged(text, generator):
    for _ in range(generator.randint(1, 4)):
        at = generator.randrange(len(text) + 1)
        stop = at + generator.choice([0, 0, 1, 1, 3, 20, 200, len(text)])
        text = (
            text[:at]
            + generator.choice(["", text[at:stop] * 2, *generator.sample(NOISE, 3)])
            + text[stop:]
        )
    return text


def fuzz_cases(saved):
    """Yield a file's text and name with the function that reads it."""
    lonlat = np.column_stack([LON, LAT])
    other = saved(ltop(NAMES, TARGET), "other.koo")
    matrix = "\n".join(" ".join(map(str, row)) for row in local_covariance())
    saved(bernese()[1], "a.crd")
    for text in (*VELOCITY_FILES.values(), ssc(), bernese()[0]):
        yield text, "a.vel", read_velocities
    for name, text in PASSPOINT_FILES.items():
        yield text, name, read_passpoints
    for text in (ltop(NAMES, SOURCE), "name x y\nALFA 1.5 2.5\nBRAV 3.5 4.5\n"):
        yield text, "a.koo", lambda path: read_passpoints(path, other)
    for text in (matrix, sinex("U CORR"), sinex("L INFO")):
        yield text, "a.cov", lambda path: read_covariance(path, NAMES, lonlat)


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_damaged_files_never_give_a_traceback(saved):
    generator = random.Random(8)
    outcomes = []
    for text, name, read in fuzz_cases(saved):
        for _ in range(40):
            outcomes.append(False)
            with suppress(GeoSplineError):
                outcomes[-1] = len(read(saved(damaged(text, generator), name))) > 0
    assert 0.1 < np.mean(outcomes) < 0.9
