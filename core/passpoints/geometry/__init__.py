"""Moving lines and polygons so that they stay sound."""
