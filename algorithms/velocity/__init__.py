"""Toolbox group: Velocity and strain."""
