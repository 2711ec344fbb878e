"""Made-up datum changes, and PROJ as the independent judge of NTv2 files."""

import numpy as np
from helpers import make_layer
from osgeo import osr


def through_proj(points, pipeline):
    """Return (n, 2) points after a PROJ pipeline, given as its steps."""
    options = osr.CoordinateTransformationOptions()
    options.SetOperation("+proj=pipeline +step " + " +step ".join(pipeline))
    transformation = osr.CoordinateTransformation(None, None, options)
    return np.array(transformation.TransformPoints(np.asarray(points, float).tolist()))[:, :2]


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


def distorted(points, centre, size):
    """Return points moved by a shift and a smooth distortion of `size` / 20,000."""
    u, v = ((points - centre) / size).T
    return points + size / 20_000 * np.column_stack(
        [40 + np.sin(3 * u + v), np.cos(2 * u - 3 * v) - 90]
    )


def passpoint_layer(sources, targets, crs, **columns):
    return make_layer(sources, crs, target_x=targets[:, 0], target_y=targets[:, 1], **columns)
