"""The depots and the orders of a VRPLIB file."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import inf

from engine.formats.benchmarks.common import check_window
from engine.formats.benchmarks.pairs import PairedNode, shipments
from engine.formats.benchmarks.vrplib_fleet import RELOAD_DEPOT
from engine.formats.benchmarks.vrplib_sections import Parts
from engine.formats.files.location import Location
from engine.formats.files.row_errors import Faults
from engine.formats.orders.fleet import MAX_DIMENSIONS
from engine.formats.values.numbers import parse_amount, parse_number
from engine.model.errors import InputError
from engine.model.problem import Geometry, Kind, Order
from engine.model.text import quote
from engine.model.travel import Place

PAIRS = "PICKUP_AND_DELIVERY_SECTION"
_DEMAND, _LINEHAUL, _BACKHAUL = "DEMAND_SECTION", "LINEHAUL_SECTION", "BACKHAUL_SECTION"
_WINDOWS, _SERVICE = "TIME_WINDOW_SECTION", "SERVICE_TIME_SECTION"
_RELEASE, _PRIZE = "RELEASE_TIME_SECTION", "PRIZE_SECTION"
NODE_SECTIONS = (_LINEHAUL, _BACKHAUL, _RELEASE, _PRIZE, PAIRS)
"""Those that PyVRP's dialect adds."""
_NEEDED_BY_TYPE = {"PCVRPTW": _PRIZE, "MTVRPTWR": _RELEASE, "PDPTW": PAIRS}


def read_nodes(parts: Parts, *, explicit: bool) -> tuple[dict[int, Order], Geometry]:
    """Every node as an order, the depots too, by its number."""
    points = parts.by_node("NODE_COORD_SECTION", 2, parse_number)
    if explicit:
        points = points or parts.by_node("DISPLAY_DATA_SECTION", 2, parse_number)
    loads = _LINEHAUL if _LINEHAUL in parts.sections else _DEMAND
    # A second column is a second dimension only where the capacities have one too.
    if (width := parts.width("CAPACITY_SECTION")) > MAX_DIMENSIONS:
        cause = f"CAPACITY_SECTION has more than the limit of {MAX_DIMENSIONS} capacities"
        raise InputError(cause, file=parts.file)
    demands = parts.by_node(loads, width, parse_amount)
    returns = parts.by_node(_BACKHAUL, width, parse_amount)
    windows = parts.by_node(_WINDOWS, 2, parse_amount)
    services, releases, prizes = (
        [row[0] for row in parts.by_node(key, 1, parse_amount)]
        for key in (_SERVICE, _RELEASE, _PRIZE)
    )
    service = parts.header("SERVICE_TIME", parse_amount, 0.0)
    _check_sections(parts, loads, explicit=explicit)
    from_depot = {_LINEHAUL, _BACKHAUL, _RELEASE, RELOAD_DEPOT} & parts.sections.keys()
    faults, nodes = Faults(), {}
    for index in range(parts.size):
        x, y = points[index] if points else (0.0, 0.0)
        ready, due = windows[index] if windows else (0.0, inf)
        with faults.at(f"{parts.file}: {_WINDOWS}, node {index + 1}"):
            check_window(ready, due)
        nodes[index + 1] = Order(
            str(index),
            Place(x, y, index if explicit else None),
            tuple(demands[index]) if demands else (0.0,) * width,
            Kind.DELIVERY if from_depot else Kind.PICKUP,
            ready,
            due,
            services[index] if services else service,
            release=releases[index] if releases else 0.0,
            collect=tuple(returns[index]) if returns and any(returns[index]) else (),
            prize=(prizes[index] or None) if prizes else None,
        )
    faults.refuse()
    return nodes, Geometry.PLANE if points else Geometry.NONE


def depots_and_orders(
    parts: Parts, nodes: Mapping[int, Order]
) -> tuple[dict[int, Order], Sequence[Order]]:
    numbers = _depot_numbers(parts)
    if PAIRS not in parts.sections:
        orders = [node for number, node in nodes.items() if number not in numbers]
        return {number: nodes[number] for number in numbers}, orders
    faults, paired = Faults(), {}
    for number, row in enumerate(parts.by_node(PAIRS, 6, parse_number), 1):
        with faults.at(where := f"{parts.file}: {PAIRS}, node {number}"):
            demand, ready, due, service, *links = row
            check_window(ready, due)
            if min(ready, service) < 0 or any(link % 1 for link in links):
                raise InputError("times cannot be negative, and nodes have whole numbers")
            stop = replace(nodes[number], demand=(demand,), ready=ready, due=due, service=service)
            paired[number] = PairedNode(where, stop, *map(int, links))
    faults.refuse()
    return {number: paired.pop(number).stop for number in numbers}, shipments(paired)


def _check_sections(parts: Parts, loads: str, *, explicit: bool) -> None:
    kind, given = parts.header("TYPE", str.upper, ""), parts.sections.keys()
    has_capacity = "CAPACITY" in parts.headers or "CAPACITY_SECTION" in given
    needed = {
        "NODE_COORD_SECTION": not explicit,
        loads: has_capacity and not {PAIRS, _BACKHAUL} & given and kind != "PDPTW",
        _WINDOWS: kind.endswith(("TW", "TWR")) and PAIRS not in given and kind != "PDPTW",
    } | {key: kind == name for name, key in _NEEDED_BY_TYPE.items()}
    for key, is_needed in needed.items():
        if is_needed and key not in given:
            raise InputError(f"{key} is missing; is the file cut short?", file=parts.file)
    rivals = [(_LINEHAUL, _DEMAND)]
    rivals += [(PAIRS, key) for key in (loads, _BACKHAUL, _WINDOWS, _SERVICE, _RELEASE, _PRIZE)]
    for one, other in rivals:
        if {one, other} <= given:
            raise InputError(f"{other} is not supported beside {one}; keep one", file=parts.file)


def _depot_numbers(parts: Parts) -> list[int]:
    depots: dict[int, None] = {}
    for number, line in parts.sections.get("DEPOT_SECTION", []):
        for cell in line.split():
            if cell == "-1":
                continue
            if cell not in map(str, range(1, parts.size + 1)):
                where = Location(parts.file, f"row {number}: DEPOT_SECTION")
                raise where.error(f"{quote(cell)} is not a node from 1 to {parts.size}")
            depots[int(cell)] = None
    if not depots and parts.header("TYPE", str.upper, "").startswith("MD"):
        raise InputError("DEPOT_SECTION is missing; is the file cut short?", file=parts.file)
    return list(depots) or [1]
