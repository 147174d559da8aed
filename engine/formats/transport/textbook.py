"""The textbook layout: destinations across, sources down, a supply column and a demand row."""

import re
from collections.abc import Sequence
from functools import partial

from engine.formats.files.row_errors import Faults
from engine.formats.sheets.sheet import Line, Sheet
from engine.formats.transport.cells import Layout, Run
from engine.model.errors import InputError
from engine.model.text import Warn, clean_text, quote
from engine.model.transport.table import check_size

# Some words may carry a unit, as in "Supply (t)".
_SUPPLY = re.compile(
    r"(total )?(supply|supplies|capacity|available|availability|stock|запасы?|предложение)"
    r"\s*([(\[,].*|:)?",
    re.IGNORECASE,
)
_DEMAND = re.compile(
    r"(total )?(demands?|requirements?|required|needs?|потребност[ьи]|спрос)\s*([(\[,].*|:)?",
    re.IGNORECASE,
)
_TOTAL = re.compile(r"(totals?|sum|итого|всего):?", re.IGNORECASE)
_NUMERIC = re.compile(r"[-+.,\s]*\d[\d.,\s]*")
_LINES_ABOVE = 20
_SHAPE = (
    "A transport table has the sources' names in its first column, "
    'a column headed "supply", and a last row that starts "demand".'
)


def is_textbook(sheet: Sheet) -> bool:
    """A fleet table may end in "capacity" too, but has no demand row."""
    header = _labelled_header(sheet.rows)
    return header is not None and (
        _filled(header)[-1].casefold() == "supply"
        or _demand_row([line for line in sheet.rows if line.number > header.number]) is not None
    )


def textbook_layout(sheet: Sheet, file: str, needs_amounts: bool, warn: Warn) -> Layout:
    labelled = _labelled_header(sheet.rows)
    header = labelled or _widest_header(sheet.rows)
    if header is None:
        raise InputError(f"{file}: there is no table in this file. {_SHAPE}")
    body, footer = _body(sheet.rows, header, file)
    if needs_amounts and not labelled:
        raise InputError(f"{file}, row {header.number}: there is no supply column. {_SHAPE}")
    if needs_amounts and not footer:
        raise InputError(f"{file}, row {sheet.rows[-1].number}: no demand row follows. {_SHAPE}")
    if not body:
        raise InputError(f"{file}, row {header.number}: no source follows this header")

    lines = [*body, footer] if footer else body
    names_at = min(_indent(line) for line in (header, *lines))
    supply_at = _supply_column(header)
    first, end = names_at + 1, _width(header)
    if supply_at == first:
        first += 1
    elif supply_at is not None:
        _skip_notes(lines, header, supply_at, file, warn)
        end = supply_at
    check_size(file, len(body), max(0, end - first))
    faults = Faults()
    for line in lines:
        has_supply = needs_amounts and line is not footer and end == supply_at
        _check_width(line, header, end + has_supply, file, faults)
    faults.refuse("Give every row a cell under each heading; a closed lane is - or empty.")

    def across(line: Line) -> Run:
        return Run(line.cells[first:end], partial(_place, line, first))

    def down(column: int) -> Run:
        texts = ["".join(line.cells[column : column + 1]) for line in body]
        return Run(texts, lambda index: _place(body[index], column, 0))

    sources = _names(down(names_at), "source", file, faults)
    destinations = _names(across(header), "destination", file, faults)
    faults.refuse()
    supplies = down(supply_at) if needs_amounts and supply_at else None
    demands = across(footer) if needs_amounts and footer else None
    lanes = [across(line) for line in body]
    return Layout(
        file, sources, destinations, lanes, supplies, demands, True, sheet.delimiter == ";"
    )


def _labelled_header(rows: Sequence[Line]) -> Line | None:
    return next((line for line in rows[:_LINES_ABOVE] if _supply_column(line)), None)


def _supply_column(line: Line) -> int | None:
    if len(_filled(line)) < 2:
        return None
    columns = reversed(range(1, len(line.cells)))
    return next((column for column in columns if _SUPPLY.fullmatch(line.cells[column])), None)


def _skip_notes(lines: Sequence[Line], header: Line, supply_at: int, file: str, warn: Warn) -> None:
    """A number beyond the supplies may be a destination, or a row that has slipped."""
    if not (titles := [title for title in header.cells[supply_at + 1 :] if title]):
        return
    for line in lines:
        for index, text in enumerate(line.cells[supply_at + 1 :]):
            if _NUMERIC.fullmatch(text):
                raise InputError(
                    f"{file}, {_place(line, supply_at + 1, index)}: {quote(text)} stands to the "
                    "right of the supplies, where only notes may; move or remove it"
                )
    warn(f"{file}: not read, being to the right of the supplies: {', '.join(map(quote, titles))}")


def _widest_header(rows: Sequence[Line]) -> Line | None:
    """Passes over a title, which is narrower than the table."""
    top = [line for line in rows[:_LINES_ABOVE] if _width(line) > 1]
    return next((line for line in top if len(_filled(line)) > 1), top[0] if top else None)


def _demand_row(rows: Sequence[Line]) -> Line | None:
    return next((line for line in reversed(rows) if _DEMAND.fullmatch(_filled(line)[0])), None)


def _body(rows: Sequence[Line], header: Line, file: str) -> tuple[list[Line], Line | None]:
    """The sources' rows and the demand row. A note of one cell may follow that."""
    below = [line for line in rows if line.number > header.number]
    footer = _demand_row(below)
    body = [line for line in below if footer is None or line.number < footer.number]
    for line in below[len(body) + 1 :]:
        if len(_filled(line)) > 1:
            raise InputError(f"{file}, row {line.number}: stands below the demand row. {_SHAPE}")
    return body, footer


def _check_width(line: Line, header: Line, least: int, file: str, faults: Faults) -> None:
    if _width(line) > _width(header):
        extra = _width(line) - 1
        faults.add(
            f"{file}, {_place(line, extra, 0)}", f"{quote(line.cells[extra])} has no heading"
        )
    elif len(line.cells) < least:
        faults.add(
            f"{file}, {_place(line, len(line.cells), 0)}",
            f"the row of {quote(_filled(line)[0])} is too short: it has no cell under "
            f"{quote(header.cells[len(line.cells)])}",
        )


def _names(run: Run, noun: str, file: str, faults: Faults) -> tuple[str, ...]:
    names = tuple(" ".join(clean_text(text).split()) for text in run.texts)
    seen: dict[str, int] = {}
    for index, name in enumerate(names):
        where = f"{file}, {run.place(index)}"
        if not name:
            faults.add(where, f"a {noun} has no name; give it one")
        elif _TOTAL.fullmatch(name):
            faults.add(where, f"{quote(name)} would count as a {noun}; remove it, or rename it")
        elif seen.setdefault(name, index) != index:
            faults.add(where, f"{quote(name)} is also in {run.place(seen[name])}; rename one")
    return names


def _place(line: Line, first: int, index: int) -> str:
    letters, rest = "", first + index + 1
    while rest:
        rest, letter = divmod(rest - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return f"row {line.number}, column {first + index + 1} (cell {letters}{line.number})"


def _filled(line: Line) -> list[str]:
    return [cell for cell in line.cells if cell]


def _indent(line: Line) -> int:
    return next(column for column, cell in enumerate(line.cells) if cell)


def _width(line: Line) -> int:
    return len(line.cells) - next(back for back, cell in enumerate(reversed(line.cells)) if cell)
