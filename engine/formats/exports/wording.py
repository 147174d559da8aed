"""The wording that every export shares."""

from dataclasses import replace
from math import inf

from engine.formats.exports.driver_sheets import DriverSheet, Export, Goods, Visit
from engine.formats.exports.sheet_time import sheet_time
from engine.formats.exports.shipments import stop_name
from engine.formats.plans.travel_note import credit as credit
from engine.formats.plans.travel_note import travel_note
from engine.model.plan import Plan, Rest, Stop, StopState
from engine.model.problem import Amounts, Geometry, Kind, Order, Part, Problem
from engine.model.text import counted
from engine.model.travel import Place
from engine.model.units import show_distance, show_duration, show_number


def order_label(problem: Problem, order_id: str) -> str:
    order = problem.order_by_id.get(order_id)
    return f"{order_id} {order.name}" if order and order.name else order_id


def stop_label(stop: Order) -> str:
    """Of what `Problem.order_at` returns."""
    label = f"{stop.id} {stop_name(stop)}".rstrip()
    return f"{label} ({stop.part})" if stop.part else label


def travel(export: Export) -> str:
    """A driver's own sheet names no other driver's legs."""
    routes = tuple(route for route in export.plan.routes if export.vehicle in (None, route.vehicle))
    return travel_note(export.problem, replace(export.plan, routes=routes))


def window(problem: Problem, order: Order) -> str:
    return " or ".join(windows(problem, order))


def windows(problem: Problem, order: Order) -> list[str]:
    return [_one_window(problem, *one) for one in order.time_windows]


def _one_window(problem: Problem, opens: float, closes: float) -> str:
    ready, due = sheet_time(problem, opens), sheet_time(problem, closes)
    if closes == inf:
        return f"from {ready}" if opens else "any time"
    return f"{ready}-{due}" if opens else f"by {due}"


def rest_span(problem: Problem, rest: Rest) -> str:
    return f"{sheet_time(problem, rest.start)}-{sheet_time(problem, rest.finish)}"


def rest_text(problem: Problem, rest: Rest) -> str:
    length = show_duration(problem, rest.finish - rest.start)
    return f"Break of {length}, until {sheet_time(problem, rest.finish)}"


def as_of(problem: Problem, plan: Plan) -> str:
    """A plan that belongs to no day has neither date nor time."""
    is_early = _is_at_opening(problem, plan.now) and all(
        stop.state == StopState.PLANNED for route in plan.routes for stop in route.stops
    )
    time = "as planned before the start" if is_early else f"as of {sheet_time(problem, plan.now)}"
    if plan.date:
        return f"{plan.date}, {time}"
    return f"no date set, {time}" if plan.now else "as planned"


def _is_at_opening(problem: Problem, time: float) -> bool:
    """A day that is prepared ahead stands at this time, whatever the clock on the wall says."""
    first_shift = min((vehicle.shift_start for vehicle in problem.vehicles), default=0.0)
    return problem.clock_times and time in (0.0, first_shift)


def show_amounts(problem: Problem, amounts: Amounts) -> str:
    named = zip(amounts, problem.dimensions, strict=False)
    return ", ".join(f"{show_number(amount)} {name}".strip() for amount, name in named)


def job(problem: Problem, order: Order, link: str = "") -> str:
    verb = "Deliver" if order.kind == Kind.DELIVERY else "Pick up"
    back = f", collect {show_amounts(problem, order.collect)}" if any(order.collect) else ""
    return f"{verb} {show_amounts(problem, order.demand)}{link}{back}"


def visit_job(problem: Problem, visit: Visit) -> str:
    """It points to a shipment's other stop."""
    if visit.partner is None:
        return job(problem, visit.order)
    side = "for" if visit.partner > visit.number else "from"
    return job(problem, visit.order, f" {side} stop {visit.partner}")


def pickup_text(problem: Problem, order: Order) -> str:
    """For a shipment that is listed as a whole."""
    if order.origin is None or order.part:
        return ""
    x, y, _ = order.origin.place
    places = {Geometry.EARTH: f"{y:.5f}, {x:.5f}", Geometry.PLANE: f"x {x:g}, y {y:g}"}
    parts = order.origin.name, places.get(problem.geometry), window(problem, order.at(Part.PICKUP))
    return f"Pickup: {'; '.join(filter(None, parts))}"


def whereabouts(problem: Problem, sheet: DriverSheet, place: Place | None) -> str:
    """Of the start or the end of a trip."""
    if place is None or problem.geometry != Geometry.EARTH:
        return ""
    addresses = (text for at, text in sheet.vehicle.addresses if at[:2] == place[:2])
    return "; ".join([*addresses, f"{place.y:.5f}, {place.x:.5f}"])


def status(problem: Problem, stop: Stop) -> str:
    """Of a stop's times, only the end is ever reported."""
    if stop.state != StopState.SERVED:
        return ""
    return (
        f"reported done at {sheet_time(problem, stop.finish)}" if stop.reported else "assumed done"
    )


def goods_label(problem: Problem, goods: Goods) -> str:
    details = ", ".join([show_amounts(problem, goods.amounts), *sorted(goods.order.skills)])
    if goods.stop and goods.order.release:
        details += f", released at {sheet_time(problem, goods.order.release)}"
    return f"{order_label(problem, goods.order.id)} ({details})"


def sheet_summary(problem: Problem, sheet: DriverSheet) -> str:
    if not sheet.tours:
        return "No stops"
    span = f"{sheet_time(problem, sheet.leaves)} to {sheet_time(problem, sheet.ends)}"
    return f"{counted(len(sheet.visits), 'stop')}, {show_distance(problem, sheet.distance)}, {span}"


def notices(problem: Problem, sheet: DriverSheet) -> list[tuple[str, list[str]]]:
    """What the driver must read first: each a title and its entries."""
    told, found = sheet.briefing, list[tuple[str, list[str]]]()
    if told.broke_down is not None:
        found.append((f"Broke down at {sheet_time(problem, told.broke_down)}", []))
    if told.on_board:
        total = tuple(map(sum, zip(*(goods.amounts for goods in told.on_board), strict=True)))
        entries = [f"{goods_label(problem, goods)}: {goods.note}" for goods in told.on_board]
        found.append((f"Still on board, for no stop: {show_amounts(problem, total)}", entries))
    if changes := told.changes:
        entries = [
            f"{order_label(problem, name)}: removed, {fate}"
            for name, fate in changes.removed.items()
        ]
        entries += [
            f"Stop {visit.number}, {stop_label(visit.order)}: {visit.mark}"
            for visit in sheet.visits
            if visit.mark
        ]
        since = f"since the sheet of {sheet_time(problem, changes.since)}"
        if _is_at_opening(problem, changes.since):
            since = "since the sheet from before the start"
        found.append((f"Changed {since}" if entries else f"No change {since}", entries))
    return found
