"""Plans as rows of genes, with their scores and their ranking."""

import numpy as np
from numpy.typing import NDArray

from engine.routing.kernels import layout
from engine.routing.kernels.crossover import join_better_parts
from engine.routing.kernels.genes import score_plans
from engine.routing.kernels.layout import Instance, Records

Merit = tuple[bool, float, int, float]
"""Less is better: breaks a rule, weight left out, vehicles where they come first, cost."""

_DECISIVE = 1e9
"""A price for a vehicle that outweighs any distance."""


class Population:
    """`genes` and `scores` have a row for each plan; `ranking` lists the rows, best first."""

    def __init__(self, instance: Instance, fleet_first: bool, genes: Records) -> None:
        self._instance, self._fleet_first = instance, fleet_first
        self.genes = genes
        self.rank()

    def __len__(self) -> int:
        return len(self.genes)

    def rank(self) -> None:
        """To be called after genes were changed."""
        self.scores = scores = np.zeros(len(self.genes), dtype=layout.SCORE)
        score_plans(self._instance.orders, self.genes, scores)
        fleet = scores["used"] * self._fleet_first
        self.ranking = np.lexsort((scores["cost"], fleet, scores["missing"], scores["infeasible"]))

    def merit(self, row: int) -> Merit:
        missing, cost, _, used, infeasible = self.scores[row].item()
        return infeasible, missing, used * self._fleet_first, cost

    @property
    def fittest(self) -> Records:
        return self.genes[self.ranking[0]]

    def costs(self) -> list[float]:
        """One number a plan, best first, which rises with each thing that outranks cost."""
        scores = self.scores[self.ranking]
        steps = (np.diff(scores["missing"]) != 0) | (
            np.diff(scores["used"]) * self._fleet_first != 0
        )
        tiers = np.concatenate(([0], steps.cumsum()))
        costs: list[float] = (scores["cost"] + tiers * (np.ptp(scores["cost"]) + 1)).tolist()
        return costs

    def differences(self, genes: Records) -> NDArray[np.float64]:
        """For each plan, the share of orders that another order follows than in these genes."""
        shares: NDArray[np.float64] = (self.genes["successor"] != genes["successor"]).mean(axis=1)
        return shares

    @property
    def diversity(self) -> float:
        return float(self.differences(self.fittest).sum() / max(1, len(self) - 1))

    def keep_best(self, count: int) -> None:
        if count < len(self):
            self.genes = stacked([self.genes[row] for row in self.ranking[:count]])
            self.rank()

    def add(self, genes: Records) -> None:
        self.genes = stacked([*self.genes, genes])
        self.rank()

    def replace(self, row: int, genes: Records) -> None:
        self.genes[row].view(np.uint8)[:] = genes.view(np.uint8)
        self.rank()

    def improve(self, row: int, genes: Records) -> None:
        """Gives a plan each part of these genes that is better than its own."""
        parts = np.zeros(len(self._instance.vehicles), dtype=layout.PART)
        vehicle_price = _DECISIVE * self._fleet_first
        join_better_parts(self._instance.orders, self.genes[row], genes, vehicle_price, parts)
        self.rank()


def stacked(plans: list[Records]) -> Records:
    return np.array([genes.view(np.uint8) for genes in plans]).view(layout.GENE)


def is_better(merit: Merit, other: Merit) -> bool:
    """By more than the noise of summing the same legs in another sequence."""
    return (*merit[:3], merit[3] + 1e-7 + 1e-12 * abs(merit[3])) < other
