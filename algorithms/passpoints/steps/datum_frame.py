"""Between a CRS and the longitudes and latitudes of its own datum, in which NTv2 grids work."""

from __future__ import annotations

import re

import numpy as np
from osgeo import osr
from qgis.core import QgsCoordinateReferenceSystem as Crs

from ....core.errors import InputError
from ....core.passpoints.formats.ntv2 import Ntv2Datum
from ....core.raster.ellipsoid import MEAN_RADIUS, wrap_longitude
from ...framework.job import Job
from ...layers.gdal_errors import reading
from ...layers.reprojection import crs_name, degrees_per_unit, reproject, wkt

# An NTv2 file has eight letters for a datum's name. Ours hold the EPSG code of the whole CRS.
_CODE = re.compile(r"E:(\d+)")


class DatumFrame:
    """Angles are in degrees from Greenwich, whatever the CRS's own unit and prime meridian."""

    def __init__(self, job: Job, crs: Crs) -> None:
        self.crs, self._context = crs, job.context
        with reading(crs_name(crs)):
            system = osr.SpatialReference(wkt(crs))
            base = system.CloneGeogCS() if system.IsProjected() or system.IsGeographic() else None
        if base is None:
            raise InputError(
                "An NTv2 grid shifts longitudes and latitudes, and {crs} has none. "
                "Use a projected or a geographic CRS.",
                crs=crs_name(crs),
            )
        with reading(crs_name(crs)):
            base_text = base.ExportToWkt(["FORMAT=WKT2_2018"])
            self._meridian = float(base.GetAttrValue("PRIMEM", 1) or 0)
            linear_unit = system.GetLinearUnits()
            authority, _, code = crs.authid().partition(":")
            name = f"E:{code}" if authority == "EPSG" else "UNKNOWN"
            self.datum = Ntv2Datum(name, base.GetSemiMajor(), base.GetSemiMinor())
        self.geographic = crs if crs.isGeographic() else Crs.fromWkt(base_text)
        self._degrees = degrees_per_unit(self.geographic) or 1.0
        arc = float(np.radians(self._degrees)) * MEAN_RADIUS
        self.metres_per_unit: float = arc if crs.isGeographic() else linear_unit

    def to_lonlat(self, points: np.ndarray) -> np.ndarray:
        """Return (m, 2) longitudes and latitudes, or NaN where there are none."""
        angles = reproject(points, self.crs, self.geographic, self._context)
        return angles * self._degrees + (self._meridian, 0.0)

    def from_lonlat(self, lonlat: np.ndarray) -> np.ndarray:
        """Return (m, 2) coordinates in the CRS."""
        angles = lonlat - (self._meridian, 0.0)
        if not self.crs.isGeographic():
            angles[:, 0] = wrap_longitude(angles[:, 0])
        return reproject(angles / self._degrees, self.geographic, self.crs, self._context)

    def has_ellipsoid_of(self, datum: Ntv2Datum) -> bool:
        """Tell whether the axes agree to a metre. A file that states none agrees."""
        apart = max(abs(datum.major - self.datum.major), abs(datum.minor - self.datum.minor))
        return not datum.major > 0 or apart < 1.0


def stated_crs(datum: Ntv2Datum) -> Crs:
    """Return the CRS of one side of a grid that GeoSpline wrote, and otherwise no CRS."""
    code = _CODE.fullmatch(datum.name)
    return Crs(f"EPSG:{code[1]}") if code else Crs()


def named_geographic_crs(datum: Ntv2Datum) -> Crs:
    """Return the EPSG longitudes and latitudes that have the datum's name, or else no CRS."""
    with reading(datum.name):
        codes = [
            entry.code
            for entry in osr.GetCRSInfoListFromDatabase("EPSG")
            if entry.type == osr.OSR_CRS_TYPE_GEOGRAPHIC_2D
            and not entry.deprecated
            and entry.name.replace(" v1", "").replace(" ", "").upper() == datum.name.upper()
        ]
    return Crs(f"EPSG:{codes[0]}") if len(codes) == 1 else Crs()
