"""What only the terrain algorithms need."""
