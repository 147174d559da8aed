"""The textbook layout: destinations across, sources down, a supply column and a demand row."""

import re
from collections.abc import Sequence
from functools import partial

from engine.formats.files.location import Location, errors_at
from engine.formats.sheets.sheet import Line, Sheet
from engine.formats.transport.asides import is_total_column, without_asides
from engine.formats.transport.cells import FILLER, Layout, Run
from engine.formats.transport.faults import CellFaults, Position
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
    where = sheet.location(file)
    faults = CellFaults(where)
    labelled = _labelled_header(sheet.rows)
    header = labelled or _widest_header(sheet.rows)
    if header is None:
        raise where.error(f"there is no table here. {_SHAPE}")
    supply_at = _supply_column(header)
    header, below = without_asides(
        header, sheet.rows, supply_at, _demand_row(sheet.rows), where, warn
    )
    body, footer = _body(below, header, where)
    if needs_amounts and not labelled:
        raise where.at(f"row {header.number}").error(f"there is no supply column. {_SHAPE}")
    if needs_amounts and not footer:
        raise where.at(f"row {sheet.rows[-1].number}").error(f"no demand row follows. {_SHAPE}")
    if not body:
        raise where.at(f"row {header.number}").error(f"no source follows this header. {_SHAPE}")

    lines = [*body, footer] if footer else body
    names_at = min(_indent(line) for line in (header, *lines))
    first, end = names_at + 1, _width(header)
    if supply_at == first:
        first += 1
    elif supply_at is not None:
        _skip_notes(lines, header, supply_at, where, faults, warn)
        end = supply_at
    with errors_at(where):
        check_size(f"row {header.number}", len(body), max(0, end - first))
    for line in lines:
        has_supply = needs_amounts and line is not footer and end == supply_at
        _check_width(line, header, end + has_supply, faults)

    if end - first > 1 and is_total_column(header, body, footer, range(first, end - 1), end - 1):
        end -= 1
        warn(f"{where}: the column {quote(header.cells[end])} is a total, and is left out")

    def across(line: Line, unit: str = "") -> Run:
        texts = line.cells[first:end]
        texts += [FILLER] * (end - first - len(texts))
        return Run(texts, partial(_place, line, first), unit)

    def down(column: int, unit: str = "") -> Run:
        texts = [line.cells[column] if column < len(line.cells) else FILLER for line in body]
        return Run(texts, lambda index: _place(body[index], column, 0), unit)

    sources = _names(down(names_at), "source", faults)
    destinations = _names(across(header), "destination", faults)
    supplies = demands = None
    if needs_amounts and supply_at and footer:
        supplies = down(supply_at, _unit(_SUPPLY, header.cells[supply_at]))
        demands = across(footer, _unit(_DEMAND, _filled(footer)[0]))
    lanes = [across(line) for line in body]
    semicolons = sheet.delimiter == ";"
    return Layout(where, faults, sources, destinations, lanes, supplies, demands, True, semicolons)


def _unit(label: re.Pattern[str], heading: str) -> str:
    found = label.fullmatch(heading)
    return ((found and found[3]) or "").strip("()[],: ").removeprefix("in ")


def _labelled_header(rows: Sequence[Line]) -> Line | None:
    return next((line for line in rows[:_LINES_ABOVE] if _supply_column(line)), None)


def _supply_column(line: Line) -> int | None:
    if len(_filled(line)) < 2:
        return None
    columns = reversed(range(1, len(line.cells)))
    return next((column for column in columns if _SUPPLY.fullmatch(line.cells[column])), None)


def _skip_notes(
    lines: Sequence[Line],
    header: Line,
    supply_at: int,
    where: Location,
    faults: CellFaults,
    warn: Warn,
) -> None:
    """A number beyond the supplies may be a destination, or a row that has slipped."""
    if not (titles := [title for title in header.cells[supply_at + 1 :] if title]):
        return
    for line in lines:
        for index, text in enumerate(line.cells[supply_at + 1 :]):
            if _NUMERIC.fullmatch(text):
                faults.add(
                    _place(line, supply_at + 1, index),
                    f"{quote(text)} is to the right of the supplies, where only notes may be; "
                    "move or remove it",
                )
    warn(f"{where}: not read, being to the right of the supplies: {', '.join(map(quote, titles))}")


def _widest_header(rows: Sequence[Line]) -> Line | None:
    """Passes over a title, which is narrower than the table."""
    top = [line for line in rows[:_LINES_ABOVE] if _width(line) > 1]
    return next((line for line in top if len(_filled(line)) > 1), top[0] if top else None)


def _demand_row(rows: Sequence[Line]) -> Line | None:
    return next((line for line in reversed(rows) if _DEMAND.fullmatch(_filled(line)[0])), None)


def _body(rows: Sequence[Line], header: Line, where: Location) -> tuple[list[Line], Line | None]:
    """The sources' rows and the demand row. A note of one cell may follow that."""
    below = [line for line in rows if line.number > header.number]
    footer = _demand_row(below)
    body = [line for line in below if footer is None or line.number < footer.number]
    for line in below[len(body) + 1 :]:
        if len(_filled(line)) > 1:
            raise where.at(f"row {line.number}").error(f"is below the demand row. {_SHAPE}")
    return body, footer


def _check_width(line: Line, header: Line, least: int, faults: CellFaults) -> None:
    if _width(line) > _width(header):
        extra = _width(line) - 1
        faults.add(_place(line, extra, 0), f"{quote(line.cells[extra])} has no heading")
    elif len(line.cells) < least:
        faults.add(
            _place(line, len(line.cells), 0),
            f"the row of {quote(_filled(line)[0])} is too short: it has no cell under "
            f"{quote(header.cells[len(line.cells)])}",
        )


def _names(run: Run, noun: str, faults: CellFaults) -> tuple[str, ...]:
    names = tuple(" ".join(clean_text(text).split()) for text in run.texts)
    seen: dict[str, int] = {}
    for index, name in enumerate(names):
        where = run.place(index)
        if not name:
            faults.add(where, f"a {noun} has no name; give it one")
        elif _TOTAL.fullmatch(name):
            faults.add(where, f"{quote(name)} would count as a {noun}; remove it, or rename it")
        elif seen.setdefault(name, index) != index:
            faults.add(where, f"{quote(name)} is also in {run.place(seen[name])}; rename one")
    return names


def _place(line: Line, first: int, index: int) -> Position:
    return Position(line.number, first + index + 1)


def _filled(line: Line) -> list[str]:
    return [cell for cell in line.cells if cell]


def _indent(line: Line) -> int:
    return next(column for column, cell in enumerate(line.cells) if cell)


def _width(line: Line) -> int:
    return len(line.cells) - next(back for back, cell in enumerate(reversed(line.cells)) if cell)
