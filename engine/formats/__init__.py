"""Files to the model and back: one module a format."""
