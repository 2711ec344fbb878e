"""Velocity and strain on the ellipsoid."""
