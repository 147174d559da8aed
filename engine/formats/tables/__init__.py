"""Finds a grid's header, and the rows that are meant."""
