"""The two ways to solve a table. The command line imports this, so it imports nothing heavy."""

from enum import StrEnum


class Method(StrEnum):
    EXACT = "exact"
    GENETIC = "ga"
