"""Text for users, kept apart from its values so that it can be translated later."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice
from numbers import Real
from string import Formatter
from typing import Callable


class _DecimalComma(Formatter):
    """Writes numbers with a comma, and groups their digits with a space."""

    def format_field(self, value: object, format_spec: str) -> str:
        text = format(value, format_spec)
        return text.replace(",", "\u202f").replace(".", ",") if isinstance(value, Real) else text


class Message:
    """An English `str.format` template and the values that fill it.

    The template has to be a string literal: it is the key of the translation.
    A value may be another `Message`, or an error that carries one.
    """

    def __init__(self, template: str, /, **values: object) -> None:
        self.template = template
        self.values = values

    def render(self, translate: Callable[[str], str] = str) -> str:
        """Return the text, with every template passed through `translate`."""
        values = {}
        for name, value in self.values.items():
            inner = getattr(value, "message", value)
            values[name] = inner.render(translate) if isinstance(inner, Message) else value
        translated = translate(self.template)
        if decimal_comma(translate):
            return _DecimalComma().format(translated, **values)
        return translated.format(**values)

    def __str__(self) -> str:
        return self.render()

    def __repr__(self) -> str:
        return f"Message({self.render()!r})"


def decimal_comma(translate: Callable[[str], str]) -> bool:
    """Tell whether a language has one, by how it writes a half."""
    return "," in translate(Message("0.5").template)


def listed(names: Iterable[object], most: int = 10) -> str:
    """Return the first few names, for a message."""
    first = [str(name) for name in islice(names, most + 1)]
    return ", ".join(first if len(first) <= most else [*first[:most], "…"])
