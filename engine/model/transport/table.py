"""The transport problem as its user states it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from engine.model.errors import InputError

Numbers = NDArray[np.float64]

CLOSED = float("inf")
MAX_SIDE = 2000
# MAX_SIDE such numbers still add up exactly in double precision.
MAX_NUMBER = 1e12


@dataclass(frozen=True, eq=False)
class TransportTable:
    """`costs` and `charges` have a row for each source and a column for each destination."""

    name: str
    sources: tuple[str, ...]
    destinations: tuple[str, ...]
    supplies: Numbers
    demands: Numbers
    costs: Numbers
    """For each unit shipped on a lane; CLOSED where there is no lane."""
    charges: Numbers | None = None
    """For using a lane at all."""

    def __post_init__(self) -> None:
        rows, columns = shape = len(self.sources), len(self.destinations)
        check_size(self.name, rows, columns)
        self._check("supplies", self.supplies, (rows,), 0)
        self._check("demands", self.demands, (columns,), 0)
        self._check("costs", np.where(self.costs == CLOSED, 0, self.costs), shape, -MAX_NUMBER)
        if self.charges is not None:
            self._check("charges", self.charges, shape, 0)

    @property
    def size(self) -> str:
        return f"{len(self.sources)}x{len(self.destinations)}"

    def _check(self, field: str, numbers: Numbers, shape: tuple[int, ...], low: float) -> None:
        if numbers.shape != shape:
            raise InputError(f"{self.name}: {field} must have shape {shape}, not {numbers.shape}")
        if not ((numbers >= low) & (numbers <= MAX_NUMBER)).all():
            raise InputError(f"{self.name}: {field} must be from {low:g} to {MAX_NUMBER:g}")


def check_size(name: str, sources: int, destinations: int) -> None:
    if not (1 <= sources <= MAX_SIDE and 1 <= destinations <= MAX_SIDE):
        raise InputError(
            f"{name}: a transport table has from 1 to {MAX_SIDE:,} sources and as many "
            f"destinations, not {sources:,} and {destinations:,}"
        )
