"""Support for the passpoint algorithms."""
