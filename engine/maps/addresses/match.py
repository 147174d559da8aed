"""What is asked of the address index, and what it answers."""

from dataclasses import dataclass
from enum import StrEnum


class Grade(StrEnum):
    GIVEN = "given"
    """The row had coordinates, so nothing was looked up. The index never answers this."""
    EXACT = "exact"
    CORRECTED = "corrected"
    STREET = "street"
    AMBIGUOUS = "ambiguous"
    NONE = "none"


@dataclass(frozen=True, slots=True)
class Address:
    """An address as one text, in parts, or some of each."""

    text: str = ""
    street: str = ""
    number: str = ""
    postcode: str = ""
    town: str = ""

    def __str__(self) -> str:
        house = f"{self.street.strip()} {self.number.strip()}"
        town = f"{self.postcode.strip()} {self.town.strip()}"
        return ", ".join(part.strip() for part in (self.text, house, town) if part.strip())


@dataclass(frozen=True, slots=True)
class Match:
    """An `ambiguous` or `none` match has no coordinates, but the nearest candidates."""

    grade: Grade
    lat: float | None = None
    lon: float | None = None
    found: str = ""
    """The address as the map has it."""
    candidates: tuple[str, ...] = ()
    reason: str = ""
    """Why the grade is not `exact`, as a clause: "the map has no number 9 on High Street"."""
