"""JSON, in any encoding that a text file may have."""

from __future__ import annotations

import json
from typing import Any

from ...errors import FormatError, LimitError
from ...messages import Message
from ...text.decoding import TextFile

# PROJ's own limit. The parsed content takes about ten times as much memory.
MOST_BYTES = 100 * 2**20


def is_json(file: TextFile) -> bool:
    """Tell from a file's name or start whether it holds a JSON object, or a list of them."""
    if not file.path.is_file():
        return False
    with file.path.open("rb") as stream:
        start = stream.read(1000).translate(None, b"\0 \t\r\n").lstrip(b"\xef\xbb\xbf\xfe\xff")
    return file.path.suffix.lower() == ".json" or start.startswith((b'{"', b'[{"'))


def read_json(file: TextFile) -> Any:
    """Return the content. It is read whole, since it is often one very long line."""
    if file.path.stat().st_size > MOST_BYTES:
        raise LimitError(
            "{file} is larger than {most} MB. Use a file for a smaller area.",
            file=file.name,
            most=MOST_BYTES // 2**20,
        )
    content = file.path.read_bytes()
    try:
        try:
            return json.loads(content)
        except UnicodeDecodeError:
            return json.loads(content.decode("cp1252", "replace"))
    except json.JSONDecodeError as error:
        cause = Message("This is not valid JSON ({cause}). Get the file again.", cause=error.msg)
        raise file.error(error.lineno, cause) from error
    except (RecursionError, ValueError) as error:
        raise FormatError("{file} is damaged. Get the file again.", file=file.name) from error
