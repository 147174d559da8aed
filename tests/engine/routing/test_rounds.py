import gc
import weakref
from threading import Event

import pytest

from engine.experiments.routing_instances import generate_problem
from engine.genetic.budget import Budget
from engine.genetic.settings import Preset, SearchSettings
from engine.routing.search import Search


@pytest.mark.parametrize("preset", Preset)
def test_an_interrupted_search_is_freed_without_the_garbage_collector(preset):
    search, interrupt = Search(generate_problem(20), SearchSettings(preset=preset)), Event()
    gc.disable()
    try:
        search.run(Budget(), lambda _: interrupt.set(), interrupt)
        watched = weakref.ref(search), weakref.ref(search.legs.matrices.distance)
        del search
        assert [reference() is None for reference in watched] == [True, True]
    finally:
        gc.enable()
