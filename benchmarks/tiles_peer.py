"""Writes tiles with pydelatin and quantized-mesh-encoder. Arguments: .npz, tolerance, folder."""

import sys
import time
from pathlib import Path

import numpy as np
from pydelatin import Delatin
from quantized_mesh_encoder import VertexNormalsExtension, encode

if __name__ == "__main__":
    start = time.perf_counter()
    for name, heights in np.load(sys.argv[1]).items():
        level, x, y = map(int, name.split())
        size = 180 / 2**level
        west, south = x * size - 180, y * size - 90
        tin = Delatin(heights.ravel(), width=257, height=257, max_error=float(sys.argv[2]))
        places = tin.vertices * (size / 256, size / 256, 1) + (west, south, 0)
        # The format wants the vertices in the order of their first use.
        order = np.argsort(np.unique(tin.triangles, return_index=True)[1])
        places, triangles = places[order], np.argsort(order)[tin.triangles].astype(np.uint32)
        path = Path(sys.argv[3], str(level), str(x), f"{y}.terrain")
        path.parent.mkdir(parents=True, exist_ok=True)
        normals = VertexNormalsExtension(indices=triangles, positions=places)
        with path.open("wb") as file:
            bounds = west, south, west + size, south + size
            encode(file, places, triangles, bounds=bounds, extensions=[normals])
    print(f"seconds={time.perf_counter() - start}")
