"""GeoSpline: a QGIS Processing plugin, and in `geospline.core` a library that needs no QGIS."""

from __future__ import annotations

__version__ = "0.2.0"


def classFactory(iface: object) -> object:
    """Return the plugin. QGIS calls this."""
    from .plugin import GeoSplinePlugin

    return GeoSplinePlugin(iface)
