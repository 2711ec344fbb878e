"""The public DEMs with their tolerances, and rugged DEMs of any size made from one of them."""

import numpy as np
from osgeo import gdal, gdal_array

CASES = {
    "bigtujunga.tif": (5, 20),
    "carrizo.tif": (0.25, 1),
    "AST_L1A_00303182012144228_Z.tif": (10, 30),
    "N57E011.hgt": (2, 10),
}


def read_heights(path):
    """Return the first band with NaN at voids, and the geotransform."""
    dataset = gdal.Open(str(path))
    band = dataset.GetRasterBand(1)
    heights = np.where(band.GetMaskBand().ReadAsArray(), band.ReadAsArray(), np.nan)
    return heights.astype(float), dataset.GetGeoTransform()


def mirrored(data, rows, columns):
    """Return the given rows and columns of Big Tujunga, mirrored at its edges without end."""
    heights = read_heights(data / "dem" / "bigtujunga.tif")[0].astype(np.float32)
    index = [
        side - 1 - np.abs(np.asarray(wanted) % (2 * side - 2) - (side - 1))
        for wanted, side in zip((rows, columns), heights.shape)
    ]
    return heights[np.ix_(*index)]


def write_dem(path, heights, row=0, column=0):
    """Write 30 m cells in UTM, with the first at the given place of a larger grid."""
    options = {
        "outputSRS": "EPSG:32611",
        "outputBounds": [
            200_000 + 30 * column,
            4_000_000 - 30 * row,
            200_000 + 30 * (column + heights.shape[1]),
            4_000_000 - 30 * (row + heights.shape[0]),
        ],
    }
    gdal.Translate(str(path), gdal_array.OpenArray(heights), **options)
    return path
