"""VROOM's JSON input, for the fields that our model has. Any other is refused by name."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date, timedelta
from math import inf
from pathlib import PurePath
from typing import Any, TypeVar

from engine.formats.files.location import Location, errors_at
from engine.formats.files.row_errors import Faults
from engine.formats.matrices.entries import square_matrix
from engine.formats.orders.fleet import MAX_DIMENSIONS, reload_option
from engine.formats.orders.orders import refuse_misplaced
from engine.formats.read_options import YEARS, ReadOptions
from engine.formats.values.times import DAY, EPOCH_FROM, refuse_mixed_clocks
from engine.formats.vroom.fields import VroomObject
from engine.model.errors import InputError
from engine.model.leg_matrices import Matrix
from engine.model.problem import Geometry, Kind, Order, Problem, Vehicle, refuse_oversize
from engine.model.text import Warn, clean_text, quote
from engine.model.travel import MatrixTravel, Place, Travel
from engine.travel.roads import fleet_places

Item = TypeVar("Item", Order, Vehicle)

_TOP = ("jobs", "vehicles", "matrices", "matrix", "options")
_JOB = (
    *("id", "description", "location", "location_index", "service", "delivery", "pickup"),
    *("amount", "skills", "priority", "time_windows"),
)
_VEHICLE = (
    *("id", "description", "profile", "start", "start_index", "end", "end_index", "capacity"),
    *("skills", "time_window", "costs", "type"),
)


def is_vroom(content: object) -> bool:
    """Tables may be called jobs and vehicles too, but give their places in columns."""
    if not isinstance(content, dict) or not content.keys() & {"jobs", "shipments"}:
        return False
    lists = (content.get(key) for key in ("jobs", "vehicles"))
    records = (record for rows in lists if isinstance(rows, list) for record in rows[:20])
    keys = {key.lower() for record in records if isinstance(record, dict) for key in record}
    return not keys & {"lat", "latitude", "x"}


def read_vroom(content: dict[str, Any], file: str, options: ReadOptions, warn: Warn) -> Problem:
    reason = "a VROOM file has its own vehicles and matrices"
    options.refuse(
        Location(file), reason, "fleet", "depot", "vehicles", "capacity", "shift", "matrix"
    )
    faults, top = Faults(), VroomObject(content)
    with faults.at(file):
        top.allow(_TOP)
    with errors_at(Location(file)):
        jobs, vehicles = top.items("jobs"), top.items("vehicles")
        if "vehicles" not in content:
            raise InputError("vehicles is missing")
        refuse_oversize("the file", len(jobs), len(vehicles))
        reader = _Reader(jobs, vehicles, *_matrices(top, vehicles))
    reload = reload_option(options, clock_times=True)
    fleet = _read_all(vehicles, "vehicles", reader.vehicle, file, faults)
    base = reader.base_problem(clean_text(PurePath(file).stem), fleet, options)
    reader.depots = fleet_places(base)[:20] if base.geometry == Geometry.EARTH else []
    bad_jobs = Faults() if options.skip_bad_rows else faults
    orders = _read_all(jobs, "jobs", reader.job, file, bad_jobs)
    faults.refuse()
    bad_jobs.refuse_or_warn(options.skip_bad_rows, warn)
    fleet = tuple(replace(vehicle, reload=reload) for vehicle in fleet)
    problem = replace(base, orders=orders, vehicles=fleet)
    refuse_mixed_clocks(problem, file)
    return _from_midnight(problem, file, warn)


class _Reader:
    def __init__(
        self, jobs: list[Any], vehicles: list[Any], cost: Matrix | None, time: Matrix | None
    ) -> None:
        self._cost, self._time = cost, time
        self._size = None if time is None else len(time)
        self.depots: list[Place] = []
        jobs = [job for job in jobs if isinstance(job, dict)]
        vehicles = [vehicle for vehicle in vehicles if isinstance(vehicle, dict)]
        lists = [vehicle.get("capacity") for vehicle in vehicles]
        lists += [job.get(key) for job in jobs for key in ("delivery", "pickup", "amount")]
        self._width = next((len(part) for part in lists if isinstance(part, list) and part), 1)
        if self._width > MAX_DIMENSIONS:
            raise InputError(f"capacity has more than the limit of {MAX_DIMENSIONS} numbers")
        self._located = all("location" in j for j in jobs) and all("start" in v for v in vehicles)

    def base_problem(self, name: str, fleet: tuple[Vehicle, ...], options: ReadOptions) -> Problem:
        travel: Travel = options.estimate
        geometry = Geometry.EARTH
        if self._time is not None:
            geometry = Geometry.PLANE if self._located else Geometry.NONE
            travel = MatrixTravel(self._time, self._time, "the given durations, also as distance")
            if self._cost is not None and self._located:
                geometry, travel = Geometry.EARTH, MatrixTravel(self._cost / 1000, self._time)
            elif self._cost is not None:
                travel = MatrixTravel(self._cost, self._time)
        dimensions = ("", *map(str, range(2, self._width + 1)))
        return Problem(name, (), fleet, travel, geometry, True, dimensions, Kind.DELIVERY)

    def vehicle(self, fields: VroomObject) -> Vehicle:
        fields.allow(_VEHICLE)
        costs = fields.part("costs")
        costs.allow(("fixed",))
        if (start := fields.place("start", self._size)) is None:
            raise InputError("start is missing; a vehicle without a start is not supported")
        shift_start, shift_end = fields.window(fields.get("time_window"), "time_window")
        return Vehicle(
            fields.id(),
            start,
            fields.place("end", self._size),
            fields.amounts("capacity", self._width) or (inf,) * self._width,
            shift_start,
            shift_end,
            costs.number("fixed"),
            fields.skills(),
        )

    def job(self, fields: VroomObject) -> Order:
        fields.allow(_JOB)
        if (place := fields.place("location", self._size)) is None:
            raise InputError("location is missing")
        if self._size is None:
            refuse_misplaced(place, self.depots)
        delivery = fields.amounts("delivery", self._width) or fields.amounts("amount", self._width)
        pickup = fields.amounts("pickup", self._width)
        if any(delivery) and any(pickup):
            raise InputError("delivery and pickup in one job are not supported; make two jobs")
        if len(windows := fields.items("time_windows")) > 1:
            raise InputError(f"time_windows has {len(windows)} windows, and only one is supported")
        ready, due = fields.window(windows[0] if windows else None, "time_windows")
        return Order(
            fields.id(),
            place,
            (delivery if any(delivery) else pickup) or (0.0,) * self._width,
            Kind.DELIVERY if any(delivery) else Kind.PICKUP,
            ready,
            due,
            fields.number("service"),
            fields.whole("priority", 100) or 0,
            fields.skills(),
            name=fields.text("description"),
        )


def _read_all(
    records: list[Any], key: str, read: Callable[[VroomObject], Item], file: str, faults: Faults
) -> tuple[Item, ...]:
    found: dict[str, tuple[int, Item]] = {}
    for index, record in enumerate(records):
        with faults.at(f"{file}, {key}[{index}]"):
            item = read(VroomObject(record))
            if (first := found.setdefault(item.id, (index, item))[0]) != index:
                raise InputError(f"the id {quote(item.id)} is also in {key}[{first}]; rename one")
    return tuple(item for _, item in found.values())


def _matrices(top: VroomObject, vehicles: list[Any]) -> tuple[Matrix | None, Matrix | None]:
    """Distances and durations of the one profile that the vehicles have."""
    profiles = {str(v.get("profile", "car")) for v in vehicles if isinstance(v, dict)} or {"car"}
    if len(profiles) > 1:
        raise InputError("profile differs among the vehicles, and only one is supported")
    if top.get("matrix") is not None:
        return None, square_matrix(top.get("matrix"), "matrix")
    if not top.get("matrices"):
        return None, None
    profile = profiles.pop()
    given, field = top.part("matrices").part(profile), f"matrices.{clean_text(profile[:40])}"
    given.allow(("durations", "distances"))
    durations = square_matrix(given.get("durations"), f"{field}.durations")
    if given.get("distances") is None:
        return None, durations
    return square_matrix(given.get("distances"), f"{field}.distances", len(durations)), durations


def _from_midnight(problem: Problem, file: str, warn: Warn) -> Problem:
    starts = [order.ready for order in problem.orders]
    starts += [vehicle.shift_start for vehicle in problem.vehicles]
    if not (epochs := [start for start in starts if start >= EPOCH_FROM]):
        return problem
    midnight = min(epochs) // DAY * DAY
    warn(f"{file}: times are epoch seconds; the plan's are in UTC, counted from {midnight:.0f}")

    def since(time: float) -> float:
        return max(0.0, time - midnight)

    orders = (replace(o, ready=since(o.ready), due=since(o.due)) for o in problem.orders)
    vehicles = (
        replace(v, shift_start=since(v.shift_start), shift_end=since(v.shift_end))
        for v in problem.vehicles
    )
    problem = replace(problem, orders=tuple(orders), vehicles=tuple(vehicles))
    if midnight >= 365 * DAY * len(YEARS):  # Not seconds, so no date can be told from them.
        return problem
    return replace(problem, date=str(date(1970, 1, 1) + timedelta(0, midnight)), epoch=midnight)
