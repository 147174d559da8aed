from collections import Counter
from threading import Event

import numpy as np
import pytest

from engine.genetic.background import Background, SearchState
from engine.genetic.budget import Budget, Timer
from engine.genetic.progress import Progress
from engine.genetic.selection import select
from engine.genetic.settings import SearchSettings, Selection
from engine.genetic.thread_pool import ThreadPool
from engine.model.errors import InputError


def draws(costs, selection):
    return Counter(select(costs, 4000, selection, np.random.default_rng(1)))


def test_elite_selection_draws_from_the_better_half():
    assert set(draws(range(100, 110), Selection.ELITE)) == set(range(5))


def test_roulette_favours_cheap_plans_but_gives_each_a_chance():
    counts = draws([100, 101, 102], Selection.ROULETTE)
    assert counts[0] > counts[1] > counts[2] > 0
    assert set(draws([5, 5], Selection.ROULETTE)) == {0, 1}


@pytest.mark.parametrize(
    "limits", [{"seconds": -1}, {"seconds": float("nan")}, {"generations": -1}]
)
def test_a_senseless_budget_is_refused(limits):
    with pytest.raises(InputError, match=next(iter(limits))):
        Budget(**limits)


def test_a_timer_stops_at_the_generation_limit_or_an_interrupt():
    timer = Timer(Budget(generations=2))
    assert (timer.allows(1), timer.allows(2)) == (True, False)
    timer.interrupt.set()
    assert not timer.allows(0)


def test_a_thread_pool_returns_results_in_the_order_of_the_jobs():
    with ThreadPool(3, Event()) as thread_pool:
        assert thread_pool.map(lambda _, job: job * job, range(20)) == [
            job * job for job in range(20)
        ]


def test_a_fault_in_one_job_interrupts_the_others():
    interrupt = Event()
    with pytest.raises(ZeroDivisionError), ThreadPool(2, interrupt) as thread_pool:
        thread_pool.map(lambda _, job: 1 / job, [1, 0, 1])
    assert interrupt.is_set()


class Waiting:
    """A search that runs until it is interrupted, or fails at once."""

    progress = Progress()

    def __init__(self, error=None):
        self.error, self.settings = error, None

    def best(self):
        return "plan"

    def configure(self, settings):
        self.settings = settings

    def run(self, budget, listener, interrupt):
        if self.error:
            raise self.error
        interrupt.wait()


def test_new_settings_reach_a_running_search_which_then_goes_on():
    search = Waiting()
    background = Background(search)
    background.resume()
    background.configure(SearchSettings(seed=9))
    assert (search.settings.seed, background.latest.state) == (9, SearchState.SEARCHING)
    background.pause()
    assert background.latest.state == SearchState.PAUSED


def test_a_failed_search_leaves_its_last_plan_and_the_cause():
    reported = Event()
    background = Background(Waiting(MemoryError("full")), reported.set)
    background.resume()
    assert reported.wait(30)
    latest = background.latest
    assert (latest.state, latest.best, latest.error) == (
        SearchState.FAILED,
        "plan",
        "MemoryError: full",
    )
