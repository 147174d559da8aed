"""Keeps the plan valid as the day changes, and improves it in between."""
