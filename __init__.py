"""GeoSpline."""
