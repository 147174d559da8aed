"""Plans as JSON and .sol files."""
