"""Draws a snapshot as a map in true proportions."""

from collections.abc import Iterable, Sequence

import numpy as np

from engine.dispatch.snapshot.types import OrderState, Snapshot, VehicleState, VehicleView
from engine.model.travel import Place
from engine.model.units import show_time
from tui.console import labels
from tui.console.itinerary import Itineraries, Phase
from tui.console.panels.map_projection import Projection, depots
from tui.console.text import Line
from tui.console.widgets.braille import Canvas

LEGEND = (
    ("⌂", "bold", "depot"),
    ("◆", "bold", "vehicle"),
    ("•", "", "stop"),
    (labels.REPORTED, "", "reported"),
    (labels.ASSUMED, "faded", "assumed"),
    ("!", "bold warn", "late"),
    ("✗", "bold bad", "unserved"),
    ("+", "bold new", "new"),
    (labels.SILENT, "bold warn", "silent"),
    (labels.BROKEN, "bold bad", "broken"),
    ("⠒⠒", "faded", "driven"),
)
_VEHICLE_SIGNS = {VehicleState.BROKEN: labels.BROKEN, VehicleState.SILENT: labels.SILENT}
_ARROWS = ("↖↑↗", "← →", "↙↓↘")
_THICK = np.array([[0, 0, 0, 0], [1, 0, 1, 0], [0, 1, 0, 1]])
"""A thick line is drawn three times, a dot apart."""
# With fewer cells than this for each order, marks on all stops would hide the routes.
_CELLS_FOR_A_STOP = 24
_CELLS_FOR_A_NAME = 250


class MapPicture:
    def __init__(self) -> None:
        self._itineraries = Itineraries()

    def draw(
        self, snapshot: Snapshot, selected: str | None, view: Projection, canvas: Canvas
    ) -> list[Line]:
        tones = labels.vehicle_tones(snapshot)
        fleet = [each for each in snapshot.vehicles if labels.is_used(each)]
        chosen = [each for each in fleet if each.vehicle.id == selected]
        others = [each for each in fleet if each.vehicle.id != selected]
        self._routes(snapshot, others, tones, view, canvas, thick=False)
        self._routes(snapshot, chosen, tones, view, canvas, thick=True)
        room = canvas.width * canvas.height * (view.span_in_dots / (4 * canvas.height)) ** 2
        room /= max(len(snapshot.orders), 1)
        _orders(snapshot, selected, tones, room >= _CELLS_FOR_A_STOP, view, canvas)
        homes = depots(snapshot.problem)
        canvas.signs(view.dots(list(homes)), "⌂", canvas.tone_number("bold reverse text"))
        _far_off(view, canvas)
        away = [
            each
            for each in (*others, *chosen)
            if each.position not in homes or each.state in _VEHICLE_SIGNS
        ]
        _vehicles(snapshot, away, tones, selected, view, canvas)
        _names(snapshot, selected if room >= _CELLS_FOR_A_NAME else None, view, canvas)
        return canvas.finish()

    def _routes(
        self,
        snapshot: Snapshot,
        fleet: Iterable[VehicleView],
        tones: dict[str, str],
        view: Projection,
        canvas: Canvas,
        *,
        thick: bool,
    ) -> None:
        driven: list[tuple[Place, Place, int]] = []
        ahead: list[tuple[Place, Place, int]] = []
        for each in fleet:
            tone = tones[each.vehicle.id]
            bright, faded = canvas.tone_number(tone), canvas.tone_number(f"{tone} faded")
            for phase, begin, end, origin, goal in self._itineraries.of(snapshot.problem, each):
                if phase != Phase.DRIVING:
                    continue
                if begin >= snapshot.now:
                    ahead.append((origin, goal, bright))
                elif end <= snapshot.now:
                    driven.append((origin, goal, faded))
                else:
                    driven.append((origin, each.position, faded))
                    ahead.append((each.position, goal, bright))
        for legs in filter(None, (driven, ahead)):
            origins, goals, inks = zip(*legs, strict=True)
            ends = np.hstack([view.dots(origins), view.dots(goals)])
            shifts = _THICK if thick and legs is ahead else _THICK[:1]
            canvas.lines((ends + shifts[:, None]).reshape(-1, 4), np.tile(inks, len(shifts)))


def _orders(
    snapshot: Snapshot,
    selected: str | None,
    tones: dict[str, str],
    all_stops: bool,
    view: Projection,
    canvas: Canvas,
) -> None:
    marks: dict[str, list[tuple[Place, int]]] = {sign: [] for sign in "≈•✓●+!✗"}
    for each in snapshot.orders.values():
        if each.state == OrderState.CANCELLED:
            continue
        served = each.state == OrderState.SERVED
        if each.failure and not served:
            sign, tone = labels.FAILED, "bold bad"
        elif each.late:
            sign, tone = "!", "bold warn"
        elif each.vehicle is None or (not served and each.new):
            text, tone = labels.order_state(each)
            sign, tone = (text[0], tone) if text[0] in marks else ("+", "bold new")
        elif all_stops or each.vehicle == selected:
            sign = "●" if each.vehicle == selected else "•"
            sign = labels.order_state(each)[0][0] if served else sign
            tone = tones[each.vehicle] + " faded" * labels.is_assumed(each)
        else:
            continue
        marks[sign].append((each.order.place, canvas.tone_number(tone)))
    for sign, marked in marks.items():
        if marked:
            places, inks = zip(*marked, strict=True)
            canvas.signs(view.dots(places), sign, np.array(inks))


def _far_off(view: Projection, canvas: Canvas) -> None:
    """An arrow at the edge points to each place that the map leaves out."""
    corner = np.array([2 * canvas.width - 1, 4 * canvas.height - 1])
    for point in view.dots(view.far_off):
        edge = point.clip(0, corner)
        across, down = np.sign(point - edge).astype(int) + 1
        if (arrow := _ARROWS[down][across]) != " ":
            canvas.signs(edge[None], arrow, canvas.tone_number("bold reverse warn"))


def _vehicles(
    snapshot: Snapshot,
    fleet: Sequence[VehicleView],
    tones: dict[str, str],
    selected: str | None,
    view: Projection,
    canvas: Canvas,
) -> None:
    points = view.dots([each.position for each in fleet])
    shades = [f"bold {tones[each.vehicle.id]}" for each in fleet]
    inks = np.array([canvas.tone_number(shade) for shade in shades], dtype=np.intp)
    canvas.signs(points, "◆", inks)
    for each, point in zip(fleet, points, strict=True):
        if sign := _VEHICLE_SIGNS.get(each.state):
            alarm = canvas.tone_number(f"bold reverse {labels.vehicle_state(each)[1]}")
            canvas.signs(point[None], sign, alarm)
    name_all = len(fleet) * _CELLS_FOR_A_NAME <= canvas.width * canvas.height
    for each, point, shade in reversed(list(zip(fleet, points.tolist(), shades, strict=True))):
        name = each.vehicle.id
        if each.broke_down is not None:
            since = show_time(snapshot.problem, each.broke_down)
            name += " absent" if each.is_absent else f" broke down {since}"
        if each.vehicle.id == selected:
            canvas.label(point, f" {name} ", f"{shade} reverse")
        elif name_all or each.broke_down is not None:
            canvas.label(point, name, shade)


def _names(snapshot: Snapshot, vehicle: str | None, view: Projection, canvas: Canvas) -> None:
    """Names the open stops of one vehicle, where they fit."""
    if vehicle is None:
        return
    orders = [
        each.order
        for each in snapshot.orders.values()
        if each.vehicle == vehicle and not labels.is_closed(each)
    ]
    points = view.dots([order.place for order in orders])
    for order, point in zip(orders, points.tolist(), strict=True):
        canvas.label(point, order.name or order.id, "text")
