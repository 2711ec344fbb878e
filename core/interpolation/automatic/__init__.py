"""The default method, which adapts to the data."""
