"""banco beside its peers. `make bench` runs them, and docs/benchmarks.md gives each method."""
