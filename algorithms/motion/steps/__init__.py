"""What only the image motion algorithms need."""
