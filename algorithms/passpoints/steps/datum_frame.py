"""Between a CRS and the longitudes and latitudes of its own datum, in which datum grids work."""

from __future__ import annotations

import numpy as np
from osgeo import osr
from qgis.core import QgsCoordinateReferenceSystem as Crs

from ....core.errors import InputError
from ....core.passpoints.formats.ntv2 import Ntv2Datum
from ....core.raster.ellipsoid import MEAN_RADIUS, wrap_longitude
from ...framework.job import Job
from ...layers.gdal_errors import reading
from ...layers.reprojection import crs_name, reproject, wkt


class DatumFrame:
    """Angles are in degrees from Greenwich, whatever the CRS's own unit and prime meridian."""

    def __init__(self, job: Job, crs: Crs) -> None:
        self.crs, self._context = crs, job.context
        with reading(crs_name(crs)):
            system = osr.SpatialReference(wkt(crs))
            base = system.CloneGeogCS() if system.IsProjected() or system.IsGeographic() else None
        if base is None:
            raise InputError(
                "The grid works on longitudes and latitudes, and {crs} has none. "
                "Use a projected or a geographic CRS.",
                crs=crs_name(crs),
            )
        with reading(crs_name(crs)):
            base_text = base.ExportToWkt(["FORMAT=WKT2_2018"])
            self._meridian = float(base.GetAttrValue("PRIMEM", 1) or 0)
            self._degrees = round(float(np.degrees(base.GetAngularUnits())), 12)
            # QGIS 3.22 does not know that longitudes and latitudes without a code are such.
            self.angular = bool(system.IsGeographic())
            arc = float(np.radians(self._degrees)) * MEAN_RADIUS
            self.metres_per_unit: float = arc if self.angular else system.GetLinearUnits()
            authority, _, code = crs.authid().partition(":")
            name = f"E:{code}" if authority == "EPSG" else "UNKNOWN"
            self.datum = Ntv2Datum(name, base.GetSemiMajor(), base.GetSemiMinor())
        self.geographic = crs if self.angular else Crs.fromWkt(base_text)

    def to_lonlat(self, points: np.ndarray) -> np.ndarray:
        """Return (m, 2) longitudes and latitudes, or NaN where there are none."""
        angles = reproject(points, self.crs, self.geographic, self._context)
        return angles * self._degrees + (self._meridian, 0.0)

    def from_lonlat(self, lonlat: np.ndarray) -> np.ndarray:
        """Return (m, 2) coordinates in the CRS."""
        angles = lonlat - (self._meridian, 0.0)
        if not self.angular:
            angles[:, 0] = wrap_longitude(angles[:, 0])
        return reproject(angles / self._degrees, self.geographic, self.crs, self._context)

    def greenwich(self) -> Crs:
        """Return the CRS of the angles that `to_lonlat` gives."""
        if (self._degrees, self._meridian) == (1, 0):
            return self.geographic
        with reading(crs_name(self.crs)):
            own, system = osr.SpatialReference(wkt(self.geographic)), osr.SpatialReference()
            name = f"{own.GetName()} in degrees from Greenwich"
            system.SetGeogCS(name, name, name, own.GetSemiMajor(), own.GetInvFlattening())
            text = system.ExportToWkt()
        return Crs.fromWkt(text)


def crs_text(crs: Crs) -> str:
    """Return a CRS's code or else its WKT, to store. A user's own id means nothing to others."""
    return wkt(crs) if crs.authid().startswith("USER") else crs.authid() or wkt(crs)
