"""On small problems with all rules, the search finds what trying every plan finds."""

import itertools
import random
from dataclasses import replace

import pytest

from engine.genetic.budget import Budget
from engine.genetic.settings import SearchSettings
from engine.model.checker import check_assignment
from engine.model.travel import PlaneTravel
from engine.model.vehicle_schedule import schedule_vehicle
from engine.routing.objective import Prices
from engine.routing.search import Search
from tests.engine.routing.random_problems import checked_cost, drawn_problem, holders_in


def small_problem(seed, features="rules"):
    """On a plane, where no stop can be reached only by way of another."""
    sizes = [2, 3, 3] if "shipments" in features else [2, 3, 3, 3, 4, 4, 4, 5, 5, 6]
    problem = drawn_problem(seed, features, random.Random(seed).choice(sizes))
    plane = {"travel": PlaneTravel(), "profiles": {}, "leg_costs": {}}
    return replace(problem, **plane, move_cost=0.0, sums_priorities=False)


def cheapest_days(problem, prices, vehicle):
    """For each set of orders that the vehicle can serve, the least that it costs."""
    alone = replace(problem, vehicles=(vehicle,))
    names = {order.id for order in problem.orders if vehicle.may_serve(order)}
    cheapest = {frozenset(): prices.route_cost(vehicle, schedule_vehicle(alone, vehicle, ()))}

    def extend(trips, served, on_board):
        for name in sorted(names - served):
            days = [(*trips[:-1], (*trips[-1], name))]
            if vehicle.reload is not None and (trips[-1] or vehicle.underway) and not on_board:
                days.append((*trips, (name,)))
            collects = problem.order_by_id[name].has_two_stops and name not in on_board
            for day in days:
                if collects:
                    extend(day, served, on_board | {name})
                    continue
                now, still = served | {name}, on_board - {name}
                left_out = problem.order_by_id.keys() - now
                is_valid = (
                    not still and check_assignment(alone, {vehicle.id: day}, left_out).feasible
                )
                if is_valid:
                    cost = prices.route_cost(vehicle, schedule_vehicle(alone, vehicle, day))
                    cheapest[now] = min(cost, cheapest.get(now, cost))
                # A break may have to wait for a reload that empties the vehicle.
                if is_valid or still or any(rest.max_load for rest in vehicle.breaks):
                    extend(day, now, still)

    extend(((),), frozenset(), frozenset())
    return cheapest


def merit(problem, settings, prices, days, cost):
    """`days` has the orders of each vehicle."""
    left_out = [order for order in problem.orders if not any(order.id in day for day in days)]
    missing = sorted((order.priority for order in left_out if order.prize is None), reverse=True)
    used = sum(bool(day) or one.underway for one, day in zip(problem.vehicles, days, strict=True))
    return missing, used * (settings.objective == "fleet"), cost + sum(map(prices.prize, left_out))


def optimum(problem, settings):
    prices = Prices(problem, settings)
    choices = [cheapest_days(problem, prices, vehicle).items() for vehicle in problem.vehicles]
    plans = (tuple(zip(*choice, strict=True)) for choice in itertools.product(*choices))
    return min(
        merit(problem, settings, prices, days, sum(costs))
        for days, costs in plans
        if sum(map(len, days)) == len(frozenset().union(*days))
    )


def found(problem, settings, generations):
    search = Search(problem, settings)
    search.run(Budget(generations=generations))
    holders = holders_in(search.best())
    days = [{name for name in holders if holders[name] == one.id} for one in problem.vehicles]
    missing, used, _ = merit(problem, settings, Prices(problem, settings), days, 0.0)
    return missing, used, checked_cost(problem, search.best(), settings)


def settings_for(seed):
    return SearchSettings(
        workers=1, objective=["auto", "distance", "auto", "fleet", "cost"][seed % 5]
    )


@pytest.mark.parametrize(
    ("features", "seeds"),
    [("rules", 200), ("prices", 60), ("shipments", 60), ("rules shipments vroom", 120)],
)
def test_plans_equal_the_best_of_all_plans(features, seeds):
    for seed in range(seeds):
        problem, settings = small_problem(seed, features), settings_for(seed)
        missing, used, cost = optimum(problem, settings)
        # Most take two generations, so a longer search is run only where it is needed.
        plans = (found(problem, settings, generations) for generations in (2, 12, 60))
        assert (missing, used, pytest.approx(cost)) in plans, seed
