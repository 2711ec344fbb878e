"""Binary STL: the terrain as a closed solid on a flat base, in metres from a local origin."""

from __future__ import annotations

import struct

import numpy as np

from ...progress import Progress
from ..mesh.mesh import CHUNK, Mesh
from .draft import DraftFile
from .local_frame import LocalFrame

_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
# Under the lowest point, as a share of the longer side.
_THICKNESS = 0.02
# Pieces of ground that touch in one point are drawn apart by this share of the shortest edge there.
_GAP = 0.01


def write_stl(file: DraftFile, mesh: Mesh, frame: LocalFrame, progress: Progress) -> None:
    """Write the terrain, walls under its outline and its holes, and the base."""
    top, triangles = frame.to_local(mesh.vertices), mesh.triangles.copy()
    edges = _outline(triangles, len(top), progress)
    top = _part_pinches(top, triangles, edges)
    starts, ends = triangles.ravel()[edges], triangles.ravel()[_following(edges)]
    base = top[:, 2].min() - _THICKNESS * np.ptp(top[:, :2], axis=0).max()
    # The vertices of the base follow those of the terrain, and its middle comes last.
    count, middle = len(top), top[starts].mean(axis=0)
    points = np.vstack([top, top, middle]).astype(np.float32)
    points[count:, 2] = base
    walls = np.r_[np.c_[starts, starts + count, ends], np.c_[ends, starts + count, ends + count]]
    (ax, ay, _), (bx, by, _) = (top[starts] - middle).T, (top[ends] - middle).T
    if (ax * by > ay * bx).all():
        bottom = np.c_[ends + count, starts + count, np.full(len(ends), 2 * count)]
    else:
        bottom = triangles[:, ::-1] + count

    x, y, z = frame.origin
    title = f"GeoSpline terrain, metres from {x:.12g} {y:.12g} {z:g}".encode("ascii")
    file.write(struct.pack("<80sI", title, len(triangles) + len(walls) + len(bottom)))
    for part, (faces, share) in enumerate(((triangles, 0.2), (walls, 0.7), (bottom, 0.75))):
        for chunk in progress.part(share, (0.7, 0.75, 1)[part]).chunks(len(faces), CHUNK):
            facets = np.zeros(chunk.stop - chunk.start, _FACET)
            facets["corners"] = corners = points[faces[chunk]].astype(float)
            normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
            facets["normal"] = normals / np.linalg.norm(normals, axis=1, keepdims=True).clip(1e-300)
            file.write(facets.tobytes())
    progress.info(
        "The STL file is in metres from x = {x:.12g}, y = {y:.12g}, height = {z:g}. Its base lies "
        "at {base:.6g}. Scale it to the size of your print.",
        x=x,
        y=y,
        z=z,
        base=base,
    )


def _following(edges: np.ndarray) -> np.ndarray:
    return edges - edges % 3 + (edges + 1) % 3


def _outline(triangles: np.ndarray, count: int, progress: Progress) -> np.ndarray:
    """Return the edges that only one triangle has, as flat indices of their first corners."""
    found = []
    # A slab of vertices at a time, which bounds the memory of the sort.
    starts, ends = triangles.ravel(), triangles[:, [1, 2, 0]].ravel()
    lower = np.minimum(starts, ends)
    for slab in progress.part(0, 0.2).chunks(count, 4 * CHUNK):
        edges = np.flatnonzero((lower >= slab.start) & (lower < slab.stop))
        keys = lower[edges].astype(np.int64) * count + np.maximum(starts[edges], ends[edges])
        _, first, repeats = np.unique(keys, return_index=True, return_counts=True)
        found.append(edges[first[repeats == 1]])
    return np.concatenate(found)


def _part_pinches(points: np.ndarray, triangles: np.ndarray, outline: np.ndarray) -> np.ndarray:
    """Give each fan of triangles at a pinch a vertex of its own, or four walls would share an edge.

    Changes `triangles`, and returns the points with the new ones.
    """
    from scipy.sparse import coo_matrix
    from scipy.sparse.csgraph import connected_components

    flat = triangles.ravel()
    corners = np.flatnonzero((np.bincount(flat[outline], minlength=len(points)) > 1)[flat])
    if not len(corners):
        return points
    own, sides = flat[corners].astype(np.int64), _following(corners)
    sides = flat[np.stack([sides, _following(sides)])]
    # Corners belong to one fan if they are linked by the edges at their vertex.
    spokes = np.unique(own * len(points) + sides, return_inverse=True)[1].reshape(2, -1)
    links = coo_matrix((np.ones(len(own)), tuple(spokes)), (spokes.max() + 1,) * 2)
    count, labels = connected_components(links, directed=False)
    fans, arms = labels[spokes[0]], points[sides] - points[own]
    lengths = np.linalg.norm(arms[..., :2], axis=-1, keepdims=True)
    moved = np.zeros((count, 3))
    # Each fan's vertex slides into one of its triangles.
    moved[fans] = points[own] + _GAP * lengths.min() * (arms / lengths).mean(axis=0)
    flat[corners] = len(points) + fans
    return np.vstack([points, moved])
