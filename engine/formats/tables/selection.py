"""Picks the rows that are meant for this day, by their status and their date."""

import datetime
from collections import Counter
from collections.abc import Callable
from dataclasses import replace

from engine.formats.columns.column import Column, Sureness
from engine.formats.columns.contents import Content
from engine.formats.columns.vocabulary import RowStatus, status_of
from engine.formats.sheets.sheet import Line
from engine.formats.tables.header import ColumnError, Header
from engine.formats.tables.lines import at, tell_rows
from engine.formats.tables.table import Table
from engine.formats.values.cells import FROM_PLACES, NOTHING
from engine.formats.values.times import dates_in_column
from engine.formats.values.words import word_key
from engine.model.text import Warn, quote

_LEFT_OUT = (RowStatus.CANCELLED, RowStatus.DONE)
_COLLECTED = ("collected", "pickedup", "loaded", "abgeholt", "enleve", "recogido")
"""A shipment with such a status is still to be delivered."""
_DATES_NAMED = 5


def selected_rows(table: Table, date: str | None, warn: Warn) -> Table:
    reasons = reasons_to_leave_out(table.header, date, warn)
    for reason in dict.fromkeys(reasons.values()):
        numbers = [number for number, own in reasons.items() if own == reason]
        one, many = f"is left out, because {reason}", f"are left out, because {reason}"
        tell_rows(table.where, numbers, one, many, warn)
    return replace(table, rows=[row for row in table.rows if row.number not in reasons])


def reasons_to_leave_out(header: Header, date: str | None, warn: Warn) -> dict[int, str]:
    """By row number. `date` is the day's, if it has one."""
    read, reasons = header.read, dict[int, str]()
    if (column := read.get("date")) and column.cells:
        reasons |= _by_date(header, column, date, warn)
    for name, column in read.items():
        if column.excluding is not None:
            reasons |= _by_marks(header, column, column.excluding)
        elif name == "status":
            reasons |= _by_status(header, column, warn)
    return reasons


def table_date(header: Header) -> str | None:
    """The one day that a column of delivery dates names, if it is clear which."""
    column = header.read.get("date")
    if column is None or column.sureness == Sureness.GUESS:
        return None
    readings = set(map(tuple, dates_in_column(column.cells).values()))
    return str(dates[0]) if len(readings) == 1 and len(dates := readings.pop()) == 1 else None


def _by_marks(header: Header, column: Column, marks: frozenset[str]) -> dict[int, str]:
    name = quote(column.title.text)
    said = "is filled in" if column.holds(Content.DATE | Content.TIME | Content.RANGE) else ""
    reasons = {text: f"{name} {said or f'says {quote(text)}'}" for text in marks}
    return _where(header.lines, column, lambda text: reasons.get(text, ""))


def _by_status(header: Header, column: Column, warn: Warn) -> dict[int, str]:
    statuses = {text: status_of(text, column.title) for text in set(column.cells)}
    name = quote(column.title.text)
    pickups = [own.index for field, own in header.read.items() if field in FROM_PLACES]
    halfway = {
        line.number
        for line in header.lines
        if word_key(at(line, column.index)) in _COLLECTED
        and any(at(line, index).lower() not in ("", *NOTHING) for index in pickups)
    }
    lines = [line for line in header.lines if line.number not in halfway]
    if halfway:
        text = (
            f"collected, says {name}, but both stops are planned; for goods that are at the "
            "depot, clear the pickup's cells and the status"
        )
        tell_rows(header.where, sorted(halfway), f"is {text}", f"are {text}", warn)
    elif all(statuses.get(at(line, column.index)) == RowStatus.DONE for line in lines):
        warn(f"{header.where}: by the column {name} every row is done already; all are planned")
        return {}
    stated = {at(line, column.index) for line in lines}
    if unclear := sorted(text for text in stated & statuses.keys() if statuses[text] is None):
        texts = ", ".join(map(quote, unclear[:_DATES_NAMED]))
        warn(f"{header.where}: rows whose {name} is {texts} are planned like any other")
    return _where(
        lines,
        column,
        lambda text: f"{name} says {quote(text)}" if statuses[text] in _LEFT_OUT else "",
    )


def _by_date(header: Header, column: Column, date: str | None, warn: Warn) -> dict[int, str]:
    dates, name = dates_in_column(column.cells), quote(column.title.text)
    counts = Counter(str(dates[text][0]) if dates[text] else text for text in column.cells)
    listed = ", ".join(f"{day} ({count:,})" for day, count in sorted(counts.items())[:_DATES_NAMED])
    listed += ", ..." * (len(counts) > _DATES_NAMED)
    is_sure = column.sureness != Sureness.GUESS
    remedy = f"or list {name} in notes = [...] under [columns] in the settings file"
    if date is None:
        if len(counts) > 1:
            is_sure = is_sure and header.kind != "requests"
            cause = f"the column {name} holds several dates: {listed}"
            if is_sure:
                raise header.where.error(f"{cause}. Choose one with --date, {remedy}", ColumnError)
            warn(f"{header.where}: {cause}. All rows are planned; --date would choose among them")
        elif header.kind == "requests" and datetime.date.today() not in dates[column.cells[0]]:
            warn(
                f"{header.where}: {name} is {quote(column.cells[0])}, which is not today. The day "
                "has no date, so the rows are planned; with --date they would be refused"
            )
        return {}
    others = {text for text, days in dates.items() if days and date not in map(str, days)}
    if header.kind != "requests" and others == set(column.cells):
        if not is_sure:
            warn(f"{header.where}: no row's {name} is {date}, so all rows are planned")
            return {}
        raise header.where.error(
            f"no row's {name} is {date}; it has {listed}. Change --date, {remedy}"
        )
    if unread := sorted(text for text, days in dates.items() if not days):
        warn(
            f"{header.where}: {quote(unread[0])} in the column {name} is no date; its row is "
            "planned"
        )
    return _where(header.lines, column, lambda text: f"{name} is not {date}" * (text in others))


def _where(lines: list[Line], column: Column, reason: Callable[[str], str]) -> dict[int, str]:
    texts = ((line.number, at(line, column.index)) for line in lines)
    return {number: why for number, text in texts if text and (why := reason(text))}
