"""The errors that GeoSpline raises. Each names the cause and the remedy."""

from __future__ import annotations

from typing import Any

from .messages import Message


class GeoSplineError(Exception):
    """The base of all errors that the library raises.

    Parameters
    ----------
    template : str
        A literal `str.format` template, which is the key of its translation.
    **values
        What fills it.

    Examples
    --------
    >>> from geospline import core
    >>> str(core.GeoSplineError("Station {name} has no position.", name="ZIMM"))
    'Station ZIMM has no position.'
    """

    def __init__(self, template: str, /, **values: object) -> None:
        self.message = Message(template, **values)
        super().__init__(str(self.message))

    def __reduce__(self) -> tuple[Any, ...]:
        # Unpickling must not call the class: the finished text is no template.
        return _restored, (type(self), self.args), vars(self)


def _restored(kind: type[GeoSplineError], args: tuple[Any, ...]) -> GeoSplineError:
    error = kind.__new__(kind)
    error.args = args
    return error


class InputError(GeoSplineError, ValueError):
    """The data or the settings cannot give a result. It is also a `ValueError`.

    Examples
    --------
    >>> from geospline import core
    >>> try:
    ...     core.look_vectors("north", 39)
    ... except core.InputError as error:
    ...     print(error)
    'heading' must hold real numbers, in rows of equal length.
    """


class FormatError(InputError):
    """A file cannot be read as the format that it should have."""


class LimitError(InputError):
    """The job is past a stated limit of size."""


class OutputError(GeoSplineError):
    """A result cannot be written."""


class CancelledError(GeoSplineError):
    """The progress callback asked to stop.

    Examples
    --------
    >>> from geospline import core
    >>> try:
    ...     core.Progress(lambda done: True).check()
    ... except core.CancelledError as error:
    ...     print(error)
    Cancelled. No output was written.
    """

    def __init__(self) -> None:
        super().__init__("Cancelled. No output was written.")
