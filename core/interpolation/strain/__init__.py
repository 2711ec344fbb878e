"""The methods of published strain maps: local weighted planes, and triangles."""
