"""The multilevel B-spline."""
