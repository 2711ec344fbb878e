"""The parameters that give line-of-sight tracks. See `reader.read_tracks`."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessing,
    QgsProcessingParameterFile,
    QgsProcessingParameterMultipleLayers,
)

from ...framework import parameters as p
from ...framework.job import is_null
from ...framework.translation import tr
from ...velocity.steps.parameters import UNIT_NAMES

# The parts of a track. Each is also the parameter that says where to find it.
VELOCITY, SIGMA, MASK = "LOS_VELOCITY", "LOS_SIGMA", "LOS_MASK"
COMPONENTS = ("LOOK_EAST", "LOOK_NORTH", "LOOK_UP")
ANGLES = ("HEADING", "INCIDENCE")
PARTS = (VELOCITY, *COMPONENTS, *ANGLES, SIGMA, MASK)
# What MintPy and HyP3 give in place of the heading, and HyP3 in place of the incidence.
AZIMUTH, PHI, THETA = "azimuthAngle", "lv_phi", "lv_theta"
# The last option of LOS_UNITS.
FROM_PRODUCT = len(UNIT_NAMES)
_HDF5 = re.compile(r'(?:HDF5:"(.+)"://velocity|(.+\.h5))', re.IGNORECASE)


def track_values(value: Any) -> list[Any]:
    """Return the value of TRACKS as a list."""
    if isinstance(value, str):
        return [part for part in value.split(";") if part]
    return list(value) if isinstance(value, (list, tuple)) else [] if is_null(value) else [value]


def hdf5_file(value: object) -> Path | None:
    """Return the HDF5 file that an entry of TRACKS names, itself or by its dataset `velocity`."""
    match = _HDF5.fullmatch(value) if isinstance(value, str) else None
    path = Path(match[1] or match[2]) if match else None
    return path if path and path.is_file() else None


def track_parameters() -> list[p.Parameter]:
    """Return the folder and the layers of tracks, and what says how to read them."""
    folder = QgsProcessingParameterFile(
        "FOLDER", tr("Folder of tracks"), QgsProcessingParameterFile.Behavior.Folder, optional=True
    )
    layers = QgsProcessingParameterMultipleLayers(
        "TRACKS", tr("Track layers"), QgsProcessing.SourceType.TypeMapLayer, optional=True
    )
    entries = tr(
        "A number, a field, a band ('band 2'), a layer, or a file beside the velocity raster (* "
        "is a wildcard). Give one for all tracks, or one for each, separated by semicolons. "
        "Empty: recognised from usual names, and logged."
    )

    def part(name: str, label: str, help: str) -> p.Parameter:
        return p.text(name, label, f"{help} {entries}")

    component = tr("A component of the unit vector from the ground to the satellite.")
    return [
        p.described(
            folder,
            tr(
                "Every velocity raster in this folder and its subfolders is a track, and so is "
                "every file of EGMS. The other rasters are found by name, as LiCSAR, LiCSBAS, "
                "MintPy, HyP3 and GMTSAR write them."
            ),
        ),
        p.described(
            layers,
            tr(
                "Velocity rasters, point layers, EGMS tables or MintPy's velocity.h5, one for each "
                "track, instead of the folder or besides it. "
                "Look vectors, sigmas and masks are found in files beside a raster, "
                "in its other bands, or in a layer's fields."
            ),
        ),
        p.choice(
            "SIGN",
            tr("A positive line-of-sight velocity is"),
            tr("The known products count towards the satellite. Range change counts away."),
            [tr("Towards the satellite"), tr("Away from the satellite")],
        ),
        *p.advanced(
            p.choice(
                "LOS_UNITS",
                tr("Unit of the tracks"),
                tr(
                    "The unit of the line-of-sight velocities and their sigmas. A product states "
                    "it in its metadata or its field's name, or is known by its files."
                ),
                [*UNIT_NAMES, tr("As the product has it, or else mm/yr")],
                FROM_PRODUCT,
            ),
            p.text(
                VELOCITY,
                tr("Line-of-sight velocity"),
                tr(
                    "The field or band ('band 2') of each track layer, separated by semicolons, or "
                    "the name of the folder's velocity files (* is a wildcard). Empty: recognised "
                    "from usual names, and logged."
                ),
            ),
            part(
                "HEADING",
                tr("Flight heading (degrees)"),
                tr("The flight direction, clockwise from north: about -10 or -170."),
            ),
            part(
                "INCIDENCE",
                tr("Incidence (degrees)"),
                tr("The angle between the line of sight and the vertical."),
            ),
            p.choice(
                "LOOK_SIDE",
                tr("Side to which the radar looks"),
                tr("Used with heading and incidence. Sentinel-1 looks to the right."),
                [tr("Right"), tr("Left")],
            ),
            part("LOOK_EAST", tr("Look vector, east"), component),
            part("LOOK_NORTH", tr("Look vector, north"), component),
            part("LOOK_UP", tr("Look vector, up"), component),
            part(
                SIGMA,
                tr("Line-of-sight sigma"),
                tr("It weights a track's pixels. The true size of the errors is estimated."),
            ),
            part(MASK, tr("Line-of-sight mask"), tr("A pixel is left out where it is 0 or empty.")),
        ),
    ]
