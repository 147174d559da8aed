"""Small tables for the transport tests, and an exact answer that shares no code with the engine."""

import math
from collections import Counter
from functools import cache
from itertools import product

import numpy as np
import pytest
from hypothesis import strategies

from engine.model.transport.table import CLOSED, TransportTable


def table_of(supplies, demands, costs, charges=None):
    return TransportTable(
        "test",
        tuple(f"S{number}" for number in range(1, len(supplies) + 1)),
        tuple(f"D{number}" for number in range(1, len(demands) + 1)),
        np.array(supplies, dtype=float),
        np.array(demands, dtype=float),
        np.array(costs, dtype=float),
        None if charges is None else np.array(charges, dtype=float),
    )


@strategies.composite
def small_tables(draw, charged=False):
    """With empty places, unequal totals, ties, gains and closed lanes. Some cannot be met."""
    rows, columns = draw(strategies.integers(1, 4)), draw(strategies.integers(1, 4))
    generator = np.random.default_rng(draw(strategies.integers(0, 2**32)))
    costs = generator.choice([-1.5, 0, 0.1, 0.2, 0.3, 1, 2, 7, 40, CLOSED], (rows, columns))
    charges = generator.integers(0, 30, (rows, columns)) if charged else None
    supplies, demands = generator.integers(0, 6, rows), generator.integers(0, 6, columns)
    return table_of(supplies, demands, costs, charges)


def least_cost(table):
    """Tries every plan in whole amounts that ships all it can; infinite if there is none."""
    charges = np.zeros_like(table.costs) if table.charges is None else table.charges
    may_stay = int(max(0, table.supplies.sum() - table.demands.sum()))

    @cache
    def rest(row, wanted, may_stay):
        if row == len(table.sources):
            return 0.0
        best = math.inf
        for amounts in product(*(range(want + 1) for want in wanted)):
            if 0 <= (stays := table.supplies[row] - sum(amounts)) <= may_stay:
                lanes = zip(amounts, table.costs[row], charges[row], strict=True)
                cost = sum(amount * rate + charge for amount, rate, charge in lanes if amount)
                left = tuple(want - amount for want, amount in zip(wanted, amounts, strict=True))
                best = min(best, cost + rest(row + 1, left, may_stay - stays))
        return best

    return rest(0, tuple(map(int, table.demands)), may_stay)


def assert_keeps_totals(table, plan):
    sent, taken = Counter(plan.unshipped), Counter(plan.unmet)
    for flow in plan.flows:
        lane = table.sources.index(flow.source), table.destinations.index(flow.destination)
        assert flow.amount > 0 and flow.unit_cost == table.costs[lane] != CLOSED
        sent[flow.source] += flow.amount
        taken[flow.destination] += flow.amount
    assert [sent[name] for name in table.sources] == pytest.approx(table.supplies, rel=1e-12)
    assert [taken[name] for name in table.destinations] == pytest.approx(table.demands, rel=1e-12)
    assert not (plan.unshipped and plan.unmet)
