"""The control points that a raster file carries, as passpoints."""

from __future__ import annotations

from pathlib import Path

import numpy as np
from osgeo import gdal

from ....core.errors import InputError
from ....core.passpoints.formats.passpoint_list import PasspointList, from_pixels
from ...layers.gdal_errors import reading

# Formats that hold GCPs and are known by their content. Other drivers would claim a table too.
_DRIVERS = ["GTiff", "VRT", "PNG", "JPEG", "JP2OpenJPEG", "BMP", "GIF", "HFA", "NITF", "BSB", "MAP"]


def read_gcps(path: Path, swap_axes: bool = False) -> PasspointList | None:
    """Return the GCPs of a raster, or None if it is no raster. Only targets are swapped."""
    with reading(path.name):
        if gdal.IdentifyDriverEx(str(path), gdal.OF_RASTER, _DRIVERS) is None:
            return None
        dataset = gdal.OpenEx(str(path), gdal.OF_RASTER | gdal.OF_VERBOSE_ERROR, _DRIVERS)
    gcps = dataset.GetGCPs()
    if not gcps:
        raise InputError(
            "The raster '{name}' has no control points (GCPs) of its own. Choose the file in "
            "which they were saved, such as the Georeferencer's .points file.",
            name=path.name,
        )
    table = np.array([(gcp.GCPPixel, gcp.GCPLine, gcp.GCPX, gcp.GCPY, np.nan) for gcp in gcps])
    names = [gcp.Id for gcp in gcps]
    targets = table[:, [3, 2, 4] if swap_axes else [2, 3, 4]]
    return from_pixels(path.name, names, table[:, :2], targets, dataset.GetGCPProjection())
