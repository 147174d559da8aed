"""A day on disk."""
