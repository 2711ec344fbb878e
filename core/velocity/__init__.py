"""Velocity and strain fields from stations."""
