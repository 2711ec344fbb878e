"""PROJ's triangulation files (tinshift): JSON with vertices, their targets, and triangles."""

from __future__ import annotations

import json
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ...errors import FormatError
from ...text.decoding import TextFile
from ..shift_grid import shifted
from ..tin_shift import TinShift
from .json_file import read_json

_CORNERS = ["idx_vertex1", "idx_vertex2", "idx_vertex3"]


@dataclass(frozen=True)
class TinshiftFile:
    """The CRSs are as the file writes them, or "". x is east, whatever their axes are."""

    source_crs: str
    target_crs: str
    shift: TinShift


def read_tinshift(file: TextFile) -> TinshiftFile:
    """Read a file that moves positions, heights or both."""
    content = read_json(file)
    if not isinstance(content, dict) or content.get("file_type") != "triangulation_file":
        raise FormatError(
            "{file} is JSON, but no triangulation file of PROJ. Choose a grid.", file=file.name
        )
    try:
        crss = (str(content.get(key, "")) for key in ("input_crs", "output_crs"))
        return TinshiftFile(next(crss), next(crss), _shift(content))
    except (KeyError, IndexError, TypeError, ValueError, OverflowError) as error:
        raise FormatError(
            "The triangulation in {file} is incomplete or damaged ({cause}). Get the file again.",
            file=file.name,
            cause=str(error)[:80],
        ) from error


def write_tinshift(path: str | os.PathLike[str], file: TinshiftFile, description: str) -> None:
    """Write version 1.0 of the format, which PROJ reads from 7.2 on."""
    tin = file.shift
    columns, components = dict(zip(("source_x", "source_y"), tin.vertices.T)), []
    if tin.components > 1:
        columns.update(zip(("target_x", "target_y"), shifted(tin.vertices, tin.shifts).T))
        components.append("horizontal")
    if tin.components != 2:
        columns["offset_z"] = tin.shifts[:, -1]
        components.append("vertical")
    crss = {"input_crs": file.source_crs, "output_crs": file.target_crs}
    content = {
        "file_type": "triangulation_file",
        "format_version": "1.0",
        "description": description,
        **{key: crs for key, crs in crss.items() if crs},
        "transformed_components": components,
        "vertices_columns": list(columns),
        "triangles_columns": _CORNERS,
        "vertices": np.column_stack(list(columns.values())).tolist(),
        "triangles": tin.triangles.tolist(),
    }
    Path(path).write_text(json.dumps(content, separators=(",", ":")) + "\n", encoding="ascii")


def _shift(content: dict[str, Any]) -> TinShift:
    def block(table: str, *names: str) -> np.ndarray:
        columns = [content[f"{table}_columns"].index(name) for name in names]
        values = np.array([[row[column] for column in columns] for row in content[table]], float)
        if values.ndim != 2 or not (np.abs(values) < 1e15).all():
            raise ValueError(table)
        return values

    vertices, shifts = block("vertices", "source_x", "source_y"), []
    if "horizontal" in content["transformed_components"]:
        shifts.append(block("vertices", "target_x", "target_y") - vertices)
    if "vertical" in content["transformed_components"]:
        offsets = "offset_z" in content["vertices_columns"]
        shifts.append(
            block("vertices", "offset_z")
            if offsets
            else np.diff(block("vertices", "source_z", "target_z"))
        )
    if not shifts:
        raise ValueError("transformed_components")
    triangles = block("triangles", *_CORNERS)
    if not np.isin(triangles, np.arange(len(vertices))).all():
        raise ValueError("triangles")
    tin = TinShift(
        vertices,
        np.hstack(shifts),
        triangles.astype(np.intp),
        content.get("fallback_strategy", "none"),
    )
    if tin.fallback not in ("none", "nearest_side", "nearest_centroid"):
        raise ValueError("fallback_strategy")
    for corners in (vertices[tin.triangles], shifted(vertices, tin.shifts)[tin.triangles]):
        if not np.linalg.det(corners[:, 1:] - corners[:, :1]).any():
            raise ValueError("triangles")
    return tin
