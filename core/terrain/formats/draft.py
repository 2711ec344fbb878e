"""A file that takes its name only once it is complete."""

from __future__ import annotations

import os
import secrets
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path

from ...errors import InputError, OutputError


def as_path(path: str | os.PathLike[str]) -> Path:
    """Return the argument `path` of a public function."""
    if not (isinstance(path, (str, os.PathLike)) and Path(path).name):
        raise InputError("'path' must be the name of a file.")
    return Path(path)


class DraftFile(AbstractContextManager):
    """Use it in a `with` block. An error in the block leaves an older file as it was."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self._path = as_path(path)
        self._draft = self._path.with_name(f".{secrets.token_hex(6)}.draft")
        with writing_to(self._path.name):
            self._file = self._draft.open("xb")

    def __exit__(self, failure: object, *_: object) -> None:
        try:
            if failure is None:
                with writing_to(self._path.name):
                    self._file.close()
                    self._draft.replace(self._path)
        finally:
            with suppress(OSError):  # a full disk fails once more on closing
                self._file.close()
            self._draft.unlink(missing_ok=True)

    def write(self, data: bytes, at: int | None = None) -> int:
        """Write from the given byte on, or else after the last data. Return where that began."""
        with writing_to(self._path.name):
            start = self._file.tell() if at is None else self._file.seek(at)
            self._file.write(data)
        return start

    def truncate(self) -> None:
        """Drop what follows the last data."""
        with writing_to(self._path.name):
            self._file.truncate()


@contextmanager
def writing_to(name: object) -> Iterator[None]:
    """Turn what the system refuses into an error that names the file or the folder."""
    try:
        yield
    except OSError as error:
        raise OutputError(
            "{name} cannot be written: {cause}. Check the folder and its free space.",
            name=name,
            cause=error.strerror,
        ) from error
