"""One vehicle's day under every rule: its steps, its limits and what its time costs."""

from math import inf

from engine.jit.compiler import inline, routine
from engine.routing.kernels import kinds
from engine.routing.kernels.best_times import open_window, working_time
from engine.routing.kernels.layout import NONE, SLACK, Instance, Record, Workspace
from engine.routing.kernels.timing import travel_time


@inline
def time_cost(vehicle: Record, hours: float) -> float:
    """As in `objective.Prices.route_cost`."""
    return float(hours * (vehicle.time_rate + vehicle.squared_rate * (hours + 2 * vehicle.worked)))


@inline
def service_after(instance: Instance, order: int, origin: int, is_set_up: bool) -> float:
    """With the order's setup, unless the vehicle is set up at the same site."""
    rules = instance.order_rules[order]
    is_spared = is_set_up & (instance.order_rules[origin].site == rules.site)
    return float(instance.orders[order].service + (0.0 if is_spared else rules.setup))


@routine
def list_steps(
    instance: Instance, space: Workspace, vehicle: int, order: int, after: int, way: int
) -> int:
    """Fills `space.steps` with the route as it would be after this insertion, or with the order
    NONE, as it is. Returns the position of its end."""
    visits, vehicle_data = space.visits[vehicle], instance.vehicles[vehicle]
    added = 0 if order == NONE else 1 if way == kinds.SAME_TRIP else 2
    count = space.routes[vehicle].size + 1 + added
    origin, trip_start = int(vehicle_data.start), 1
    is_set_up = has_left = vehicle_data.underway
    for position in range(1, count + 1):
        step, visit = space.steps[position], visits[position - added * (position > after)]
        place, is_order, is_end = int(visit.place), visit.kind == kinds.ORDER, position == count
        step.drive = visit.drive
        if after < position <= after + added:
            is_order = position == after + 1 + (way == kinds.RELOAD_BEFORE)
            place = order if is_order else int(vehicle_data.depot)
        if after < position <= after + added + 1:
            step.drive = travel_time(instance, vehicle_data, origin, place, False)
        step.place, step.hold = place, instance.orders[place].known
        step.due = vehicle_data.shift_end if is_end else inf
        if is_order:
            step.service = service_after(instance, place, origin, is_set_up)
            if not has_left:
                first = space.steps[trip_start]
                first.hold = max(first.hold, instance.order_rules[place].release)
        else:
            step.service = 0.0 if is_end else vehicle_data.reload
            trip_start, has_left = position + 1, False
        origin, is_set_up = place, is_order
    return int(count)


@routine
def measure_day(instance: Instance, space: Workspace, vehicle: int) -> None:
    """Sets the route's figures of time and its `fault`, and takes its prizes off its charges. Its
    visits get the earliest departures and latest arrivals that would hold with no breaks."""
    route, visits = space.routes[vehicle], space.visits[vehicle]
    vehicle_data = instance.vehicles[vehicle]
    route.stops = route.fault = 0
    route.driving = route.busy = route.resting = route.hours = 0.0
    route.time_cost, route.earliest_end = vehicle_data.idle_time_cost, -inf
    route.latest_start = vehicle_data.shift_start if vehicle_data.has_begun else inf
    if route.size == 0:
        return
    count = list_steps(instance, space, vehicle, NONE, 0, kinds.SAME_TRIP)
    time, distance = vehicle_data.shift_start, 0.0
    for position in range(1, count + 1):
        step, visit = space.steps[position], visits[position]
        time = max(time, step.hold) + step.drive
        distance += visit.leg
        route.stops += visit.kind == kinds.ORDER
        route.charges -= instance.order_rules[step.place].prize
        route.driving += step.drive
        route.busy += step.drive + step.service
        is_beyond = (time > visit.due + SLACK) | (route.stops > vehicle_data.max_stops)
        if is_beyond or is_too_far(vehicle_data, distance, route.driving):
            route.fault = position
            return
        time = max(time, open_window(instance, step.place, time).ready) + step.service
        visit.service, visit.departure = step.service, time
    route.earliest_end, time = time, vehicle_data.shift_end
    for position in range(count, 0, -1):
        visit = visits[position]
        visit.latest_arrival = _latest_start(instance, visit.place, time - visit.service)
        time = visit.latest_arrival - visit.drive
    route.latest_start = min(route.latest_start, time)
    for row in range(vehicle_data.first_break, vehicle_data.first_break + vehicle_data.breaks):
        if route.latest_start + SLACK < instance.breaks[row].due < route.earliest_end - SLACK:
            route.resting += instance.breaks[row].duration
    route.hours = max(route.busy, route.earliest_end - route.latest_start)
    is_too_long = vehicle_data.worked + route.hours > vehicle_data.max_duration + SLACK
    has_choices = vehicle_data.hours_matter and not vehicle_data.has_plain_times
    if is_too_long or has_choices or vehicle_data.breaks > 0:
        route.hours = working_time(instance, space, vehicle_data, count)
    if route.hours == inf:
        route.fault = space.state[0].reached
    else:
        route.time_cost = time_cost(vehicle_data, route.hours)


@inline
def is_too_far(vehicle: Record, distance: float, driving: float) -> bool:
    over = (distance > vehicle.max_distance + SLACK) | (driving > vehicle.max_driving + SLACK)
    return bool(over | (distance == inf))


@routine
def _latest_start(instance: Instance, place: int, time: float) -> float:
    """In one of the place's windows, and no later than `time`."""
    rules = instance.order_rules[place]
    row = rules.last_window
    while row > rules.first_window and time < instance.windows[row].ready - SLACK:
        row -= 1
    return float(min(time, instance.windows[row].due))
