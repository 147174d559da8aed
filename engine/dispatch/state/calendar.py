"""What a day remembers of its date and its clock."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Calendar:
    """The journal stores these fields by name, so a new one needs a default."""

    date: str | None = None
    """In ISO form. A day that has not been given one takes it when it first goes live."""
    live: bool = False
    """It follows the wall clock, and does so again when it is resumed."""
    was_live: bool = False
    """What its clock assumed may have happened, so it cannot start afresh."""
    warming: bool = False
    """The opening plan has not had its seconds of search, so nobody can have followed it."""
    held: bool = False
    pace: float | None = None
    """Of the simulated clock, as it last ran."""
    max_vehicles: int | None = None
    """As picked while the day ran."""
    max_vehicles_given: int = 0
    """As the day was opened. Opening it with another value overrules the picked one."""
