"""The attributes of a CSV layer in Windows-1252, which QGIS reads as UTF-8 and so garbles."""

from __future__ import annotations

import shutil
from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingUtils, QgsProviderRegistry, QgsVectorLayer

from ....core.progress import Progress
from ....core.text.decoding import TextFile
from ...framework.input_files import layer_location, source_layer
from ...framework.job import Job
from ...layers.point_reader import features

_TEXT_FILES = (".csv", ".tsv", ".psv", ".txt")


def mended_attributes(
    job: Job, name: str, progress: Progress
) -> tuple[list[str], dict[int, list[Any]]] | None:
    """Return a source's field names, and its attributes by feature id, if they need mending.

    They come from a copy in UTF-8 that is opened in the same way, so the ids are the layer's.
    """
    layer = source_layer(job.algorithm, job.parameters, name, job.context)
    if layer is None or layer.isModified():
        return None
    location = layer_location(layer)
    path = Path(location.get("path") or "")
    if path.suffix.lower() not in _TEXT_FILES or not path.is_file():
        return None
    content = path.read_bytes()
    if b"\0" in content or content.decode("utf-8", "ignore").encode() == content:
        return None
    source = job.source(name)
    shown = [source.fields().names(), *(one.attributes() for one in features(source, progress))]
    if not any(isinstance(cell, str) and "\ufffd" in cell for row in shown for cell in row):
        return None  # The user has set the layer's encoding.
    lines = dict(TextFile(path, progress).lines())
    # QGIS keeps the copy open for a while, so it is left in the folder that QGIS clears itself.
    copy = Path(QgsProcessingUtils.generateTempFilename(f"mended{path.suffix}"))
    text = "".join(lines.get(number + 1, "") + "\n" for number in range(max(lines, default=0)))
    copy.write_bytes(text.encode())
    if path.with_suffix(".csvt").is_file():
        shutil.copyfile(path.with_suffix(".csvt"), copy.with_suffix(".csvt"))
    # A filter may name a garbled field, and the source applies it anyway.
    parts = {**location, "path": str(copy), "subset": "", "layerName": ""}
    uri = QgsProviderRegistry.instance().encodeUri(layer.providerType(), parts)
    twin = QgsVectorLayer(uri, name, layer.providerType())
    names = twin.fields().names()
    rows = {feature.id(): feature.attributes() for feature in twin.getFeatures()}
    return (names, rows) if len(names) == len(layer.dataProvider().fields()) else None
