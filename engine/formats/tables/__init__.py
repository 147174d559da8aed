"""Finds a grid's header and data rows, and what each column means."""
