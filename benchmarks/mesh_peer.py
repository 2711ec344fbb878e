"""Prints pydelatin's number of triangles for the heights in a .npy file and a tolerance."""

import sys

import numpy as np
from pydelatin import Delatin

if __name__ == "__main__":
    heights = np.load(sys.argv[1])
    rows, columns = heights.shape
    tin = Delatin(heights.ravel(), width=columns, height=rows, max_error=float(sys.argv[2]))
    print(len(tin.triangles))
