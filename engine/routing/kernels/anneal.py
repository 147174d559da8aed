"""The mutation: steps of ruin and recreate, accepted by simulated annealing."""

from math import inf, log

from engine.jit.compiler import inline, kernel, routine
from engine.jit.random_numbers import below, uniform
from engine.jit.reference import by_reference
from engine.routing.kernels.genes import record_if_best
from engine.routing.kernels.insertion import insert_cheapest, list_spares
from engine.routing.kernels.kinds import BLINKING
from engine.routing.kernels.layout import ABSENT, Instance, Workspace
from engine.routing.kernels.prizes import arrange_optional, recall_optional
from engine.routing.kernels.recreate import sort_pool
from engine.routing.kernels.routes import new_stamp, priced_cost, to_pool
from engine.routing.kernels.ruin import exchange_tails, exchange_vehicles, ruin
from engine.routing.kernels.undo import begin_step, keep_step, undo_step

RECALL_CHANCE, MOST_RECALLED = 0.3, 10
"""That a step tries absent orders again, and how many. A squeeze always does."""
SQUEEZE_CENTRE_CHANCE = 0.6
"""That a squeeze ruins around an absent order."""
FEW_ROUTES = 4
STEPS_PER_PRICE_REVIEW = 32


@kernel
def anneal(instance: Instance, space: Workspace, steps: int, squeezing: bool) -> None:
    """Takes up to `steps` steps, multiplying `state.temperature` by `state.cooling` after each.

    With `squeezing`, the aim is to find room for the absent orders, and it returns once they
    are all in.
    """
    instance, space = by_reference(instance), by_reference(space)
    state = space.state[0]
    for _ in range(steps):
        if squeezing and state.absent == 0:
            return
        allowance = -state.temperature * log(1.0 - uniform(space.rng))
        if _step(instance, space, priced_cost(space) + allowance, squeezing):
            keep_step(space)
            record_if_best(instance, space)
        else:
            undo_step(instance, space)
        state.temperature *= state.cooling
        state.steps += 1
        if squeezing:
            for index in range(state.absent):
                space.absences[space.absent[index]] += 1
        if state.soft and state.steps % STEPS_PER_PRICE_REVIEW == 0:
            _review_prices(instance, space)


@inline
def _step(instance: Instance, space: Workspace, threshold: float, squeezing: bool) -> bool:
    """Returns whether to keep the step: it leaves out less, or as much at a cost under the
    threshold. When squeezing, it may also leave out orders that were out less often."""
    state, totals, rng, tuning = space.state[0], space.totals[0], space.rng, instance.tuning
    begin_step(space)
    list_spares(instance, space)
    recalls = state.absent > 0 and not state.soft and (squeezing or uniform(rng) < RECALL_CHANCE)
    centre = space.focus[below(rng, state.focus)]
    if recalls and uniform(rng) < (SQUEEZE_CENTRE_CHANCE if squeezing else 1.0):
        centre = space.absent[below(rng, state.absent)]
    ventures = recall_optional(instance, space, centre) if instance.has_optional else 0
    bonus = tuning.bonus * state.temperature
    threshold += bonus * state.pooled
    ruin(instance, space, centre, max(1.0, state.routed / max(1, totals.used)))
    if uniform(rng) < tuning.tail_chance:
        exchange_tails(instance, space)
    elif instance.has_models and uniform(rng) < tuning.vehicle_chance:
        exchange_vehicles(instance, space)
    weight, absences = _recall_absent(instance, space, centre) if recalls else (0.0, 0.0)
    sort_pool(instance, space)
    prizes = arrange_optional(instance, space) if instance.has_optional else 0.0
    anywhere = totals.used <= FEW_ROUTES or uniform(rng) < tuning.wide_chance
    lost_weight = lost_absences = 0.0
    for index in range(state.pooled):
        order = space.pool[index]
        # Only prizes lower the cost, so a step that cannot plan more ends at the threshold.
        bound = inf if recalls else threshold - priced_cost(space)
        if instance.has_optional:
            prizes -= instance.order_rules[order].prize
            bound += prizes
            if instance.orders[order].weight == 0:
                bound, ventures = bound if ventures > 0 else min(bound, bonus), ventures - 1
        list_spares(instance, space)
        if not insert_cheapest(instance, space, order, bound, BLINKING, anywhere):
            threshold -= bonus * (instance.orders[order].weight == 0)
            lost_weight += instance.orders[order].weight
            lost_absences += instance.orders[order].weight * space.absences[order]
            if lost_weight > weight and not (squeezing and lost_absences < absences):
                return False
    if squeezing and lost_absences != absences:
        keeps = lost_weight < weight or lost_absences < absences
    else:
        keeps = lost_weight < weight or priced_cost(space) < threshold
    if keeps and recalls:
        _update_absent(instance, space)
    return keeps


@routine
def _recall_absent(instance: Instance, space: Workspace, centre: int) -> tuple[float, float]:
    """Adds absent orders to the pool: all of a few, else the centre and some drawn at random.
    Returns their weight and their weighted absences."""
    state, stamp = space.state[0], new_stamp(space)
    weight = absences = 0.0
    for index in range(min(state.absent, MOST_RECALLED)):
        if state.absent > MOST_RECALLED:
            index = below(space.rng, state.absent)
        order = space.absent[index]
        if weight == 0 and state.absent > MOST_RECALLED and _is_listed(instance, space, centre):
            order = centre
        if space.marks[order] != stamp:
            space.marks[order] = stamp
            to_pool(instance, space, order)
            weight += instance.orders[order].weight
            absences += instance.orders[order].weight * space.absences[order]
    return weight, absences


@routine
def _is_listed(instance: Instance, space: Workspace, order: int) -> bool:
    """Whether the order was absent before this step, rather than cut by it."""
    for index in range(space.state[0].pooled):
        if space.pool[index] == order:
            return False
    return bool(space.route_of[order] == ABSENT and instance.orders[order].weight > 0)


@routine
def _update_absent(instance: Instance, space: Workspace) -> None:
    state, totals, stamp = space.state[0], space.totals[0], new_stamp(space)
    listed, state.absent, totals.missing = state.absent, 0, 0.0
    for index in range(listed + state.pooled):
        order = space.absent[index] if index < listed else space.pool[index - listed]
        is_missing = space.route_of[order] == ABSENT and instance.orders[order].weight > 0
        if is_missing and space.marks[order] != stamp:
            space.marks[order] = stamp
            space.absent[state.absent] = order
            state.absent += 1
            totals.missing += instance.orders[order].weight


@routine
def _review_prices(instance: Instance, space: Workspace) -> None:
    """Steers each price so that on average `state.tolerated` routes break its rule."""
    state, totals = space.state[0], space.totals[0]
    step = instance.tuning.price_step
    most = 1 + 2 * state.tolerated
    late = min(totals.late, most) - state.tolerated
    overloaded = min(totals.overloaded, most) - state.tolerated
    state.lateness_price = min(max(state.lateness_price * step**late, 1e-6), 1e9)
    state.overload_price = min(max(state.overload_price * step**overloaded, 1e-6), 1e9)
