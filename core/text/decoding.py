"""The one place where a text file is opened and decoded."""

from __future__ import annotations

import codecs
import gzip
import io
import os
import unicodedata
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from ..errors import FormatError
from ..messages import Message
from ..progress import SILENT, Progress

# A row of the largest covariance matrix is a tenth of this.
LONGEST_LINE = 2_000_000

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
# Byte-order marks inside joined files, zero-width spaces and the end mark of DOS.
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\x1a"))
_CHARACTERS_PER_REPORT = 200_000


@dataclass(frozen=True)
class Sheet:
    """The numbered rows of a workbook's sheet, which `TextFile` takes in place of a path."""

    path: Path
    rows: Sequence[tuple[int, Sequence[str]]]

    def __fspath__(self) -> str:
        return str(self.path)

    def lines(self) -> list[tuple[int, str]]:
        """Return the rows with tabs between their cells, and without the empty columns."""
        used = sorted({index for _, cells in self.rows for index, cell in enumerate(cells) if cell})
        return [
            (number, _plain("\t".join(" ".join(row[at].replace('"', "″").split()) for at in used)))
            for number, row in self.rows
        ]


class TextFile:
    """A text file in UTF-8, UTF-16, UTF-32 or Windows-1252, with any line end, plain or gzipped.

    Lines are read as they are needed, so a file may be larger than memory. `separator` is
    known beforehand only for a `Sheet`.
    """

    def __init__(self, path: str | os.PathLike[str], progress: Progress = SILENT) -> None:
        self.path = Path(path)
        self.name = self.path.name
        self.progress = progress
        self._legacy_reported = False
        self._sheet = path.lines() if isinstance(path, Sheet) else []
        self.separator = "\t" if self._sheet and "\t" in self._sheet[0][1] else ""

    def lines(self) -> Iterator[tuple[int, str]]:
        """Yield each line that is not blank, with its number, without trailing spaces."""
        if self._sheet:
            yield from (line for line in self._sheet if line[1].strip())
            return
        try:
            with self.path.open("rb") as raw:
                yield from self._decode(raw, max(self.path.stat().st_size, 1))
        except (OSError, EOFError, zlib.error, UnicodeError) as error:
            raise FormatError(
                "{file} cannot be read ({cause}). Check that the file exists and is complete.",
                file=self.name,
                cause=getattr(error, "strerror", None) or str(error),
            ) from error

    def head(self, count: int) -> list[str]:
        """Return the first lines that are not blank, for telling the format."""
        return [line for _, line in islice(self.lines(), count)]

    def error(self, line: int, cause: Message | Exception) -> FormatError:
        """Return an error that names this file and a line."""
        return FormatError("{file}, line {line}: {cause}", file=self.name, line=line, cause=cause)

    def _decode(self, raw: io.BufferedReader, size: int) -> Iterator[tuple[int, str]]:
        stream = gzip.GzipFile(fileobj=raw) if raw.peek(2).startswith(b"\x1f\x8b") else raw
        encoding = self._encoding(stream.read(4096))
        stream.seek(0)
        errors = "surrogateescape" if encoding == "utf-8" else "strict"
        with io.TextIOWrapper(stream, encoding, errors) as text:
            unreported = 0
            for number, line in enumerate(iter(lambda: text.readline(LONGEST_LINE), ""), 1):
                unreported += len(line)
                if unreported > _CHARACTERS_PER_REPORT:
                    unreported = 0
                    self.progress.update(min(raw.tell() / size, 1.0))
                if "\0" in line or len(line) == LONGEST_LINE:
                    raise self.error(number, Message("This is not text. Choose a text file."))
                if not line.isascii() or "\x1a" in line:
                    line = _plain(self._mend(line, number))
                if not line.isspace() and line:
                    yield number, line.rstrip(" \n")

    def _encoding(self, start: bytes) -> str:
        if start.startswith((*WORKBOOKS, b"\x1f\x9d")):
            raise FormatError(
                "{file} is a workbook or an archive. Save it as CSV, or unpack it.", file=self.name
            )
        for mark, encoding in _BYTE_ORDER_MARKS:
            if start.startswith(mark):
                return encoding
        # Digits and Latin letters leave every second byte of UTF-16 zero.
        even, odd = start[::2].count(0), start[1::2].count(0)
        if max(even, odd) > len(start) / 4 > 4 * min(even, odd):
            return "utf-16-be" if even > odd else "utf-16-le"
        return "utf-8"

    def _mend(self, line: str, number: int) -> str:
        """Read a line as Windows-1252 if it was not UTF-8."""
        if not any("\udc80" <= character <= "\udcff" for character in line):
            return line
        if not self._legacy_reported:
            self._legacy_reported = True
            self.progress.warn(
                "{file}, line {line}, is not UTF-8 and was read as Windows-1252. "
                "If names look wrong, save the file as UTF-8.",
                file=self.name,
                line=number,
            )
        return line.encode("utf-8", "surrogateescape").decode("cp1252", "replace")


def _plain(line: str) -> str:
    # macOS may store ü as u and two dots, which must still match by name.
    return unicodedata.normalize("NFC", line.translate(_INVISIBLE))
