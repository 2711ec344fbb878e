"""Support for line-of-sight tracks."""
