"""How long a search may run."""

import math
import time
from dataclasses import dataclass
from threading import Event

from engine.model.errors import InputError


@dataclass(frozen=True)
class Budget:
    """With neither limit, a search runs until it is interrupted or finds nothing more."""

    seconds: float | None = None
    generations: int | None = None

    def __post_init__(self) -> None:
        if self.seconds is not None and not 0 <= self.seconds < math.inf:
            raise InputError(f"seconds must be a number from 0 up, not {self.seconds}")
        if self.generations is not None and self.generations < 0:
            raise InputError(f"generations must be 0 or more, not {self.generations}")

    @property
    def unlimited(self) -> bool:
        return self.seconds is None and self.generations is None

    def less(self, seconds: float) -> "Budget":
        """What is left after reading and set-up took this long."""
        if self.seconds is None:
            return self
        return Budget(max(0.0, self.seconds - seconds), self.generations)


class Timer:
    """A budget being spent. Workers look at `expired` between calls of a kernel."""

    def __init__(self, budget: Budget, interrupt: Event | None = None) -> None:
        self.budget = budget
        self.interrupt = interrupt or Event()
        self._started = time.perf_counter()

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self._started

    @property
    def seconds_left(self) -> float:
        return math.inf if self.budget.seconds is None else self.budget.seconds - self.elapsed

    @property
    def expired(self) -> bool:
        return self.interrupt.is_set() or self.seconds_left <= 0

    def allows(self, generations_done: int) -> bool:
        """Whether another generation may start."""
        limit = self.budget.generations
        return not self.expired and (limit is None or generations_done < limit)
