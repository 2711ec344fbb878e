"""Support for the algorithms that take GNSS stations."""
