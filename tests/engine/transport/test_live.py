import time

import pytest

from engine.experiments.transport_tables import generate_table
from engine.genetic.background import SearchState
from engine.genetic.settings import SearchSettings
from engine.transport import live as live_module
from engine.transport.live import LiveSearch


def at_rest(live):
    deadline = time.monotonic() + 120
    while live.status.state == SearchState.SEARCHING:
        assert time.monotonic() < deadline
        time.sleep(0.01)
    assert live.status.state == SearchState.RESTING, live.status.error
    return live.status


@pytest.fixture
def live():
    search = LiveSearch(generate_table(12, 12), SearchSettings(workers=1))
    yield search
    search.pause()


def test_the_curve_ends_on_the_optimum(live):
    assert live.status.state == SearchState.PAUSED and live.status.solution.gap > 0
    live.resume()
    status = at_rest(live)
    assert status.curve[-1].best == status.solution.plan.cost == live.exact.plan.cost


def test_new_settings_start_a_finished_search_again_and_its_curve_stays_short(live, monkeypatch):
    monkeypatch.setattr(live_module, "MOST_POINTS", 20)
    live.resume()
    at_rest(live)
    live.configure(SearchSettings(workers=1, preset="classic", population=4, mutation=0))
    status = at_rest(live)
    generations = [point.generation for point in status.curve]
    assert status.solution.gap > 0
    assert generations == sorted(set(generations)) and 10 <= len(generations) <= 21
    assert (generations[0], generations[-1]) == (0, status.progress.generation)


def test_new_settings_leave_a_paused_search_paused(live):
    live.configure(SearchSettings(crossover=0.5))
    assert (live.status.state, live.status.changes) == (SearchState.PAUSED, (0,))
