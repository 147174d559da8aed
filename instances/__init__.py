"""Small problems made by our own generators."""
