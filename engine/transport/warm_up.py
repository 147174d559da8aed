"""Compiles the kernels, or loads them from the cache, before a clock starts to count."""

from functools import cache, partial
from pathlib import Path

import numpy as np

from engine.genetic.budget import Budget, Timer
from engine.genetic.settings import Preset, SearchSettings
from engine.jit import cache as jit_cache
from engine.model.transport.table import TransportTable
from engine.transport.bound import lower_bound
from engine.transport.first_plan import first_plan
from engine.transport.network import balance
from engine.transport.search import TransportSearch


@cache
def warm_up() -> None:
    """Between them, the bound and the two searches call every kernel."""
    costs = np.eye(2)
    supplies, demands = np.array([3.0, 4.0]), np.array([2.0, 5.0])
    table = TransportTable("", ("a", "b"), ("c", "d"), supplies, demands, costs, costs + 1)
    balanced = balance(table)
    start = first_plan(balanced)
    lower_bound(balanced.network, start, Timer(Budget()))
    for preset in (Preset.FAST, Preset.CLASSIC):
        settings = SearchSettings(preset=preset, population=2, workers=1)
        TransportSearch(balanced, start, settings).run(Budget(generations=1))


_LAST_COMPILED = Path(__file__).with_name("kernels") / "matrix.py", "breed"
is_compiled = partial(jit_cache.is_compiled, warm_up, *_LAST_COMPILED)
