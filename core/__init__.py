"""The numerical core: numpy and scipy only."""
