"""The columns of a table of stops that appear only where the problem has their rule."""

from collections.abc import Iterable

from engine.formats.exports.driver_sheets import Tour, Visit
from engine.formats.exports.shipments import both_stops
from engine.formats.orders.rule_cells import origin_cells, write_windows
from engine.formats.sheets.write import Cell
from engine.model.plan import Rest
from engine.model.problem import Order, Problem
from engine.model.units import show_time

BREAKS = ("break_before", "break_after")
_OF_ORDERS = ("part", "windows", "release", "setup", "collect", "prize")


def is_rule_column(name: str) -> bool:
    return name in BREAKS or name.startswith("from_") or name.partition("_")[0] in _OF_ORDERS


def order_columns(problem: Problem) -> list[str]:
    used = {
        name
        for order in problem.orders
        for stop in both_stops(order)
        for name in order_cells(problem, stop)
    }
    return sorted(used, key=lambda name: (_OF_ORDERS.index(name.partition("_")[0]), name))


def order_cells(problem: Problem, order: Order) -> dict[str, Cell]:
    cells: dict[str, Cell] = {}
    if order.part:
        cells["part"] = str(order.part)
    if order.windows:
        cells["windows"] = write_windows(problem, order.windows)
    if order.release:
        cells["release"] = (
            show_time(problem, order.release) if problem.clock_times else order.release
        )
    if order.setup:
        cells["setup"] = round(order.setup / problem.minute, 2)
    if any(order.collect):
        cells |= zip(amount_columns(problem, "collect"), order.collect, strict=True)
    if order.prize is not None:
        cells["prize"] = order.prize
    return cells


def pickup_cells(problem: Problem, order: Order) -> dict[str, Cell]:
    """For a shipment that is in no route, and so has one row for both its stops."""
    if order.origin is None or order.part:
        return {}
    cells: dict[str, Cell] = {}
    for name, text in origin_cells(problem, order.origin).items():
        is_number = name in ("from_lat", "from_lon", "from_x", "from_y")
        cells[name] = float(text) if is_number else text or None
    return cells


def pickup_columns(problem: Problem) -> list[str]:
    cells = (pickup_cells(problem, order) for order in problem.orders)
    return list(dict.fromkeys(name for own in cells for name in own))


def break_cells(problem: Problem, tours: Iterable[Tour]) -> dict[int, dict[str, Cell]]:
    """By stop number. A break stands with the next stop, or with the last if none follows."""
    cells: dict[int, dict[str, Cell]] = {}
    rests, last = list[Rest](), None
    for step in (step for tour in tours for step in (*tour.rests_before, *tour.steps)):
        if isinstance(step, Rest):
            rests.append(step)
        elif isinstance(step, Visit):
            last = cells[step.number] = {BREAKS[0]: rest_spans(problem, rests)} if rests else {}
            rests = []
    if rests and last is not None:
        last[BREAKS[1]] = rest_spans(problem, rests)
    return cells


def rest_spans(problem: Problem, rests: Iterable[Rest]) -> str:
    return "; ".join("-".join(show_time(problem, time) for time in rest) for rest in rests)


def amount_columns(problem: Problem, stem: str) -> list[str]:
    return [f"{stem}_{name}" if name else stem for name in problem.dimensions]
