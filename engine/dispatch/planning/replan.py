"""Brings the plan into line with a changed day, and weighs what a running search offers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from engine.dispatch.planning.plan_merit import is_better
from engine.dispatch.planning.remaining_problem import remaining_problem
from engine.dispatch.state.day import Day, flatten, without
from engine.dispatch.state.limits import over_limits
from engine.dispatch.state.order_record import Status
from engine.dispatch.state.shipments import paired
from engine.genetic.budget import Budget
from engine.genetic.settings import Objective, SearchSettings
from engine.model.checker import check_assignment
from engine.model.errors import describe
from engine.model.plan import Assignment
from engine.model.problem import Problem

if TYPE_CHECKING:
    from engine.model.leg_table import LegTable
    from engine.routing.search import Search
    from engine.routing.window_search import WindowSearch

_STOPS_IN_STARTS = 800


@dataclass(frozen=True)
class ReplanOptions:
    """What a re-plan may use."""

    settings: SearchSettings
    starts: Sequence[Assignment] = ()
    polish: Budget | None = None
    """Search that is spent before the new plan counts."""
    rescue: Budget = Budget(seconds=0.03)  # noqa: RUF009
    """Further search, before an order is called unplanned or late."""
    cure_lateness: bool = False
    """Stops have become late with no request, as when a vehicle is silent."""
    legs: "LegTable | None" = None
    """The last search's travel matrices, so that only the legs of new places are worked out."""


@dataclass(frozen=True)
class AnchoredSearch:
    """A search, and the moment of the day for which it was made."""

    search: "Search | WindowSearch"
    trips_closed: Mapping[str, int]
    committed_distance: float
    vehicles_done: int

    def rebased(self, day: Day, assignment: Assignment) -> Assignment:
        """One of its assignments, without what the vehicles have driven since."""
        gone = {name for name, record in day.orders.items() if record.status != Status.OPEN}
        gone |= _routed(assignment) - day.orders.keys()
        closed = {name: progress.trips_closed for name, progress in day.progress.items()}
        return {
            name: paired(
                day.orders,
                name,
                without(trips[max(0, closed[name] - self.trips_closed[name]) :], gone),
            )
            for name, trips in assignment.items()
            if name in closed
        }

    def starts(self, day: Day) -> list[Assignment]:
        """Its best plans, as many as can be repaired without holding up an answer."""
        count = _STOPS_IN_STARTS // max(1, len(day.holders()))
        kept = self.search.assignments()[:count] if count > 1 else []
        return [self.rebased(day, assignment) for assignment in kept]


def replan(day: Day, before: Day, options: ReplanOptions) -> AnchoredSearch:
    """Gives the day a valid plan, and returns a search that can go on from it."""
    promised = before.holders()
    # Adding orders changes no vehicle, and neither causes lateness nor makes room to cure it.
    changed = (day.progress, day.fleet) != (before.progress, before.fleet) or options.cure_lateness
    if changed and any(map(day.lateness, day.progress)):
        _cure_lateness(day, promised, options)
    problem = _rest(day, promised, options.settings)
    search = _search(problem, options, day.assignment or _starting_plan(day))
    if options.polish is not None:
        search.run(options.polish)
    fresh = {
        order.id
        for order in problem.orders
        if order.id in promised or day.orders[order.id] is not before.orders.get(order.id)
    }
    best = search.best()
    if fresh - _routed(best):
        search.run(options.rescue)
        # A search that found no room must not reshuffle the plan in the request's name.
        if options.polish is not None or _routed(search.best()) != _routed(best):
            best = search.best()
    day.assign(best)
    if _send_back_undeliverable(day):
        return replan(day, before, options)
    return AnchoredSearch(
        search,
        {name: progress.trips_closed for name, progress in day.progress.items()},
        day.committed_distance,
        sum(progress.has_left and not progress.ahead for progress in day.progress.values())
        - sum(
            vehicle.underway and not day.progress[vehicle.id].ahead for vehicle in problem.vehicles
        ),
    )


def try_replan(
    day: Day, before: Day, options: ReplanOptions
) -> tuple[Day, AnchoredSearch | None, str]:
    """Whatever breaks in the search, the requests stand, and so does the last good plan."""
    draft = day.copy()
    try:
        return draft, replan(draft, before, options), ""
    except Exception as error:
        return day, None, describe(error)


def improved(day: Day, assignment: Assignment, settings: SearchSettings) -> Day | None:
    """The day with this assignment, if that can still be driven and is a real gain."""
    draft = day.copy()
    changed = draft.assign(assignment)
    if not changed or not is_better(draft, day, changed, settings):
        return None
    problem = remaining_problem(day, day.holders(), only=set(changed))
    trips = {name: draft.progress[name].ahead for name in changed}
    routed = _routed(trips)
    part = replace(problem, orders=tuple(order for order in problem.orders if order.id in routed))
    return draft if check_assignment(part, trips).feasible else None


def _rest(
    day: Day, promised: Mapping[str, str], settings: SearchSettings, *, relaxed: bool = True
) -> Problem:
    by_cost = settings.objective != Objective.DISTANCE
    return remaining_problem(day, promised, settings.max_vehicles, relaxed=relaxed, by_cost=by_cost)


def _search(problem: Problem, options: ReplanOptions, start: Assignment) -> "Search | WindowSearch":
    # Imported here because it loads numba, which a console must not wait for.
    from engine.routing.window_search import search_for

    return search_for(problem, options.settings, [start, *options.starts], options.legs)


def _starting_plan(day: Day) -> Assignment:
    """The one that came with the problem, as far as its orders are known."""
    start = {} if day.begun else day.base_problem.start
    unknown = _routed(start) - day.orders.keys()
    return {name: without(trips, unknown) for name, trips in start.items()}


def _routed(assignment: Assignment) -> set[str]:
    return {order_id for trips in assignment.values() for trip in trips for order_id in trip}


def _cure_lateness(day: Day, promised: Mapping[str, str], options: ReplanOptions) -> None:
    """Tries the true windows; failing that, moves those late stops that others can take."""
    planned = day.holders()
    whole = _rest(day, promised, options.settings, relaxed=False)
    # An optional order that is planned must not be dropped here: that would look like no room.
    orders = (order for order in whole.orders if order.id in planned)
    kept = (order if order.prize is None else replace(order, prize=None) for order in orders)
    whole = replace(whole, orders=tuple(kept), policy=replace(whole.policy, late=0.0))
    search = _search(whole, options, day.assignment)
    if planned.keys() - _routed(search.best()):
        search.run(options.rescue)
    if not planned.keys() - _routed(search.best()):
        day.assign(search.best())
        return
    late_vehicles = {name for name in day.progress if day.lateness(name)}
    movable = {order_id for name in late_vehicles for order_id in _too_late(day, name)}
    lowest = min(order.priority for order in whole.orders) - 1
    staying = {order_id for order_id, name in planned.items() if name not in late_vehicles}
    others = replace(
        whole,
        vehicles=tuple(vehicle for vehicle in whole.vehicles if vehicle.id not in late_vehicles),
        orders=tuple(
            order if order.id in staying else replace(order, priority=lowest)
            for order in whole.orders
            if order.id in staying or (order.id in movable and order.vehicle is None)
        ),
        holders={name: holder for name, holder in whole.holders.items() if name in staying},
    )
    best = _search(others, options, day.assignment).best()
    routed = _routed(best)
    if staying < routed:
        day.assign(
            {**best, **{name: without(day.assignment[name], routed) for name in late_vehicles}}
        )


def _too_late(day: Day, vehicle_id: str) -> list[str]:
    """The stops that miss their window, and the last ones that run past the shift or a limit."""
    stops = [stop for route in day.progress[vehicle_id].planned for stop in route.stops]
    overtime = day.overtime(vehicle_id)
    return _past_limits(day, vehicle_id) + [
        stop.id
        for stop in stops
        if stop.late or (overtime and stop.finish > stops[-1].finish - overtime)
    ]


def _past_limits(day: Day, vehicle_id: str) -> list[str]:
    """The last stops that another vehicle could take, as many as must go to keep the limits."""
    progress, vehicle = day.progress[vehicle_id], day.vehicle_from_now(vehicle_id)
    routes, gone = progress.planned, list[str]()
    for order_id in flatten(progress.ahead)[::-1]:
        if not over_limits(vehicle, routes):
            break
        if day.orders[order_id].as_loaded.vehicle is None:
            gone.append(order_id)
            first, *later = without(progress.ahead, gone)
            routes = day.timed(vehicle_id, (first, *filter(None, later)))
    return gone


def _send_back_undeliverable(day: Day) -> bool:
    """Goods that cannot reach their stop ride back to the depot, and take up room until then."""
    holders = day.holders()
    stuck = [order for order in day.open_orders(but=holders) if order.on_board]
    for order in stuck:
        day.orders[order.id] = replace(day.orders[order.id], status=Status.RETURNING)
    day.reschedule({order.vehicle for order in stuck if order.vehicle})
    return bool(stuck)
