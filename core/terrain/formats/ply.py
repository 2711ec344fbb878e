"""Binary PLY meshes in map coordinates, with the CRS where QGIS looks for it."""

from __future__ import annotations

import numpy as np

from ...progress import Progress
from ..mesh.mesh import CHUNK, Mesh
from .draft import DraftFile

FACE = np.dtype([("count", "u1"), ("corners", "<i4", (3,))])


def write_ply(file: DraftFile, mesh: Mesh, progress: Progress) -> None:
    """Write the mesh with coordinates in double precision."""
    comments = {"generator": "GeoSpline", "crs": mesh.crs, "height_unit": mesh.unit}
    lines = {key: " ".join(text.split()) for key, text in comments.items()}
    header = [
        "ply",
        "format binary_little_endian 1.0",
        *(f"comment {key}: {text}" for key, text in lines.items() if text),
        f"element vertex {len(mesh.vertices)}",
        *(f"property double {axis}" for axis in "xyz"),
        f"element face {len(mesh.triangles)}",
        "property list uchar int vertex_indices",
        "end_header\n",
    ]
    file.write("\n".join(header).encode("ascii", "replace"))
    for chunk in progress.part(0, 0.5).chunks(len(mesh.vertices), CHUNK):
        file.write(mesh.vertices[chunk].astype("<f8").tobytes())
    for chunk in progress.part(0.5, 1).chunks(len(mesh.triangles), CHUNK):
        faces = np.empty(chunk.stop - chunk.start, FACE)
        faces["count"], faces["corners"] = 3, mesh.triangles[chunk]
        file.write(faces.tobytes())
