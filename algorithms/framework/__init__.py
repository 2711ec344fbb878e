"""What every algorithm is built on: the base class, a run, parameters and outputs."""
