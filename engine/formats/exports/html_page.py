"""A plan as one HTML page that needs no other file: a map, and a printable sheet a driver."""

import math
from functools import partial
from pathlib import Path

from engine.formats.exports import driver_sheets as sheets
from engine.formats.exports.svg import Frame
from engine.formats.files.atomic import replace_file
from engine.model.plan import Plan
from engine.model.problem import Amounts, Geometry, Problem
from engine.model.schedule import load_at_start
from engine.model.text import printable
from engine.model.units import show_distance, show_duration, show_number, show_time

_LONG_WAIT_SECONDS = 15 * 60


def write_page(path: Path, problem: Problem, plan: Plan) -> None:
    from jinja2 import Environment, PackageLoader, StrictUndefined

    environment = Environment(
        loader=PackageLoader(__package__, "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "time": partial(show_time, problem),
        "duration": partial(show_duration, problem),
        "distance": partial(show_distance, problem),
        "window": partial(sheets.window, problem),
        "amounts": partial(_amounts, problem),
        "counted": sheets.counted,
    }
    left_out = sheets.left_out(problem, plan)
    page = environment.get_template("plan.html").render(
        plan=plan,
        travel=problem.travel.label,
        headline=sheets.headline(problem, plan),
        drivers=sheets.driver_sheets(problem, plan),
        unplanned=[(order, reason) for order, state, reason in left_out if state == "unplanned"],
        cancelled=[sheets.order_label(problem, order_id) for order_id in plan.cancelled],
        depots=sheets.depots(problem),
        has_map=problem.geometry != Geometry.NONE,
        on_earth=problem.geometry == Geometry.EARTH,
        frame_of=lambda places, width, height: Frame(places, problem.geometry, width, height),
        goods=_goods,
        long_wait=_LONG_WAIT_SECONDS if problem.clock_times else math.inf,
    )
    replace_file(path, printable(page).encode())


def _goods(sheet: sheets.DriverSheet, tour: sheets.Tour) -> Amounts:
    orders = [visit.order for visit in tour.visits]
    return load_at_start(sheet.vehicle, orders, first_trip=tour.route.trip == 1)


def _amounts(problem: Problem, amounts: Amounts) -> str:
    named = zip(amounts, problem.dimensions, strict=False)
    return ", ".join(f"{show_number(amount)} {name}".strip() for amount, name in named)
