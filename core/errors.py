"""The errors that GeoSpline raises. Each names the cause and the remedy."""

from __future__ import annotations

from .messages import Message


class GeoSplineError(Exception):
    """Base of all errors. Takes a literal template and its values, like `Message`."""

    def __init__(self, template: str, /, **values: object) -> None:
        self.message = Message(template, **values)
        super().__init__(str(self.message))


class InputError(GeoSplineError, ValueError):
    """The data or the settings cannot give a result."""


class FormatError(InputError):
    """A file cannot be read as the format that it should have."""


class LimitError(InputError):
    """The job is past a stated limit of size."""


class OutputError(GeoSplineError):
    """A result cannot be written."""


class CancelledError(GeoSplineError):
    """The progress callback asked to stop."""

    def __init__(self) -> None:
        super().__init__("Cancelled. No output was written.")
