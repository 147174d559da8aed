"""A plan as people read it in a terminal."""

from collections.abc import Sequence

from engine.formats.exports.summary import headline, plan_figures, waiting_advice
from engine.formats.exports.wording import (
    order_label,
    rest_span,
    rest_text,
    stop_label,
    window,
)
from engine.formats.plans.travel_note import credit, travel_note
from engine.model.plan import Plan, Rest, Route, Stop, with_breaks
from engine.model.problem import Problem
from engine.model.text import counted, one_line
from engine.model.units import show_distance, show_duration, show_number, show_time
from tui.cli.printing.output import print_table, say


def print_plan(problem: Problem, plan: Plan) -> None:
    """The routes first and the totals last, where a long plan leaves the reader's eye."""
    by_name = problem.clock_times or any(order.name for order in problem.orders)
    if by_name:
        for route in plan.routes:
            _print_stops(problem, route)
    elif plan.routes:
        _print_sequences(problem, plan)
    for title, declined in (("Optional, and left out", True), ("Unplanned", False)):
        if entries := [entry for entry in plan.unplanned if entry.declined == declined]:
            say(title)
            print_table([(order_label(problem, e.id), e.reason) for e in entries], indent=2)
            say()
    if plan.cancelled:
        say(one_line(f"Cancelled: {', '.join(plan.cancelled)}") + "\n")
    say(one_line(f"{plan.name}: {headline(problem, plan)}"))
    say(f"Travel: {travel_note(problem, plan)}")
    if line := credit(problem):
        say(line)
    if advice := waiting_advice(problem, plan_figures(problem, plan)):
        say(advice)


def _vehicle_and_trip(route: Route) -> str:
    return route.vehicle if route.trip == 1 else f"{route.vehicle}, trip {route.trip}"


def _print_sequences(problem: Problem, plan: Plan) -> None:
    rows = [
        (
            _vehicle_and_trip(route),
            show_distance(problem, route.distance),
            show_time(problem, route.end),
            " ".join(
                _in_sequence(problem, step) for step in with_breaks(route.stops, route.breaks)
            ),
        )
        for route in plan.routes
    ]
    print_table([("Vehicle", "Distance", "End", "Stops"), *rows], right=(1, 2))
    say()


def _in_sequence(problem: Problem, step: Stop | Rest) -> str:
    if isinstance(step, Rest):
        return f"(break {rest_span(problem, step)})"
    remarks = ", ".join(filter(None, (step.part, "late" if step.late else "")))
    return f"{step.id} ({remarks})" if remarks else step.id


def _print_stops(problem: Problem, route: Route) -> None:
    leaves = f"leaves {show_time(problem, route.stops[0].set_off)}, " if route.stops else ""
    say(
        f"{one_line(_vehicle_and_trip(route))}: {show_distance(problem, route.distance)}, "
        f"{leaves}ends {show_time(problem, route.end)}"
    )
    rows = [
        (show_time(problem, stop.start), rest_text(problem, stop), "", "", "")
        if isinstance(stop, Rest)
        else (
            show_time(problem, stop.start),
            stop_label(problem.order_at(stop)),
            window(problem, problem.order_at(stop)),
            " / ".join(map(show_number, stop.load)),
            f"late by {show_duration(problem, stop.late)}" if stop.late else "",
        )
        for stop in with_breaks(route.stops, route.breaks)
    ]
    print_table([("Start", "Order", "Window", "Load", ""), *rows], right=(3,), indent=2)
    say()


def print_tradeoff(problem: Problem, plans: Sequence[Plan]) -> None:
    """One row a fleet size, fewest vehicles first, with what each step up saves."""
    rows = [["Vehicles", "Distance", "Saves", ""]]
    for fewer, plan in zip([None, *plans], plans, strict=False):
        saves = ["", ""]
        if fewer is not None and fewer.distance:
            saving = fewer.distance - plan.distance
            saves = [show_distance(problem, saving), f"{saving / fewer.distance:.1%}"]
        rows.append([str(plan.vehicles), show_distance(problem, plan.distance), *saves])
    print_table(rows, right=range(4))
    say()
    if unplanned := len(plans[0].unplanned):
        say(f"Each leaves {counted(unplanned, 'order')} unplanned.")
    say("For the routes of one row, solve again with --max-vehicles N.")
