"""Shepard's methods."""
