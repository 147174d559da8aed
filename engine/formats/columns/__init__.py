"""Tells what each column of a table means, from its words, its unit and its cells."""
