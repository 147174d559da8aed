import gc
import time
import weakref
from types import SimpleNamespace

from engine.dispatch.planning import background_search
from engine.dispatch.planning.background_search import BackgroundSearch
from engine.dispatch.planning.replan import replan
from engine.genetic.background import SearchState
from engine.genetic.settings import SearchSettings


def start_search(search, day):
    anchored = replan(day, day.copy(), search.pause(day))
    search.resume(anchored)
    return weakref.ref(anchored.search.legs.matrices.distance)


def test_only_the_latest_search_keeps_its_matrices(line):
    day, search = line.five().day, BackgroundSearch(SearchSettings(workers=2))
    gc.disable()
    try:
        matrices = []
        for _ in range(3):
            generation = search.progress(day).generation
            matrices.append(start_search(search, day))
            while search.progress(day).generation == generation and not search.error:
                time.sleep(0.001)
        assert [reference() is None for reference in matrices] == [True, True, False]
    finally:
        gc.enable()
        search.stop()


def test_a_waiting_request_puts_off_a_better_plan_but_not_for_long(line, monkeypatch):
    clock = SimpleNamespace(monotonic=lambda: 0.0)
    monkeypatch.setattr(background_search, "time", clock)
    day, search = line.five().day, BackgroundSearch(SearchSettings(workers=1))
    day.assign({"A": (tuple("caebd"),)})
    start_search(search, day)
    while search.state == SearchState.SEARCHING:
        time.sleep(0.01)
    assert search.offer(day, hurried=True) is None
    clock.monotonic = lambda: 2.0
    assert search.offer(day, hurried=True).distance == 100
