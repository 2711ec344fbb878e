"""Toolbox group: Terrain."""
