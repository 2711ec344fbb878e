"""What the algorithms share: parameters, layer and raster I/O, styles, reports."""
