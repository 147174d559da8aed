"""The times and loads of one vehicle's trips."""

from collections.abc import Iterator, Sequence
from math import inf

from engine.model.plan import TOLERANCE, Route, Stop, Trip
from engine.model.problem import Amounts, Kind, Order, Problem, Vehicle, Window
from engine.model.timing import Step, Times, best_times, earliest_times, late_times

_ANY_TIME = ((-inf, inf),)


def schedule_vehicle(problem: Problem, vehicle: Vehicle, trips: Sequence[Trip]) -> list[Route]:
    """One route a trip. The vehicle sets off for each stop just in time for its window."""
    if vehicle.underway and not trips:
        trips = [()]
    if not trips:
        return []
    orders = [problem.stops_of(trip, vehicle) for trip in trips]
    steps, distances = _steps(problem, vehicle, orders)
    times, routes, first = _time_steps(problem, vehicle, steps), [], 0
    for number, trip in enumerate(orders, start=1):
        load, stops = load_at_start(vehicle, trip, first_trip=number == 1), []
        for order, step in zip(trip, times[first:], strict=False):
            load, late = load_after(load, order), lateness(order, step.start)
            stops.append(
                Stop(order.id, order.known, *step[:4], late=late, load=load, part=order.part)
            )
        part = slice(first, first := first + len(trip) + 1)
        routes.append(
            Route(
                vehicle.id,
                number,
                sum(distances[part]),
                times[first - 1].start,
                tuple(stops),
                breaks=tuple(rest for step in times[part] for rest in step.rests),
                set_off=times[part.start].begins,
                driving=sum(step.drive for step in steps[part]),
            )
        )
    return routes


def working_time(vehicle: Vehicle, routes: Sequence[Route]) -> float:
    """From its first set-off to the end of its last trip."""
    if not routes:
        return vehicle.worked or 0.0
    if vehicle.worked is None and not vehicle.underway:
        return routes[-1].end - routes[0].leaves
    return (vehicle.worked or 0.0) + routes[-1].end - vehicle.shift_start


def lateness(order: Order, start: float) -> float:
    return start - order.due if start > order.due + TOLERANCE else 0.0


def load_at_start(vehicle: Vehicle, orders: Sequence[Order], *, first_trip: bool) -> Amounts:
    """What is on board as a trip with these orders leaves."""
    carried = vehicle.load if first_trip and vehicle.load else (0.0,) * len(vehicle.capacity)
    deliveries = [order.demand for order in orders if order.is_loaded_first]
    return tuple(sum(amounts) for amounts in zip(carried, *deliveries, strict=True))


def load_before(load: Amounts, order: Order) -> Amounts:
    return _changed_by(load, order, -1)


def load_after(load: Amounts, order: Order) -> Amounts:
    return _changed_by(load, order, 1)


def _changed_by(load: Amounts, order: Order, sign: int) -> Amounts:
    if order.collect:
        load = tuple(held + sign * back for held, back in zip(load, order.collect, strict=True))
    sign *= 1 if order.kind == Kind.PICKUP else -1
    return tuple(
        max(0.0, held + sign * amount) for held, amount in zip(load, order.demand, strict=True)
    )


def _steps(
    problem: Problem, vehicle: Vehicle, trips: Sequence[Sequence[Order]]
) -> tuple[list[Step], list[float]]:
    """A step for each order and for the end of each trip, and the distance of each."""
    steps, distances, place = [], [], vehicle.first_place
    is_weighed = any(one.max_load for one in vehicle.breaks)
    for number, trip in enumerate(trips, start=1):
        is_set_up, has_left = vehicle.is_set_up and number == 1, vehicle.underway and number == 1
        hold = 0.0 if has_left else max((order.release for order in trip), default=0.0)
        load = load_at_start(vehicle, trip, first_trip=number == 1) if is_weighed else ()
        for order in trip:
            distance, drive = problem.leg(vehicle, place, order.place)
            service = order.service + (0.0 if is_set_up and place == order.place else order.setup)
            steps.append(Step(drive, order.time_windows, service, max(hold, order.known), load))
            distances.append(distance)
            place, is_set_up, hold, load = order.place, True, 0.0, load and load_after(load, order)
        is_last = number == len(trips)
        goal = vehicle.end if is_last else vehicle.reload_place
        distance, drive = problem.leg(vehicle, place, goal)
        if distance == inf and not trip:  # Cut off, and with nothing to do, it stays where it is.
            goal, distance, drive = None, 0.0, 0.0
        place = goal or place
        if is_last:
            steps.append(Step(drive, ((-inf, vehicle.shift_end),), load=load))
        else:
            steps.append(Step(drive, _ANY_TIME, vehicle.reload or 0.0, load=load))
        distances.append(distance)
    return steps, distances


def _time_steps(problem: Problem, vehicle: Vehicle, steps: list[Step]) -> list[Times]:
    free, has_begun = vehicle.shift_start, vehicle.underway or vehicle.worked is not None
    shortest = not has_begun and problem.hours_matter(vehicle)
    if not (shortest or vehicle.breaks) or any(step.drive == inf for step in steps):
        return earliest_times(steps, free)
    found, every = None, vehicle.takes_every_break and (has_begun or len(steps) > 1)
    for choice in _from_strict_to_lenient(problem, vehicle, steps, has_begun):
        times = best_times(
            choice, free, vehicle.breaks, has_begun=has_begun, shortest=shortest, every=every
        )
        if found := times or found:
            began = free - (vehicle.worked or 0.0) if has_begun else found[0].begins
            if found[-1].start - began <= vehicle.max_duration + TOLERANCE:
                break
    owed = [one for one in vehicle.breaks if has_begun or every or one.due > free]
    return found or late_times(steps, free, owed)


def _from_strict_to_lenient(
    problem: Problem, vehicle: Vehicle, steps: list[Step], has_begun: bool
) -> Iterator[list[Step]]:
    """The windows to try. Neither a late departure nor a break uses up a margin needlessly."""
    margin, late = problem.policy.margin * problem.minute, problem.policy.late * problem.minute
    *visits, end = steps
    strict = [step._replace(windows=narrowed(step.windows, margin)) for step in visits]
    yield [*strict, end]
    lenient = [steps] * (margin > 0)
    lenient += [[*(_extended(step, late) for step in visits), end]] * (late > 0)
    for choice in lenient:
        free, breaks, every = vehicle.shift_start, vehicle.breaks, vehicle.takes_every_break
        if times := best_times(
            choice, free, breaks, has_begun=has_begun, shortest=False, every=every
        ):
            pairs = zip(strict, times, strict=False)
            yield [
                *(step._replace(windows=allowing(step.windows, t.start)) for step, t in pairs),
                end,
            ]
            yield choice


def narrowed(windows: Sequence[Window], margin: float) -> tuple[Window, ...]:
    return tuple((ready, max(ready, due - margin)) for ready, due in windows)


def allowing(windows: Sequence[Window], start: float) -> tuple[Window, ...]:
    """With the window in or after which this start lies stretched up to it."""
    last = max((ready for ready, _ in windows if ready <= start), default=None)
    return tuple((ready, max(due, start) if ready == last else due) for ready, due in windows)


def _extended(step: Step, late: float) -> Step:
    return step._replace(windows=allowing(step.windows, step.windows[-1][1] + late))
