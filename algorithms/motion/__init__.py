"""Toolbox group: Image motion."""
