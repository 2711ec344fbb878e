"""East, north and up motion from line-of-sight tracks."""
