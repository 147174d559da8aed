"""Screens that open over a console."""
