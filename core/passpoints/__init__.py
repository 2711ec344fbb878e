"""Corrections of coordinates by passpoints and by grids of shifts."""
