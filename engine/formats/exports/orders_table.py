"""A problem's orders as a table that reads back as the same orders."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain
from math import inf
from pathlib import Path

from engine.formats.columns.rule_columns import is_rule
from engine.formats.columns.vocabulary import FROM_CELLS, ORDERS, amount_column
from engine.formats.exports.shipments import both_stops
from engine.formats.files.atomic import check_target, explained_write
from engine.formats.orders.rule_cells import order_rule_cells
from engine.formats.sheets.write import Cell, Rows, write_csv, write_xlsx
from engine.formats.values.cells import FROM_WINDOW_ENDS, MAX_WINDOWS, WINDOW_ENDS
from engine.formats.values.priorities import write_priority
from engine.formats.values.times import DAY, EPOCH_FROM, MINUTE, shift_bounds, write_clock
from engine.formats.values.words import word_key
from engine.model.errors import InputError
from engine.model.problem import Geometry, Order, Origin, Problem, Window


def check_orders_target(path: Path, inputs: Sequence[Path | None] = ()) -> None:
    check_target(path, inputs)
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError("an orders table is written as .csv or .xlsx", file=str(path))


def write_orders(path: Path, problem: Problem) -> None:
    rows = order_rows(problem)
    with explained_write(path):
        if path.suffix.lower() == ".csv":
            write_csv(path, rows)
        else:
            write_xlsx(path, [("Orders", rows)])


def order_rows(problem: Problem) -> Rows:
    if problem.geometry == Geometry.NONE:
        raise InputError(f"an orders table needs coordinates, and {problem.name} has none")
    demands = [amount_column("demand", name) for name in problem.dimensions]
    ours = ["id", "name", *(("lat", "lon") if problem.geometry == Geometry.EARTH else "xy")]
    ours += ["kind", *demands, "ready", "due", "service", "priority", "skills", "vehicle"]
    start = shift_bounds(problem)[0]
    midnight = start - start % DAY if start >= EPOCH_FROM else 0.0
    rules = [_rules(problem, order, midnight) for order in problem.orders]
    names = dict.fromkeys(chain(*WINDOW_ENDS[1:], *rules[:1], *rules))
    used = [name for name in names if any(cells.get(name) is not None for cells in rules)]
    own = [
        header
        for header in _own_headers(problem.orders)
        if header not in FROM_CELLS.intersection(used)
    ]
    # A header such as "Slot" stays the user's own only beside our column of that meaning.
    meant = (ORDERS.meanings.get(word_key(header)) for header in own)
    blank = sorted({meaning[1] for meaning in meant if meaning} - {*ours, *used})
    used += [name for name in blank if not is_rule(name)]
    rows: list[Sequence[Cell]] = [[*ours, *used, *own]]
    for order, stated in zip(problem.orders, rules, strict=True):
        cells = _cells(order, problem.geometry == Geometry.EARTH, midnight)
        notes = dict(order.extra)
        if order.origin is None and "from_name" in used:  # The sender of an ordinary order.
            stated["from_name"] = notes.get("from_name")
        rows.append([*cells, *map(stated.get, used), *map(notes.get, own)])
    return rows


def _cells(order: Order, on_earth: bool, midnight: float) -> list[Cell]:
    place = order.place
    return [
        order.id,
        order.name,
        *map(_exact, (place.y, place.x) if on_earth else (place.x, place.y)),
        str(order.kind),
        *map(_exact, order.demand),
        *_ends(order.time_windows[0], on_earth, midnight),
        _length(order.service, on_earth),
        write_priority(order.priority),
        "; ".join(sorted(order.skills)),
        order.vehicle,
    ]


def _rules(problem: Problem, order: Order, midnight: float) -> dict[str, Cell]:
    """The cells of the columns that a table has only if one of its orders needs them."""
    if any(len(stop.windows) > MAX_WINDOWS for stop in both_stops(order)):
        raise InputError(f"order {order.id} has more than a table's {MAX_WINDOWS} windows")
    texts = order_rule_cells(problem, replace(order, release=max(0.0, order.release - midnight)))
    cells: dict[str, Cell] = {}
    for name, text in texts.items():
        cells[name] = _exact(float(text)) if text.replace(".", "").isdigit() else text or None
    for names, window in zip(WINDOW_ENDS[1:], order.windows[1:], strict=False):
        ends = _ends(window, problem.geometry == Geometry.EARTH, midnight)
        cells.update(zip(names, ends, strict=True))
    return cells | (_pickup(problem, order.origin, midnight) if order.origin else {})


def _pickup(problem: Problem, origin: Origin, midnight: float) -> dict[str, Cell]:
    on_earth, (x, y, _) = problem.geometry == Geometry.EARTH, origin.place
    place = {"from_lat": y, "from_lon": x} if on_earth else {"from_x": x, "from_y": y}
    cells: dict[str, Cell] = {"from_name": origin.name or None}
    cells |= {name: _exact(number) for name, number in place.items()}
    for names, window in zip(FROM_WINDOW_ENDS, origin.windows, strict=False):
        cells.update(zip(names, _ends(window, on_earth, midnight), strict=True))
    for name, length in (("from_service", origin.service), ("from_setup", origin.setup)):
        cells[name] = _length(length, on_earth) if length else None
    return cells


def _length(duration: float, on_earth: bool) -> Cell:
    if not on_earth:
        return _exact(duration)
    return f"{duration:.15g} s" if duration % MINUTE else duration / MINUTE


def _ends(window: Window, on_earth: bool, midnight: float) -> list[Cell]:
    def time(value: float) -> Cell:
        if value in (0, inf):
            return None
        return write_clock(max(0.0, value - midnight)) if on_earth else _exact(value)

    return [time(window[0]), time(window[1]) if window[1] else "00:00" if on_earth else 0]


def _exact(number: float) -> float | str:
    """A spreadsheet's number has 15 digits, so one with more is written as text."""
    return number if float(f"{number:.15g}") == number else repr(float(number))


def _own_headers(orders: Iterable[Order]) -> list[str]:
    """In the sequence that each order has them, though an order lacks its empty ones."""
    sequences = dict.fromkeys(tuple(header for header, _ in order.extra) for order in orders)
    headers = list(dict.fromkeys(header for sequence in sequences for header in sequence))
    merged: list[str] = []
    while headers:
        waiting = {h for sequence in sequences for h in [h for h in sequence if h in headers][1:]}
        merged.append(next((header for header in headers if header not in waiting), headers[0]))
        headers.remove(merged[-1])
    return merged
