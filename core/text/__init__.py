"""Text files: encodings, separators, numbers, tables and column names."""
