"""Closes a day: what was planned and what happened, by vehicle and in all."""

from collections.abc import Iterator
from dataclasses import replace
from math import inf
from pathlib import Path

from engine.dispatch.handouts.leftovers import left_over
from engine.dispatch.state.baseline import Baseline, PlannedFigures
from engine.dispatch.state.day import Day
from engine.dispatch.state.order_record import Status
from engine.dispatch.state.plan import day_plan, day_problem
from engine.dispatch.state.progress import EntryKind
from engine.dispatch.storage.day_folder import day_files, load_day
from engine.formats.exports.day_report import DayReport, Figures, LeftOver
from engine.formats.exports.report_files import check_report_target, report_as_text, write_report
from engine.model.costs import vehicle_cost
from engine.model.plan import Plan, Route, StopState
from engine.model.problem import Problem

_WORK = (EntryKind.STOP, EntryKind.FAILED, EntryKind.RETURN)


def read_report(folder: Path) -> DayReport:
    return day_report(load_day(folder)[0])


def report_text(folder: Path) -> str:
    return report_as_text(read_report(folder))


def export_report(folder: Path, *paths: Path) -> DayReport:
    """Writes it as .txt, .html, .csv, .xlsx or .json."""
    own_files = day_files(folder)
    for path in paths:
        check_report_target(path, own_files)
    report = read_report(folder)
    for path in paths:
        write_report(path, report)
    return report


def day_report(day: Day) -> DayReport:
    plan, baseline = day_plan(day), day.baseline
    basis = "sheets" if baseline and baseline.by_sheets else "departure"
    if baseline is None and not any(progress.has_left for progress in day.progress.values()):
        baseline, basis = Baseline.of(day_problem(day), day.progress, day.now), "present"
    planned = baseline.vehicles if baseline else None
    left = tuple(_left_over(day, plan))
    routes: dict[str, list[Route]] = {name: [] for name in (*day.progress, *(planned or ()))}
    for route in plan.routes:
        routes[route.vehicle].append(route)
    vehicles = {}
    for name, own in routes.items():
        figures = _happened(day, name, own) if name in day.progress else Figures()
        figures = replace(figures, left_over=sum(entry.vehicle == name for entry in left))
        if planned is not None:
            figures = _with_plan(figures, planned.get(name, PlannedFigures()))
        figures = _with_costs(day.base_problem, name, figures)
        if own or figures != Figures():
            vehicles[name] = figures
    total = sum(vehicles.values(), Figures())
    return DayReport(
        day_problem(day),
        plan,
        basis if planned is not None else None,
        baseline.time if baseline and planned is not None else None,
        vehicles,
        replace(total, left_over=len(left), cancelled=len(plan.cancelled)),
        left,
        tuple(name for name in day.progress if _is_out(day, name)),
        {name: p.log[-1].finish for name, p in day.progress.items() if p.broken},
    )


def _with_plan(figures: Figures, planned: PlannedFigures) -> Figures:
    return replace(
        figures,
        planned_stops=planned.stops,
        planned_late=planned.late,
        planned_distance=planned.distance,
        planned_duration=planned.duration,
        planned_cost=planned.work_cost,
    )


def _with_costs(problem: Problem, name: str, figures: Figures) -> Figures:
    def cost(distance: float, duration: float) -> float:
        vehicle = problem.vehicle_by_id.get(name)
        is_used = distance or duration
        return vehicle_cost(problem, vehicle, distance, duration) if vehicle and is_used else 0.0

    planned = figures.planned_cost + cost(figures.planned_distance, figures.planned_duration)
    estimated = figures.cost + cost(figures.distance, figures.duration)
    return replace(figures, planned_cost=planned, cost=estimated)


def _work_cost(day: Day, name: str) -> float:
    """Of the driving, the service and the legs so far."""
    problem, vehicle, cost = day.base_problem, day.vehicle(name), 0.0
    prices = problem.leg_costs.get(vehicle.profile)
    for entry in day.progress[name].log:
        if (
            entry.origin != entry.goal
            and (leg := day.leg(name, entry.origin, entry.goal)).distance < inf
        ):
            price = vehicle.cost_per_driving_hour * leg.duration / problem.hour
            price += prices.leg(entry.origin, entry.goal).distance if prices else 0.0
            cost += price * entry.share(day.now)
        if entry.kind == EntryKind.STOP:
            service = max(0.0, min(entry.finish, day.now) - entry.start)
            cost += vehicle.cost_per_service_hour * service / problem.hour
    return cost


def _happened(day: Day, name: str, routes: list[Route]) -> Figures:
    """Up to now: a leg counts as far as it has been driven."""
    log = day.progress[name].log
    stops = [stop for route in routes for stop in route.stops]
    served = [stop for stop in stops if stop.state == StopState.SERVED]
    duration = 0.0
    if work := [entry for entry in log if entry.kind in _WORK or entry.distance]:
        end = work[-1].arrive if work[-1].kind == EntryKind.RETURN else work[-1].finish
        duration = (day.now if _is_out(day, name) else min(end, day.now)) - work[0].set_off
    loaded = {order_id for entry in log for order_id in entry.goods} & day.orders.keys()
    return Figures(
        reported=sum(stop.reported for stop in served),
        reported_late=sum(stop.reported and stop.late > 0 for stop in served),
        assumed=sum(not stop.reported for stop in served),
        assumed_late=sum(not stop.reported and stop.late > 0 for stop in served),
        to_do=len(stops) - len(served),
        failed=sum(len(route.failed) for route in routes),
        cancelled=sum(day.orders[key].status == Status.CANCELLED for key in loaded),
        distance=sum(entry.distance * entry.share(day.now) for entry in log),
        duration=max(0.0, duration),
        cost=_work_cost(day, name),
    )


def _is_out(day: Day, name: str) -> bool:
    progress = day.progress[name]
    if progress.broken or not progress.has_left:
        return False
    last = progress.log[-1]
    if day.pending(name) or (last.kind == EntryKind.RETURN and last.arrive > day.now):
        return True
    return progress.underway and (bool(progress.ahead) or day.vehicle(name).end is not None)


def _left_over(day: Day, plan: Plan) -> Iterator[LeftOver]:
    reasons = {entry.id: entry.reason for entry in plan.unplanned}
    holders = {visit.id: route.vehicle for route in plan.routes for visit in route.failed}
    holders |= {stop.id: route.vehicle for route in plan.routes for stop in route.stops}
    for name in left_over(plan):
        vehicle = day.orders[name].carrier or holders.get(name)
        yield LeftOver(name, vehicle, reasons.get(name))
