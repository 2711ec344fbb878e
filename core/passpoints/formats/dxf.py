"""What GDAL's DXF driver leaves to us: its style strings, and a look at the file itself."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import BinaryIO

import numpy as np

from ...errors import OutputError
from ...progress import Progress
from ...text.units import FOOT

_PARAMETER = re.compile(r'(\w+):("(?:[^"\\]|\\.)*"|[^,)]*)', re.DOTALL)
_NUMBER = re.compile(r"([-+]?[\d.]+(?:e[-+]?\d+)?)(\w*)")
# The anchors at the left of a text's baseline and bottom.
_LEFT = (1, 10)
# To four decimals, which makes the survey foot a foot.
_UNIT_CODES = {1.0: 6, FOOT: 2}
_NAME_CODES = (b"2", b"6", b"8")
_HARD_SPACE = re.compile(rb"(\\\\)|\\~")


@dataclass(frozen=True)
class EntityStyle:
    """One of OGR's style strings, such as LABEL(t:"12/3",a:45,s:2.5g,c:#00ff00)."""

    text: str

    @cached_property
    def _parameters(self) -> dict[str, str]:
        return dict(_PARAMETER.findall(self.text))

    @property
    def is_text(self) -> bool:
        return self.text.startswith("LABEL(")

    @property
    def colour(self) -> str | None:
        """As #rrggbb. GDAL appends a transparency to the colours of hidden layers."""
        return (self._parameters.get("c") or self._parameters.get("fc") or "")[:7] or None

    @property
    def angle(self) -> float:
        """In degrees, anticlockwise from the x axis."""
        return self._number("a", "") or 0.0

    @property
    def height(self) -> float | None:
        """In the drawing's units."""
        return self._number("s", "g")

    @property
    def anchor(self) -> int:
        """1 to 3 are left, centre and right of the baseline; then the middle, top and bottom."""
        return int(self._number("p", "") or 1)

    @property
    def offset(self) -> tuple[float, float]:
        """The way from a text's point to its anchor."""
        if not self.is_text or self.anchor in _LEFT:
            return 0.0, 0.0
        return self._number("dx", "g") or 0.0, self._number("dy", "g") or 0.0

    def moved(self, slopes: np.ndarray) -> EntityStyle:
        """Return the style of a text, at its anchor, where the map changes by (2, 2) slopes."""
        x, y = slopes @ [np.cos(np.radians(self.angle)), np.sin(np.radians(self.angle))]
        parameters = {key: v for key, v in self._parameters.items() if key not in ("dx", "dy")}
        parameters["a"] = f"{round(np.degrees(np.arctan2(y, x)), 4) % 360:.4f}"
        if self.height:
            # The height is measured across the baseline.
            parameters["s"] = f"{self.height * abs(np.linalg.det(slopes)) / np.hypot(x, y):.6g}g"
        return EntityStyle(f"LABEL({','.join(map(':'.join, parameters.items()))})")

    def _number(self, key: str, unit: str) -> float | None:
        match = _NUMBER.fullmatch(self._parameters.get(key, ""))
        return float(match[1]) if match and match[2] == unit else None


def count_entities(path: Path, progress: Progress) -> dict[str, int]:
    """Count the entities of a text DXF file by type, and the arcs within polylines as BULGE."""
    counts: Counter[str] = Counter()
    kind = section = b""
    with path.open("rb") as file:
        for code, line in _groups(file, progress):
            value = line.strip()
            if code == b"0":
                kind, section = value, b"" if value == b"ENDSEC" else section
                counts[kind.decode("latin-1")] += section == b"ENTITIES"
            elif code == b"2" and kind == b"SECTION":
                section = value
            elif code == b"42" and kind in (b"LWPOLYLINE", b"VERTEX") and section == b"ENTITIES":
                counts["BULGE"] += bool(value.strip(b"+-0.eE"))
    return dict(+counts)


def respell(draft: Path, path: Path, metres: float | None, progress: Progress) -> None:
    """Copy a file that GDAL wrote, and mend it. Its unit is so many `metres`, if that is known.

    GDAL leaves names in UTF-8 whatever the code page, makes every space a hard one that a search
    does not find, and declares inches, by which CAD programs scale a drawing that they insert.
    """
    line = before = b""
    with draft.open("rb") as source, path.open("wb") as target:
        for code, line in _groups(source, progress):
            if before == b"$INSUNITS":
                line = b"%d\n" % _UNIT_CODES.get(round(metres or 0, 4), 0)
            elif code in (b"1", b"3"):
                line = _HARD_SPACE.sub(lambda match: match[1] or b" ", line)
            elif code in _NAME_CODES and not line.isascii():
                line = b"".join(map(_letter, line.decode(errors="surrogateescape")))
            target.write(code.rjust(3) + b"\n" + line)
            before = line.strip()
    # GDAL does not notice every failed write.
    if line.strip() != b"EOF":
        raise OutputError("'{path}' was not written to its end. Check the disk.", path=path.name)


def _letter(letter: str) -> bytes:
    try:
        return letter.encode("cp1252", "surrogateescape")
    except UnicodeEncodeError:
        return f"\\U+{ord(letter):04X}".encode()


def _groups(file: BinaryIO, progress: Progress) -> Iterator[tuple[bytes, bytes]]:
    """Yield each group's code, and the line with its value."""
    for count, (code, line) in enumerate(zip(file, file)):
        if count % 100_000 == 0:
            progress.check()
        yield code.strip(), line
