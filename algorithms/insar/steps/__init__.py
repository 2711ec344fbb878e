"""What only the InSAR algorithms need."""
