"""The tuned search's first population: plans annealed from hot to cold, side by side."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from engine.routing.context import Context
from engine.routing.horizon import Horizon
from engine.routing.kernels.layout import OUTSIDE, Records
from engine.routing.population import Population, is_better
from engine.routing.regions import Region, split
from engine.routing.worker import Fines, Stint, Worker, copy_of

HOT, COLD = 4.0, 0.06
"""Temperatures, in units of the spacing between orders."""
FIRST_TOLERATED, LAST_TOLERATED = 0.3, 0.05
"""Routes that break a rule, on average. Only sound plans count, so the walk must end among them."""
SMALLEST_REGION = 100
FEWEST_ROUTES = 4


class _Piece(NamedTuple):
    """A whole plan, or one region of it."""

    row: int
    region: Region | None


class Cooling:
    """The walkers may break rules as they go; each one's best sound plan is a founder."""

    def __init__(self, context: Context, start: Records, count: int, fines: Fines | None) -> None:
        self._context = context
        self._walkers = context.population_of([start] * count)
        self.founders = context.population_of([start] * count)
        self.fines = fines

    def run(self, horizon: Horizon) -> Iterator[None]:
        context = self._context
        while horizon.spent < 1 and context.settings.mutation:
            pieces = self._pieces()
            stint = horizon.stint(len(pieces), context.settings.threads)
            if self.fines is not None:
                tolerated = _between(FIRST_TOLERATED, LAST_TOLERATED, horizon.spent)
                self.fines = self.fines._replace(tolerated=tolerated)
            temperature = context.packed.spacing * _between(HOT, COLD, horizon.spent)
            self._advance(pieces, stint, temperature)
            context.offer(self.founders)
            context.on_show = self._walkers
            yield

    def _pieces(self) -> list[_Piece]:
        context, walkers = self._context, self._walkers
        chosen = context.generator.random(len(walkers)) < context.settings.mutation
        pieces = []
        for row in np.flatnonzero(chosen).tolist():
            count = min(
                -(-context.settings.threads // len(walkers)),
                context.instance.order_count // SMALLEST_REGION,
                (walkers.scores[row]["used"] + context.underway) // FEWEST_ROUTES,
            )
            if count < 2:
                pieces.append(_Piece(row, None))
                continue
            genes, limit = walkers.genes[row], context.useful_fleet
            regions = split(context.instance, genes, count, limit, context.generator)
            pieces += [_Piece(row, region) for region in regions]
        return pieces or [_Piece(int(context.generator.integers(len(walkers))), None)]

    def _advance(self, pieces: list[_Piece], stint: Stint, temperature: float) -> None:
        context, walkers = self._context, self._walkers
        before, bests = copy_of(walkers.genes), copy_of(walkers.genes)

        def walk(worker: Worker, piece: _Piece) -> Fines | None:
            genes, region = before[piece.row], piece.region
            fines = None if walkers.scores[piece.row]["missing"] else self.fines
            if region is None:
                worker.load(genes, context.useful_fleet, fines=fines)
            else:
                genes = copy_of(genes)
                genes["vehicle"][~region.orders] = OUTSIDE
                worker.load(genes, region.fleet_limit, fines=fines, vehicles=region.vehicles)
            worker.anneal(context.timer, stint, temperature, temperature)
            worker.write_present(walkers.genes[piece.row])
            own = True if region is None else region.orders
            np.copyto(_whole(bests[piece.row]), _whole(worker.best()), where=own)
            return worker.fines

        self.fines = mean_fines(context.share_out(walk, pieces)) or self.fines
        walkers.rank()
        found = Population(context.instance, context.fleet_first, bests)
        for row in {piece.row for piece in pieces}:
            merit = self.founders.merit(row)
            if context.fleet_limit < len(context.instance.vehicles):
                if is_better(found.merit(row), merit):
                    self.founders.replace(row, bests[row])
            else:
                self.founders.improve(row, bests[row])
            context.tally("cooling", 1, is_better(self.founders.merit(row), merit))


def mean_fines(results: list[Fines | None]) -> Fines | None:
    given = [fines for fines in results if fines is not None]
    return Fines(*np.exp(np.log(given).mean(axis=0)).tolist()) if given else None


def _between(first: float, last: float, share: float) -> float:
    return float(first * (last / first) ** share)


def _whole(genes: Records) -> Records:
    return genes.view(f"V{genes.itemsize}")
