"""One module per job, with its `race_*` and `scale_*` functions. See `benchmarks.bench`."""
