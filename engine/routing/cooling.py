"""The tuned search's first population: plans annealed from hot to cold, side by side."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from engine.routing.context import Context
from engine.routing.horizon import Horizon
from engine.routing.kernels.layout import OUTSIDE, Records
from engine.routing.population import Population, is_better
from engine.routing.regions import Region, split
from engine.routing.worker import Penalties, Quota, Worker, copy_of

HOT, COLD = 4.0, 0.06
"""Temperatures, in units of the spacing between orders."""
FIRST_TOLERATED, LAST_TOLERATED = 0.3, 0.05
"""Routes that break a rule, on average. It falls, because only feasible plans count."""
SMALLEST_REGION = 100
FEWEST_ROUTES = 4


class _Piece(NamedTuple):
    """A whole plan, or one region of it."""

    row: int
    region: Region | None


class Cooling:
    """The current plans may break rules. `bests` has the best feasible form of each."""

    def __init__(
        self, context: Context, start: Records, count: int, penalties: Penalties | None
    ) -> None:
        self._context = context
        self._current = context.population_of([start] * count)
        self.bests = context.population_of([start] * count)
        self.penalties = penalties

    def run(self, horizon: Horizon) -> Iterator[None]:
        context = self._context
        while horizon.spent < 1 and context.settings.mutation:
            pieces = self._pieces()
            quota = horizon.quota(len(pieces), context.settings.threads)
            if self.penalties is not None:
                tolerated = _between(FIRST_TOLERATED, LAST_TOLERATED, horizon.spent)
                self.penalties = self.penalties._replace(tolerated=tolerated)
            temperature = context.packed.spacing * _between(HOT, COLD, horizon.spent)
            self._advance(pieces, quota, temperature)
            context.offer(self.bests)
            context.displayed = self._current
            yield

    def _pieces(self) -> list[_Piece]:
        context, current = self._context, self._current
        chosen = context.generator.random(len(current)) < context.settings.mutation
        pieces = []
        for row in np.flatnonzero(chosen).tolist():
            count = min(
                -(-context.settings.threads // len(current)),
                context.instance.order_count // SMALLEST_REGION,
                (current.scores[row]["used"] + context.underway) // FEWEST_ROUTES,
            )
            if count < 2:
                pieces.append(_Piece(row, None))
                continue
            genes, limit = current.genes[row], context.useful_fleet
            regions = split(context.instance, genes, count, limit, context.generator)
            pieces += [_Piece(row, region) for region in regions]
        return pieces or [_Piece(int(context.generator.integers(len(current))), None)]

    def _advance(self, pieces: list[_Piece], quota: Quota, temperature: float) -> None:
        context, current = self._context, self._current
        before, recorded = copy_of(current.genes), copy_of(current.genes)

        def walk(worker: Worker, piece: _Piece) -> Penalties | None:
            genes, region = before[piece.row], piece.region
            penalties = None if current.scores[piece.row]["missing"] else self.penalties
            if region is None:
                worker.load(genes, context.useful_fleet, penalties)
            else:
                genes = copy_of(genes)
                genes["vehicle"][~region.orders] = OUTSIDE
                worker.load(genes, region.fleet_limit, penalties, vehicles=region.vehicles)
            worker.anneal(context.timer, quota, temperature, temperature)
            worker.write_present(current.genes[piece.row])
            own = True if region is None else region.orders
            np.copyto(_whole(recorded[piece.row]), _whole(worker.best()), where=own)
            return worker.penalties

        self.penalties = mean_penalties(context.run_jobs(walk, pieces)) or self.penalties
        current.rank()
        found = Population(context.instance, context.fleet_first, recorded)
        for row in {piece.row for piece in pieces}:
            merit = self.bests.merit(row)
            if context.fleet_limit < len(context.instance.vehicles):
                if is_better(found.merit(row), merit):
                    self.bests.replace(row, recorded[row])
            else:
                self.bests.improve(row, recorded[row])
            context.tally("cooling", 1, is_better(self.bests.merit(row), merit))


def mean_penalties(results: list[Penalties | None]) -> Penalties | None:
    given = [penalties for penalties in results if penalties is not None]
    return Penalties(*np.exp(np.log(given).mean(axis=0)).tolist()) if given else None


def _between(first: float, last: float, share: float) -> float:
    return float(first * (last / first) ** share)


def _whole(genes: Records) -> Records:
    return genes.view(f"V{genes.itemsize}")
