"""A problem's orders as a table that reads back as the same orders."""

from collections.abc import Iterable, Sequence
from math import inf
from pathlib import Path

from engine.formats.columns.vocabulary import ORDERS, amount_column
from engine.formats.files.atomic import check_target, explained_write
from engine.formats.sheets.write import Cell, Rows, write_csv, write_xlsx
from engine.formats.values.priorities import write_priority
from engine.formats.values.times import DAY, EPOCH_FROM, MINUTE, shift_bounds, write_clock
from engine.formats.values.words import word_key
from engine.model.errors import InputError
from engine.model.problem import Geometry, Order, Problem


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
    own = _own_headers(problem.orders)
    # A header such as "Slot" stays the user's own only beside our column of that meaning.
    meant = (ORDERS.meanings.get(word_key(header)) for header in own)
    blank = sorted({meaning[1] for meaning in meant if meaning} - set(ours))
    start = shift_bounds(problem)[0]
    midnight = start - start % DAY if start >= EPOCH_FROM else 0.0
    rows: list[Sequence[Cell]] = [[*ours, *blank, *own]]
    for order in problem.orders:
        cells = _cells(order, problem.geometry == Geometry.EARTH, midnight)
        rows.append([*cells, *[None] * len(blank), *map(dict(order.extra).get, own)])
    return rows


def _cells(order: Order, on_earth: bool, midnight: float) -> list[Cell]:
    def time(value: float) -> Cell:
        if value in (0, inf):
            return None
        return write_clock(max(0.0, value - midnight)) if on_earth else _exact(value)

    place, service = order.place, _exact(order.service)
    if on_earth:
        service = f"{order.service:.15g} s" if order.service % MINUTE else order.service / MINUTE
    return [
        order.id,
        order.name,
        *map(_exact, (place.y, place.x) if on_earth else (place.x, place.y)),
        str(order.kind),
        *map(_exact, order.demand),
        time(order.ready),
        time(order.due) if order.due else "00:00" if on_earth else 0,
        service,
        write_priority(order.priority),
        "; ".join(sorted(order.skills)),
        order.vehicle,
    ]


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
