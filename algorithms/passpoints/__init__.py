"""Toolbox group: Passpoints."""
