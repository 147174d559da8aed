"""What one driver's page shows of a snapshot. Only a report makes a stop done."""

from collections.abc import Iterator, Set
from dataclasses import dataclass, replace
from typing import NamedTuple

from engine.dispatch.drivers.contact import Contacts, route_version
from engine.dispatch.drivers.routes import RouteChanges, StopKey
from engine.dispatch.snapshot.types import OrderState, Snapshot, VehicleView
from engine.formats.exports import wording
from engine.formats.exports.driver_sheets import Briefing, DriverSheet, Export, Failure, Tour, Visit
from engine.formats.exports.sheet_time import sheet_time
from engine.model.plan import Rest, StopState
from engine.model.problem import Geometry, Part, Problem
from engine.model.text import counted
from tui.web.page.stop_card import StopCard, short_label, stop_card


class Interlude(NamedTuple):
    """A departure, a break or a return."""

    time: str
    text: str
    place: str = ""
    trip: int = 0
    goods: tuple[str, ...] = ()


class Reported(NamedTuple):
    number: int | None
    """None for a failed visit."""
    name: str
    time: str
    outcome: str


class News(NamedTuple):
    title: str
    entries: list[str]
    version: str


Step = StopCard | Interlude | Reported


@dataclass(frozen=True)
class LiveSheet:
    vehicle: str
    summary: str
    news: News | None
    notice: str
    ahead: list[Step]
    """All that follows the last reported stop, however far the clock has gone."""
    next: StopCard | None
    passed: list[StopCard]
    """Stops before that one, which nobody has reported."""
    reported: list[Reported]
    on_earth: bool
    credit: str


def live_sheet(snapshot: Snapshot, vehicle_id: str, contacts: Contacts) -> LiveSheet:
    problem = snapshot.problem
    view = next(view for view in snapshot.vehicles if view.vehicle.id == vehicle_id)
    told = {vehicle_id: Briefing(broke_down=view.broke_down)}
    [sheet] = Export(problem, replace(snapshot.plan, routes=view.routes), told, vehicle_id).drivers
    changes = contacts.changed_stops(snapshot, vehicle_id)
    steps = list(_steps(problem, sheet, changes.stops))
    behind = max((n for n, step in enumerate(steps, 1) if isinstance(step, Reported)), default=0)
    upcoming = [step for step in steps[behind:] if isinstance(step, StopCard)]
    passed = [step for step in steps[:behind] if isinstance(step, StopCard)]
    is_news = any(changes) or (upcoming and not contacts.has_seen(snapshot, vehicle_id))
    # What was delivered has been picked up, even if nobody reported that.
    stops = (visit.stop for visit in sheet.visits)
    delivered = {stop.id for stop in stops if stop.reported and stop.part == Part.DELIVERY}
    left = sum(card.id not in delivered for card in upcoming + passed)
    summary = f"{left} of {counted(len(sheet.visits), 'stop')} left" if sheet.visits else ""
    return LiveSheet(
        vehicle=vehicle_id,
        summary=", ".join(filter(None, (summary, snapshot.plan.date))),
        news=_news(snapshot, sheet, changes) if is_news else None,
        notice=_notice(problem, view, bool(left)),
        ahead=steps[behind:],
        next=upcoming[0] if upcoming else None,
        passed=passed,
        reported=[step for step in steps if isinstance(step, Reported)],
        on_earth=problem.geometry == Geometry.EARTH,
        credit=wording.credit(problem),
    )


def _steps(problem: Problem, sheet: DriverSheet, changed: Set[StopKey]) -> Iterator[Step]:
    for tour in sheet.tours:
        yield from (_rest(problem, rest) for rest in tour.rests_before)
        if tour.set_off is not None:
            yield _departure(problem, sheet, tour, tour.set_off)
        for call in tour.steps:
            if isinstance(call, Rest):
                yield _rest(problem, call)
            elif isinstance(call, Visit) and not call.stop.reported:
                yield stop_card(problem, call, (call.stop.id, call.stop.part) in changed)
            else:
                yield _reported(problem, call)
        ending = sheet.ending(tour) + " to reload" * (tour is not sheet.tours[-1])
        place = wording.whereabouts(problem, sheet, tour.goal)
        yield Interlude(sheet_time(problem, tour.route.end), ending, place)


def _rest(problem: Problem, rest: Rest) -> Interlude:
    return Interlude(sheet_time(problem, rest.start), wording.rest_text(problem, rest))


def _departure(problem: Problem, sheet: DriverSheet, tour: Tour, time: float) -> Interlude:
    """A snapshot does not tell what a trip left with, so only one still to come has a list."""
    is_to_load = all(stop.state == StopState.PLANNED for stop in tour.route.stops)
    goods = (f"Stop {one.stop}: {wording.goods_label(problem, one)}" for one in tour.goods)
    text = "Set off" + f" on trip {tour.route.trip}" * (len(sheet.tours) > 1)
    listed = tuple(goods) if is_to_load else ()
    return Interlude(sheet_time(problem, time), text, trip=tour.route.trip, goods=listed)


def _reported(problem: Problem, call: Visit | Failure) -> Reported:
    name, time = short_label(call.order), sheet_time(problem, call.finish)
    if isinstance(call, Failure):
        return Reported(None, name, time, f"Order {call.order.id} {call.text}")
    return Reported(call.number, name, time, f"Order {call.order.id} done")


def _news(snapshot: Snapshot, sheet: DriverSheet, changes: RouteChanges) -> News:
    entries = [
        f"Stop {visit.number}, {short_label(visit.order)}: new or changed"
        for visit in sheet.visits
        if (visit.stop.id, visit.stop.part) in changes.stops
    ]
    for name in changes.removed:
        order = snapshot.orders.get(name)
        fate = "cancelled" if order and order.state == OrderState.CANCELLED else "off your route"
        entries.append(f"Order {wording.order_label(snapshot.problem, name)}: {fate}")
    title = "Your route has changed" if entries else "Please confirm your route"
    return News(title, entries, route_version(snapshot, sheet.vehicle.id))


def _notice(problem: Problem, view: VehicleView, has_stops: bool) -> str:
    if view.broke_down is not None:
        return f"Out of service since {sheet_time(problem, view.broke_down)}."
    return "" if has_stops else "No stops to make at present."
