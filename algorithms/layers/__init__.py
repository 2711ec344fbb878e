"""Reading, writing and copying layers, and their CRSs."""
