"""Solomon's layout, with an optional eighth column: when the order becomes known."""

import re
from pathlib import PurePath

from engine.formats.benchmarks.common import (
    benchmark_problem,
    check_window,
    numbered_lines,
    parse_columns,
)
from engine.formats.files.location import Location, errors_at
from engine.formats.files.row_errors import Faults
from engine.formats.read_options import ReadOptions
from engine.formats.values.numbers import parse_amount, parse_number, parse_whole, write_number
from engine.model.errors import InputError
from engine.model.problem import Order, Problem, refuse_oversize
from engine.model.text import Warn
from engine.model.travel import Place, PlaneTravel, Rounding

_COLUMNS = {
    "CUST NO.": parse_whole,
    "XCOORD.": parse_number,
    "YCOORD.": parse_number,
    "DEMAND": parse_amount,
    "READY TIME": parse_amount,
    "DUE DATE": parse_amount,
    "SERVICE TIME": parse_amount,
    "AVAIL. TIME": parse_amount,
}
_VEHICLE = re.compile(r"^[^\S\n]*VEHICLES?\s+NUMBER\b", re.IGNORECASE | re.MULTILINE)
_CUSTOMER = re.compile(r"^[^\S\n]*CUST[^\n,;]{0,20}XCOORD", re.IGNORECASE | re.MULTILINE)
_NUMBER = re.compile(r"(?<!\S)[+-]?\d\S*")

Lines = list[tuple[int, str]]


def is_solomon(head: str) -> bool:
    return bool(_VEHICLE.search(head) or _CUSTOMER.search(head))


def read_solomon(text: str, file: str, options: ReadOptions, warn: Warn) -> Problem:
    lines = numbered_lines(text)
    heads = [index for index, (_, line) in enumerate(lines[:50]) if _is_customer_head(line)]
    if not heads or heads[-1] + 1 == len(lines):
        raise InputError("a Solomon file needs a CUSTOMER table, with the depot first", file=file)
    top, rows = lines[: heads[0]], lines[heads[-1] + 1 :]
    if rows[-1][1].upper() == "EOF" and len(rows) > 1:
        rows.pop()
    refuse_oversize(file, len(rows) - 1)
    name, vehicles, capacity = _read_top(top, file)
    depot, *orders = _read_customers(rows, file, options.skip_bad_rows, warn)
    travel = PlaneTravel(options.rounding or Rounding.EXACT)
    return benchmark_problem(
        name, depot, orders, travel, options, vehicles=vehicles, capacity=capacity
    )


def solomon_text(problem: Problem) -> str:
    """For a problem of identical vehicles at one depot, whose order ids are whole numbers."""
    vehicle = problem.vehicles[0]
    depot = Order("0", vehicle.start, ready=vehicle.shift_start, due=vehicle.shift_end)
    width = 8 if any(order.known for order in problem.orders) else 7
    table = [list(_COLUMNS)]
    for order in (depot, *problem.orders):
        figures = (*order.place[:2], order.demand[0], order.ready, order.due, order.service)
        table.append([order.id, *map(write_number, (*figures, order.known))])
    fleet = f"{len(problem.vehicles):>6}{write_number(vehicle.capacity[0]):>13}"
    head, *rows = ("  ".join(f"{cell:>10}" for cell in row[:width]) for row in table)
    lines = [problem.name, "", "VEHICLE", "NUMBER     CAPACITY", fleet, "", "CUSTOMER", head, ""]
    return "\n".join([*lines, *rows, ""])


def _is_customer_head(line: str) -> bool:
    return line.upper() in ("CUSTOMER", "CUSTOMERS") or _CUSTOMER.match(line) is not None


def _read_top(top: Lines, file: str) -> tuple[str, int, float]:
    starts = [index for index, (_, line) in enumerate(top) if line.upper().startswith("VEHICLE")]
    start = starts[-1] if starts else len(top)
    figures = [(number, cell) for number, line in top[start:] for cell in _NUMBER.findall(line)]
    if len(figures) != 2:
        raise InputError("VEHICLE must be followed by two figures, NUMBER and CAPACITY", file=file)
    name = top[start - 1][1] if start else PurePath(file).stem
    with errors_at(Location(file, f"row {figures[0][0]}: NUMBER and CAPACITY")):
        return name, parse_whole(figures[0][1]), parse_amount(figures[1][1])


def _read_customers(rows: Lines, file: str, skip_bad_rows: bool, warn: Warn) -> list[Order]:
    faults = Faults()
    found: dict[str, tuple[int, Order]] = {}
    width = 7
    for number, line in rows:
        with faults.at(f"{file}, row {number}"):
            cells = line.split()
            if not found and len(cells) == 8:
                width = 8
            order = _read_customer(cells, width)
            first, earlier = found.setdefault(order.id, (number, order))
            if earlier != order:
                raise InputError(f"customer {order.id} is also in row {first}; renumber one")
            if first != number:
                warn(f"{file}, row {number}: repeats row {first}, and is read once")
        if not found:
            faults.refuse("The first row is the depot, so it cannot be skipped.")
    faults.refuse_or_warn(skip_bad_rows, warn)
    if "0" in found:
        found = {"0": found["0"], **found}
    return [order for _, order in found.values()]


def _read_customer(cells: list[str], width: int) -> Order:
    if len(cells) == 9:
        raise InputError("nine columns pair pickups with deliveries, and need Li and Lim's layout")
    figures = [*parse_columns(cells, dict(list(_COLUMNS.items())[:width])), 0.0][:8]
    number, x, y, demand, ready, due, service, known = figures
    check_window(ready, due)
    return Order(
        str(number), Place(x, y), (demand,), ready=ready, due=due, service=service, known=known
    )
