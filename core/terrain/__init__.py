"""Bézier patches: thinning, restoring and triangulating elevation models."""
