"""The attributes of a CSV layer in Windows-1252, which QGIS reads as UTF-8 and so garbles."""

from __future__ import annotations

import shutil
import tempfile
from pathlib import Path
from typing import Any

from qgis.core import QgsProviderRegistry, QgsVectorLayer

from ....core.progress import Progress
from ....core.text.decoding import TextFile
from ...framework.input_files import layer_location, source_layer
from ...framework.job import Job

_TEXT_FILES = (".csv", ".tsv", ".psv", ".txt")


def mended_attributes(
    job: Job, name: str, progress: Progress
) -> tuple[list[str], dict[int, list[Any]]] | None:
    """Return a source's field names, and its attributes by feature id, if they need mending.

    They come from a copy in UTF-8 that is opened in the same way, so the ids are the layer's.
    """
    layer = source_layer(job.algorithm, job.parameters, name, job.context)
    if (
        layer is None
        or layer.isModified()
        or layer.dataProvider().encoding().upper() not in ("", "UTF-8")
    ):
        return None
    location = layer_location(layer)
    path = Path(location.get("path") or "")
    if path.suffix.lower() not in _TEXT_FILES or not path.is_file():
        return None
    content = path.read_bytes()
    if b"\0" in content or content.decode("utf-8", "ignore").encode() == content:
        return None
    lines = dict(TextFile(path, progress).lines())
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder) / path.name
        text = "".join(lines.get(number + 1, "") + "\n" for number in range(max(lines, default=0)))
        copy.write_bytes(text.encode())
        if path.with_suffix(".csvt").is_file():
            shutil.copyfile(path.with_suffix(".csvt"), copy.with_suffix(".csvt"))
        # A filter may name a garbled field, and the source applies it anyway.
        parts = {**location, "path": str(copy), "subset": ""}
        uri = QgsProviderRegistry.instance().encodeUri(layer.providerType(), parts)
        twin = QgsVectorLayer(uri, name, layer.providerType())
        names = twin.fields().names()
        rows = {feature.id(): feature.attributes() for feature in twin.getFeatures()}
        # Windows cannot remove a file that is open.
        del twin
    return (names, rows) if len(names) == len(layer.dataProvider().fields()) else None
