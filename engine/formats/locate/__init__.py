"""Writes a table back with the coordinates of its addresses."""
