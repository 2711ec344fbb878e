"""A mesh as the TIN surface of a LandXML 1.2 file, in map coordinates."""

from __future__ import annotations

import math
from datetime import datetime
from html import escape

import numpy as np

from ...errors import InputError
from ...progress import Progress
from ...text.units import FOOT, US_FOOT
from ..mesh.mesh import Mesh
from .draft import DraftFile
from .local_frame import LocalFrame
from .mesh_text import COORDINATES, write_lines

_METRIC = (
    'Metric linearUnit="meter" areaUnit="squareMeter" volumeUnit="cubicMeter" '
    'temperatureUnit="celsius" pressureUnit="milliBars"'
)
_IMPERIAL = (
    'Imperial linearUnit="{}" areaUnit="squareFoot" volumeUnit="cubicYard" '
    'temperatureUnit="fahrenheit" pressureUnit="inHG"'
)
_ELEMENTS = {
    1.0: _METRIC,
    FOOT: _IMPERIAL.format("foot"),
    US_FOOT: _IMPERIAL.format("USSurveyFoot"),
}


def landxml_units(metres: float) -> str:
    """Return the element for a map unit of so many metres, or refuse the unit."""
    for size, element in _ELEMENTS.items():
        if math.isclose(metres, size, rel_tol=1e-7):
            return element
    raise InputError(
        "LandXML needs map coordinates in metres or feet. Warp the DEM to such a CRS, or choose "
        "another format."
    )


def write_landxml(file: DraftFile, mesh: Mesh, frame: LocalFrame, progress: Progress) -> None:
    """Write points as northing, easting and height, all in the map's unit."""
    unit, _, height_unit = np.diag(frame.axes)
    code = mesh.crs.startswith("EPSG:")
    crs = f'epsgCode="{escape(mesh.crs[5:])}"' if code else f'ogcWktCode="{escape(mesh.crs)}"'
    head = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<LandXML xmlns="http://www.landxml.org/schema/LandXML-1.2" version="1.2" '
        + datetime.now().strftime('date="%Y-%m-%d" time="%H:%M:%S">'),
        f"<Units><{landxml_units(unit)}/></Units>",
        *([f"<CoordinateSystem {crs}/>"] if mesh.crs else []),
        '<Application name="GeoSpline"/>',
        '<Surfaces><Surface name="terrain"><Definition surfType="TIN"><Pnts>\n',
    ]
    file.write("\n".join(head).encode("utf-8", "replace"))
    points = mesh.vertices[:, [1, 0, 2]]
    points[:, 2] *= height_unit / unit
    write_lines(file, f'<P id="%d">{COORDINATES}</P>\n', points, progress.part(0, 0.5), True)
    file.write(b"</Pnts><Faces>\n")
    write_lines(file, "<F>%d %d %d</F>\n", mesh.triangles, progress.part(0.5, 1))
    file.write(b"</Faces></Definition></Surface></Surfaces></LandXML>\n")
