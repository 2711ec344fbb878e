"""What a thinned DEM consists of: its grid, tiles, levels and stored numbers."""
