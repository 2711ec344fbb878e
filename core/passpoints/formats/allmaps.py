"""IIIF georeference annotations, as Allmaps writes them, and Allmaps' own form of a map."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...errors import FormatError
from ...text.decoding import TextFile
from .json_file import read_json
from .passpoint_list import PasspointList, from_pixels


def read_allmaps(file: TextFile) -> PasspointList:
    """Read the control points of the first map, whose targets are longitudes and latitudes."""
    content = read_json(file)
    try:
        maps = content if isinstance(content, list) else content.get("items", [content])
        pairs = [pairs for pairs in map(_pairs, maps) if pairs]
        ends = np.array([[end[:2] for end in pair] for pair in pairs[0]], float).reshape(-1, 2, 2)
    except (AttributeError, LookupError, TypeError, ValueError, OverflowError) as error:
        raise FormatError(
            "{file} is JSON, but no Allmaps annotation with control points. "
            "A GeoJSON layer needs no import: choose it as the passpoints.",
            file=file.name,
        ) from error
    if len(pairs) > 1:
        file.progress.warn(
            "{file} holds {count} maps, and only the first was read. Export each on its own.",
            file=file.name,
            count=len(pairs),
        )
    targets = np.pad(ends[:, 1], ((0, 0), (0, 1)), constant_values=np.nan)
    return from_pixels(file.name, [""] * len(ends), ends[:, 0], targets, "EPSG:4326")


def _pairs(item: dict[str, Any]) -> list[tuple[Any, Any]]:
    """Return the pixel and the place of each point. Early drafts had other names for them."""
    if "gcps" in item:
        return [
            (point.get("resource") or point["image"], point.get("geo") or point["world"])
            for point in item["gcps"]
        ]
    return [
        (
            point["properties"].get("resourceCoords") or point["properties"]["pixelCoords"],
            point["geometry"]["coordinates"],
        )
        for point in item["body"]["features"]
    ]
