"""Plans to genes and back. A plan's genes are one record an order: its vehicle and position.

A position that no order takes is a reload. Because a route's cost is kept in its own genes,
plans are spliced by copying genes, with nothing to recompute.
"""

from math import inf

from engine.jit.compiler import kernel, routine
from engine.jit.reference import by_reference
from engine.routing.kernels import kinds
from engine.routing.kernels.layout import ABSENT, NONE, OUTSIDE, STALE, Instance, Records, Workspace
from engine.routing.kernels.routes import finish_change, idle_distance, route_cost
from engine.routing.kernels.timing import link, set_end, set_order, set_reload


@routine
def decode(instance: Instance, space: Workspace, genes: Records) -> None:
    """Loads the routes that are `owned`, and the orders that are ABSENT in the genes."""
    totals, state = space.totals[0], space.state[0]
    totals.cost, totals.lateness, totals.overload = instance.prizes, 0.0, 0.0
    totals.used = totals.late = totals.overloaded = 0
    state.pooled = state.touched = state.saved = 0
    state.spares = STALE
    for route in space.routes:
        route.size, route.touched, route.changed = 0, False, route.owned
    for order in range(instance.order_count):
        vehicle = genes[order].vehicle
        if vehicle >= 0 and not space.routes[vehicle].owned:
            vehicle = OUTSIDE
        space.route_of[order] = vehicle
        if vehicle >= 0:
            put_stop(instance, space, vehicle, order, genes[order].position)
    for vehicle in range(len(space.routes)):
        if space.routes[vehicle].owned:
            finish_decoding(instance, space, vehicle)


@routine
def put_stop(instance: Instance, space: Workspace, vehicle: int, order: int, position: int) -> None:
    """Stops may come in any sequence; positions passed over are reloads until taken."""
    route = space.routes[vehicle]
    while route.size < position:
        route.size += 1
        set_reload(instance.vehicles[vehicle], space.visits[vehicle, route.size])
    set_order(instance, space.visits[vehicle, position], order)
    space.route_of[order] = vehicle


@routine
def finish_decoding(instance: Instance, space: Workspace, vehicle: int) -> None:
    route, visits = space.routes[vehicle], space.visits[vehicle]
    vehicle_data = instance.vehicles[vehicle]
    visits[0].kind, visits[0].place = kinds.START, vehicle_data.start
    visits[0].departure = vehicle_data.shift_start
    set_end(vehicle_data, visits[route.size + 1])
    for position in range(1, route.size + 2):
        link(instance, vehicle_data, visits, position)
    finish_change(instance, space, vehicle)


@routine
def encode(instance: Instance, space: Workspace, genes: Records, changed_only: bool) -> None:
    """Writes this worker's routes and absent orders. The list of the absent must be current."""
    for vehicle in range(len(space.routes)):
        route, visits = space.routes[vehicle], space.visits[vehicle]
        if route.size == 0 or (changed_only and not route.changed):
            continue
        vehicle_data, is_first = instance.vehicles[vehicle], True
        for position in range(1, route.size + 1):
            if visits[position].kind != kinds.ORDER:
                continue
            order, following = visits[position].place, visits[position + 1]
            successor = following.place if following.kind == kinds.ORDER else NONE
            _write(genes, order, vehicle, position, successor)
            if is_first:
                is_first, gene, idle = False, genes[order], idle_distance(instance, vehicle_data)
                gene.opens = not vehicle_data.underway
                gene.infeasible = route.lateness > 0 or route.overload > 0
                idle_cost = vehicle_data.distance_rate * idle + vehicle_data.idle_time_cost
                gene.cost = route_cost(vehicle_data, route) - idle_cost
                gene.distance = route.distance - idle
    for index in range(space.state[0].absent):
        _write(genes, space.absent[index], ABSENT, 0, NONE)
        _write(genes, instance.orders[space.absent[index]].partner, ABSENT, 0, NONE)
    if instance.has_optional:
        for order in range(instance.order_count):
            if space.route_of[order] == ABSENT:
                _write(genes, order, ABSENT, 0, NONE)


@routine
def _write(genes: Records, order: int, vehicle: int, position: int, successor: int) -> None:
    gene = genes[order]
    gene.vehicle, gene.position, gene.successor = vehicle, position, successor
    gene.opens = gene.infeasible = False
    gene.cost = gene.distance = 0.0


@routine
def record_if_best(instance: Instance, space: Workspace) -> None:
    totals, state = space.totals[0], space.state[0]
    if totals.late + totals.overloaded > 0 or totals.missing > state.best_missing:
        return
    if totals.missing < state.best_missing or totals.cost < state.best_cost - 1e-9:
        state.best_missing, state.best_cost = totals.missing, totals.cost
        encode(instance, space, space.best, True)
        for route in space.routes:
            route.changed = False


@routine
def restart_record(instance: Instance, space: Workspace) -> None:
    """Forgets the best plan so far, in favour of the present one if that breaks no rule."""
    space.state[0].best_missing = space.state[0].best_cost = inf
    for route in space.routes:
        route.changed = True
    record_if_best(instance, space)


@kernel
def export(instance: Instance, space: Workspace, genes: Records) -> None:
    instance, space = by_reference(instance), by_reference(space)
    encode(instance, space, genes, False)


@kernel
def score_plans(orders: Records, plans: Records, scores: Records) -> None:
    """Adds each row of genes to its score, less the cost of the plan that serves no order."""
    for row in range(len(plans)):
        for order in range(plans.shape[1]):
            gene, score = plans[row, order], scores[row]
            score.cost += gene.cost
            score.distance += gene.distance
            score.used += gene.opens
            score.infeasible |= gene.infeasible
            if gene.vehicle < 0:
                score.missing += orders[order].weight
