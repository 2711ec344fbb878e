"""Verde's cross-validated spline: from kept.txt and places.txt to predicted.txt."""

from __future__ import annotations

import numpy as np
import verde

METRES_PER_DEGREE = 111_195


def main() -> None:
    kept, places = np.loadtxt("kept.txt"), np.loadtxt("places.txt")
    scale = METRES_PER_DEGREE * np.array([np.cos(np.radians(kept[:, 1].mean())), 1])
    known, wanted = (tuple((rows[:, :2] * scale).T) for rows in (kept, places))
    columns = [verde.SplineCV().fit(known, kept[:, column]).predict(wanted) for column in (2, 3)]
    np.savetxt("predicted.txt", np.column_stack(columns))


if __name__ == "__main__":
    main()
