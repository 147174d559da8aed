"""Compiles the kernels, or loads them from the cache, before a clock starts to count."""

from functools import cache, partial
from pathlib import Path

from engine.genetic.budget import Budget
from engine.genetic.settings import Preset, SearchSettings
from engine.jit import cache as jit_cache
from engine.model.problem import Order, Problem, Vehicle
from engine.model.travel import Place, PlaneTravel


@cache
def warm_up() -> None:
    warm_up_fast()
    _search_briefly(Preset.CLASSIC)


@cache
def warm_up_fast() -> None:
    """All that the default preset needs."""
    # Imported here because they load numba, which `is_compiled` must not wait for.
    from engine.routing.kernels.crossover import graft_routes
    from engine.routing.kernels.preparation import focus_near
    from engine.routing.packing import Packed
    from engine.routing.worker import Worker

    problem = _search_briefly(Preset.FAST)
    # A small problem has no use for these two.
    packed = Packed(problem, SearchSettings())
    worker = Worker(packed)
    worker.load(packed.genes_of({}), 1, repair=True)
    graft_routes(packed.instance, worker.space, worker.present(), 0, 1)
    focus_near(packed.instance, worker.space, 0, 1)


def _search_briefly(preset: Preset) -> Problem:
    from engine.routing.search import Search

    orders = tuple(Order(str(number), Place(number, 1)) for number in range(3))
    problem = Problem("warm-up", orders, (Vehicle("1", Place()),), PlaneTravel())
    search = Search(problem, SearchSettings(preset=preset, population=2, workers=1))
    search.run(Budget(generations=2), listener=lambda _: None)
    return problem


_LAST_COMPILED = Path(__file__).with_name("kernels") / "classic.py", "breed"
is_compiled = partial(jit_cache.is_compiled, warm_up, *_LAST_COMPILED)
