"""Finds a table's header and its columns."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, pairwise, zip_longest

from engine.formats.columns.address_titles import ADDRESS_FIELDS, LEADS
from engine.formats.columns.addresses import has_address
from engine.formats.columns.column import Column, State
from engine.formats.columns.recognise import Recogniser
from engine.formats.columns.title import read_title
from engine.formats.columns.vocabulary import ColumnMapping, Vocabulary, check_mapping
from engine.formats.files.location import Location
from engine.formats.sheets.cell_types import Quantity, as_shown
from engine.formats.sheets.sheet import Line, Sheet
from engine.formats.tables.asides import without_asides
from engine.formats.tables.title_units import apply_title_units
from engine.formats.tables.upper_row import doubt_grouped, groups_above, is_lower_row, joined_titles
from engine.model.errors import InputError
from engine.model.text import Warn, clean_text, quote

MAX_COLUMNS = 500
_LINES_ABOVE = 30


class ColumnError(InputError):
    """A table cannot be read until the user says what its columns are."""


@dataclass(frozen=True)
class Header:
    where: Location
    recogniser: Recogniser
    columns: list[Column]
    lines: list[Line]
    """Those below it."""
    sheet: Sheet
    rows: tuple[int, ...] = ()
    """The numbers of its own lines."""

    @property
    def kind(self) -> str:
        return self.recogniser.vocabulary.kind

    @property
    def titles(self) -> list[str]:
        return [column.title.text for column in self.columns]

    @property
    def read(self) -> dict[str, Column]:
        """By our name."""
        return {column.field: column for column in self.columns if column.state == State.READ}

    @property
    def amounts(self) -> list[Column]:
        """The demands or capacities that have not been paired yet."""
        claims = (column for column in self.columns if column.state == State.NOTE)
        return [column for column in claims if column.field.startswith(("demand", "capacity"))]

    @property
    def addresses(self) -> dict[str, Column]:
        """The columns that are looked up on a map, by our name."""
        read = self.read if self.recogniser.vocabulary.has_map else {}
        return {name: c for name, c in read.items() if name in ADDRESS_FIELDS and c.is_named}

    @property
    def has_address(self) -> bool:
        return not self.addresses.keys().isdisjoint(LEADS)

    def has(self, *fields: str) -> bool:
        """`coordinates` stands for both of its own."""
        read = set(self.read)
        for prefix in ("", "end_", "from_"):
            if f"{prefix}coordinates" in read:
                read |= {f"{prefix}lat", f"{prefix}lon"}
        return read.issuperset(fields)

    def missing(self, what: str) -> InputError:
        titles = ", ".join(quote(title) for title in self.titles[:20] if title)
        cause = f"there is no column {what}. The header has {titles}"
        remedy = "Rename the columns, or map them under [columns] in the settings file"
        return self.where.error(f"{cause}. {remedy}", MissingColumnError)

    def missing_place(self, what: str) -> InputError:
        vocabulary = self.recogniser.vocabulary
        if vocabulary.has_map:
            return self.missing(f"{what}, and none for an address or a street")
        if not has_address(self.columns, vocabulary.is_fleet):
            return self.missing(what)
        return self.where.error(
            f"there is no column {what}. To look its addresses up, name an OpenStreetMap extract "
            "with --map FILE",
            ColumnError,
        )

    def tell(self, warn: Warn) -> None:
        """Warns of every column that needs a look, and raises for one that stops the reading."""
        for column in self.columns:
            name = f"the column {quote(column.title.text or f'number {column.index + 1}')}"
            if column.state == State.DOUBTFUL:
                warn(f"{self.where}: {name} has no effect on the plan: it {column.remark}")
            elif column.state == State.READ and column.remark:
                warn(f"{self.where}: {name} {column.remark}")
        if refused := [column for column in self.columns if column.state == State.REFUSED]:
            first, *others = ((quote(column.title.text), column.remark) for column in refused)
            lines = [first[1], *(f"column {title}: {remark}" for title, remark in others)]
            raise self.where.at(f"column {first[0]}").error("\n".join(lines), ColumnError)


class MissingColumnError(ColumnError):
    """The table lacks a column that it needs, so it may be a file of another kind."""


def read_header(
    sheet: Sheet,
    file: str,
    vocabulary: Vocabulary,
    mapping: ColumnMapping,
    warn: Warn,
    vehicle_ids: Collection[str] = (),
) -> Header:
    """The amounts are yet to be paired, and the unread columns to be judged."""
    check_mapping(mapping)
    where, recogniser = sheet.location(file), Recogniser(vocabulary, mapping)
    if not sheet.rows:
        return Header(where, recogniser, [], [], sheet)
    position, titles = _best_header(sheet, recogniser)
    if any(sheet.rows[position].cells[MAX_COLUMNS:]):
        raise where.error(f"the table has more than the limit of {MAX_COLUMNS} columns")
    top = position - (titles != sheet.rows[position].cells[:MAX_COLUMNS])
    own = [clean_text(title) for title in titles]
    groups = groups_above(sheet, top, own, recogniser)
    titles = joined_titles(own, groups, recogniser)
    lines, titles = without_asides(sheet, position, titles, recogniser, where, warn)
    if not sheet.delimiter and Quantity in set(
        map(type, chain.from_iterable(n.cells for n in lines))
    ):
        lines = [Line(number, list(map(as_shown, texts))) for number, texts in lines]
    cells = list(zip_longest(*(line.cells[: len(titles)] for line in lines), fillvalue=""))
    cells += [()] * (len(titles) - len(cells))
    columns = [
        Column(index, read_title(title), list(filter(None, texts)))
        for index, (title, texts) in enumerate(zip(titles, cells, strict=True))
    ]
    recogniser.claim(columns, vehicle_ids)
    doubt_grouped(columns, own, groups, recogniser)
    apply_title_units(sheet.rows[: top - bool(groups)], columns)
    rows = tuple(line.number for line in sheet.rows[top : position + 1])
    return Header(where, recogniser, columns, lines, sheet, rows)


def likely_fields(sheet: Sheet, recogniser: Recogniser, surely: bool = False) -> set[str]:
    """The columns that a sheet seems to have, by its headers alone."""
    found = (_fields_in(titles, recogniser, surely) for _, titles in _candidates(sheet))
    return max(found, key=len, default=set())


def _best_header(sheet: Sheet, recogniser: Recogniser) -> tuple[int, list[str]]:
    def known(candidate: tuple[int, list[str]]) -> int:
        titles = list(filter(None, candidate[1]))
        count = len(_fields_in(titles, recogniser))
        # In a row of data, an id such as N1 may pass for a title.
        is_data = count == 1 and 2 * sum(title[0].isdigit() for title in titles) > len(titles)
        return 0 if is_data else count

    position, titles = max(_candidates(sheet), key=known)
    for _, below in [] if sheet.keyed else sheet.rows[position + 1 : position + 2]:
        is_text = not any(text[:1].isdigit() for text in below)
        if is_text and is_lower_row(titles, below, recogniser):
            return position + 1, _stacked(titles, below[:MAX_COLUMNS])
    return position, titles


def _candidates(sheet: Sheet) -> Iterator[tuple[int, list[str]]]:
    """Each of the first lines, and then each pair of lines that may be a header of two rows."""
    lines = [line.cells[:MAX_COLUMNS] for line in sheet.rows[: 1 if sheet.keyed else _LINES_ABOVE]]
    stacked = [
        (position, _stacked(upper, lower))
        for position, (upper, lower) in enumerate(pairwise(lines), start=1)
        if len(set(upper) - {""}) > 1 and not any(text[:1].isdigit() for text in (*upper, *lower))
    ]
    # Twice one title shows that the row above tells them apart.
    repeats = {position for position, _ in stacked if _has_repeats(lines[position])}
    yield from (found for found in stacked if found[0] in repeats)
    yield from enumerate(lines)
    yield from stacked


def _stacked(upper: Sequence[str], lower: Sequence[str]) -> list[str]:
    """A title in the upper row stands over all cells up to the next."""
    titles, group = [], ""
    for above, below in zip_longest(upper, lower, fillvalue=""):
        group = above or group
        titles.append(above if below in ("", above) else f"{group} {below}".strip())
    return titles


def _has_repeats(titles: Sequence[str]) -> bool:
    return any(title and count > 1 for title, count in Counter(titles).items())


def _fields_in(titles: Sequence[str], recogniser: Recogniser, surely: bool = False) -> set[str]:
    return {field for title in titles for field in recogniser.fields_of(title, surely)}
