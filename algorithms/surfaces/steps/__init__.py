"""What only the surface algorithms need."""
