"""Applies `vehicle`: adds a vehicle, changes one, or returns a repaired one to work."""

from dataclasses import replace
from math import inf

from engine.dispatch.requests.lookup import match_vehicle, reported_time
from engine.dispatch.requests.types import Applied, Request
from engine.dispatch.state.day import Day, flatten, shift_span
from engine.dispatch.state.estimate import add_report
from engine.dispatch.state.labels import short_list, vehicle_label
from engine.dispatch.state.progress import Report, ReportKind
from engine.formats.columns.amounts import dimensions_of
from engine.formats.columns.vocabulary import amount_column
from engine.formats.orders.fleet import parse_vehicle
from engine.formats.orders.orders import parse_place
from engine.model.errors import InputError
from engine.model.problem import MAX_VEHICLES, Order, Vehicle
from engine.model.text import clean_text
from engine.model.travel import Place
from engine.model.units import show_time

_RATES = ("cost_per_km", "cost_per_hour", "fixed_cost")


def set_vehicle(day: Day, request: Request) -> Applied:
    vehicle, earlier = requested_vehicle(day, request)
    name = vehicle_label(vehicle.id)
    if earlier is None:
        if len(day.fleet) >= MAX_VEHICLES:
            raise InputError(f"a day holds at most {MAX_VEHICLES:,} vehicles")
        day.set_vehicle(vehicle.id, vehicle)
        shift = (vehicle.shift_start, vehicle.shift_end)
        start, end = (show_time(day.base_problem, time) for time in shift)
        notes = [f"its shift is from {start} to {end}"]
        differing = (rate for rate in _RATES if len({getattr(v, rate) for v in day.fleet}) > 1)
        if guessed := [rate for rate in differing if rate not in request.cells]:
            notes.append(f"it has the fleet's highest {' and '.join(guessed)}")
        return Applied(f"added {name}", notes, vehicle.id)
    progress = day.progress[vehicle.id]
    if vehicle == earlier and not progress.broken:
        return Applied(f"{name} is already as asked")
    if progress.has_left and vehicle.start != earlier.start:
        raise InputError(
            f"{name} has left, so its start cannot change; tell where it is with position"
        )
    day.set_vehicle(vehicle.id, vehicle)
    orders = (day.orders[order_id].as_loaded for order_id in flatten(progress.ahead))
    day.withdraw(order.id for order in orders if not vehicle.may_serve(order))
    if not progress.broken:
        return Applied(f"changed {name}", vehicle=vehicle.id)
    stated, stood = reported_time(day, request), day.place(vehicle.id)
    time = max(day.now if stated is None else stated, progress.reports[-1].time)
    stranded = [
        order_id
        for order_id, record in day.orders.items()
        if record.carrier == vehicle.id and day.is_stranded(record)
    ]
    # It has had no route since it broke down, so it cannot have gone on before now.
    given = {day.orders[order_id].given_as: day.now for order_id in stranded}
    day.progress[vehicle.id] = replace(progress, given={**progress.given, **given})
    add_report(day, vehicle.id, Report(ReportKind.REPAIR, time, day.now))
    notes = [f"it goes on with its goods: {short_list(stranded)}"] * bool(stranded)
    if left := [order.id for order in day.open_orders() if _waits_at(order, stood)]:
        notes.append(f"these are to be collected where it stood: {short_list(left)}")
    return Applied(f"{name} is back at work", notes, vehicle.id)


def _waits_at(order: Order, place: Place) -> bool:
    return order.has_two_stops and order.stops[0].place == place


def requested_vehicle(day: Day, request: Request) -> tuple[Vehicle, Vehicle | None]:
    """The vehicle as asked for, and as it is now if the fleet has it."""
    cells, problem = request.cells, day.base_problem
    if not (name := clean_text(cells.get("vehicle") or cells.get("id", ""))):
        raise InputError("is empty; name the vehicle", column="id")
    if cells.get("count", "1") != "1":
        raise InputError("a request sets one vehicle; give each a row", column="count")
    vehicle_id = match_vehicle(day, name)
    earlier = next((vehicle for vehicle in day.fleet if vehicle.id == vehicle_id), None)
    base = earlier or _like_the_fleet(day, name, request)
    vehicle = parse_vehicle(cells, problem.geometry, dimensions_of(problem), base)
    start, end = parse_place(cells, problem, vehicle.start), vehicle.end
    if vehicle.starts_anywhere and not cells.keys().isdisjoint(("x", "lat", "location_index")):
        vehicle = replace(vehicle, starts_anywhere=False)
    if base.starts_anywhere and not any(name.startswith(("end_", "returns")) for name in cells):
        end = base.end  # It was no round trip, so its end does not follow its start.
    elif end == vehicle.start:
        end = start
    elif end not in (None, base.end):
        end = parse_place({}, problem, end)
    return replace(vehicle, start=start, end=end), earlier


def _like_the_fleet(day: Day, name: str, request: Request) -> Vehicle:
    """A new vehicle takes from the others what they all agree on, and the span of their shifts.

    Where their rates differ it takes the highest, so that it is never the cheapest by accident.
    """
    problem, fleet, cells = day.base_problem, day.fleet, request.cells
    has_place = not cells.keys().isdisjoint(("x", "lat", "location_index"))
    starts = {vehicle.start for vehicle in fleet}
    if len(starts) != 1 and not has_place:
        column = "lat" if problem.clock_times else "x"
        raise InputError(f"is empty; {name} is a new vehicle, so give its start", column=column)
    capacity = []
    for index, dimension in enumerate(problem.dimensions):
        column = amount_column("capacity", dimension)
        if column not in cells and any(vehicle.capacity[index] < inf for vehicle in fleet):
            known = short_list(list(day.progress), 8)
            cause = f"is empty; {name} is a new vehicle, and needs one. The fleet has {known}"
            raise InputError(cause, column=column)
        capacity.append(inf)
    for field in ("profile", "type"):
        if len({getattr(vehicle, field) for vehicle in fleet}) > 1:
            raise InputError(
                f"{name} is a new vehicle, and a request cannot give it one of the fleet's "
                f"{field}s; put it in the day's file"
            )
    model = fleet[0] if fleet else Vehicle(name, parse_place(cells, problem))
    end = model.start if not fleet or any(vehicle.end for vehicle in fleet) else None
    shift = shift_span(problem)
    return Vehicle(
        name,
        model.start,
        end,
        tuple(capacity),
        *shift,
        fixed_cost=max((one.fixed_cost for one in fleet), default=0.0),
        reload=model.reload,
        cost_per_km=max((one.cost_per_km for one in fleet), default=1.0),
        cost_per_hour=max(fleet, key=problem.time_rate, default=model).cost_per_hour,
        profile=model.profile,
        type=model.type,
        set_up_at_start=model.set_up_at_start,
        cost_per_driving_hour=max((one.cost_per_driving_hour for one in fleet), default=0.0),
        cost_per_service_hour=max((one.cost_per_service_hour for one in fleet), default=0.0),
    )
