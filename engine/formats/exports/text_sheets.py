"""Drivers' sheets as plain text, narrow enough to paste into a message."""

from collections.abc import Iterator
from pathlib import Path

from engine.formats.exports import wording
from engine.formats.exports.driver_sheets import DriverSheet, Export, Failure, Goods, Tour, Visit
from engine.formats.exports.sheet_time import sheet_time
from engine.formats.exports.shipments import notes
from engine.formats.files.atomic import replace_file
from engine.model.plan import Rest
from engine.model.problem import Geometry, Problem
from engine.model.text import one_line
from engine.model.travel import Place
from engine.model.units import show_distance, show_duration

_INDENT = " " * 6


def write_text(path: Path, export: Export) -> None:
    replace_file(path, sheets_as_text(export).encode())


def sheets_as_text(export: Export) -> str:
    pages = ["\n".join(map(one_line, _lines(export, sheet))) for sheet in export.drivers]
    return "\n\n\n".join(pages or ["No vehicle has a route."]) + "\n"


def _lines(export: Export, sheet: DriverSheet) -> Iterator[str]:
    problem = export.problem
    yield f"{sheet.vehicle.id}: {export.plan.name}, {wording.as_of(problem, export.plan)}"
    yield wording.sheet_summary(problem, sheet)
    if sheet.briefing.link:
        yield f"Your live sheet: {sheet.briefing.link}"
    for title, entries in wording.notices(problem, sheet):
        yield from ("", title, *(f"  {entry}" for entry in entries))
    for tour in sheet.tours:
        yield from _trip(problem, sheet, tour)
    if credit := wording.credit(problem):
        yield from ("", credit)


def _trip(problem: Problem, sheet: DriverSheet, tour: Tour) -> Iterator[str]:
    yield ""
    load = wording.show_amounts(problem, tour.load)
    yield f"Trip {tour.route.trip}, loading list: {f'{load} in all' if tour.goods else 'nothing'}"
    yield from (f"  {_goods(problem, goods)}" for goods in tour.goods)
    yield ""
    yield from (_rest(problem, rest) for rest in tour.rests_before)
    if tour.set_off is not None:
        yield f"{_INDENT}{sheet_time(problem, tour.set_off)}  Set off"
        yield from _place(problem, sheet, tour.origin)
    for call in tour.steps:
        if isinstance(call, Rest):
            yield _rest(problem, call)
        elif isinstance(call, Failure):
            label, time = wording.stop_label(call.order), call.visit.finish
            yield f"{_INDENT}{sheet_time(problem, time)}  {label}: {call.text}"
        else:
            yield from _visit(problem, call)
    end, distance = sheet_time(problem, tour.route.end), show_distance(problem, tour.route.distance)
    yield f"{_INDENT}{end}  {sheet.ending(tour)}, after {distance}"
    yield from _place(problem, sheet, tour.goal)


def _place(problem: Problem, sheet: DriverSheet, place: Place | None) -> Iterator[str]:
    if text := wording.whereabouts(problem, sheet, place):
        yield f"{_INDENT}  {text}"


def _rest(problem: Problem, rest: Rest) -> str:
    return f"{_INDENT}{sheet_time(problem, rest.start)}  {wording.rest_text(problem, rest)}"


def _goods(problem: Problem, goods: Goods) -> str:
    stop = f"stop {goods.stop}" if goods.stop else goods.note
    return f"{stop}: {wording.goods_label(problem, goods)}"


def _visit(problem: Problem, visit: Visit) -> Iterator[str]:
    order, stop = visit.order, visit.stop
    label = wording.stop_label(order)
    yield (
        f"{'*' if visit.mark else ' '}{visit.number:>3}  {sheet_time(problem, stop.start)}  {label}"
        + "".join(f"  [{note}]" for note in (visit.mark, wording.status(problem, stop)) if note)
    )
    late = f", late by {show_duration(problem, stop.late)}" if stop.late else ""
    job = ", ".join([wording.visit_job(problem, visit), *sorted(order.skills)])
    load = wording.show_amounts(problem, visit.load)
    yield f"{_INDENT}  {job}; {wording.window(problem, order)}{late}; then {load} on board"
    yield from (f"{_INDENT}  {header}: {text}" for header, text in notes(order))
    if problem.geometry != Geometry.NONE:
        x, y = order.place[:2]
        on_earth = problem.geometry == Geometry.EARTH
        yield f"{_INDENT}  " + (f"{y:.5f}, {x:.5f}" if on_earth else f"x {x:g}, y {y:g}")
