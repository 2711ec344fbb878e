"""A velocity field from InSAR tracks and GNSS stations."""
