"""Compiles or loads the kernels, so that no budget has to pay for a first compile."""

import time
from collections.abc import Callable

import numpy as np
from numba.core import event

from engine.genetic.budget import Budget
from engine.genetic.settings import Preset, SearchSettings
from engine.transport.first_plan import first_plan
from engine.transport.network import balance
from engine.transport.search import TransportSearch
from engine.transport.table import TransportTable


class _CompileWatch(event.Listener):  # type: ignore[misc]
    """numba tells of a compile only when its cache cannot serve."""

    def __init__(self, on_compile: Callable[[], None]) -> None:
        self._on_compile = on_compile
        self.compiled = False

    def on_start(self, _: object) -> None:
        if not self.compiled:
            self.compiled = True
            self._on_compile()

    def on_end(self, _: object) -> None:
        """Only the start matters."""


def warm_up(on_compile: Callable[[], None] = lambda: None) -> float:
    """Returns the seconds that a first compile took, or 0 if the kernels were only loaded."""
    started, watch = time.perf_counter(), _CompileWatch(on_compile)
    amounts, costs = np.ones(2), np.eye(2)
    table = TransportTable("", ("a", "b"), ("c", "d"), amounts, amounts, costs, costs + 1)
    balanced = balance(table)
    with event.install_listener("numba:compile", watch):
        # Between them, these two searches call every kernel.
        for preset in Preset:
            settings = SearchSettings(preset=preset, population=2, workers=1)
            TransportSearch(balanced, first_plan(balanced), settings).run(Budget(generations=1))
    return time.perf_counter() - started if watch.compiled else 0.0
