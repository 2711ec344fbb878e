"""Support for the terrain algorithms."""
