"""Seeded transport tables."""

import numpy as np

from engine.experiments.transport_costs import Costs
from engine.model.errors import InputError
from engine.model.transport.table import CLOSED, Numbers, TransportTable, check_size

MEAN_AMOUNT = 50
DEAREST_LANE = 100
CHARGES = (200, 800)


def generate_table(
    sources: int,
    destinations: int,
    costs: Costs = Costs.RANDOM,
    seed: int = 1,
    *,
    closed: float = 0.0,
    charges: bool = False,
) -> TransportTable:
    """A table with equal totals that can be met, with about the share `closed` of lanes closed."""
    name = f"{costs}-{sources}x{destinations}-{seed}"
    check_size(name, sources, destinations)
    if not 0 <= closed <= 1:
        raise InputError(f"the share of closed lanes must be from 0 to 1, not {closed}")
    generator = np.random.default_rng(seed)
    shape = sources, destinations
    total = MEAN_AMOUNT * max(shape)
    supplies, demands = _split(total, sources, generator), _split(total, destinations, generator)
    if costs == Costs.PLANE:
        here, there = (generator.uniform(0, DEAREST_LANE, (count, 2)) for count in shape)
        rates = np.linalg.norm(here[:, None] - there[None, :], axis=2).round(1)
    else:
        rates = generator.integers(1, DEAREST_LANE, shape, endpoint=True).astype(np.float64)
    rates[(generator.random(shape) < closed) & ~_corner_lanes(supplies, demands)] = CLOSED
    fixed = generator.integers(*CHARGES, shape, endpoint=True).astype(np.float64)
    return TransportTable(
        name,
        tuple(f"S{number}" for number in range(1, sources + 1)),
        tuple(f"D{number}" for number in range(1, destinations + 1)),
        supplies,
        demands,
        rates,
        fixed if charges else None,
    )


def _split(total: int, parts: int, generator: np.random.Generator) -> Numbers:
    weights = generator.uniform(1, 9, parts)
    return (1 + generator.multinomial(total - parts, weights / weights.sum())).astype(np.float64)


def _corner_lanes(supplies: Numbers, demands: Numbers) -> np.typing.NDArray[np.bool_]:
    """The lanes of the north-west corner plan; while they are open, the table can be met."""
    supplied, demanded = supplies.cumsum(), demands.cumsum()
    starts = np.maximum.outer(supplied - supplies, demanded - demands)
    return np.asarray(starts < np.minimum.outer(supplied, demanded))
