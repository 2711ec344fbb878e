"""Binary glTF 2.0 meshes, in metres from a local origin.

glTF has only Float32, which holds a UTM northing to a quarter of a metre. So positions are
relative to the middle of the mesh, and the way back to the map is stored in double precision.
"""

from __future__ import annotations

import json
import struct

import numpy as np

from ...progress import Progress
from ..mesh.mesh import CHUNK, Mesh, vertex_normals
from .draft import DraftFile
from .local_frame import LocalFrame

FLOAT, UNSIGNED_INT = 5126, 5125
ARRAY_BUFFER, ELEMENT_ARRAY_BUFFER = 34962, 34963


def write_glb(file: DraftFile, mesh: Mesh, frame: LocalFrame, progress: Progress) -> None:
    """Write the mesh with normals, along glTF's axes: east, up and south."""
    positions = np.empty(mesh.vertices.shape, "<f4")
    rounding = 0.0
    for chunk in progress.part(0, 0.2).chunks(len(positions), CHUNK):
        positions[chunk] = exact = frame.to_local(mesh.vertices[chunk])[:, [0, 2, 1]] * [1, 1, -1]
        rounding = max(rounding, float(np.abs(positions[chunk] - exact).max()))
    normals = vertex_normals(positions, mesh.triangles, progress.part(0.2, 0.8))
    # The vertex numbers are never negative, so their bytes are those of unsigned integers.
    arrays = [
        positions,
        normals.astype("<f4", copy=False),
        mesh.triangles.astype("<i4", copy=False),
    ]

    text = json.dumps(_document(mesh, frame, arrays), separators=(",", ":")).encode("ascii")
    text += b" " * (-len(text) % 4)
    size = sum(array.nbytes for array in arrays)
    file.write(struct.pack("<4sII", b"glTF", 2, 28 + len(text) + size))
    file.write(struct.pack("<I4s", len(text), b"JSON") + text)
    file.write(struct.pack("<I4s", size, b"BIN\0"))
    for array in progress.part(0.8, 1).each(arrays):
        for first in range(0, len(array), CHUNK):
            progress.check()
            file.write(array[first : first + CHUNK].tobytes())
    progress.info(
        "The glTF file is in metres from x = {x:.12g}, y = {y:.12g}, height = {z:g}. "
        "Its coordinates are rounded by at most {rounding:.2f} mm.",
        x=frame.origin[0],
        y=frame.origin[1],
        z=frame.origin[2],
        rounding=1000 * rounding,
    )


def _document(mesh: Mesh, frame: LocalFrame, arrays: list[np.ndarray]) -> dict[str, object]:
    positions, _, indices = arrays
    offsets = np.cumsum([0] + [array.nbytes for array in arrays]).tolist()
    targets = (ARRAY_BUFFER, ARRAY_BUFFER, ELEMENT_ARRAY_BUFFER)
    vectors = {"componentType": FLOAT, "count": len(positions), "type": "VEC3"}
    bounds = {"min": positions.min(axis=0).tolist(), "max": positions.max(axis=0).tolist()}
    metres = np.diag(frame.axes).tolist()
    place = {"crs": mesh.crs, "origin": frame.origin, "metres_per_unit": metres}
    if np.count_nonzero(frame.axes) > 3:
        place["axes"] = frame.axes.tolist()
    primitive = {"attributes": {"POSITION": 0, "NORMAL": 1}, "indices": 2, "material": 0}
    matt = {"baseColorFactor": [0.6, 0.55, 0.45, 1], "metallicFactor": 0}
    return {
        "asset": {"version": "2.0", "generator": "GeoSpline"},
        "scene": 0,
        "scenes": [{"nodes": [0]}],
        "nodes": [{"name": "terrain", "mesh": 0, "extras": place}],
        "meshes": [{"name": "terrain", "primitives": [primitive]}],
        "materials": [{"name": "ground", "pbrMetallicRoughness": matt, "doubleSided": True}],
        "accessors": [
            {"bufferView": 0, **vectors, **bounds},
            {"bufferView": 1, **vectors},
            {
                "bufferView": 2,
                "componentType": UNSIGNED_INT,
                "count": indices.size,
                "type": "SCALAR",
            },
        ],
        "bufferViews": [
            {"buffer": 0, "byteOffset": offset, "byteLength": array.nbytes, "target": target}
            for offset, array, target in zip(offsets, arrays, targets)
        ],
        "buffers": [{"byteLength": offsets[-1]}],
    }
