"""Vehicles, with their breaks, limits and costs."""

from dataclasses import replace
from math import floor, inf

from engine.formats.vroom.fields import VroomObject
from engine.formats.vroom.travel import Network, profile_of
from engine.model.errors import InputError
from engine.model.vehicle import Break, Vehicle

_VEHICLE = (
    *("id", "description", "profile", "start", "start_index", "end", "end_index", "capacity"),
    *("skills", "time_window", "costs", "type", "breaks", "speed_factor", "steps"),
    *("max_tasks", "max_travel_time", "max_distance"),
)
_BREAK = ("id", "description", "time_windows", "service", "max_load")
_RATES = {"per_hour": 3600.0, "per_km": 0.0, "per_task_hour": 0.0}
"""With their defaults."""


def states_rates(vehicle: dict[str, object]) -> bool:
    costs = vehicle.get("costs")
    return isinstance(costs, dict) and any(
        costs.get(key) not in (None, usual) for key, usual in _RATES.items()
    )


def read_vehicle(fields: VroomObject, network: Network, by_costs: bool) -> Vehicle:
    """Unless it is planned `by_costs`, its cost is its distance."""
    fields.beside(_VEHICLE)
    fields.part("costs").beside(("fixed", *_RATES))
    start, end = network.place(fields, "start"), network.place(fields, "end")
    if (shown_at := start or end) is None:
        raise InputError("start and end are both missing; a vehicle needs one of them")
    given = network.matrices.get(profile := profile_of(fields))
    has_own_costs = given is not None and given.costs is not None
    breaks = tuple(one for one, _ in breaks_of(fields))
    vehicle = Vehicle(
        fields.id(),
        shown_at,
        end,
        fields.amounts("capacity") or (inf,) * fields.reading.width,
        *fields.window("time_window"),
        fixed_cost=fields.part("costs").number("fixed"),
        skills=fields.skills(),
        max_driving=fields.number("max_travel_time", inf),
        max_distance=_max_distance(fields, network),
        max_stops=fields.number("max_tasks", inf),
        breaks=breaks,
        # VROOM keeps two decimals of the factor by which it multiplies the durations.
        speed_factor=100 / floor(1 / fields.factor("speed_factor", 5) * 100 + 0.5),
        profile=profile if has_own_costs or len(network.matrices) > 1 else "",
        type=str(fields.get("type") or ""),
        starts_anywhere=start is None,
        set_up_at_start=network.has_setup and start is not None,
        takes_every_break=bool(breaks),
    )
    _refuse_impossible_breaks(vehicle)
    return _priced(vehicle, fields, network, has_own_costs) if by_costs else vehicle


def breaks_of(vehicle: VroomObject) -> list[tuple[Break, VroomObject]]:
    """In the order in which they are taken, each with what the request says of it."""
    found: dict[str, tuple[Break, VroomObject]] = {}
    for fields in vehicle.parts("breaks"):
        fields.beside(_BREAK)
        if fields.id() in found:
            raise InputError(f"{fields.name('id')} {fields.id()} is also in an earlier break")
        windows = fields.windows()
        several = windows if len(windows) > 1 else ()
        span = windows[0][0], windows[-1][1]
        one = Break(fields.number("service"), *span, several, fields.amounts("max_load"))
        found[fields.id()] = one, fields
    return sorted(found.values(), key=lambda pair: pair[0].time_windows[0])


def _refuse_impossible_breaks(vehicle: Vehicle) -> None:
    free = vehicle.shift_start
    for one in vehicle.breaks:
        starts = (max(free, ready) for ready, due in one.time_windows if free <= due)
        free = next(starts, inf) + one.duration
    if vehicle.breaks and (free == inf or free > vehicle.shift_end):
        raise InputError("its breaks cannot all be taken, one after another, in its time_window")


def _max_distance(fields: VroomObject, network: Network) -> float:
    metres = fields.number("max_distance", inf)
    if metres == inf or network.has_distances:
        return metres / network.metres
    if not fields.reading.strict:
        raise InputError("max_distance needs distances among the matrices")
    fields.remark("max_distance has no effect, as in VROOM, because the matrices lack distances")
    return inf


def _priced(
    vehicle: Vehicle, fields: VroomObject, network: Network, has_own_costs: bool
) -> Vehicle:
    per_hour, per_km, per_task_hour = (fields.part("costs").number(*r) for r in _RATES.items())
    if has_own_costs and per_hour != _RATES["per_hour"]:
        raise InputError("costs.per_hour cannot be used with a matrix of costs; remove one of them")
    if has_own_costs and per_km:
        per_km = 0.0
        fields.remark("costs.per_km has no effect beside a matrix of costs, as in VROOM")
    if per_km and not network.has_distances:
        raise InputError("costs.per_km needs distances among the matrices")
    # VROOM charges breaks as task time, and a vehicle that is used takes them all.
    resting = sum(one.duration for one in vehicle.breaks)
    return replace(
        vehicle,
        fixed_cost=vehicle.fixed_cost + per_task_hour * resting / 3600,
        cost_per_km=per_km * network.metres / 1000,
        cost_per_driving_hour=0.0 if has_own_costs else per_hour,
        cost_per_service_hour=per_task_hour,
    )
