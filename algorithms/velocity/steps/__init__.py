"""What only the velocity algorithms need."""
