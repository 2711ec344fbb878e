"""Scattered-data methods behind one interface, and their cross-validation."""
