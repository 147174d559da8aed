"""Which of two plans for the same day is better, by the objective that the search has."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from engine.dispatch.planning.remaining_problem import (
    idle_cost,
    rank,
    remaining_problem,
    steady_holders,
)
from engine.dispatch.state.day import Day
from engine.dispatch.state.plan import priced_problem
from engine.genetic.settings import Objective, SearchSettings
from engine.model.margins import concessions
from engine.model.plan import TOLERANCE
from engine.routing.objective import Prices


def is_better(draft: Day, day: Day, changed: Iterable[str], settings: SearchSettings) -> bool:
    """`draft` is the day with other plans for the `changed` vehicles."""
    promised, changed = day.holders(), list(changed)
    # Only the balance is scaled by the work that is left.
    problem = remaining_problem(day, promised) if day.settings.balance else day.base_problem
    if not problem.vehicles:
        return False
    problem = replace(problem, move_cost=day.settings.steadiness)
    if problem.leg_costs and not problem.orders:
        problem = replace(problem, orders=priced_problem(day).orders)
    prices = Prices(problem, replace(settings, vehicle_cost=0.0))
    # A new sequence alone is a phone call too.
    margin = TOLERANCE + prices.move_cost * day.is_steady

    def merit(one: Day, discount: float) -> tuple[list[int], tuple[int, int], int, float]:
        holders = one.holders()
        left_out = one.open_orders(but=holders)
        ranks = [rank(one, order, promised) for order in left_out if order.prize is None]
        if problem.sums_priorities:
            stops = [order for order in left_out if order.prize is None for _ in order.stops]
            ranks = [sum(rank(one, order, promised) for order in stops), len(stops)]
        else:
            ranks.sort(reverse=True)
        used = sum(bool(progress.has_left or progress.ahead) for progress in one.progress.values())
        cost = sum(_cost_from_now(one, name, prices) for name in changed)
        cost += sum(map(prices.prize, left_out)) + used * settings.vehicle_cost
        cost += _moves(one, promised, holders) * prices.move_cost
        fleet = used if settings.objective == Objective.FLEET else 0
        return ranks, _concessions(one, changed), fleet, cost - discount

    return merit(draft, 0.0) < merit(day, margin)


def _cost_from_now(day: Day, vehicle_id: str, prices: Prices) -> float:
    progress, vehicle = day.progress[vehicle_id], day.vehicle_from_now(vehicle_id)
    routes = progress.planned if progress.ahead else day.timed(vehicle_id, ())
    idle = idle_cost(day, vehicle) if routes and prices.uses_rates else 0.0
    return prices.route_cost(vehicle, routes) + idle


def _moves(day: Day, promised: Mapping[str, str], holders: Mapping[str, str]) -> int:
    steady = steady_holders(day, promised)
    return sum(holders.get(order_id, name) != name for order_id, name in steady.items())


def _concessions(day: Day, vehicle_ids: Iterable[str]) -> tuple[int, int]:
    routes = (route for name in vehicle_ids for route in day.progress[name].planned)
    stops = (
        (day.orders[stop.id].order.at(stop.part), stop) for route in routes for stop in route.stops
    )
    return concessions(day.base_problem, stops)
