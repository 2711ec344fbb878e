"""Meshes the heights in a .npy file, with GeoSpline or with pydelatin, and times that in process.

Arguments: geospline or pydelatin, the file, the tolerance. The number of triangles and the largest
error go to NAME.txt.
"""

import sys
import time
from pathlib import Path

import numpy as np


def geospline(heights, tolerance):
    sys.path.append(str(Path(__file__).parents[1] / "scripts"))
    from checkout import import_plugin

    import_plugin()
    from geospline import core

    start = time.perf_counter()
    mesh = core.triangulate(heights, tolerance)
    return time.perf_counter() - start, len(mesh.triangles), mesh.from_surface.max_error


def pydelatin(heights, tolerance):
    from pydelatin import Delatin

    start, (rows, columns) = time.perf_counter(), heights.shape
    tin = Delatin(heights.ravel(), width=columns, height=rows, max_error=tolerance)
    return time.perf_counter() - start, len(tin.triangles), tin.error


if __name__ == "__main__":
    name, path, tolerance = sys.argv[1:]
    mesher = {"geospline": geospline, "pydelatin": pydelatin}[name]
    seconds, triangles, error = mesher(np.load(path), float(tolerance))
    Path(f"{name}.txt").write_text(f"{triangles:,} triangles within {error:.2f} m")
    print(f"seconds={seconds}")
