"""The kinds of generated costs. The command line imports this, so it imports nothing heavy."""

from enum import StrEnum


class Costs(StrEnum):
    RANDOM = "random"
    PLANE = "plane"
