"""Support for interpolating one field of a point layer."""
