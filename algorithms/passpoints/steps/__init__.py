"""What only the passpoint algorithms need."""
