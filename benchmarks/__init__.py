"""banco beside its peers. `make bench` runs them; docs/tester/benchmarks.md gives each method."""
