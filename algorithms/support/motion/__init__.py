"""Support for the image motion algorithms."""
