"""What to ship, in the table's own names and amounts."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.genetic.progress import Progress
from engine.transport.method import Method
from engine.transport.network import DUMMY, Balanced, Shipments


class Flow(NamedTuple):
    source: str
    destination: str
    amount: float
    unit_cost: float
    charge: float

    @property
    def cost(self) -> float:
        return tidy(self.amount * self.unit_cost + self.charge)


@dataclass(frozen=True)
class TransportPlan:
    flows: tuple[Flow, ...]
    unshipped: Mapping[str, float]
    unmet: Mapping[str, float]

    @property
    def cost(self) -> float:
        return tidy(math.fsum(flow.amount * flow.unit_cost + flow.charge for flow in self.flows))

    @property
    def charges(self) -> float:
        return tidy(math.fsum(flow.charge for flow in self.flows))


@dataclass(frozen=True)
class Solution:
    plan: TransportPlan
    method: Method
    bound: float
    """No plan costs less. For a table without charges it is the optimum."""
    seconds: float
    progress: Progress | None = None
    """Of the genetic search, as is the next field."""
    generation_seconds: float | None = None

    @property
    def gap(self) -> float:
        return gap(self.plan.cost, self.bound)


def make_plan(balanced: Balanced, shipments: Shipments) -> TransportPlan:
    """Flows come in the table's order. What the dummy takes or gives is unshipped or unmet."""
    table = balanced.table
    flows, unshipped, unmet = [], {}, {}
    for lane in np.lexsort((shipments.columns, shipments.rows)):
        row = balanced.sources[shipments.rows[lane]]
        column = balanced.destinations[shipments.columns[lane]]
        source, destination = table.sources[row], table.destinations[column]
        amount = int(shipments.units[lane]) / balanced.scale
        if column == DUMMY:
            unshipped[source] = amount
        elif row == DUMMY:
            unmet[destination] = amount
        else:
            charge = 0.0 if table.charges is None else float(table.charges[row, column])
            flows.append(Flow(source, destination, amount, float(table.costs[row, column]), charge))
    return TransportPlan(tuple(flows), unshipped, unmet)


def tidy(number: float) -> float:
    """Without the noise that binary arithmetic leaves in the last digits of a decimal."""
    return number if number == round(number) else float(f"{number:.15g}")


def gap(cost: float, reference: float) -> float:
    """How far a cost lies above an optimum or a bound, as a share of that."""
    if math.isclose(cost, reference, rel_tol=1e-14):
        return 0.0
    return (cost - reference) / (abs(reference) or abs(cost))
