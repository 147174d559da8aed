"""Looks up a table's addresses, and says which cells that fills."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import count
from typing import NamedTuple

from engine.formats.columns.address_titles import END, LEADS, PARTS
from engine.formats.files.row_errors import Faults
from engine.formats.orders.addresses import address_in, is_stated, verdict
from engine.formats.orders.earlier_matches import PLACED, match_again
from engine.formats.sheets.sheet import Line
from engine.formats.sheets.write import Cell
from engine.formats.tables.header import Header
from engine.formats.tables.lines import at
from engine.formats.tables.row_cells import CellReader
from engine.formats.values.cells import FROM
from engine.formats.values.places import place_cells
from engine.maps.addresses import AddressIndex, Grade, Match
from engine.model.errors import InputError
from engine.model.problem import Geometry
from engine.model.text import ignore, quote
from engine.model.travel import Place

_GRADES = frozenset(map(str, Grade))


class LocatedAddress(NamedTuple):
    where: str
    """The file, sheet and row."""
    address: str
    match: str
    """`given`, `exact`, `corrected`, `street`, `ambiguous` or `none`."""
    lat: float | None
    lon: float | None
    found: str
    candidates: tuple[str, ...]
    remark: str
    """What the user must know of it, if anything."""


def address_ends(header: Header) -> list[str]:
    """The prefixes of the places for which the table has an address."""
    return [end for end in ("", FROM, END) if any(header.has(end + part) for part in LEADS)]


class Grader:
    """`changes` gathers the cells to write, by row number and column index."""

    def __init__(self, header: Header, index: AddressIndex) -> None:
        self._header, self._index, self._read = header, index, header.read
        self._reader = CellReader(header, True, ignore)
        self.changes: dict[int, dict[int, Cell]] = {}
        self._titles = next(n.cells for n in header.sheet.rows if n.number == header.rows[-1])
        self._free = count(len(self._titles))

    def grade(self) -> Iterator[LocatedAddress]:
        self._refuse_long_rows()
        ends = {prefix: self._columns(prefix) for prefix in address_ends(self._header)}
        for line in self._header.lines:
            for prefix, columns in ends.items():
                if located := self._grade(line, prefix, columns):
                    yield located

    def _refuse_long_rows(self) -> None:
        """Their last cells would come to stand under our headers."""
        faults = Faults()
        for line in self._header.lines:
            if any(line.cells[len(self._header.columns) :]):
                faults.add(self._where(line), str(self._reader.cells(line)[1]))
        faults.refuse("Correct the file.")

    def _columns(self, prefix: str) -> dict[str, int]:
        """Those that the table has are used again."""
        header = self._header
        columns = {
            n: self._read[prefix + n].index for n in ("lat", "lon") if prefix + n in self._read
        }
        by_title = {column.title.text.casefold(): column for column in header.columns}
        match, found = (by_title.get(prefix + name) for name in ("match", "found"))
        if match and _GRADES.issuperset(text.lower() for text in match.cells):
            columns |= {"match": match.index} | ({"found": found.index} if found else {})
        elif taken := match or found:
            cause = f"the column {quote(taken.title.text)} is needed for the result; rename yours"
            raise header.where.error(cause)
        again = [line.number for line in header.sheet.rows if line.cells == self._titles]
        for name in ("lat", "lon", "match", "found"):
            if name not in columns:
                columns[name] = next(self._free)
                for number in (*header.rows, *again):
                    self.changes.setdefault(number, {})[columns[name]] = prefix + name
        return columns

    def _grade(self, line: Line, prefix: str, columns: dict[str, int]) -> LocatedAddress | None:
        parts = {part: self._read[prefix + part] for part in PARTS if prefix + part in self._read}
        keys = {part: f"{column.title.text} {column.index}" for part, column in parts.items()}
        address = address_in({keys[p]: at(line, c.index) for p, c in parts.items()}, keys)
        is_given, place = self._given(line, prefix)
        if not (address or is_given or not prefix):
            return None
        match, remark = Match(Grade.GIVEN), ""
        if address and place and at(line, columns["match"]).lower() in PLACED:
            match, remark = match_again(self._index, address, place, at(line, columns["found"]))
        elif address and not is_given:
            match = self._index.locate(address)
        elif not is_given:
            match, remark = Match(Grade.NONE), "has no address"
        lat, lon = match.lat, match.lon
        cells: dict[str, Cell] = {"match": str(match.grade), "found": match.found}
        if match.grade == Grade.GIVEN:
            lat, lon = (place.y, place.x) if place else (None, None)
            remark = remark if place else "its coordinates cannot be read, and are left as they are"
        elif address:
            remark = verdict(address, match)
        if match.grade != Grade.GIVEN or (place and not is_stated(at(line, columns["lat"]))):
            cells |= {"lat": lat and round(lat, 7), "lon": lon and round(lon, 7)}
        self.changes.setdefault(line.number, {}).update({columns[n]: cells[n] for n in cells})
        typed, grade = str(address or ""), str(match.grade)
        return LocatedAddress(
            self._where(line), typed, grade, lat, lon, match.found, match.candidates, remark
        )

    def _given(self, line: Line, prefix: str) -> tuple[bool, Place | None]:
        """Whether the row states coordinates, and which. Its other cells may be bad."""
        names = (prefix + name for name in ("lat", "lon", "coordinates"))
        own = {self._read[name].index for name in names if name in self._read}
        if not any(is_stated(at(line, index)) for index in own):
            return False, None
        alone = [text if index in own else "" for index, text in enumerate(line.cells)]
        with suppress(InputError):
            cells = self._reader.cells(line._replace(cells=alone))[0]
            return True, place_cells(cells, Geometry.EARTH, prefix)
        return True, None

    def _where(self, line: Line) -> str:
        return f"{self._header.where}, row {line.number}"
