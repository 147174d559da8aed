"""A cost that no plan is under, for a table with fixed charges.

Each lane's cost, for each amount that it may carry, is split between its source and its
destination. Every place then takes the amounts that suit it alone, so the sum is a lower bound
whatever the split. Rounds of `pass_on_regrets` improve the split.
"""

import math

import numpy as np

from engine.genetic.budget import Timer
from engine.model.transport.plan import tidy
from engine.model.transport.table import CLOSED, Numbers
from engine.transport.exact import priced_optimum
from engine.transport.kernels.splitting import SPARE_ROWS, pass_on_regrets
from engine.transport.network import Network, Shipments, capacities, cost_of, decimal_scale, relax

MOST_ROUNDS = 40
MOST_STEPS = 5e8
"""Over all rounds. A table with amounts too fine for one round keeps the linear bound."""
MOST_SHARES = 8_000_000
BUDGET_SHARE = 0.15
_NOISE = 1e-12


def lower_bound(network: Network, start: Shipments, timer: Timer) -> float:
    """It takes no more than BUDGET_SHARE of the time that is left after the linear bound."""
    relaxed = relax(network)
    plan, prices = priced_optimum(relaxed, start)
    bound, reachable = cost_of(relaxed, plan), cost_of(network, plan)
    if bound >= reachable:
        return tidy(reachable)
    # Some cheapest plan ships only multiples of the lot that all totals are multiples of.
    lot = int(np.gcd.reduce(np.concatenate([network.supplies, network.demands])))
    lots = Network(
        network.supplies // lot, network.demands // lot, network.costs * lot, network.charges
    )
    bound = max(bound, _split_bound(lots, prices * lot, reachable - bound, timer))
    return tidy(min(_rounded_up(bound, lots), reachable))


def _split_bound(network: Network, prices: Numbers, ceiling: float, timer: Timer) -> float:
    """Starts from the prices of the linear bound, so that it is as good from the first round."""
    supplies, demands = network.supplies, network.demands
    limits = np.where(network.costs == CLOSED, 0, capacities(network))
    steps = ((limits + 1.0) * np.add.outer(supplies, demands)).sum()
    rounds = min(MOST_ROUNDS, int(MOST_STEPS / steps))
    longest = max(supplies.max(), demands.max())
    sizes = limits.size * (limits.max() + 1.0), float(longest) * (max(limits.shape) + SPARE_ROWS)
    if not rounds or max(sizes) > MOST_SHARES:
        return -math.inf

    rates = np.where(limits, network.costs - np.add.outer(*np.split(prices, [len(supplies)])), 0)
    units = np.arange(limits.max() + 1)
    at_source = (rates[..., None] * units + network.charges[..., None] * (units > 0)) / 2
    at_destination = at_source.transpose(1, 0, 2).copy()
    sides = (
        (at_source, at_destination, supplies, limits),
        (at_destination, at_source, demands, limits.T.copy()),
    )
    priced = prices * np.concatenate([supplies, demands])
    generator, bound = np.random.default_rng(0), -math.inf
    until = timer.elapsed + BUDGET_SHARE * timer.seconds_left
    for _ in range(rounds):
        parts = priced.tolist()
        for own, other, totals, side_limits in sides:
            for place, total in enumerate(totals):
                if timer.expired or timer.elapsed > until:
                    return bound
                order = generator.permutation(len(other))
                work = np.empty((len(order) + SPARE_ROWS, total + 1))
                lanes = side_limits[place]
                parts.append(pass_on_regrets(own, other, place, lanes, order, ceiling, work))
        bound = math.fsum(parts) - _NOISE * math.fsum(map(abs, parts))
    return bound


def _rounded_up(bound: float, network: Network) -> float:
    """If all costs are whole cents, say, so is the cost of the best plan."""
    numbers = np.unique([np.where(network.costs == CLOSED, 0, network.costs), network.charges])
    scale = decimal_scale(numbers, 1e4)
    if not np.array_equal(np.rint(numbers * scale) / scale, numbers):
        return bound
    return math.ceil((bound - _NOISE * abs(bound)) * scale) / scale
