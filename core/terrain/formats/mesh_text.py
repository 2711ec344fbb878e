"""The mesh formats that are lines of text, all in map coordinates."""

from __future__ import annotations

import numpy as np

from ...progress import Progress
from ..mesh.mesh import Mesh
from .draft import DraftFile

# 15 digits keep nanometres of a UTM coordinate, and 9 are all that a Float32 height has.
COORDINATES = "%.15g %.15g %.9g"
CHUNK = 1 << 16


def write_obj(file: DraftFile, mesh: Mesh, progress: Progress) -> None:
    """Write Wavefront OBJ, with z up."""
    file.write(b"# GeoSpline terrain mesh in map coordinates: x east, y north, z up\no terrain\n")
    write_lines(file, f"v {COORDINATES}\n", mesh.vertices, progress.part(0, 0.5))
    write_lines(file, "f %d %d %d\n", mesh.triangles, progress.part(0.5, 1))


def write_2dm(file: DraftFile, mesh: Mesh, progress: Progress) -> None:
    """Write the 2DM format of SMS, which hydraulic models read. All triangles are of material 1."""
    file.write(b"MESH2D\nNUM_MATERIALS_PER_ELEM 1\n")
    write_lines(file, "E3T %d %d %d %d 1\n", mesh.triangles, progress.part(0, 0.5), numbered=True)
    write_lines(file, f"ND %d {COORDINATES}\n", mesh.vertices, progress.part(0.5, 1), numbered=True)


def write_dxf(file: DraftFile, mesh: Mesh, progress: Progress) -> None:
    """Write DXF of release 12: a 3DFACE for each triangle, whose last corner is repeated."""
    corner = "1{0}\n%.15g\n2{0}\n%.15g\n3{0}\n%.9g\n"
    face = "0\n3DFACE\n8\nTERRAIN\n" + "".join(map(corner.format, range(4)))
    file.write(
        b"0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1009\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n"
    )
    for chunk in progress.chunks(len(mesh.triangles), CHUNK // 4):
        corners = mesh.vertices[mesh.triangles[chunk][:, [0, 1, 2, 2]]]
        write_lines(file, face, corners.reshape(-1, 12), progress.cancel_only())
    file.write(b"0\nENDSEC\n0\nEOF\n")


def write_lines(
    file: DraftFile, line: str, rows: np.ndarray, progress: Progress, numbered: bool = False
) -> None:
    """Write `line % row` for each row, with the row's number in front if `numbered`.

    Rows of integers are vertex numbers. Like the row numbers they count from 1 in the file.
    """
    for chunk in progress.chunks(len(rows), CHUNK):
        values = rows[chunk] + 1 if rows.dtype.kind == "i" else rows[chunk]
        if numbered:
            values = np.column_stack([np.arange(chunk.start, chunk.stop) + 1, values])
        file.write((line * len(values) % tuple(values.ravel().tolist())).encode("ascii"))
