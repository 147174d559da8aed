"""Weighs a report against what else is known: refuses what cannot be, and tells what is odd."""

from itertools import pairwise
from math import inf

from engine.dispatch.state.day import Day
from engine.dispatch.state.labels import order_label, vehicle_label
from engine.dispatch.state.order_record import OrderRecord
from engine.dispatch.state.progress import Call, EntryKind, Report, ReportKind
from engine.dispatch.state.reports import FASTEST
from engine.model.errors import InputError
from engine.model.problem import Kind, Order, Part
from engine.model.units import show_distance, show_time

_POSITION_SLACK = 900.0
"""Seconds by which a vehicle may be ahead of the quickest way before its position is doubted."""
_VISIT_SLACK = 180.0
"""The same for a visit, whose time includes its service."""
_WINDOW_SLACK = 900.0
"""Seconds by which a visit may end before its window opens."""


def refuse_after_breakdown(day: Day, vehicle_id: str, report: Report) -> None:
    progress, broke = day.progress[vehicle_id], None
    for other in progress.reports:
        if other.kind == ReportKind.BREAKDOWN and other.time < report.time:
            broke = other
        elif other.kind == ReportKind.REPAIR and other.time <= report.time:
            broke = None
    last_stop = progress.log[-2].call if progress.broken and len(progress.log) > 1 else None
    if broke is not None and report.call != last_stop:
        raise InputError(
            f"{vehicle_label(vehicle_id)} is out of service from "
            f"{show_time(day.base_problem, broke.time)}; give an earlier time or another vehicle, "
            "or return it to work with the action vehicle",
            column="time",
        )


def refuse_before_failure(day: Day, order: Order, time: float, corrected: Report | None) -> None:
    """Nobody goes to an order that has been served, so no failed visit can follow."""
    call = Call(order.id, order.part == Part.PICKUP)
    for vehicle_id, progress in day.progress.items():
        for report in progress.reports:
            is_failure = (report.kind, report.call) == (ReportKind.FAIL, call)
            if is_failure and report is not corrected and report.time >= time and corrected:
                raise InputError(
                    f"{vehicle_label(vehicle_id)} could not serve {order_label(order)} at "
                    f"{show_time(day.base_problem, report.time)}; give a later time, or undo",
                    column="time",
                )


def doubts_about_visit(
    day: Day, vehicle_id: str, before: OrderRecord, report: Report, *, is_timed: bool
) -> list[str]:
    """Visits without a stated time are often told several at once, so their pace means nothing."""
    doubts, shift_start = [], day.vehicle(vehicle_id).shift_start
    time = report.time
    if before.order.kind == Kind.DELIVERY and before.carrier not in (None, vehicle_id):
        carrier = vehicle_label(before.carrier or "")
        doubts.append(f"its goods were taken to be on {carrier}: check that they are not")
    if time < shift_start:
        doubts.append(f"its shift starts only at {show_time(day.base_problem, shift_start)}")
    problem, ready = day.base_problem, before.order.at(report.part).ready
    if time < ready - _WINDOW_SLACK * problem.clock_times:
        doubts.append(f"its window opens only at {show_time(problem, ready)}")
    if is_timed:
        doubts += _doubts_about_pace(day, vehicle_id, report.call, time)
    if is_timed and report.part == Part.DELIVERY:
        doubts += _doubts_about_pickup(day, vehicle_id, report)
    return doubts


def _doubts_about_pickup(day: Day, vehicle_id: str, delivery: Report) -> list[str]:
    """A delivery's time also moves a pickup that was only assumed."""
    problem, progress = day.base_problem, day.progress[vehicle_id]
    pickup = progress.stop(Call(delivery.order, is_pickup=True))
    if pickup is None or pickup.reported:
        return []
    sender, receiver = (day.orders[delivery.order].order.at(part) for part in Part)
    slack, shift_start = _VISIT_SLACK * problem.clock_times, day.vehicle(vehicle_id).shift_start
    legs = ((pickup.origin, pickup.goal), (pickup.goal, receiver.place))
    there, onward = (FASTEST * day.driving_time(vehicle_id, *ends) for ends in legs)
    opens = sender.ready - _WINDOW_SLACK * problem.clock_times
    if delivery.time + slack < max(max(shift_start, pickup.set_off) + there, opens) + onward < inf:
        return ["it can hardly have collected it and come here by then: check the time, or undo"]
    return []


def _doubts_about_pace(day: Day, vehicle_id: str, call: Call, time: float) -> list[str]:
    """Earlier reports count too, or a row of hasty visits would each get the slack anew."""
    problem = day.base_problem
    told = [entry for entry in day.progress[vehicle_id].log if entry.reported]
    while told and (told[-1].call, told[-1].finish) != (call, time):
        told.pop()
    needed = distance = 0.0
    for later, earlier in pairwise(reversed(told)):
        leg = day.leg(vehicle_id, earlier.goal, later.goal)
        if leg.distance == inf or (not distance and not leg.distance):
            break
        needed += FASTEST * day.driving_time(vehicle_id, earlier.goal, later.goal)
        distance += leg.distance
        if needed > time - earlier.finish + _VISIT_SLACK * problem.clock_times:
            way, since = show_distance(problem, distance), show_time(problem, earlier.finish)
            return [f"it can hardly have come {way} since {since}: check the time, or undo"]
        if needed <= time - earlier.finish:
            break
    return []


def doubts_about_position(day: Day, vehicle_id: str, time: float) -> list[str]:
    """A lost sign or a slipped digit puts a vehicle where it cannot have got to."""
    problem = day.base_problem
    for entry in day.progress[vehicle_id].log:
        if (entry.kind, entry.finish) == (EntryKind.POSITION, time) and entry.distance:
            needed = FASTEST * day.driving_time(vehicle_id, entry.origin, entry.goal)
            if needed > time - entry.set_off + _POSITION_SLACK * problem.clock_times:
                distance = show_distance(problem, entry.distance)
                return [f"it can hardly have come {distance} by then: check the place, or undo"]
    return []
