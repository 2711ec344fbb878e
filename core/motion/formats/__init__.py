"""Files of motion fields."""
