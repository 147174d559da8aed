"""VRPLIB files, with coordinates or an explicit matrix, and PyVRP's dialect of them."""

import re
from dataclasses import replace
from difflib import get_close_matches
from math import inf
from pathlib import PurePath

from engine.formats.benchmarks.common import benchmark_problem
from engine.formats.benchmarks.pairs import paired_rows
from engine.formats.benchmarks.vrplib_fleet import (
    FLEET_HEADERS,
    FLEET_SECTIONS,
    RELOAD_DEPOT,
    own_vehicles,
    with_allowed_clients,
)
from engine.formats.benchmarks.vrplib_nodes import NODE_SECTIONS, depots_and_orders, read_nodes
from engine.formats.benchmarks.vrplib_sections import Parts, split_parts
from engine.formats.files.location import Location
from engine.formats.files.row_errors import Faults
from engine.formats.read_options import ReadOptions
from engine.formats.values.numbers import parse_amount, parse_whole, write_number
from engine.model.benchmark import Benchmark
from engine.model.errors import InputError
from engine.model.problem import MAX_VEHICLES, Order, Problem, refuse_oversize
from engine.model.text import Warn, quote
from engine.model.travel import MatrixTravel, PlaneTravel, Rounding, Travel

_MARK = re.compile(
    r"^[^\S\n]*(DIMENSION[^\S\n]*:|(NODE_COORD|EDGE_WEIGHT|DEMAND)_SECTION)", re.I | re.M
)
_PLAIN_TYPES = ("CVRP", "ACVRP", "VRP", "VRPTW", "CVRPTW")
# With the legs by which each family's published values were worked out.
_FAMILIES = {
    **dict.fromkeys(("HFVRP", "MDVRP", "MDVRPTW", "SDVRPTW", "PDPTW", "VRPSPD"), Rounding.EXACT),
    **dict.fromkeys(("MTVRP", "MTVRPTW"), Rounding.EXACT),
    **dict.fromkeys(("MTVRPTWR", "PCVRPTW"), Rounding.DIMACS),
}
_DIALECT = {*FLEET_HEADERS, *FLEET_SECTIONS, *NODE_SECTIONS}
_HEADERS = (
    *("NAME", "COMMENT", "TYPE", "DIMENSION", "VEHICLES", "CAPACITY", "SERVICE_TIME"),
    *("EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE"),
    *FLEET_HEADERS,
)
_SECTIONS = {
    *("NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION", "DEMAND_SECTION", "TIME_WINDOW_SECTION"),
    *("SERVICE_TIME_SECTION", "DEPOT_SECTION", "DISPLAY_DATA_SECTION"),
    *FLEET_SECTIONS,
    *NODE_SECTIONS,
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
    parts.size = size
    travel = _travel(parts, options.rounding)
    nodes, geometry = read_nodes(parts, explicit=isinstance(travel, MatrixTravel))
    depots, orders = depots_and_orders(parts, nodes)
    given = parts.headers.keys() | parts.sections.keys()
    if not {"CAPACITY", "CAPACITY_SECTION"} & given and options.capacity is None:
        warn(f"{file}: there is no CAPACITY, so a vehicle holds any load")
    if len(depots) > 1 and not {"VEHICLES_DEPOT_SECTION", RELOAD_DEPOT} & given:
        warn(f"{file}: there is no VEHICLES_DEPOT_SECTION, so all vehicles use the first depot")
    if own := sorted(given.intersection(FLEET_SECTIONS)):
        options.refuse(Location(file), f"{own[0]} lists each vehicle", "vehicles")
    enough = min(max(size - len(depots), 1), MAX_VEHICLES)
    problem = benchmark_problem(
        parts.header("NAME", str, "") or PurePath(file).stem,
        next(iter(depots.values())),
        orders,
        travel,
        options,
        vehicles=parts.header("VEHICLES", parse_whole, enough),
        capacity=parts.header("CAPACITY", parse_amount, inf),
        geometry=geometry,
    )
    kind = parts.header("TYPE", str.upper, "VRP")
    if kind in _PLAIN_TYPES and len(depots) == 1 and not given & _DIALECT:
        return problem
    if not parts.has_end:
        warn(f"{file}: there is no EOF; if the file is cut short, some of its rules are missing")
    fleet = own_vehicles(parts, problem.vehicles, depots, options)
    orders, vehicles = with_allowed_clients(parts, orders, fleet)
    places = tuple((depot.id, depot.place) for depot in depots.values())
    return replace(
        problem,
        orders=tuple(orders),
        vehicles=tuple(vehicles),
        default_kind=orders[0].kind if orders else problem.default_kind,
        benchmark=Benchmark(kind, places),
    )


def vrplib_text(problem: Problem) -> str:
    """For identical vehicles at one depot in the plane, and all shipments or none."""
    vehicle = problem.vehicles[0]
    depot = Order("0", vehicle.start, ready=vehicle.shift_start, due=vehicle.shift_end)
    is_paired = any(order.origin for order in problem.orders)
    pairs = paired_rows(depot, problem.orders, first=1) if is_paired else []
    nodes = [stop for stop, _ in pairs] or [depot, *problem.orders]
    lines = [
        f"NAME : {problem.name}",
        f"TYPE : {'PDPTW' if is_paired else 'VRPTW'}",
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
    if is_paired:
        sections = {
            "NODE_COORD": sections["NODE_COORD"],
            "PICKUP_AND_DELIVERY": [row for _, row in pairs],
        }
    for name, rows in sections.items():
        lines.append(f"{name}_SECTION")
        lines += [" ".join(map(write_number, (node, *row))) for node, row in enumerate(rows, 1)]
    return "\n".join([*lines, "DEPOT_SECTION", "1", "-1", "EOF", ""])


def _check_names(parts: Parts, warn: Warn) -> None:
    faults = Faults()
    if (kind := parts.header("TYPE", str.upper, "VRP")) not in (*_PLAIN_TYPES, *_FAMILIES):
        known = ", ".join(["CVRP", "VRPTW", *_FAMILIES])
        faults.add(parts.file, f"TYPE {quote(kind)} is not supported; these are: {known}")
    for key in sorted(parts.sections.keys() - _SECTIONS):
        likely = get_close_matches(key, _SECTIONS, n=1, cutoff=0.88)
        hint = f"is it {likely[0]}?" if likely else "remove it to plan without it"
        faults.add(parts.file, f"{quote(key)} is not supported; {hint}")
    for key, (number, _) in parts.headers.items():
        where = f"{parts.file}, row {number}"
        if f"{key}_SECTION" in parts.sections and key in ("CAPACITY", *FLEET_HEADERS):
            faults.add(where, f"{key} is also given by {key}_SECTION; keep one")
        elif _UNMODELLED_HEADER.fullmatch(key) and key not in FLEET_HEADERS:
            faults.add(where, f"the rule {key} is not supported; remove it to plan without it")
        elif key not in _HEADERS:
            likely = get_close_matches(key, _HEADERS, n=1, cutoff=0.75)
            warn(f"{where}: {key} is ignored" + (f"; is it {likely[0]}?" if likely else ""))
    faults.refuse()


def _travel(parts: Parts, rounding: Rounding | None) -> Travel:
    implied = "EXPLICIT" if "EDGE_WEIGHT_SECTION" in parts.sections else "EUC_2D"
    weights = parts.header("EDGE_WEIGHT_TYPE", str.upper, implied)
    if weights == "EXPLICIT":
        matrix = parts.matrix()
        return MatrixTravel(matrix, matrix)
    if weights not in ("EUC_2D", "EXACT_2D"):
        cause = f"EDGE_WEIGHT_TYPE {quote(weights)} is not supported; EUC_2D and EXPLICIT are"
        raise InputError(cause, file=parts.file)
    kind = parts.header("TYPE", str.upper, "")
    usual = Rounding.NEAREST if kind == "CVRP" else _FAMILIES.get(kind, Rounding.EXACT)
    return PlaneTravel(rounding or (usual if weights == "EUC_2D" else Rounding.EXACT))
