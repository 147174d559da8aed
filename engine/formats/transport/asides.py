"""Leaves out the totals and the row of units of a transport table in the textbook layout."""

from collections.abc import Sequence

from engine.formats.files.location import Location
from engine.formats.sheets.sheet import Line
from engine.formats.tables.lines import at
from engine.formats.tables.totals import is_total_label, sums, tell_totals
from engine.formats.values.amounts import unit_named
from engine.formats.values.words import word_key
from engine.model.text import Warn, quote

_UNIT_LABELS = ("", "unit", "units", "едизм", "единицы")


def without_asides(
    header: Line,
    rows: Sequence[Line],
    supply_at: int | None,
    footer: Line | None,
    where: Location,
    warn: Warn,
) -> tuple[Line, list[Line]]:
    """The header, with the supplies' unit from below it, and the rows that follow."""
    titles, lines = list(header.cells), [line for line in rows if line.number > header.number]
    if lines and _gives_units(lines[0]):
        units = lines.pop(0)
        warn(f"{where}, row {units.number}: is read as the units of the columns")
        unit = at(units, supply_at).strip("()[]") if supply_at else ""
        if supply_at and unit and "(" not in titles[supply_at]:
            titles[supply_at] += f" ({unit})"
    totals: list[int] = []
    for index, line in enumerate(lines):
        if line != footer and is_total_label(next(filter(None, line.cells))):
            sources = [other for other in lines[:index] if other.number not in totals]
            if (footer and line.number > footer.number) or _sums_sources(line, sources, supply_at):
                totals.append(line.number)
    tell_totals(where, totals, warn)
    lines = [line for line in lines if line.number not in totals]
    if supply_at and is_total_label(titles[last := max(i for i, t in enumerate(titles) if t)]):
        is_beyond_destinations = last > supply_at > 1 and not any(titles[supply_at + 1 : last])
        if is_beyond_destinations and not is_total_label(titles[supply_at - 1]):
            warn(f"{where}: the column {quote(titles[last])} is a total, and is left out")
            titles = titles[:last]
            lines = [Line(n, [*cells[:last], *cells[last + 1 :]]) for n, cells in lines]
    return Line(header.number, titles), [line for line in lines if any(line.cells)]


def is_total_column(
    header: Line, body: Sequence[Line], footer: Line | None, others: range, index: int
) -> bool:
    """A destination may be called Total, but then holds no sums of the `others`."""

    def adds_up(line: Line) -> bool:
        parts = [Line(0, [at(line, other)]) for other in others]
        return bool(at(line, index)) and sums(Line(0, [at(line, index)]), parts, [0])

    if not is_total_label(at(header, index)):
        return False
    is_bare = not any(at(line, index) for line in body)
    return all(map(adds_up, body)) or bool(footer and is_bare and adds_up(footer))


def _sums_sources(line: Line, sources: list[Line], supply_at: int | None) -> bool:
    """A source may be called Total, but then its figures are not the sums of those above."""
    figures = [index for index, text in enumerate(line.cells) if text[:1].isdigit()]
    is_enough = len(sources) > 1 or figures == [supply_at]
    return is_enough and bool(figures) and sums(line, sources, figures)


def _gives_units(line: Line) -> bool:
    texts = [text for text in line.cells[1:] if text]
    is_text = all(
        unit_named(text) or not (text in "-–—" or any(map(str.isdigit, text))) for text in texts
    )
    return bool(texts) and is_text and word_key(line.cells[0]) in _UNIT_LABELS
