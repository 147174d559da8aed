"""What came of reading a file, kept whole even where the reading failed."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from engine.formats.columns.column import Column, State, Sureness
from engine.formats.orders.addresses import map_of
from engine.formats.orders.fleet import NoFleetError
from engine.formats.orders.problem import FleetTableError
from engine.formats.read_options import ReadOptions
from engine.formats.survey.samples import Sample, Sampler, stand_in
from engine.formats.tables.header import ColumnError, Header
from engine.formats.tables.summary import open_columns
from engine.formats.values.times import dates_in_column
from engine.model.errors import InputError
from engine.model.problem import Problem

_NOT_OF_COLUMNS = (NoFleetError, FleetTableError)


@dataclass
class Survey:
    path: Path
    options: ReadOptions
    format: str = "orders"
    headers: list[Header] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    error: InputError | None = None
    problem: Problem | None = None
    """The one that was read or, for requests, the day's."""
    outcome: str = ""
    """What the file holds, in a line."""

    @cached_property
    def units(self) -> Problem:
        """A problem in whose units the cells are understood."""
        return self.problem or stand_in(self.headers, self.options)

    @cached_property
    def samples(self) -> dict[Column, list[Sample]]:
        map_path = self.options.map or map_of(self.units)
        samplers = ((Sampler(one, self.units, map_path), one.columns) for one in self.headers)
        return {column: sampler.of(column) for sampler, columns in samplers for column in columns}

    @cached_property
    def dates(self) -> dict[str, int]:
        """The orders' dates and how many rows have each, if there are several."""
        column = self.headers[0].read.get("date") if self.headers else None
        if column is None or self.format != "orders":
            return {}
        readings = dates_in_column(column.cells)
        counts = Counter(str(readings[text][0]) for text in column.cells if readings[text])
        return dict(sorted(counts.items())) if len(counts) > 1 else {}

    @property
    def needs_date(self) -> bool:
        return bool(self.dates) and self.options.date not in self.dates

    @cached_property
    def unsettled(self) -> list[Column]:
        """The doubtful and the refused, and those whose cells do not suit their field."""
        sampled = self.samples.items() if self.error else ()
        misread = [column for column, some in sampled if some and all(s.fault for s in some)]
        return [*open_columns(self.headers), *misread]

    @property
    def refused(self) -> list[Column]:
        return [column for column in self.unsettled if column.state == State.REFUSED]

    @property
    def has_open_error(self) -> bool:
        """Whether the reading stops at something that the user's word on the columns can mend."""
        return isinstance(self.error, ColumnError) or bool(self.error and self.needs_date)

    @property
    def has_questions(self) -> bool:
        """Whether the user's word on the columns could change what is read."""
        if not self.headers or self.format != "orders" or isinstance(self.error, _NOT_OF_COLUMNS):
            return False
        read = (column for header in self.headers for column in header.read.values())
        if self.error and any(column.sureness == Sureness.MAPPED for column in read):
            return True  # An earlier answer may be the cause.
        return self.has_open_error or self.needs_date or bool(self.unsettled)
