"""Fitting patches to a DEM."""
