"""A plan as one HTML page that needs no other file: a map, and a printable sheet a driver."""

import math
from collections.abc import Callable, Sequence
from functools import cache, partial
from pathlib import Path

from engine.formats.exports import shipments, summary, wording
from engine.formats.exports.driver_sheets import Export, depots, left_out
from engine.formats.exports.qr import qr_path
from engine.formats.exports.sheet_time import sheet_time
from engine.formats.exports.svg import Frame
from engine.formats.files.atomic import replace_file
from engine.model.costs import has_prices
from engine.model.errors import InputError
from engine.model.problem import Geometry, Problem
from engine.model.text import counted, printable
from engine.model.units import show_cost, show_distance, show_duration, show_hours
from engine.travel.roads import road_source

_LONG_WAIT_SECONDS = 15 * 60


def write_page(path: Path, export: Export) -> None:
    problem, plan = export.problem, export.plan
    outside = left_out(problem, plan)
    unplanned = [(order, reason) for order, state, reason in outside if state == "unplanned"]
    declined = {entry.id for entry in plan.unplanned if entry.declined}
    page = render(
        "plan.html",
        problem,
        plan=plan,
        vehicle=export.vehicle,
        as_of=wording.as_of(problem, plan),
        travel=wording.travel(export),
        headline=summary.headline(problem, plan),
        priced=has_prices(problem),
        drivers=export.drivers,
        unplanned=[(stop, why) for order, why in unplanned for stop in shipments.both_stops(order)],
        groups={
            "Unplanned": [entry for entry in unplanned if entry[0].id not in declined],
            "Optional, and left out": [entry for entry in unplanned if entry[0].id in declined],
        },
        cancelled=[wording.order_label(problem, order_id) for order_id in plan.cancelled],
        depots=depots(problem),
        has_map=problem.geometry != Geometry.NONE,
        on_earth=problem.geometry == Geometry.EARTH,
        frame_of=lambda places, width, height: Frame(places, problem.geometry, width, height),
        has_roads=export.tracks.has_roads,
        parts_of=cache(export.tracks.parts),
        streets_in=_streets(export),
        qr_path=qr_path,
        long_wait=_LONG_WAIT_SECONDS if problem.clock_times else math.inf,
    )
    replace_file(path, page)


def _streets(export: Export) -> Callable[[Frame], Sequence[object]]:
    source = road_source(export.problem)
    if source and source.map:
        from engine.formats.exports.backdrop import Backdrop  # It loads numpy.
        from engine.maps.streets import open_streets

        try:
            return Backdrop(open_streets(source.map), maps=1 + len(export.drivers)).paths
        except InputError as error:
            export.warn(f"the page shows no streets: {error}")
    return lambda frame: ()


def render(template: str, problem: Problem, **values: object) -> bytes:
    from jinja2 import Environment, PackageLoader, StrictUndefined

    environment = Environment(
        loader=PackageLoader(__package__, "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "time": partial(sheet_time, problem),
        "duration": partial(show_duration, problem),
        "distance": partial(show_distance, problem),
        "hours": partial(show_hours, problem),
        "cost": show_cost,
        "windows": partial(wording.windows, problem),
        "rest": partial(wording.rest_text, problem),
        "amounts": partial(wording.show_amounts, problem),
        "job": partial(wording.visit_job, problem),
        "pickup": partial(wording.pickup_text, problem),
        "whereabouts": partial(wording.whereabouts, problem),
        "notes": shipments.notes,
        "name": shipments.stop_name,
        "summary": partial(wording.sheet_summary, problem),
        "notices": partial(wording.notices, problem),
        "counted": counted,
    }
    values["credit"] = wording.credit(problem)
    return printable(environment.get_template(template).render(values)).encode()
