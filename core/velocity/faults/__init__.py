"""Faults as input: slip below a locking depth, or creep up to the surface."""
