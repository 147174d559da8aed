import highspy
import pytest

from engine.experiments.transport_costs import Costs
from engine.experiments.transport_tables import generate_table
from engine.genetic.budget import Budget
from engine.genetic.settings import Preset, SearchSettings, Selection
from engine.transport.first_plan import first_plan
from engine.transport.network import balance
from engine.transport.search import STALL_LIMIT, TransportSearch
from engine.transport.solve import solve_transport
from tests.engine.transport.tables import assert_keeps_totals


def search_of(table, **settings):
    balanced = balance(table)
    settings = SearchSettings(**{"workers": 1, **settings})
    return TransportSearch(balanced, first_plan(balanced), settings)


@pytest.mark.parametrize("costs", Costs)
@pytest.mark.parametrize("side", [5, 9, 13, 18, 100])
def test_three_runs_out_of_three_reach_the_optimum_without_highs(side, costs, monkeypatch):
    table = generate_table(side, side, costs, seed=side)
    optimum = solve_transport(table).plan.cost
    monkeypatch.delattr(highspy, "Highs")
    for seed in (1, 2, 3):
        search = search_of(table, seed=seed)
        search.run(Budget(generations=60))
        assert search.proven and search.best().cost == optimum


@pytest.mark.parametrize("selection", Selection)
def test_classic_improves_and_never_loses_its_best_plan(selection):
    table, seen = generate_table(8, 8, closed=0.2), []
    search = search_of(table, preset=Preset.CLASSIC, selection=selection, population=40)
    search.run(Budget(generations=80), seen.append)
    bests = [progress.best for progress in seen]
    assert [progress.generation for progress in seen] == list(range(81))
    assert bests == sorted(bests, reverse=True) and bests[-1] < 0.9 * bests[0]
    assert search.best().cost == bests[-1]
    assert_keeps_totals(table, search.best())


@pytest.mark.parametrize("preset", Preset)
def test_a_seed_gives_one_result_on_any_number_of_threads(preset):
    def plan(**settings):
        search = search_of(generate_table(30, 30, charges=True), preset=preset, **settings)
        search.run(Budget(generations=2))
        return search.best()

    assert plan(workers=1) == plan(workers=3) != plan(seed=2)


def test_without_crossover_and_mutation_nothing_new_is_made():
    search = search_of(generate_table(20, 20), crossover=0, mutation=0, preset=Preset.CLASSIC)
    seen = []
    search.run(Budget(generations=5), seen.append)
    assert seen[-1].best == seen[0].best
    assert not any(tally.used for tally in seen[-1].operators.values())


def test_new_settings_keep_the_best_plan():
    table = generate_table(12, 12, charges=True)
    search = search_of(table)
    for changes in ({"population": 20}, {"population": 1}, {"preset": "classic", "population": 7}):
        before = search.best().cost
        search.configure(SearchSettings(workers=1, **changes))
        search.run(Budget(generations=1))
        assert search.progress.population == changes["population"]
        assert search.best().cost <= before
        assert_keeps_totals(table, search.best())


def test_a_search_with_no_budget_rests():
    search = search_of(generate_table(3, 3), preset=Preset.CLASSIC, population=10)
    search.run(Budget())
    assert search.progress.stall == STALL_LIMIT
