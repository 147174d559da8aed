"""A VROOM request as a problem."""

import json
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path, PurePath
from typing import Any, TypeVar

from engine.formats.files.decode import MAX_FILE_BYTES, decode, read_bytes
from engine.formats.files.location import Location, errors_at
from engine.formats.files.row_errors import Faults
from engine.formats.orders.fleet import MAX_DIMENSIONS, reload_option
from engine.formats.read_options import ReadOptions
from engine.formats.vroom import differences
from engine.formats.vroom.clock import from_midnight
from engine.formats.vroom.fields import Reading, VroomObject
from engine.formats.vroom.steps import starting_from, trip_of
from engine.formats.vroom.tasks import TaskReader, orders_by_task
from engine.formats.vroom.travel import Network
from engine.formats.vroom.vehicles import read_vehicle, states_rates
from engine.model.errors import InputError
from engine.model.problem import Geometry, Kind, Order, Problem, Vehicle, refuse_oversize
from engine.model.text import Warn, clean_text, quote
from engine.travel.roads import fleet_places

Item = TypeVar("Item", Order, Vehicle)
Record = dict[str, Any]

_TOP = ("jobs", "shipments", "vehicles", "matrices", "matrix", "options")


def is_vroom(content: object) -> bool:
    """Tables may be called jobs and vehicles too, but give their places in columns."""
    if not isinstance(content, dict) or not content.keys() & {"jobs", "shipments"}:
        return False
    lists = (content.get(key) for key in ("jobs", "vehicles"))
    records = (record for rows in lists if isinstance(rows, list) for record in rows[:20])
    keys = {key.lower() for record in records if isinstance(record, dict) for key in record}
    return not keys & {"lat", "latitude", "x"}


def load_request(path: Path, warn: Warn) -> Any:
    return parse_request(decode(read_bytes(path, MAX_FILE_BYTES), path.name, warn), path.name)


def parse_request(text: str, file: str) -> Any:
    try:
        return json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"this is not a VROOM request in JSON: {error}", file=file) from None


def read_vroom(content: object, file: str, options: ReadOptions, warn: Warn) -> Problem:
    reason = "a VROOM file has its own vehicles and matrices"
    options.refuse(
        Location(file), reason, "fleet", "depot", "vehicles", "capacity", "shift", "matrix"
    )
    with errors_at(Location(file)):
        top = VroomObject(content, Reading(strict=bool(options.vroom_costs)))
        network = _survey(top)
    by_costs = options.vroom_costs or _has_costs(top, network)
    problem = network.laid_under(_problem(top, network, by_costs, file, options, warn))
    problem = _with_steps(from_midnight(problem, file, top.reading.strict, warn), top, file)
    for text in (
        *differences.foreign_keys(top.reading),
        *top.reading.remarks,
        *differences.in_travel(problem, network, options),
        *(() if by_costs else differences.in_costs(problem, network, options)),
        *(() if options.vroom_costs else differences.in_rules(problem)),
    ):
        warn(f"{file}: {text}")
    return problem


def _survey(top: VroomObject) -> Network:
    """Settles what no single object tells: the width of an amount, and the places."""
    top.beside(_TOP)
    if top.get("vehicles") is None:
        raise InputError("vehicles is missing")
    jobs, shipments, vehicles = (_objects(top.items(key)) for key in _TOP[:3])
    refuse_oversize("the file", len(jobs) + len(shipments), len(vehicles))
    capacities = _lengths(vehicles, "capacity")
    amounts = _lengths(jobs, "delivery", "pickup", "amount") + _lengths(shipments, "amount")
    top.reading.width = next(filter(None, capacities + amounts), 1)
    if top.reading.width > MAX_DIMENSIONS:
        raise InputError(f"capacity has more than the limit of {MAX_DIMENSIONS} numbers")
    if top.reading.strict:
        _refuse_as_vroom_does(top, capacities, amounts)
    stops = _objects(shipment.get(key) for shipment in shipments for key in ("pickup", "delivery"))
    return Network(top, jobs + stops, vehicles)


def _refuse_as_vroom_does(top: VroomObject, capacities: list[int], amounts: list[int]) -> None:
    if not top.items("vehicles"):
        raise InputError("vehicles is empty")
    if not top.items("jobs") and not top.items("shipments"):
        raise InputError("there are no jobs and no shipments")
    if 0 in capacities and any(capacities + amounts):
        place = f"vehicles[{capacities.index(0)}]"
        raise InputError(f"{place} has no capacity; where there are amounts, each needs one")
    if top.part("options").get("c"):
        raise InputError("options.c, the plan mode, is not supported; use routedesk check")
    if top.part("options").get("g"):
        top.remark("options.g is not supported, so the routes have no geometry")


def _has_costs(top: VroomObject, network: Network) -> bool:
    has_matrix = any(given.costs is not None for given in network.matrices.values())
    return has_matrix or any(map(states_rates, _objects(top.items("vehicles"))))


def _problem(
    top: VroomObject, network: Network, by_costs: bool, file: str, options: ReadOptions, warn: Warn
) -> Problem:
    faults, reload = Faults(), reload_option(options, clock_times=True)
    vehicle = partial(read_vehicle, network=network, by_costs=by_costs)
    fleet = _read_all(top, {"vehicles": vehicle}, file, faults)
    base = Problem(
        clean_text(PurePath(file).stem),
        (),
        tuple(replace(one, reload=reload) for one in fleet),
        options.estimate,
        Geometry.EARTH,
        clock_times=True,
        dimensions=("", *map(str, range(2, top.reading.width + 1))),
        default_kind=Kind.DELIVERY,
        sums_priorities=top.reading.strict,
    )
    tasks = TaskReader(network, fleet_places(base)[:20])
    bad_tasks = Faults() if options.skip_bad_rows else faults
    orders = _read_all(top, {"jobs": tasks.job, "shipments": tasks.shipment}, file, bad_tasks)
    faults.refuse()
    bad_tasks.refuse_or_warn(options.skip_bad_rows, warn)
    return replace(base, orders=orders)


def _with_steps(problem: Problem, top: VroomObject, file: str) -> Problem:
    orders, trips = orders_by_task(problem.orders), {}
    with errors_at(Location(file)):
        for vehicle, fields in zip(problem.vehicles, top.parts("vehicles"), strict=True):
            trips[vehicle.id] = trip_of(fields, orders)
        return starting_from(problem, trips)


def _read_all(
    top: VroomObject, readers: dict[str, Callable[[VroomObject], Item]], file: str, faults: Faults
) -> tuple[Item, ...]:
    found: dict[str, tuple[str, Item]] = {}
    for key, read in readers.items():
        for index, record in enumerate(top.items(key)):
            with faults.at(f"{file}, {(place := f'{key}[{index}]')}"):
                item = read(VroomObject(record, top.reading))
                if (first := found.setdefault(item.id, (place, item))[0]) != place:
                    raise InputError(f"the id {quote(item.id)} is also in {first}; rename one")
    return tuple(item for _, item in found.values())


def _objects(records: Iterable[object]) -> list[Record]:
    return [record for record in records if isinstance(record, dict)]


def _lengths(records: Iterable[Record], *keys: str) -> list[int]:
    values = (record.get(key) for record in records for key in keys)
    return [len(value) if isinstance(value, list) else 0 for value in values]
