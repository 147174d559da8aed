"""The vehicles of a VRPLIB file in PyVRP's dialect, where each may differ from the next."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import groupby

from engine.formats.benchmarks.vrplib_sections import Parts
from engine.formats.files.location import Location
from engine.formats.read_options import ReadOptions
from engine.formats.values.numbers import parse_amount, parse_whole
from engine.model.errors import InputError
from engine.model.problem import Order, Vehicle

_FIGURES = {
    "VEHICLES_MAX_DISTANCE": "max_distance",
    "VEHICLES_MAX_DURATION": "max_duration",
    "VEHICLES_FIXED_COST": "fixed_cost",
    "VEHICLES_UNIT_DISTANCE_COST": "cost_per_km",
}
_MAX_RELOADS = "VEHICLES_MAX_RELOADS"
_CAPACITY, _DEPOT = "CAPACITY_SECTION", "VEHICLES_DEPOT_SECTION"
_ALLOWED, RELOAD_DEPOT = "VEHICLES_ALLOWED_CLIENTS_SECTION", "VEHICLES_RELOAD_DEPOT_SECTION"
FLEET_HEADERS = (*_FIGURES, _MAX_RELOADS)
FLEET_SECTIONS = (
    *(_CAPACITY, _DEPOT, _ALLOWED, RELOAD_DEPOT),
    *(f"{key}_SECTION" for key in FLEET_HEADERS),
)


def own_vehicles(
    parts: Parts, alike: Sequence[Vehicle], depots: Mapping[int, Order], options: ReadOptions
) -> list[Vehicle]:
    """`alike` changed by what the file says of each vehicle. `depots` are by node number."""
    fleet = list(alike)

    def parse_depot(text: str) -> int:
        if (node := parse_whole(text)) not in depots:
            raise InputError(f"node {node} is not in the DEPOT_SECTION")
        return node

    for key, name in _FIGURES.items():
        for index, figure in enumerate(_for_each(parts, key, len(fleet))):
            fleet[index] = replace(fleet[index], **{name: figure})  # type: ignore[arg-type]
    if options.capacity is None and fleet:
        width = len(fleet[0].capacity)
        for index, room in enumerate(parts.by_vehicle(_CAPACITY, len(fleet), width, parse_amount)):
            fleet[index] = replace(fleet[index], capacity=tuple(room))
    for index, (node,) in enumerate(parts.by_vehicle(_DEPOT, len(fleet), 1, parse_depot)):
        home = depots[node]
        shift = replace(fleet[index], shift_start=home.ready, shift_end=home.due)
        fleet[index] = replace(shift, start=home.place, end=home.place)
    limits = _for_each(parts, _MAX_RELOADS, len(fleet))
    for index, nodes in enumerate(parts.by_vehicle(RELOAD_DEPOT, len(fleet), None, parse_depot)):
        if not nodes or (limits and not limits[index]):
            continue
        if len(set(nodes)) > 1:
            where = Location(parts.file, f"{RELOAD_DEPOT}, vehicle {index + 1}")
            raise where.error("a choice of reload depots is not supported; keep one")
        if limits and limits[index] < parts.size - len(depots) - 1:
            cause = f"{_MAX_RELOADS} is not supported, unless it is 0; remove it to plan without it"
            raise InputError(cause, file=parts.file)
        vehicle, place = fleet[index], depots[nodes[0]].place
        reload = 0.0 if options.reload is None else vehicle.reload
        fleet[index] = replace(
            vehicle, reload=reload, depot=None if place == vehicle.start else place
        )
    return fleet


def with_allowed_clients(
    parts: Parts, orders: Sequence[Order], fleet: Sequence[Vehicle]
) -> tuple[Sequence[Order], Sequence[Vehicle]]:
    """Each set of vehicles to which some client is limited becomes a skill, named after them."""

    def parse_client(text: str) -> str:
        return str(parts.node_number(text) - 1)

    lists = [set(row) for row in parts.by_vehicle(_ALLOWED, len(fleet), None, parse_client)]
    if not lists:
        return orders, fleet
    skills: dict[tuple[int, ...], str] = {}
    limited = []
    for order in orders:
        nodes = {order.id, *(node for _, node in order.extra)}
        able = tuple(number for number, allowed in enumerate(lists, 1) if nodes <= allowed)
        if len(able) < len(fleet):
            skills[able] = skills.get(able) or _skill_name(able)
            order = replace(order, skills=frozenset([skills[able]]))
        limited.append(order)
    held: list[set[str]] = [set() for _ in fleet]
    for able, name in skills.items():
        for number in able:
            held[number - 1].add(name)
    return limited, [
        replace(vehicle, skills=frozenset(own)) for vehicle, own in zip(fleet, held, strict=True)
    ]


def _skill_name(numbers: Sequence[int]) -> str:
    """Such as vehicles-1-4-and-9."""
    spans = []
    for _, run in groupby(enumerate(numbers), key=lambda pair: pair[1] - pair[0]):
        first, *rest = (number for _, number in run)
        spans.append(f"{first}-{rest[-1]}" if rest else str(first))
    return "vehicles-" + ("-and-".join(spans) or "none")


def _for_each(parts: Parts, key: str, count: int) -> list[float]:
    """A header gives all vehicles one figure, and a section gives each its own."""
    if key in parts.headers:
        return [parts.header(key, parse_amount, 0.0)] * count
    return [row[0] for row in parts.by_vehicle(f"{key}_SECTION", count, 1, parse_amount)]
