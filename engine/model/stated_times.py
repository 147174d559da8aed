"""Checks the times that a vehicle's routes state against every rule of time.

It shares no code with the schedule, so that it can catch its faults. A NaN passes every test.
"""

from collections.abc import Iterator, Mapping, Sequence

from engine.model.plan import TOLERANCE, Rest, Route, Stop
from engine.model.problem import Amounts, Break, Kind, Order, Problem, Vehicle
from engine.model.units import show_duration, show_time

TIME_SLACK = 0.011
"""Another program may have written its times with two decimals."""
BEFORE_RELEASE = "leaves the depot before the trip's goods are released"


def faults_in_times(
    problem: Problem, vehicle: Vehicle, routes: Sequence[Route], whose: str = "by the times stated"
) -> Iterator[str]:
    """Only the first fault among its stops, as later ones follow from it."""
    name = f"vehicle {vehicle.id}, {whose}"
    rests = sorted(rest for route in routes for rest in route.breaks)
    place, free, busy = vehicle.first_place, vehicle.shift_start, list[Rest]()
    for number, route in enumerate(routes, start=1):
        orders = [problem.order_at(stop, vehicle) for stop in route.stops]
        is_set_up, has_left = vehicle.is_set_up and number == 1, vehicle.underway and number == 1
        release = 0.0 if has_left else max((order.release for order in orders), default=0.0)
        for stop, order in zip(route.stops, orders, strict=True):
            driving = problem.leg(vehicle, place, order.place).duration
            driving = arrival_with_rests(stop.set_off, driving, rests) - stop.set_off
            setup = 0.0 if is_set_up and place == order.place else order.setup
            fault = fault_in_times(problem, stop, order, free, driving, setup)
            if stop.set_off < release - TIME_SLACK:
                fault = BEFORE_RELEASE
            if fault:
                yield f"{name} for order {stop.id}, {fault}"
                return
            busy.append(Rest(stop.start, stop.finish))
            place, free, is_set_up = order.place, stop.finish, True
        goal = vehicle.end if number == len(routes) else vehicle.reload_place
        free = arrival_with_rests(free, problem.leg(vehicle, place, goal).duration, rests)
        # A break may be taken after the way there, and before the reload or the end.
        free = max([free, *(rest.finish for rest in route.breaks)])
        if number < len(routes):
            busy.append(Rest(free, free := free + (vehicle.reload or 0.0)))
            place = vehicle.reload_place
    if not any(route.stops for route in routes):
        return
    if free > vehicle.shift_end + TIME_SLACK:
        yield f"{name}, ends after its shift"
    if problem.time_rate(vehicle) and routes[-1].end < free - TIME_SLACK:
        yield f"{name}, ends sooner than its last leg allows"
    has_begun = vehicle.underway or vehicle.worked is not None
    began = vehicle.shift_start if has_begun else day_begins(routes)
    if (hours := (vehicle.worked or 0.0) + free - began) > vehicle.max_duration + TIME_SLACK:
        limit, worked = (show_duration(problem, time) for time in (vehicle.max_duration, hours))
        yield f"{name}, works for {worked}, over its limit of {limit}"
    loads = _loads_at_rests(problem, vehicle, routes)
    for fault in faults_in_breaks(
        problem, vehicle, rests, busy, None if has_begun else began, free, loads
    ):
        yield f"{name}, {fault}"


def day_begins(routes: Sequence[Route]) -> float:
    """The earliest of the times stated, so that none can hide working time."""
    first = routes[0]
    times = [first.leaves, *(stop.set_off for stop in first.stops[:1])]
    times += [visit.start for visit in first.failed] + [rest.start for rest in first.breaks]
    return min(times)


def fault_in_times(
    problem: Problem, stop: Stop, order: Order, free: float, driving: float, setup: float
) -> str | None:
    gaps = zip(order.windows, order.windows[1:], strict=False)
    late = problem.policy.late * problem.minute
    shortfalls = {
        "sets off before it is free": free - stop.set_off,
        "sets off before the order is known": order.known - stop.set_off,
        "arrives sooner than the leg allows": stop.set_off + driving - stop.arrive,
        "starts before it arrives": stop.arrive - stop.start,
        "starts before the window opens": order.ready - stop.start,
        "starts after the window closes": stop.start - order.due - late,
        "starts between two windows": max(
            (min(stop.start - due, ready - stop.start) for (_, due), (ready, _) in gaps), default=0
        ),
        "finishes before the service is over": stop.start + setup + order.service - stop.finish,
    }
    return next((fault for fault, amount in shortfalls.items() if amount > TIME_SLACK), None)


def faults_in_breaks(
    problem: Problem,
    vehicle: Vehicle,
    rests: Sequence[Rest],
    busy: Sequence[Rest],
    began: float | None,
    ends: float,
    loads: Mapping[Rest, Sequence[Amounts]] | None = None,
) -> Iterator[str]:
    """`began` is None where the vehicle owes every break, since its day began before."""
    for rest in rests:
        others = (*busy, *(other for other in rests if other is not rest))
        if any(min(rest.finish, o.finish) - max(rest.start, o.start) > TIME_SLACK for o in others):
            yield f"takes its break at {show_time(problem, rest.start)} during other work"
    left = list(rests)
    for one in vehicle.breaks:
        fitting = [rest for rest in left if _fits(rest, one, (loads or {}).get(rest, [()]))]
        is_due = ends > one.due + TIME_SLACK and (began is None or began < one.due - TIME_SLACK)
        if fitting:
            left.remove(fitting[0])
        elif is_due or vehicle.takes_every_break:
            window = f"{show_time(problem, one.ready)} and {show_time(problem, one.due)}"
            length = show_duration(problem, one.duration)
            light = ", with a load that it allows" * bool(one.max_load)
            yield f"takes no break of {length} that starts between {window}{light}"


def _fits(rest: Rest, one: Break, loads: Sequence[Amounts]) -> bool:
    return (
        any(ready - TIME_SLACK <= rest.start <= due + TIME_SLACK for ready, due in one.time_windows)
        and rest.finish - rest.start >= one.duration - TIME_SLACK
        and any(
            all(held <= most + TOLERANCE for held, most in zip(load, one.max_load, strict=False))
            for load in loads
        )
    )


def _loads_at_rests(
    problem: Problem, vehicle: Vehicle, routes: Sequence[Route]
) -> dict[Rest, list[Amounts]]:
    """Empty where no break depends on the load.

    A break that takes no time may be on either side of a stop that takes none.
    """
    loads: dict[Rest, list[Amounts]] = {}
    for route in routes if any(one.max_load for one in vehicle.breaks) else ():
        calls = [(stop, problem.order_at(stop)) for stop in route.stops]
        for rest in route.breaks:
            held = [vehicle.load] * (route is routes[0])
            held += [order.demand for _, order in calls if order.is_loaded_first]
            for stop, order in calls:
                if stop.finish <= rest.start + TIME_SLACK:
                    if rest.finish <= stop.start + TIME_SLACK:
                        loads.setdefault(rest, []).append(_sum(held))
                    sign = 1 if order.kind == Kind.PICKUP else -1
                    held += [tuple(sign * amount for amount in order.demand), order.collect]
            loads.setdefault(rest, []).append(_sum(held))
    return loads


def _sum(amounts: Sequence[Amounts]) -> Amounts:
    return tuple(map(sum, zip(*filter(None, amounts), strict=True)))


def arrival_with_rests(set_off: float, driving: float, rests: Sequence[Rest]) -> float:
    """The vehicle does not move while its driver rests."""
    arrival = set_off + driving
    for start, finish in rests:
        if finish > set_off + TIME_SLACK and start < arrival - TIME_SLACK:
            arrival += finish - max(start, set_off)
    return arrival
