"""VRPLIB files of type CVRP and VRPTW, with coordinates or an explicit matrix."""

import re
from difflib import get_close_matches
from math import inf
from pathlib import PurePath

from engine.formats.benchmarks.common import benchmark_problem, check_window
from engine.formats.benchmarks.vrplib_sections import Parts, split_parts
from engine.formats.files.location import Location
from engine.formats.files.row_errors import Faults
from engine.formats.read_options import ReadOptions
from engine.formats.values.numbers import parse_amount, parse_number, parse_whole, write_number
from engine.model.errors import InputError
from engine.model.problem import MAX_VEHICLES, Geometry, Order, Problem, refuse_oversize
from engine.model.text import Warn, quote
from engine.model.travel import MatrixTravel, Place, PlaneTravel, Rounding, Travel

_MARK = re.compile(
    r"^[^\S\n]*(DIMENSION[^\S\n]*:|(NODE_COORD|EDGE_WEIGHT|DEMAND)_SECTION)", re.I | re.M
)
_TYPES = ("CVRP", "ACVRP", "VRP", "VRPTW", "CVRPTW")
_HEADERS = (
    *("NAME", "COMMENT", "TYPE", "DIMENSION", "VEHICLES", "CAPACITY", "SERVICE_TIME"),
    *("EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE"),
)
_SECTIONS = {
    *("NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION", "DEMAND_SECTION", "TIME_WINDOW_SECTION"),
    *("SERVICE_TIME_SECTION", "DEPOT_SECTION", "DISPLAY_DATA_SECTION"),
}
_UNMODELLED_HEADER = re.compile(r"DISTANCE|MAX_.*|VEHICLES_.*")


def is_vrplib(head: str) -> bool:
    return _MARK.search(head) is not None


def read_vrplib(text: str, file: str, options: ReadOptions, warn: Warn) -> Problem:
    parts = split_parts(text, file, warn)
    _check_names(parts, warn)
    listed = parts.sections.get("NODE_COORD_SECTION") or parts.sections.get("DEMAND_SECTION", [])
    if not (size := parts.header("DIMENSION", parse_whole, len(listed))):
        raise InputError("DIMENSION must give the number of nodes, the depot included", file=file)
    refuse_oversize(file, size - 1)
    travel = _travel(parts, size, options.rounding)
    nodes, geometry = _nodes(parts, size, explicit=isinstance(travel, MatrixTravel))
    depot = nodes.pop(_depot_index(parts, size))
    if "CAPACITY" not in parts.headers and options.capacity is None:
        warn(f"{file}: there is no CAPACITY, so a vehicle holds any load")
    return benchmark_problem(
        parts.header("NAME", str, "") or PurePath(file).stem,
        depot,
        nodes,
        travel,
        options,
        vehicles=parts.header("VEHICLES", parse_whole, min(max(size - 1, 1), MAX_VEHICLES)),
        capacity=parts.header("CAPACITY", parse_amount, inf),
        geometry=geometry,
    )


def vrplib_text(problem: Problem) -> str:
    """For a problem in the plane with identical vehicles at one depot."""
    vehicle = problem.vehicles[0]
    depot = Order("0", vehicle.start, ready=vehicle.shift_start, due=vehicle.shift_end)
    nodes = (depot, *problem.orders)
    lines = [
        f"NAME : {problem.name}",
        "TYPE : VRPTW",
        f"DIMENSION : {len(nodes)}",
        f"VEHICLES : {len(problem.vehicles)}",
        f"CAPACITY : {write_number(vehicle.capacity[0])}",
        "EDGE_WEIGHT_TYPE : EUC_2D",
    ]
    sections: dict[str, list[tuple[float, ...]]] = {
        "NODE_COORD": [(node.place.x, node.place.y) for node in nodes],
        "DEMAND": [node.demand for node in nodes],
        "TIME_WINDOW": [(node.ready, node.due) for node in nodes],
        "SERVICE_TIME": [(node.service,) for node in nodes],
    }
    for name, rows in sections.items():
        lines.append(f"{name}_SECTION")
        lines += [" ".join(map(write_number, (node, *row))) for node, row in enumerate(rows, 1)]
    return "\n".join([*lines, "DEPOT_SECTION", "1", "-1", "EOF", ""])


def _check_names(parts: Parts, warn: Warn) -> None:
    faults = Faults()
    if (kind := parts.header("TYPE", str.upper, "VRP")) not in _TYPES:
        faults.add(parts.file, f"TYPE {quote(kind)} is not supported; CVRP and VRPTW are")
    for key in sorted(parts.sections.keys() - _SECTIONS):
        likely = get_close_matches(key, _SECTIONS, n=1, cutoff=0.88)
        hint = f"is it {likely[0]}?" if likely else "remove it to plan without it"
        faults.add(parts.file, f"{quote(key)} is not supported; {hint}")
    for key, (number, _) in parts.headers.items():
        where = f"{parts.file}, row {number}"
        if _UNMODELLED_HEADER.fullmatch(key):
            faults.add(where, f"the rule {key} is not supported; remove it to plan without it")
        elif key not in _HEADERS:
            likely = get_close_matches(key, _HEADERS, n=1, cutoff=0.75)
            warn(f"{where}: {key} is ignored" + (f"; is it {likely[0]}?" if likely else ""))
    faults.refuse()


def _travel(parts: Parts, size: int, rounding: Rounding | None) -> Travel:
    implied = "EXPLICIT" if "EDGE_WEIGHT_SECTION" in parts.sections else "EUC_2D"
    weights = parts.header("EDGE_WEIGHT_TYPE", str.upper, implied)
    if weights == "EXPLICIT":
        matrix = parts.matrix(size)
        return MatrixTravel(matrix, matrix)
    if weights not in ("EUC_2D", "EXACT_2D"):
        cause = f"EDGE_WEIGHT_TYPE {quote(weights)} is not supported; EUC_2D and EXPLICIT are"
        raise InputError(cause, file=parts.file)
    whole_legs = weights == "EUC_2D" and parts.header("TYPE", str.upper, "") == "CVRP"
    return PlaneTravel(rounding or (Rounding.NEAREST if whole_legs else Rounding.EXACT))


def _nodes(parts: Parts, size: int, *, explicit: bool) -> tuple[list[Order], Geometry]:
    """Every node as an order, the depot too."""
    points = parts.by_node("NODE_COORD_SECTION", size, 2, parse_number)
    if explicit:
        points = points or parts.by_node("DISPLAY_DATA_SECTION", size, 2, parse_number)
    demands = parts.by_node("DEMAND_SECTION", size, 1, parse_amount)
    windows = parts.by_node("TIME_WINDOW_SECTION", size, 2, parse_amount)
    services = parts.by_node("SERVICE_TIME_SECTION", size, 1, parse_amount)
    service = parts.header("SERVICE_TIME", parse_amount, 0.0)
    needed = {
        "NODE_COORD_SECTION": not explicit,
        "DEMAND_SECTION": "CAPACITY" in parts.headers,
        "TIME_WINDOW_SECTION": parts.header("TYPE", str.upper, "").endswith("TW"),
    }
    for key, is_needed in needed.items():
        if is_needed and key not in parts.sections:
            raise InputError(f"{key} is missing; is the file cut short?", file=parts.file)
    faults, nodes = Faults(), []
    for index in range(size):
        x, y = points[index] if points else (0.0, 0.0)
        ready, due = windows[index] if windows else (0.0, inf)
        with faults.at(f"{parts.file}: TIME_WINDOW_SECTION, node {index + 1}"):
            check_window(ready, due)
        place = Place(x, y, index if explicit else None)
        demand = demands[index][0] if demands else 0.0
        stay = services[index][0] if services else service
        nodes.append(Order(str(index), place, (demand,), ready=ready, due=due, service=stay))
    faults.refuse()
    return nodes, Geometry.PLANE if points else Geometry.NONE


def _depot_index(parts: Parts, size: int) -> int:
    lines = parts.sections.get("DEPOT_SECTION", [])
    depots = [(number, cell) for number, line in lines for cell in line.split() if cell != "-1"]
    if not depots:
        return 0
    number, cell = depots[-1]
    where = Location(parts.file, f"row {number}: DEPOT_SECTION")
    if len(depots) > 1:
        raise where.error("several depots are not supported here; use a fleet table")
    if cell not in map(str, range(1, size + 1)):
        raise where.error(f"{quote(cell)} is not a node from 1 to {size}")
    return int(cell) - 1
