"""Puts the dated times of tables on one clock, which runs on past 24:00."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress

from engine.formats.files.location import errors_at
from engine.formats.tables.table import Table
from engine.formats.values.times import DAY, HOUR, ClockTime, day_numbers, parse_clock, write_clock
from engine.model.errors import InputError
from engine.model.text import quote

_TIMES = ("shift_start", "shift_end", "ready", "due", "known", "time")
_EVENING = 16 * HOUR
_SHORTEST_DATED = len("1/1/26 8am")

_Dated = tuple[Table, int, str, ClockTime]


def resolve_dates(tables: Sequence[Table]) -> str:
    """Rewrites the cells in place, and returns the date of the day, if any cell has one.

    The day is the date of the first shift, or else the usual date. A row that cannot be served
    on that day or the next gets an error.
    """
    dated = list(_dated_cells(tables))
    if not dated:
        return ""
    zones = sorted({time.zone for *_, time in dated} - {""})
    with errors_at(tables[-1].where):
        if len(zones) > 1:
            cause = f"the times are in several zones ({', '.join(zones)})"
            raise InputError(f"{cause}; write them all in local time")
        days = day_numbers(time.date for *_, time in dated)
    starts = [time.date for _, _, column, time in dated if column == "shift_start"]
    today = min(starts or _busiest(dated, days), key=days.__getitem__)
    for table, index, column, time in dated:
        row, offset = table.rows[index], days[time.date] - days[today]
        if 0 <= offset <= 1:
            row.cells[column] = write_clock(time.seconds + offset * DAY)
        elif column in ("ready", "known") and offset < 0:
            row.cells[column] = write_clock(0)
        elif column == "due" and offset > 1:
            row.cells[column] = "-"
        else:
            cause = f"{quote(row.cells[column])} is not on the day, {today}"
            table.rows[index] = row._replace(error=row.error or InputError(cause, column=column))
    return today


def _dated_cells(tables: Sequence[Table]) -> Iterator[_Dated]:
    for table in tables:
        for index, row in enumerate(table.rows):
            for column in _TIMES:
                if len(text := row.cells.get(column, "")) >= _SHORTEST_DATED:
                    with suppress(InputError):  # The row's own reader will tell of it.
                        if (time := parse_clock(text)).date:
                            yield table, index, column, time


def _busiest(dated: list[_Dated], days: dict[str, int]) -> list[str]:
    """The date that most cells have, and the one before it, on which a night may have begun."""
    times = [time for *_, time in dated]
    usual = days[Counter(time.date for time in times).most_common(1)[0][0]]
    before = [t.date for t in times if days[t.date] == usual - 1 and t.seconds >= _EVENING]
    return before or [date for date, day in days.items() if day == usual]
