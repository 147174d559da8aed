"""Plans to genes and back. A plan's genes are one record an order: its vehicle and position.

A position that no order takes is a reload. Because a route's cost is kept in its own genes,
plans are spliced by copying genes, with nothing to recompute.
"""

from math import inf

from engine.jit.compiler import inline, kernel, routine
from engine.jit.reference import by_reference
from engine.routing.kernels.layout import (
    ABSENT,
    NONE,
    OUTSIDE,
    Instance,
    Record,
    Records,
    Workspace,
)
from engine.routing.kernels.routes import idle_distance, settle
from engine.routing.kernels.timing import link, place_end, place_stop


@routine
def decode(instance: Instance, space: Workspace, genes: Records) -> None:
    """Loads the routes that are `mine`, and the orders that are ABSENT in the genes."""
    totals, state = space.totals[0], space.state[0]
    totals.cost = totals.lateness = totals.overload = 0.0
    totals.used = totals.late = totals.heavy = 0
    state.pooled = state.touched = 0
    state.spares = NONE
    for route in space.routes:
        route.size, route.touched, route.changed = 0, False, route.mine
    for order in range(instance.order_count):
        vehicle = genes[order].vehicle
        if vehicle >= 0 and not space.routes[vehicle].mine:
            vehicle = OUTSIDE
        space.route_of[order] = vehicle
        if vehicle >= 0:
            lay_stop(instance, space, vehicle, order, genes[order].position)
    for vehicle in range(len(space.routes)):
        if space.routes[vehicle].mine:
            finish_laying(instance, space, vehicle)


@inline
def lay_stop(instance: Instance, space: Workspace, vehicle: int, order: int, position: int) -> None:
    """Lays a route's stops in any sequence; positions passed over are reloads until taken."""
    route, details = space.routes[vehicle], instance.vehicles[vehicle]
    while route.size < position:
        route.size += 1
        space.visits[vehicle, route.size].place = details.depot
    space.visits[vehicle, position].place = order
    space.route_of[order] = vehicle


@routine
def finish_laying(instance: Instance, space: Workspace, vehicle: int) -> None:
    route, visits, details = (
        space.routes[vehicle],
        space.visits[vehicle],
        instance.vehicles[vehicle],
    )
    visits[0].place, visits[0].departure = details.start, details.shift_start
    for position in range(1, route.size + 1):
        place_stop(instance, details, visits[position], visits[position].place)
        link(instance, visits, position)
    place_end(details, visits[route.size + 1])
    link(instance, visits, route.size + 1)
    settle(instance, space, vehicle)


@routine
def encode(instance: Instance, space: Workspace, genes: Records, changed_only: bool) -> None:
    """Writes this worker's routes and absent orders. The list of the absent must be current."""
    for vehicle in range(len(space.routes)):
        route, visits = space.routes[vehicle], space.visits[vehicle]
        if route.size == 0 or (changed_only and not route.changed):
            continue
        is_first = True
        for position in range(1, route.size + 1):
            if visits[position].place >= instance.order_count:
                continue
            gene, successor = genes[visits[position].place], visits[position + 1].place
            _write(gene, vehicle, position, successor if successor < instance.order_count else NONE)
            if is_first:
                is_first, idle = False, idle_distance(instance, vehicle)
                gene.opens = not instance.vehicles[vehicle].underway
                gene.broken = route.lateness > 0 or route.overload > 0
                gene.cost, gene.distance = route.cost - idle, route.distance - idle
    for index in range(space.state[0].absent):
        _write(genes[space.absent[index]], ABSENT, 0, NONE)


@inline
def _write(gene: Record, vehicle: int, position: int, successor: int) -> None:
    gene.vehicle, gene.position, gene.successor = vehicle, position, successor
    gene.opens = gene.broken = False
    gene.cost = gene.distance = 0.0


@inline
def record_if_best(instance: Instance, space: Workspace) -> None:
    totals, state = space.totals[0], space.state[0]
    if totals.late + totals.heavy > 0 or totals.missing > state.best_missing:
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
    """Sums each row of genes, leaving out what vehicles under way would drive empty."""
    for index in range(len(plans)):
        _score(orders, plans[index], scores[index])


@inline
def _score(orders: Records, genes: Records, score: Record) -> None:
    score.missing = score.cost = score.distance = 0.0
    score.used, score.broken = 0, False
    for order in range(len(genes)):
        gene = genes[order]
        score.cost += gene.cost
        score.distance += gene.distance
        score.used += gene.opens
        score.broken |= gene.broken
        if gene.vehicle < 0:
            score.missing += orders[order].weight
