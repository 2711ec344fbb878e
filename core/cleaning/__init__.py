"""The rules for data that cannot be taken at face value, each written once."""
