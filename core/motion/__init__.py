"""The motion between two images."""
