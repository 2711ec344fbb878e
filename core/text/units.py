"""Units of length and time, as bands, CRSs and the names of columns spell them."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass

from ..errors import InputError

FOOT, US_FOOT = 0.3048, 1200 / 3937
DAYS_IN_YEAR = 365.25

_PREFIXES = {
    "n nano": 1e-9,
    "u μ micro": 1e-6,
    "m milli": 0.001,
    "c centi zenti": 0.01,
    "d deci": 0.1,
    "k kilo": 1000.0,
}
_METRE = ("m", "meter", "meters", "metre", "metres")
_LENGTHS = {
    " ".join(_METRE): 1.0,
    **{
        " ".join(prefix + stem for prefix in prefixes.split() for stem in _METRE): metres
        for prefixes, metres in _PREFIXES.items()
    },
    "in inch inches": 0.0254,
    "ft foot feet internationalfoot internationalfeet footinternational ftintl": FOOT,
    "ftus usft footus feetus usfoot usfeet ussurveyfoot ussurveyfeet surveyfeet": US_FOOT,
}
_TIMES = {
    "s sec second seconds": 1 / 86_400,
    "min minute minutes": 1 / 1440,
    "h hr hrs hour hours": 1 / 24,
    "d day days tag": 1.0,
    "wk week weeks woche": 7.0,
    "mo mon month months monat": DAYS_IN_YEAR / 12,
    "a an annum y yr yrs year years j jahr": DAYS_IN_YEAR,
    "decade decades": 10 * DAYS_IN_YEAR,
    "century": 100 * DAYS_IN_YEAR,
    "ka ky kyr": 1e3 * DAYS_IN_YEAR,
    "ma my myr": 1e6 * DAYS_IN_YEAR,
}
_METRES = {name: size for names, size in _LENGTHS.items() for name in names.split()}
_DAYS = {name: size for names, size in _TIMES.items() for name in names.split()}


def _any_of(names: Iterable[str]) -> str:
    return "(?:{})".format("|".join(sorted(names, key=len, reverse=True)))


_PER = r"(?:[\s_]*/[\s_]*|[\s_]+p(?:er|ro)[\s_]+)"
_INVERSE = r"(?:\^|\*\*)?[-−]1"
# Where nothing says "per", these are as likely a minimum, the horizontal or a label.
_BARE_TIME = _any_of(_DAYS.keys() - {"min", "h", "tag"})
# After "per" and before "-1" any word is the time, so that an unknown one is noticed.
_MARKED_TIME = (
    rf"{_PER}(?:(?P<count>[1-9]\d*)[\s_-]*)?(?P<per>[^\W_]+(?:\^?[-−]?\d|/[a-z]+)?)"
    rf"|[\s_.*·]+(?P<inverse>[a-z]+(?:\^|\*\*)?[-−]\d)"
)
_USUAL_LENGTH = _any_of(name for name, size in _METRES.items() if size in (1, 0.01, 0.001))
# These count only in a rate or in brackets: lat_dm has degrees and minutes, and ve_in is an input.
_RARE_LENGTH = rf"(?!in[\s_]){_any_of(_METRES)}(?=\s*[/)\]]|[\s_]*(?:per|yr|year|day))"
_IN_NAME = re.compile(
    rf"(?:(?<=[(\[])(?P<factor>[x×*]?\s*\d[\d.e^*−-]*)\s*|(?<=[^a-z0-9]))"
    rf"(?P<length>{_RARE_LENGTH}|{_USUAL_LENGTH})"
    rf"(?:{_MARKED_TIME}|[\s_.*·]*(?:per|pro|p)?[\s_]*(?P<bare>{_BARE_TIME})(?:\^?[-−]?1)?)?"
    r"(?![a-z0-9])"
)
_OTHER_RATE = re.compile(rf"[(\[][a-z°]+{_PER}(?!s\b){_any_of(_DAYS)}[)\]]")
_AT_END = re.compile(rf"(?:{_MARKED_TIME}|[\s_.*·]+(?P<bare>{_BARE_TIME}))$")


@dataclass(frozen=True)
class Unit:
    """So many `metres`, per so many `days` if it is a rate. A part that is not known is NaN."""

    metres: float
    days: float | None = None

    @property
    def rate(self) -> float:
        """The mm/yr in one unit. A length, as in `VE(mm)`, is per year."""
        return 1000 * self.metres * (DAYS_IN_YEAR / (self.days or DAYS_IN_YEAR))


def folded(name: str) -> str:
    """Return a name in lower case, with plain digits for raised ones and without umlauts."""
    return unicodedata.normalize("NFKD", name.replace("º", "°")).casefold().replace("\u0308", "")


def is_unit(text: str) -> bool:
    """Tell a band's unit from the words that stand for none."""
    return folded(text).strip() not in ("", "1", "-", "none", "unknown", "unitless")


def metres_in(name: str) -> float | None:
    """Return the metres in a unit of length such as "US survey foot", or None if it is none."""
    return _METRES.get("".join(filter(str.isalnum, folded(name))))


def split_unit(text: str) -> tuple[str, float | None]:
    """Return what stands for the length in a unit such as "ft/h", and the `Unit.days`."""
    text = folded(text).strip()
    time = _AT_END.search(text)
    return (text[: time.start()], _days(time)) if time else (text, None)


def stated_unit(name: str) -> Unit | None:
    """Return the unit within a name such as `ve_mm_yr`, whether it is known or not."""
    if found := _IN_NAME.search(folded(name)):
        return _unit(found)
    return Unit(math.nan, math.nan) if _OTHER_RATE.search(folded(name)) else None


def rates_in(sentence: str) -> list[Unit]:
    """Return the rates that a text spells out. There, "my" is a word and not metres a year."""
    found = _IN_NAME.finditer(folded(f" {sentence}"))
    return [_unit(parts) for parts in found if parts["per"] or parts["inverse"]]


def known_unit(name: str, where: object) -> Unit | None:
    """Return `stated_unit`, and refuse one that is not known. `where` names it in the error."""
    unit = stated_unit(name)
    if unit is not None and math.isnan(unit.rate):
        raise unknown_unit(name, where)
    return unit


def unknown_unit(text: str, where: object) -> InputError:
    """Return the error for a unit of motion that cannot be converted."""
    return InputError(
        "{where}: the unit in '{text}' is not known. Write it as in mm, m/day or ft/yr.",
        where=where,
        text=text,
    )


def without_unit(name: str, gap: str = "") -> str:
    """Return a `folded` name with `gap` in place of its unit."""
    return _IN_NAME.sub(gap, name)


def _unit(parts: re.Match[str]) -> Unit:
    return Unit(_factor(parts["factor"]) * _METRES[parts["length"]], _days(parts))


def _days(parts: re.Match[str]) -> float | None:
    word = parts["per"] or parts["inverse"] or parts["bare"]
    if not word:
        return None
    return int(parts["count"] or 1) * _DAYS.get(re.sub(f"{_INVERSE}$", "", word), math.nan)


def _factor(text: str | None) -> float:
    """Return the number before a unit. With "x10" it is open whether it was applied."""
    try:
        return (
            float(re.sub(r"^10(?:\^|\*\*|(?=-))", "1e", (text or "1").replace("−", "-")))
            or math.nan
        )
    except ValueError:
        return math.nan
