"""A day as a screen sees it."""
