"""Made-up datum changes, and PROJ as the independent judge of grid files."""

import numpy as np
from helpers import make_layer, open_layer
from osgeo import gdal, osr


def through_proj(points, pipeline):
    """Return (n, 2) or (n, 3) points after a PROJ pipeline, given as its steps."""
    options = osr.CoordinateTransformationOptions()
    options.SetOperation("+proj=pipeline +step " + " +step ".join(pipeline))
    transformation = osr.CoordinateTransformation(None, None, options)
    points = np.asarray(points, float)
    return np.array(transformation.TransformPoints(points.tolist()))[:, : points.shape[1]]


def projection(crs):
    """Return the PROJ step from radians east of Greenwich to a CRS, without any datum shift."""
    system = osr.SpatialReference()
    system.SetFromUserInput(crs)
    if system.IsGeographic():
        return "+proj=unitconvert +xy_in=rad +xy_out=deg"
    dropped = (
        "+towgs84",
        "+nadgrids",
        "+no_defs",
        "+type",
        "+datum",
        "+ellps",
        "+a=",
        "+b=",
        "+rf=",
    )
    words = [word for word in system.ExportToProj4().split() if not word.startswith(dropped)]
    step = " ".join(words) + f" +a={system.GetSemiMajor()!r} +b={system.GetSemiMinor()!r}"
    # PROJ's own "paris" lies 0.25 mm from EPSG's.
    return step.replace("+pm=paris", "+pm=2.33722917")


def ntv2_pipeline(source, path, target):
    return [f"+inv {projection(source)}", f'+proj=hgridshift +grids="{path}"', projection(target)]


def height_pipeline(crs, path, sign):
    step = f'+proj=vgridshift +grids="{path}" +multiplier={sign}'
    return [f"+inv {projection(crs)}", step, projection(crs)]


def tin_pipeline(path):
    return [f'+proj=tinshift +file="{path}"']


def add_page(path, corner, step, bands, epsg=4230, unit="", nodata=None, **metadata):
    """Append a grid to a GeoTIFF. `corner` is its north-west node, and `bands` go by name."""
    rows, columns = next(iter(bands.values())).shape
    dataset = gdal.GetDriverByName("GTiff").Create(
        str(path),
        columns,
        rows,
        len(bands),
        gdal.GDT_Float32,
        [f"APPEND_SUBDATASET={path.exists()}"],
    )
    dataset.SetMetadata({"AREA_OR_POINT": "Point", **metadata})
    dataset.SetGeoTransform((corner[0] - step / 2, step, 0, corner[1] + step / 2, 0, -step))
    dataset.SetProjection(f"EPSG:{epsg}")
    for number, (name, values) in enumerate(bands.items(), 1):
        band = dataset.GetRasterBand(number)
        band.SetDescription(name)
        band.SetUnitType(unit)
        if nodata is not None:
            band.SetNoDataValue(nodata)
        band.WriteArray(values)
    return path


def layer_with_z(points, crs):
    texts = [f"PointZ ({x!r} {y!r} {z!r})" for x, y, z in np.asarray(points, float).tolist()]
    return make_layer(texts, crs, "PointZ")


def places_with_z(result):
    points = (feature.geometry().vertexAt(0) for feature in open_layer(result).getFeatures())
    return np.array([(point.x(), point.y(), point.z()) for point in points])


def distorted(points, centre, size):
    """Return points moved by a shift and a smooth distortion of `size` / 20,000."""
    u, v = ((points - centre) / size).T
    return points + size / 20_000 * np.column_stack(
        [40 + np.sin(3 * u + v), np.cos(2 * u - 3 * v) - 90]
    )


def passpoint_layer(sources, targets, crs, **columns):
    return make_layer(sources, crs, target_x=targets[:, 0], target_y=targets[:, 1], **columns)
