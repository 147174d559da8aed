"""Plans once."""

import time
from dataclasses import replace
from threading import Event

from engine.genetic.budget import Budget, Timer
from engine.genetic.progress import Listener
from engine.genetic.settings import Objective, SearchSettings
from engine.model.plan import Effort, Plan
from engine.model.problem import Problem
from engine.model.schedule import schedule
from engine.routing.objective import with_own_objective
from engine.routing.warm_up import warm_up
from engine.routing.window_search import search_for

_SCHEDULING_SECONDS_PER_ORDER = 2.5e-5
_MOST_FLEET_SIZES = 12


def solve(
    problem: Problem,
    settings: SearchSettings,
    budget: Budget,
    listener: Listener | None = None,
    interrupt: Event | None = None,
    start: Plan | None = None,
) -> Plan:
    """The budget covers set-up, but not a first compile."""
    warm_up()
    began = time.perf_counter()
    settings = with_own_objective(settings, problem)
    given = start.assignment if start else problem.start
    search = search_for(problem, settings, [given] if given else [])
    search.run(left_to_search(problem, budget, began), listener, interrupt)
    plan, progress = schedule(problem, search.best()), search.progress
    seconds = time.perf_counter() - began
    effort = Effort(seconds, progress.generation, progress.steps, settings.threads, settings.seed)
    return replace(plan, search=effort)


def tradeoff(
    problem: Problem,
    settings: SearchSettings,
    budget: Budget,
    listener: Listener | None = None,
    interrupt: Event | None = None,
) -> list[Plan]:
    """The shortest plan found for each fleet size at which a vehicle saves distance, fewest
    vehicles first. The sizes share the seconds; each gets all the generations."""
    warm_up()
    timer = Timer(budget)

    def shortest(share: float, start: Plan | None, **changes: object) -> Plan:
        seconds = budget.seconds and max(0.0, timer.seconds_left) * share
        changed = settings.changed({"objective": Objective.DISTANCE, "vehicle_cost": 0} | changes)
        return solve(free, changed, Budget(seconds, budget.generations), listener, interrupt, start)

    free = replace(
        problem, vehicles=tuple(replace(one, fixed_cost=0.0) for one in problem.vehicles)
    )
    roomy = shortest(0.25, None)
    plans = [shortest(0.5, roomy, objective=Objective.FLEET)]
    between = range(plans[0].vehicles + 1, roomy.vehicles)
    sizes = between[:: 1 + len(between) // _MOST_FLEET_SIZES]
    for index, size in enumerate(sizes):
        plans.append(shortest(1 / (len(sizes) - index), plans[-1], max_vehicles=size))
    plans.append(roomy)
    fewest_unplanned = min(len(plan.unplanned) for plan in plans)
    front: list[Plan] = []
    for plan in sorted(plans, key=lambda plan: (plan.vehicles, plan.distance)):
        saves = not front or plan.distance < front[-1].distance - 1e-6
        if saves and len(plan.unplanned) == fewest_unplanned:
            front.append(plan)
    # Their cost includes what the search was told to leave out.
    return [replace(schedule(problem, plan.assignment), search=plan.search) for plan in front]


def left_to_search(problem: Problem, budget: Budget, began: float) -> Budget:
    """Less the time since `began`, and what it will take to time the plan's stops."""
    reserve = _SCHEDULING_SECONDS_PER_ORDER * len(problem.orders)
    return budget.less(time.perf_counter() - began + reserve)
