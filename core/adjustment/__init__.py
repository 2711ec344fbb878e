"""Transformations fitted to passpoints, and shift grids."""
