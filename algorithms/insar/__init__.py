"""Motion from line-of-sight tracks."""
