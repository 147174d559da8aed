"""Benchmarks: instances and a grid make jobs, a sweep runs them, and a summary tells."""
