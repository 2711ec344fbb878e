"""Files of passpoints and of shift grids."""
