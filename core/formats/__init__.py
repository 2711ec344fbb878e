"""File formats that GDAL and QGIS do not handle."""
