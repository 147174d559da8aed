"""Windows from cells, put in the half of the day or night that the shifts point to."""

from collections.abc import Callable
from itertools import pairwise
from math import inf

from engine.formats.values.cells import NOT_STATED, WINDOW_ENDS, Cells, time_cell
from engine.formats.values.half_days import HALF_DAY, afternoon_window, ends_in_afternoon
from engine.formats.values.numbers import write_number
from engine.formats.values.times import DAY, write_clock
from engine.model.errors import InputError
from engine.model.problem import Window
from engine.model.text import Warn, quote

ANY_TIME: Window = (0.0, inf)

FURTHER_ENDS = frozenset(name for ends in WINDOW_ENDS[1:] for name in ends)


class WindowReader:
    """Without `tell`, a window that only the shifts put in the afternoon is refused."""

    def __init__(self, clock_times: bool, shifts: Window, tell: Warn | None) -> None:
        """`shifts` has the first start and the last stated end, which is 0 if there is none."""
        self._clock_times, self._tell = clock_times, tell
        self._first_start, self._last_end = shifts
        self._write: Callable[[float], str] = write_clock if clock_times else write_number

    def all(self, cells: Cells, kept: tuple[Window, ...]) -> list[Window]:
        """Stated windows replace all those that are `kept`; one end alone moves only that end."""
        if FURTHER_ENDS.isdisjoint(cells) and len(kept) == 1:
            return [self.one(cells, kept[0])]
        stated = {name for name, text in cells.items() if text.lower() not in NOT_STATED}
        first, *further = (stated.intersection(ends) for ends in WINDOW_ENDS)
        if not any(further):
            return self._changed(cells, kept, first)
        if not first and kept != (ANY_TIME,):
            cause = "is empty; new windows replace all the old ones, so give the first too"
            raise InputError(cause, column="ready")
        windows = [(self._named(cells, *ends), ends) for ends in WINDOW_ENDS if stated & set(ends)]
        windows = sorted(entry for entry in windows if entry[0] != ANY_TIME)
        for (one, _), (other, ends) in pairwise(windows):
            if other[0] < one[1] and other != one:
                cause = f"the windows {self._show(one)} and {self._show(other)} overlap"
                raise InputError(f"{cause}; write them as one", column=ends[0])
        return [window for window, _ in windows] or [ANY_TIME]

    def moment(self, cells: Cells, column: str) -> float:
        """A time from which something holds."""
        return self._named(cells, column, None)[0]

    def _named(self, cells: Cells, opens: str, closes: str | None) -> Window:
        """A window whose ends stand in other columns than `ready` and `due`."""
        names = {"ready": opens} | ({"due": closes} if closes else {})
        try:
            return self.one({end: cells[name] for end, name in names.items() if name in cells})
        except InputError as error:
            raise InputError(error.cause, column=names[error.column]) from None

    def one(self, cells: Cells, kept: Window = ANY_TIME) -> Window:
        clock_times = self._clock_times
        ready = time_cell(cells, "ready", clock_times, 0.0, kept[0])
        due = time_cell(cells, "due", clock_times, inf, kept[1])
        if clock_times and ends_in_afternoon(ready, due, cells.get("due", "")):
            due += HALF_DAY
        if clock_times and self._last_end <= DAY:
            ready, due = self._on_day_shifts(cells, ready, due)
        elif clock_times:
            before_shifts = (ready or inf if due == inf else due) < self._first_start
            if due < ready:
                due += DAY
            elif before_shifts and ready + DAY <= self._last_end:
                ready, due = ready + DAY * ("ready" in cells), due + DAY
            elif "due" not in cells and 0 < ready < self._first_start and ready + DAY <= due < inf:
                ready += DAY
        if due < ready:
            write = self._write
            cause = f"the window closes at {write(due)}, before it opens at {write(ready)}"
            hint = ", and no shift runs past midnight" if clock_times else ""
            raise InputError(cause + hint, column="due")
        return ready, due

    def _changed(self, cells: Cells, kept: tuple[Window, ...], stated: set[str]) -> list[Window]:
        if not stated:
            return list(kept)
        ready, due = self.one(cells, (kept[0][0], kept[-1][1]))
        if len(stated) == 2:
            return [(ready, due)]
        # The time between two windows must not open because one end was moved.
        opens = [0.0, *(window[0] for window in kept[1:])]
        closes = [*(window[1] for window in kept[:-1]), inf]
        cut = ((max(ready, start), min(due, end)) for start, end in zip(opens, closes, strict=True))
        return [(start, end) for start, end in cut if start <= end]

    def _on_day_shifts(self, cells: Cells, ready: float, due: float) -> Window:
        if due == 0 and "due" in cells:
            if not ready and self._tell:
                self._tell("a window from 00:00 to 00:00 is read as any time")
            return ready, DAY if ready else inf
        texts = cells.get("ready", ""), cells.get("due", "")
        window = afternoon_window((ready, due), texts, (self._first_start, self._last_end))
        if window != (ready, due):
            stated = quote("-".join(filter(None, texts)))
            meant = "-".join(write_clock(time) for time in window if 0 < time < inf)
            if self._tell is None:
                cause = f"{stated} is before any shift starts; for the afternoon, write {meant}"
                raise InputError(cause, column="ready" if texts[0] else "due")
            self._tell(f"{stated} is before any shift starts, and is read as {meant}")
        return window

    def _show(self, window: Window) -> str:
        return "-".join(self._write(end) if end < inf else "" for end in window)
