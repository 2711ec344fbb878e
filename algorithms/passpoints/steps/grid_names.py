"""How a grid may be named. The dialog asks this too, so it needs neither numpy nor GDAL."""

from __future__ import annotations

import os
import re

# QGIS lists the sub-grids of a file under such names.
SUB_GRID = re.compile(r"^(?:NTv2|GTIFF_DIR):\d+:", re.IGNORECASE)


def names_file(value: object) -> bool:
    """Tell the path of a file, which may lie in an archive, from a layer or its name."""
    return isinstance(value, str) and (
        os.path.isfile(value) or value.startswith("/vsizip/") or bool(SUB_GRID.match(value))
    )
