"""Thins the heights in a .npy file, with GeoSpline or with pydelatin, and times that in process.

Arguments: geospline or pydelatin, the file, the tolerance. What was reached goes to NAME.txt.
"""

import sys
import time
from pathlib import Path

import numpy as np


def geospline(heights, tolerance):
    sys.path.append(str(Path(__file__).parents[1] / "scripts"))
    from checkout import import_plugin

    import_plugin()
    from geospline.core.terrain.patches.grid import Dem
    from geospline.core.terrain.thinning import thin

    start = time.perf_counter()
    summary = thin(Dem.from_array(heights), "thinned.patches", tolerance)
    reached = f"largest error {summary.max_error:.2f} m, {summary.patch_count:,} patches"
    return time.perf_counter() - start, reached


def pydelatin(heights, tolerance):
    from pydelatin import Delatin

    start = time.perf_counter()
    tin = Delatin(heights, max_error=tolerance)
    seconds = time.perf_counter() - start
    return seconds, f"{tin.error:.2f} m, {len(tin.vertices) / heights.size:.1%} of the cells kept"


if __name__ == "__main__":
    name, path, tolerance = sys.argv[1:]
    thinner = {"geospline": geospline, "pydelatin": pydelatin}[name]
    seconds, reached = thinner(np.load(path), float(tolerance))
    Path(f"{name}.txt").write_text(reached)
    print(f"seconds={seconds}")
