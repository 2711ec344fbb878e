"""Reading a delimited table: its separator, its header, and where its rows begin and end."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Callable

from ..errors import FormatError, InputError, LimitError
from ..messages import Message, listed
from .decoding import TextFile
from .numbers import is_number, is_value
from .paired import glued, one_name_a_cell, remarked, with_pairs_split
from .separators import SPACES, count_numbers, find_separator, split
from .table import Table

MOST_ROWS = 1_000_000

Line = tuple[int, str]
HeaderTest = Callable[[Sequence[str]], bool]

COMMENT = re.compile(r'[ \t"]*(?:#(?!N/?[AV]\b)|[*%!>]|//)')
# Fortran lets a wide negative value touch the one before it.
TOUCHING = re.compile(r"(\.\d+)(?=-\d*\.\d)")
_COMMENT_MARKS = re.compile(r"^[ \t]*[#*%!>/]+ *")
_LABEL = re.compile(r"^[A-Za-z ]+: +")
_BEFORE_UNIT = re.compile(r" +(?=[(\[]|°[NSEW]\b)")
_WITHIN_BRACKETS = re.compile(r"[ ,](?=[^()\[\]]*[)\]])")
_OPEN_QUOTE = re.compile(r'(?:^|[,;|\t])"(?:[^"]|"")*$')
_FREE_TEXT = re.compile(r"name|site|station|comment|remark|note|bemerkung|code", re.IGNORECASE)
_TOTAL = re.compile(r"(?:grand )?(?:totals?|sum|summe|gesamt|mean|average|mittel(?:wert)?):?")
_LONGEST_HEADER = 5000
_LINES_IN_A_CELL = 10


def read_table(file: TextFile, is_header: HeaderTest, columns: str = "") -> Table:
    """Read the table in a file. `is_header` says whether some words name the columns sought.

    `columns` are the user's names for the first columns, with - for one to skip. They become the
    header, and keep what the file's own names say of unit, sign and confidence.
    """
    lines = _logical_lines(file)
    separator, usual = _usual_row(file, lines)
    width, numbers = len(usual), count_numbers(usual)
    start = next(
        index
        for index, (_, text) in enumerate(lines)
        if not COMMENT.match(text) and _is_row(split(text, separator), width, numbers)
    )
    preamble = [text for _, text in lines[:start]]
    at, header, caption = _find_header(lines[:start], separator, usual[:width], is_header)
    if len(header) < width and separator == SPACES and _width_to_text(usual) < width:
        width = _width_to_text(usual)
        at, header, caption = _find_header(lines[:start], separator, usual[:width], is_header)
    if header:
        start = at + 1
        units = _unit_row(lines[start][1], separator, len(header))
        # Between spaces, the units have slipped if one stands over the names.
        if units and (separator != SPACES or is_value(usual[0]) or not _is_unit(units[0])):
            header = [f"{name} ({unit})" if unit else name for name, unit in zip(header, units)]
            start += 1
    _report_titles(file, lines[: at if header else start], bool(header or (columns and caption)))
    rows, row_lines = _rows(file, lines[start:], separator)
    table = _square(Table(file, rows, row_lines, header, preamble, caption, separator), width)
    if not columns.strip():
        return with_pairs_split(table)
    own = table.header or (table.caption if len(table.caption) == table.width else ())
    return _renamed(with_pairs_split(replace(table, header=own)), columns)


def names_columns(words: Sequence[str], is_header: HeaderTest) -> bool:
    """Return whether some words are a header, if only one with two claims to a role."""
    try:
        return is_header(words)
    except InputError:
        return True


def _renamed(table: Table, columns: str) -> Table:
    given = split(re.sub("[,;]", " ", _with_units_joined(columns)), SPACES)
    if len(given) > table.width:
        raise FormatError(
            "COLUMNS has {count} names, but {file} has {width} columns. Line {line} reads: {row}.",
            count=len(given),
            file=table.file.name,
            width=table.width,
            line=table.lines[0],
            row=table.first_row(),
        )
    header = [*given, *"-" * (table.width - len(given))]
    for index, own in enumerate(table.header):
        if own and header[index] not in ("-", own):
            header[index] = remarked(header[index], own)
    return replace(table, header=header, caption=(), given=given)


def _usual_row(file: TextFile, lines: list[Line]) -> tuple[str, list[str]]:
    """Return the separator, and a row with the commonest number of cells and of numbers."""
    plain = [text for _, text in lines if not COMMENT.match(text)]
    sample = plain[:: len(plain) // 200 + 1]
    separator = file.separator or find_separator(sample)
    shapes = defaultdict(list)
    for row in (split(text, separator) for text in sample):
        if count_numbers(row) >= 2:
            shapes[count_numbers(row), len(row)].append(row)
    if not shapes:
        raise FormatError(
            "{file} has no rows of numbers. Check that it is the right file, and that its columns "
            "are separated by commas, semicolons, tabs or spaces.",
            file=file.name,
        )
    # In a tie the shape with more numbers wins, since the other is a title.
    return separator, shapes[max(shapes, key=lambda shape: (len(shapes[shape]), shape[0]))][0]


def _width_to_text(row: list[str]) -> int:
    """Return the width of a row if all that follows its velocities is one name or remark."""
    kinds = "".join("n" if is_value(cell) else "t" for cell in row)
    numbers_then_text = re.match("t?n{7,}t", kinds)
    return numbers_then_text.end() if numbers_then_text else len(row)


def _logical_lines(file: TextFile) -> list[Line]:
    """Return the lines, with those joined that a quoted cell spans."""
    lines: list[Line] = []
    opened = None
    for number, text in file.lines():
        lines.append((number, glued(text)))
        if opened is not None and len(lines) - opened > _LINES_IN_A_CELL:
            opened = None
        if text.count('"') % 2:
            if opened is not None and not _OPEN_QUOTE.search(text):
                joined = " ".join(part for _, part in lines[opened:])
                lines[opened:], opened = [(lines[opened][0], joined)], None
            elif _OPEN_QUOTE.search(text):
                opened = len(lines) - 1
        if len(lines) > MOST_ROWS:
            raise LimitError(
                "{file} has more than {limit} lines. Split it.", file=file.name, limit=MOST_ROWS
            )
    return lines


def _is_row(cells: list[str], width: int, numbers: int) -> bool:
    found = count_numbers(cells)
    return found >= numbers or (len(cells) >= width - 1 and found >= 2 and 2 * found >= numbers)


def _find_header(
    above: list[Line], separator: str, row: list[str], is_header: HeaderTest
) -> tuple[int, list[str], list[str]]:
    """Return the header's place and names, or else the words of the likeliest line."""
    caption: list[str] = []
    width = len(row)
    for index in range(len(above) - 1, max(len(above) - 200, -1), -1):
        for names in _readings(above[index][1], separator):
            names = one_name_a_cell(names, row) if separator == SPACES else names
            if names_columns(names, is_header):
                spare = len(names) - width
                fits = abs(spare) <= 1 or (separator != SPACES and spare > 0)
                if fits and (spare != 1 or separator != SPACES or _FREE_TEXT.search(names[-1])):
                    return index, names, []
                caption = caption or names
    if above and not caption and not COMMENT.match(above[-1][1]):
        names = split(above[-1][1], separator)
        caption = names if len(names) == width and all(names) else []
    return -1, [], caption


def _readings(text: str, separator: str) -> Iterator[list[str]]:
    """Yield the ways in which a line may be cut into column names."""
    if len(text) > _LONGEST_HEADER:
        return
    text = _COMMENT_MARKS.sub("", text)
    if separator != SPACES:
        yield split(_LABEL.sub("", text), separator)
    text = _with_units_joined(_LABEL.sub("", text))
    yield split(text.replace(",", " "), SPACES)
    yield re.split(r" *[\t,] *| {2,}", text)


def _with_units_joined(text: str) -> str:
    # A no-break space keeps "Lon(deg W)" in one piece.
    return _WITHIN_BRACKETS.sub("\u00a0", _BEFORE_UNIT.sub("", text)).strip()


def _is_unit(cell: str) -> bool:
    return bool(re.match(r"[mc]?m(?:yr|(?![a-z]))|deg|°", cell.lower()))


def _unit_row(text: str, separator: str, width: int) -> list[str]:
    """Return the cells of a row of units under the header, if the line is one."""
    cells = [cell.strip("()[]") for cell in split(_COMMENT_MARKS.sub("", text), separator)]
    units = sum(map(_is_unit, cells))
    return cells if len(cells) == width and units >= 2 and not count_numbers(cells) else []


def _rows(file: TextFile, lines: list[Line], separator: str) -> tuple[list[list[str]], list[int]]:
    """Split the lines, leaving out and reporting those that hold no data."""
    rows, numbers, skipped = [], [], []
    for index, (number, text) in enumerate(lines):
        if index % 10_000 == 0:
            file.progress.check()
        cells = split(text, separator)
        if COMMENT.match(text):
            if count_numbers(cells) >= max(2, len(cells) / 2):
                skipped.append(number)
        elif any(map(is_number, cells)):
            rows.append(cells)
            numbers.append(number)
        elif any(character.isalnum() for character in text):
            skipped.append(number)
    while len(rows) > 1 and _is_footer(rows[-1]):
        rows.pop()
        skipped.append(numbers.pop())
    if skipped:
        file.progress.warn(
            "{file}: {count} line(s) were skipped as comments, text or totals: {lines}.",
            file=file.name,
            count=len(skipped),
            lines=listed(sorted(skipped)),
        )
    return rows, numbers


def _is_footer(cells: list[str]) -> bool:
    return count_numbers(cells) < 2 or bool(_TOTAL.fullmatch(cells[0].lower()))


def _report_titles(file: TextFile, above: list[Line], has_header: bool) -> None:
    titles = [number for number, text in above if not COMMENT.match(text)]
    if titles:
        note = Message(
            "{file}: these lines were taken as a title: {lines}.",
            file=file.name,
            lines=listed(titles),
        )
        # Without a header to mark the start, a title may be a mistyped first row.
        file.progress.note(note, warning=not has_header)


def _square(table: Table, usual: int) -> Table:
    """Give all rows one length. Only a last column of text may be missing without notice."""
    header, separator = list(table.header), table.separator
    full = [row for row in table.rows[:1000] if len(row) >= max(usual, len(header))]
    width = max(usual, len(header))
    named = (row for row in full if len(row) > usual and is_value(row[usual - 1]))
    if not header and any(not is_value(row[usual]) for row in named):
        width, full = usual + 1, [row for row in full if len(row) > usual]
    ends_in_text = 2 * sum(is_number(row[width - 1]) for row in full) <= len(full)
    if header and len(header) < width:
        if not ends_in_text or _FREE_TEXT.search(header[-1]):
            return _square(replace(table, header=(), caption=header), usual)
        header.append("name" if separator == SPACES else "")
    rows, short = [], []
    for number, row in zip(table.lines, table.rows):
        if len(row) < width and separator == SPACES:
            row = [part for cell in row for part in TOUCHING.sub(r"\1\n", cell).split("\n")]
        if len(row) > width and separator == SPACES:
            row = _rejoined(row, width, ends_in_text)
        lacking = width - len(row) - ends_in_text
        if any(row[width:]) or (lacking > 0 and separator == SPACES):
            raise table.file.error(
                number,
                Message(
                    "There are {found} values, but the table has {width} columns. Put quotes "
                    "around a value that holds the separator, and write NaN for a missing one.",
                    found=len(row),
                    width=width,
                ),
            )
        if lacking > 0:
            short.append(number)
        rows.append(row if len(row) == width else [*row, *[""] * width][:width])
    if short:
        table.file.progress.warn(
            "{file}: {count} line(s) end early, and their last columns were left empty: {lines}.",
            file=table.file.name,
            count=len(short),
            lines=listed(short),
        )
    return replace(table, rows=rows, header=header)


def _rejoined(row: Sequence[str], width: int, ends_in_text: bool) -> Sequence[str]:
    """Put a name that was cut at its spaces together again, where the words show the place."""
    size = len(row) - width + 1
    first = width - 1
    if not ends_in_text:
        words = [index for index, cell in enumerate(row) if not is_value(cell)]
        if len(words) < size or words[-1] - words[-size] != size - 1:
            return row
        first = words[-size]
    return [*row[:first], " ".join(row[first : first + size]), *row[first + size :]]
