"""Wavefront OBJ meshes."""

from __future__ import annotations

from typing import BinaryIO

from ...progress import SILENT, Progress
from ..mesh.mesh import Mesh
from .mesh_text import COORDINATES, write_lines


def write_obj(file: BinaryIO, mesh: Mesh, progress: Progress = SILENT) -> None:
    """Write the mesh in map coordinates, with z up."""
    file.write(b"# GeoSpline terrain mesh in map coordinates: x east, y north, z up\no terrain\n")
    write_lines(file, f"v {COORDINATES}\n", mesh.vertices, progress.part(0, 0.5))
    write_lines(file, "f %d %d %d\n", mesh.triangles, progress.part(0.5, 1))
