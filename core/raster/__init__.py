"""Grids, resampling, and sizes on the ground."""
