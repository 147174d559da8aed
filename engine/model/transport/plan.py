"""What to ship, in the table's own names and amounts."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from engine.model.transport.method import Method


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


class SearchSummary(NamedTuple):
    """The work of the genetic search. The names are fields of the JSON output."""

    seconds: float
    generations: int
    generation_seconds: float | None
    population: int
    steps: int


@dataclass(frozen=True)
class Solution:
    plan: TransportPlan
    method: Method
    bound: float
    """No plan costs less. For a table without charges it is the optimum."""
    seconds: float
    search: SearchSummary | None = None

    @property
    def gap(self) -> float:
        return gap(self.plan.cost, self.bound)


def tidy(number: float) -> float:
    """Without the noise that binary arithmetic leaves in the last digits of a decimal."""
    return number if number == round(number) else float(f"{number:.15g}")


def gap(cost: float, reference: float) -> float:
    """How far a cost lies above an optimum or a bound, as a share of that."""
    if math.isclose(cost, reference, rel_tol=1e-14):
        return 0.0
    return (cost - reference) / (abs(reference) or abs(cost))
