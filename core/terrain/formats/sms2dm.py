"""The 2DM mesh format of SMS, which hydraulic models read. It has no place for a CRS."""

from __future__ import annotations

from typing import BinaryIO

from ...progress import SILENT, Progress
from ..mesh.mesh import Mesh
from .mesh_text import COORDINATES, write_lines


def write_2dm(file: BinaryIO, mesh: Mesh, progress: Progress = SILENT) -> None:
    """Write the triangles, all of material 1, and the nodes in map coordinates."""
    file.write(b"MESH2D\nNUM_MATERIALS_PER_ELEM 1\n")
    write_lines(file, "E3T %d %d %d %d 1\n", mesh.triangles, progress.part(0, 0.5), numbered=True)
    write_lines(file, f"ND %d {COORDINATES}\n", mesh.vertices, progress.part(0.5, 1), numbered=True)
