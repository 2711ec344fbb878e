"""Toolbox group: Surfaces."""
