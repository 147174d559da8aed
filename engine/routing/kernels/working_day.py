"""One vehicle's day under every rule: its steps, its limits and what its time costs."""

from math import inf

from engine.jit.compiler import inline, routine
from engine.routing.kernels import kinds
from engine.routing.kernels.best_times import open_window, working_time
from engine.routing.kernels.layout import NONE, SLACK, Instance, Record, Workspace
from engine.routing.kernels.loads import weigh_steps
from engine.routing.kernels.timing import new_positions, toll, travel_distance, travel_time


@inline
def time_cost(vehicle: Record, hours: float) -> float:
    """As in `objective.Prices.route_cost`."""
    return float(hours * (vehicle.time_rate + vehicle.squared_rate * (hours + 2 * vehicle.worked)))


@inline
def service_after(
    instance: Instance, vehicle: Record, order: int, origin: int, is_set_up: bool
) -> float:
    """With the order's setup, unless the vehicle is set up at the same site."""
    task = instance.tasks[vehicle.type, order]
    if task.setup == 0:
        return float(task.service)
    is_spared = is_set_up & (instance.order_rules[origin].site == instance.order_rules[order].site)
    return float(task.service + (0.0 if is_spared else task.setup))


@inline
def least_hours(route: Record, end: float, start: float, added: float) -> float:
    """A lower bound on the working time after an insertion that adds so much driving and service,
    lets the day end no sooner than `end`, and lets it begin no later than `start`."""
    span = max(route.earliest_end, end) - min(start, route.latest_start)
    hours = max(route.hours, span) + min(0.0, added)
    return float(max(hours, route.busy + route.resting + added))


@routine
def list_steps(
    instance: Instance, space: Workspace, vehicle: int, order: int, after: int, way: int
) -> int:
    """Fills `space.steps` with the route as it would be after this insertion, or with the order
    NONE, as it is. Returns the position of its end."""
    visits, vehicle_data = space.visits[vehicle], instance.vehicles[vehicle]
    first = second = last = 0
    count = space.routes[vehicle].size + 1
    if order != NONE:
        first, second, last = new_positions(instance, order, after, way)
        count += last - after - max(way, 0)
    origin, trip_start, source = int(vehicle_data.start), 1, 0
    is_set_up, has_left = vehicle_data.is_set_up, vehicle_data.underway
    for position in range(1, count + 1):
        step, is_end = space.steps[position], position == count
        if position == first:
            place = order
        elif position == second:
            place = int(instance.orders[order].partner)
        elif way < kinds.SAME_TRIP and after < position <= last:
            place = int(vehicle_data.depot)
        else:
            source += 1
            place, step.drive = int(visits[source].place), visits[source].drive
        if last > 0 and after < position <= last + 1:
            step.drive = travel_time(instance, vehicle_data, origin, place, False)
        step.place, step.hold = place, instance.orders[place].known
        step.due = vehicle_data.shift_end if is_end else inf
        is_order = place < instance.order_count
        if is_order:
            step.service = service_after(instance, vehicle_data, place, origin, is_set_up)
            if not has_left:
                setting_off = space.steps[trip_start]
                setting_off.hold = max(setting_off.hold, instance.order_rules[place].release)
        else:
            step.service = 0.0 if is_end else vehicle_data.reload
            trip_start, has_left = position + 1, False
        origin, is_set_up = place, is_order
    if vehicle_data.weighs_breaks:
        weigh_steps(instance, space, vehicle, count)
    return int(count)


@routine
def insertion_cost(
    instance: Instance, space: Workspace, vehicle: int, order: int, after: int, way: int
) -> float:
    """What the insertion adds to the route's cost, charges and fixed cost aside. It is inf if that
    breaks a rule of time or of length."""
    route, vehicle_data = space.routes[vehicle], instance.vehicles[vehicle]
    count = list_steps(instance, space, vehicle, order, after, way)
    origin, distance, driving = int(vehicle_data.start), 0.0, 0.0
    for step in space.steps[1 : count + 1]:
        distance += travel_distance(instance, vehicle_data, origin, step.place, False)
        driving += step.drive
        origin = step.place
    if is_too_far(vehicle_data, distance, driving):
        return inf
    hours = working_time(instance, space, vehicle_data, count)
    if hours == inf:
        return inf
    cost = vehicle_data.distance_rate * (distance - route.distance)
    cost += _work_cost(instance, space, vehicle_data, count) - route.work_cost
    return float(cost + time_cost(vehicle_data, hours) - route.time_cost)


@routine
def _work_cost(instance: Instance, space: Workspace, vehicle: Record, count: int) -> float:
    """Of `space.steps`, as in `costs.work_cost`."""
    origin, cost = int(vehicle.start), 0.0
    for step in space.steps[1 : count + 1]:
        cost += vehicle.driving_rate * step.drive + toll(instance, vehicle, origin, step.place)
        cost += vehicle.service_rate * step.service * (step.place < instance.order_count)
        origin = step.place
    return cost


@routine
def measure_day(instance: Instance, space: Workspace, vehicle: int) -> None:
    """Sets the route's figures of time and its `fault`. Its visits get the earliest departures
    and latest arrivals that would hold with no breaks."""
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
        route.driving += step.drive
        route.busy += step.drive + step.service
        is_beyond = (time > visit.due + SLACK) | (route.stops > vehicle_data.max_stops)
        if is_beyond or is_too_far(vehicle_data, distance, route.driving):
            route.fault = position
            return
        time = max(time, open_window(instance, step.place, time).ready) + step.service
        visit.service, visit.departure = step.service, time
    if vehicle_data.driving_rate > 0 or vehicle_data.service_rate > 0 or len(instance.tolls):
        route.work_cost = _work_cost(instance, space, vehicle_data, count)
    route.earliest_end, time = time, vehicle_data.shift_end
    for position in range(count, 0, -1):
        visit = visits[position]
        visit.latest_arrival = _latest_start(instance, visit.place, time - visit.service)
        time = visit.latest_arrival - visit.drive
    route.latest_start = min(route.latest_start, time)
    for row in range(vehicle_data.first_break, vehicle_data.first_break + vehicle_data.breaks):
        is_due = route.latest_start + SLACK < instance.breaks[row].due < route.earliest_end - SLACK
        if is_due or vehicle_data.takes_every_break:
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
