"""Puts the dated times of tables on one clock, which runs on past 24:00."""

import datetime
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from engine.formats.files.location import errors_at
from engine.formats.read_options import YEARS
from engine.formats.tables.lines import tell_rows
from engine.formats.tables.table import Row, Table
from engine.formats.values.cells import MOMENTS
from engine.formats.values.times import (
    DAY,
    HOUR,
    ClockTime,
    day_numbers,
    parse_clock,
    possible_dates,
    write_clock,
)
from engine.model.errors import InputError
from engine.model.text import Warn, quote

_MORNING, _EVENING = 6 * HOUR, 16 * HOUR
_SHORTEST_DATED = len("1/1/26 8am")

_Dated = tuple[Table, int, str, ClockTime]


class TableDate(NamedTuple):
    """The day from whose midnight the rewritten times count."""

    text: str
    date: datetime.date | None
    """None where the text can be read in two ways, or in none."""
    zone: str
    latest: float
    """The last of the dated times."""

    @property
    def epoch(self) -> float | None:
        """That midnight in seconds since 1970, where the times name their zone."""
        if not (self.date and self.zone):
            return None
        zone = "Z" if self.zone.isalpha() else self.zone
        with suppress(ValueError):
            return datetime.datetime.fromisoformat(f"{self.date}T00:00{zone}").timestamp()
        return None


def resolve_dates(
    tables: Sequence[Table], stated: str | None = None, warn: Warn | None = None
) -> TableDate | None:
    """Rewrites the cells in place, and returns the date of the day, if any cell has one.

    The day is the `stated` one, or the date of the first shift, or else the usual date. A row that
    cannot be served on that day or the next gets an error; with a `stated` date and `warn`,
    it is left out.
    """
    dated = list(_dated_cells(tables))
    if not dated:
        return None
    zones = sorted({time.zone for *_, time in dated} - {""})
    texts = {time.date for *_, time in dated}
    with errors_at(tables[-1].where):
        if len(zones) > 1:
            cause = f"the times are in several zones ({', '.join(zones)})"
            raise InputError(f"{cause}; write them all in local time")
        if stated and all(map(possible_dates, texts)):
            today, days = stated, _days_from(stated, texts)
        else:
            days = day_numbers(texts)
            starts = [time.date for _, _, column, time in dated if column == "shift_start"]
            today = min(starts or _busiest(dated, days), key=days.__getitem__)
    elsewhere: list[Row] = []
    for table, index, column, time in dated:
        row, offset = table.rows[index], days[time.date] - days[today]
        if 0 <= offset <= 1:
            row.cells[column] = write_clock(time.seconds + offset * DAY)
        elif column in ("ready", "from_ready", "release", "known") and offset < 0:
            row.cells[column] = write_clock(0)
        elif column.startswith(("due", "from_due")) and offset > 1:
            row.cells[column] = "-"
        else:
            cause = f"{quote(row.cells[column])} is not on the day, {today}"
            cause += "" if stated else "; choose the day with --date"
            table.rows[index] = row._replace(error=row.error or InputError(cause, column=column))
            elsewhere.append(row)
    if stated and warn:
        _leave_out_other_days(tables, dated, days, today, elsewhere, warn)
    latest = max(time.seconds + (days[time.date] - days[today]) * DAY for *_, time in dated)
    return TableDate(today, _only_date(today, days), "".join(zones), latest)


def _leave_out_other_days(
    tables: Sequence[Table],
    dated: list[_Dated],
    days: dict[str, int],
    today: str,
    elsewhere: list[Row],
    warn: Warn,
) -> None:
    """Tomorrow's rows too, unless they are in the small hours, where tonight's shift may be."""
    gone = {row.where for row in elsewhere}
    for table, index, column, time in dated:
        is_tomorrow = days[time.date] - days[today] == 1 and time.seconds >= _MORNING
        if is_tomorrow and column in (_first_opening(table.rows[index]), "shift_start"):
            gone.add(table.rows[index].where)
    for table in tables:
        numbers = [row.number for row in table.rows if row.where in gone]
        reason = f"left out, because its times are not on {today}"
        tell_rows(
            table.where, numbers, f"is {reason}", f"are {reason.replace('its', 'their')}", warn
        )
        table.rows[:] = [row for row in table.rows if row.where not in gone]


def _first_opening(row: Row) -> str:
    return "from_ready" if "from_ready" in row.cells else "ready"


def _days_from(stated: str, texts: Iterable[str]) -> dict[str, int]:
    """03/02 is read as whichever date is nearer."""
    day = datetime.date.fromisoformat(stated)
    return {
        text: min(((date - day).days for date in possible_dates(text)), key=abs)
        for text in (stated, *texts)
    }


def _only_date(today: str, days: dict[str, int]) -> datetime.date | None:
    """The one reading of `today` that fits the distances to the other dates."""
    fitting = [
        date
        for date in possible_dates(today)
        if date.year in YEARS
        and all(
            number - days[today] in ((other - date).days for other in possible_dates(text))
            for text, number in days.items()
        )
    ]
    return fitting[0] if len(fitting) == 1 else None


def _dated_cells(tables: Sequence[Table]) -> Iterator[_Dated]:
    for table in tables:
        for index, row in enumerate(table.rows):
            for column in filter(row.cells.__contains__, MOMENTS):
                if len(text := row.cells[column]) >= _SHORTEST_DATED:
                    with suppress(InputError):  # The row's own reader will tell of it.
                        if (time := parse_clock(text)).date:
                            yield table, index, column, time


def _busiest(dated: list[_Dated], days: dict[str, int]) -> list[str]:
    """The date that most cells have, and the one before it, on which a night may have begun."""
    times = [time for *_, time in dated]
    usual = days[Counter(time.date for time in times).most_common(1)[0][0]]
    before = [t.date for t in times if days[t.date] == usual - 1 and t.seconds >= _EVENING]
    return before or [date for date, day in days.items() if day == usual]
