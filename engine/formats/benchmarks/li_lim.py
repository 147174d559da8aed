"""Li and Lim's layout: a line for the fleet, then the depot and the nodes of paired stops."""

import re
from dataclasses import replace
from itertools import pairwise
from pathlib import PurePath

from engine.formats.benchmarks.common import (
    benchmark_problem,
    check_window,
    numbered_lines,
    parse_columns,
)
from engine.formats.benchmarks.pairs import PairedNode, paired_rows, shipments
from engine.formats.files.location import Location, errors_at
from engine.formats.files.row_errors import Faults
from engine.formats.read_options import ReadOptions
from engine.formats.values.numbers import parse_amount, parse_number, parse_whole, write_number
from engine.model.benchmark import Benchmark
from engine.model.errors import InputError
from engine.model.problem import Order, Problem, refuse_oversize
from engine.model.text import Warn
from engine.model.travel import Place, PlaneTravel, Rounding

FAMILY = "PDPTW"
_FLEET = {"vehicles": parse_whole, "capacity": parse_amount, "speed": parse_amount}
_COLUMNS = {
    "task": parse_whole,
    "x": parse_number,
    "y": parse_number,
    "demand": parse_number,
    "earliest": parse_amount,
    "latest": parse_amount,
    "service": parse_amount,
    "pickup": parse_whole,
    "delivery": parse_whole,
}
_FIGURE = re.compile(r"[+-]?[0-9.]+")
_TITLE_LINES = 5


def is_li_lim(head: str) -> bool:
    return _fleet_line(numbered_lines(head)) is not None


def read_li_lim(text: str, file: str, options: ReadOptions, warn: Warn) -> Problem:
    lines = numbered_lines(text)
    (number, fleet), *rows = lines[_fleet_line(lines) :]
    if rows[-1][1].upper() in ("EOF", "-1"):
        rows.pop()
    refuse_oversize(file, len(rows) - 1)
    where = Location(file, f"row {number}")
    with errors_at(where):
        vehicles, capacity, speed = parse_columns([*fleet.split(), "1"][:3], _FLEET)
    if speed not in (0, 1):  # The published files have either, and mean the same.
        warn(f"{file}, row {number}: the speed is ignored; a unit of distance takes one of time")
    nodes = _read_nodes(rows, file, warn)
    depot = nodes.pop(0).stop
    travel = PlaneTravel(options.rounding or Rounding.EXACT)
    problem = benchmark_problem(
        PurePath(file).stem,
        depot,
        shipments(nodes),
        travel,
        options,
        vehicles=int(vehicles),
        capacity=capacity,
    )
    return replace(problem, benchmark=Benchmark(FAMILY, (("0", depot.place),), True))


def li_lim_text(problem: Problem) -> str:
    """For identical vehicles at one depot, and shipments whose ids are 1, 2, 3..."""
    vehicle = problem.vehicles[0]
    depot = Order("0", vehicle.start, ready=vehicle.shift_start, due=vehicle.shift_end)
    rows: list[tuple[float, ...]] = [(len(problem.vehicles), vehicle.capacity[0], 1)]
    for number, (stop, figures) in enumerate(paired_rows(depot, problem.orders, first=0)):
        rows.append((number, *stop.place[:2], *figures))
    return "".join("\t".join(map(write_number, row)) + "\n" for row in rows)


def _fleet_line(lines: list[tuple[int, str]]) -> int | None:
    """Two or three figures, above the nine of the depot."""
    rows = [line.split() for _, line in lines[: _TITLE_LINES + 2]]
    for index, (fleet, depot) in enumerate(pairwise(rows)):
        fits = len(fleet) in (2, 3) and len(depot) == len(_COLUMNS) and depot[0] == "0"
        if fits and all(map(_FIGURE.fullmatch, fleet + depot)):
            return index
    return None


def _read_nodes(rows: list[tuple[int, str]], file: str, warn: Warn) -> dict[int, PairedNode]:
    faults, nodes = Faults(), dict[int, PairedNode]()
    first_rows: dict[int, int] = {}
    for number, line in rows:
        with faults.at(where := f"{file}, row {number}"):
            task, x, y, demand, ready, due, service, *links = parse_columns(line.split(), _COLUMNS)
            check_window(ready, due)
            stop = Order(str(task), Place(x, y), (demand,), ready=ready, due=due, service=service)
            node = PairedNode(where, stop, *map(int, links))
            first = first_rows.setdefault(int(task), number)
            if nodes.setdefault(int(task), node)[1:] != node[1:]:
                raise InputError(f"task {task} is also in row {first}; renumber one")
            if first != number:
                warn(f"{where}: repeats row {first}, and is read once")
    faults.refuse()
    return nodes
