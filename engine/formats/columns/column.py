"""One column of a table, and what has become of it."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum, StrEnum
from functools import cached_property

from engine.formats.columns.contents import Content, content_of
from engine.formats.columns.title import Title
from engine.formats.values.amounts import Unit


class State(StrEnum):
    READ = "read"
    NOTE = "note"
    """Carried through to the exports."""
    DOUBTFUL = "doubtful"
    """A note that looks as if it mattered."""
    REFUSED = "refused"
    """The table is not read until the user says what this column is."""


class Sureness(IntEnum):
    """How surely a header means a field. The surest column gets it."""

    MAPPED = 0
    OWN = 1
    USUAL = 2
    WORDS = 3
    LOOSE = 4
    GUESS = 5


@dataclass(eq=False)
class Column:
    index: int
    title: Title
    cells: Sequence[str]
    """The filled ones."""
    state: State = State.NOTE
    field: str = ""
    """Our name for it. Until the column is read, the name that it lays claim to."""
    sureness: Sureness = Sureness.GUESS
    unit: Unit | None = None
    time_unit: str = ""
    other_unit: str = ""
    """Of a distance, or of the distance that a rate is for, or `%`."""
    measure: str = ""
    """What an amount or capacity measures, where that is known."""
    remark: str = ""
    """Why it is doubtful or refused, or what the user should know of how it is read."""
    units: "Column | None" = None
    """Gives the unit of this amount, row by row."""
    multiplier: "Column | None" = None
    """Counts the items, where this is the amount of one."""
    excluding: frozenset[str] | None = None
    """The cells that leave their row out, where it is a column of marks."""
    is_set_aside: bool = False

    @cached_property
    def content(self) -> Content:
        return content_of(self.cells)

    def holds(self, content: Content) -> bool:
        return bool(self.content & content)

    @property
    def is_free(self) -> bool:
        """Nothing has been decided about it."""
        is_settled = self.is_set_aside or self.sureness == Sureness.MAPPED
        return self.state == State.NOTE and not self.field and not is_settled

    @property
    def is_named(self) -> bool:
        """Its field is the user's word, or one of the usual names."""
        return self.sureness <= Sureness.USUAL

    def set_aside(self) -> None:
        """Another column accounts for it, so it causes no doubt."""
        self.field, self.is_set_aside = "", True

    def read_as(self, field: str) -> None:
        self.state, self.field = State.READ, field

    def doubt(self, remark: str) -> None:
        self.state, self.field, self.remark = State.DOUBTFUL, "", remark

    def refuse(self, remark: str) -> None:
        self.state, self.field, self.remark = State.REFUSED, "", remark
