"""The one channel through which long work reports, and learns that it should stop."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Callable, TypeVar

from .errors import CancelledError
from .messages import Message

T = TypeVar("T")


@dataclass(frozen=True)
class Progress:
    """Progress, cancellation and notes for the user.

    Parameters
    ----------
    callback : callable, optional
        Gets the fraction done, or None when it is only asked whether to go on. It returns true
        to cancel. Like `listener`, it may be called from worker threads.
    listener : callable, optional
        Gets each note, such as one on skipped data, and whether it is a warning.

    Examples
    --------
    >>> from geospline import core
    >>> core.Progress(listener=print).warn("{count} rows were skipped.", count=2)
    2 rows were skipped. True
    """

    callback: Callable[[float | None], object] | None = None
    listener: Callable[[Message, bool], object] | None = None
    start: float = 0.0
    end: float = 1.0

    def cancelled(self) -> bool:
        """Tell whether the work should stop, for callbacks that must not raise."""
        return self.callback is not None and bool(self.callback(None))

    def check(self) -> None:
        """Raise `CancelledError` if the work should stop."""
        if self.cancelled():
            raise CancelledError

    def update(self, fraction: float) -> None:
        """Report the fraction done of this part, and stop if asked to."""
        if self.callback is not None and self.callback(self._overall(fraction)):
            raise CancelledError

    def part(self, start: float, end: float) -> Progress:
        """Return the progress of a step that spans the given fractions of this one."""
        return replace(self, start=self._overall(start), end=self._overall(end))

    def quiet(self) -> Progress:
        """Return the same progress without notes, for trial fits."""
        return replace(self, listener=None)

    def cancel_only(self) -> Progress:
        """Return a progress that reports nothing but still stops, for side tasks."""
        return Progress(lambda _: self.cancelled())

    def each(self, items: Sequence[T]) -> Iterator[T]:
        """Yield the items, reporting before each one."""
        for index, item in enumerate(items):
            self.update(index / len(items))
            yield item
        self.update(1.0)

    def chunks(self, count: int, size: int) -> Iterator[slice]:
        """Yield slices of at most `size` that cover `count` items, reporting before each one."""
        for first in self.each(range(0, count, max(size, 1))):
            yield slice(first, min(first + max(size, 1), count))

    def info(self, template: str, /, **values: object) -> None:
        """Tell the user what was done or chosen."""
        self.note(Message(template, **values))

    def warn(self, template: str, /, **values: object) -> None:
        """Tell the user what was skipped, merged, guessed or looks wrong."""
        self.note(Message(template, **values), warning=True)

    def note(self, message: Message, warning: bool = False) -> None:
        """Pass on a message that was made elsewhere."""
        if self.listener is not None:
            self.listener(message, warning)

    def _overall(self, fraction: float) -> float:
        return self.start + fraction * (self.end - self.start)


SILENT = Progress()
