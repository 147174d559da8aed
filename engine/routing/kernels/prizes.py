"""Optional orders. They have no weight: a route that serves one has its prize taken off its cost.

The list of absent orders leaves them out, since there is no need to find room for them.

Heat dissolves a route that pays only as a whole more easily than it builds one. So a step counts
each prize as higher by a bonus, which falls with the temperature. No stored cost includes it.
"""

from engine.jit.compiler import routine
from engine.jit.random_numbers import below, uniform
from engine.routing.kernels.layout import ABSENT, Instance, Workspace
from engine.routing.kernels.routes import new_stamp, to_pool

NEAREST_RECALLED = 20
VENTURE_CHANCE = 0.2
"""That a step inserts some optional orders at a loss, since others may then pay for the way."""
REQUIRED_FIRST_CHANCE = 0.5


@routine
def recall_optional(instance: Instance, space: Workspace, centre: int) -> int:
    """Pools the optional orders that are left out near the centre, before the ruin. Returns how
    many optional orders this step inserts whether or not they pay."""
    neighbours, rng, stamp = instance.neighbours[centre], space.rng, new_stamp(space)
    ventures = uniform(rng) < VENTURE_CHANCE
    reach = below(rng, 1 + (len(neighbours) if ventures else NEAREST_RECALLED))
    for rank in range(-1, min(reach, len(neighbours))):
        order = centre if rank < 0 else int(neighbours[rank])
        if instance.orders[order].follows:
            order = int(instance.orders[order].partner)
        if space.route_of[order] == ABSENT and instance.orders[order].weight == 0:
            if space.marks[order] != stamp:
                to_pool(instance, space, order)
            space.marks[order] = stamp
    return 1 + int(uniform(rng) ** 2 * (1 + space.state[0].pooled)) if ventures else 0


@routine
def arrange_optional(instance: Instance, space: Workspace) -> float:
    """Sometimes moves the required orders to the front of the pool. Returns the pool's prizes."""
    pool, prizes, front = space.pool, 0.0, 0
    required_first = uniform(space.rng) < REQUIRED_FIRST_CHANCE
    for index in range(space.state[0].pooled):
        order = pool[index]
        prizes += instance.order_rules[order].prize
        if required_first and instance.orders[order].weight > 0:
            pool[index], pool[front] = pool[front], order
            front += 1
    return prizes
