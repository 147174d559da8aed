"""Instance generators, benchmarks and parameter sweeps."""
