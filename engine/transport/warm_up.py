"""Compiles or loads the kernels, so that no budget has to pay for that."""

import numpy as np

from engine.genetic.budget import Budget
from engine.genetic.settings import Preset, SearchSettings
from engine.transport.first_plan import first_plan
from engine.transport.network import balance
from engine.transport.search import TransportSearch
from engine.transport.table import TransportTable


def warm_up() -> None:
    """Between them, these two searches call every kernel."""
    amounts, costs = np.ones(2), np.eye(2)
    table = TransportTable("", ("a", "b"), ("c", "d"), amounts, amounts, costs, costs + 1)
    balanced = balance(table)
    for preset in Preset:
        settings = SearchSettings(preset=preset, population=2, workers=1)
        TransportSearch(balanced, first_plan(balanced), settings).run(Budget(generations=1))
