"""Draws a snapshot as a map in true proportions."""

from collections.abc import Iterable, Sequence

import numpy as np

from engine.dispatch.snapshot.types import (
    OrderState,
    OrderView,
    Snapshot,
    VehicleState,
    VehicleView,
)
from engine.model.plan import StopState
from engine.model.travel import Place
from engine.model.units import show_time
from tui.console import labels
from tui.console.itinerary import Itineraries
from tui.console.panels.map_lines import RouteLines, StreetLayer
from tui.console.panels.map_projection import Projection, depots
from tui.console.panels.map_roads import MapRoads
from tui.console.stops import stop_views
from tui.console.text import Line
from tui.console.widgets.braille import Canvas

STRAIGHT = "⠂⠐"
LEGEND = (
    ("⌂", "bold", "depot"),
    ("◆", "bold", "vehicle"),
    ("•", "", "stop"),
    *((sign, "", part) for part, sign in labels.PART_SIGNS.items()),
    (labels.REPORTED, "", "reported"),
    (labels.ASSUMED, "faded", "assumed"),
    ("!", "bold warn", "late"),
    ("✗", "bold bad", "unserved"),
    ("+", "bold new", "new"),
    (labels.SILENT, "bold warn", "silent"),
    (labels.BROKEN, "bold bad", "broken"),
    ("⠒⠒", "faded", "driven"),
    (STRAIGHT, "", "no road"),
)
_VEHICLE_SIGNS = {VehicleState.BROKEN: labels.BROKEN, VehicleState.SILENT: labels.SILENT}
_ARROWS = ("↖↑↗", "← →", "↙↓↘")
# With fewer cells than this for each order, marks on all stops would hide the routes.
_CELLS_FOR_A_STOP = 24
_CELLS_FOR_A_NAME = 250


class MapPicture:
    def __init__(self) -> None:
        self._itineraries = Itineraries()
        self._streets = StreetLayer()
        self.roads: MapRoads | None = None
        self.straight_legs = 0
        """In the last picture: those for which there is no road to draw."""
        self.trouble = ""
        """Why it lacks roads. They may come while it is drawn, so this is noted beforehand."""

    def draw(
        self, snapshot: Snapshot, selected: str | None, view: Projection, canvas: Canvas
    ) -> list[Line]:
        tones = labels.vehicle_tones(snapshot)
        fleet = [each for each in snapshot.vehicles if labels.is_used(each)]
        chosen = [each for each in fleet if each.vehicle.id == selected]
        others = [each for each in fleet if each.vehicle.id != selected]
        if self.roads and self.roads.streets:
            self._streets.draw(self.roads.streets, view, canvas)
        roads = self.roads if self.roads and self.roads.gives_legs else None
        self.trouble = roads.trouble if roads else ""
        routes = RouteLines(snapshot, self._itineraries, roads)
        routes.draw(others, tones, view, canvas, thick=False)
        routes.draw(chosen, tones, view, canvas, thick=True)
        if roads:
            roads.want(routes.wanted)
        self.straight_legs = routes.straight_legs
        room = canvas.width * canvas.height * (view.span_in_dots / (4 * canvas.height)) ** 2
        stops = list(stop_views(snapshot.orders.values()))
        room /= max(len(stops), 1)
        _orders(stops, selected, tones, room >= _CELLS_FOR_A_STOP, view, canvas)
        homes = depots(snapshot.problem)
        canvas.signs(view.dots(list(homes)), "⌂", canvas.tone_number("bold reverse text"))
        _far_off(view, canvas)
        away = [
            routes.placed(each)
            for each in (*others, *chosen)
            if each.state in _VEHICLE_SIGNS or not (each.position in homes or _is_nowhere(each))
        ]
        _vehicles(snapshot, away, tones, selected, view, canvas)
        _names(stops, selected if room >= _CELLS_FOR_A_NAME else None, view, canvas)
        return canvas.finish()


def _is_nowhere(view: VehicleView) -> bool:
    """It has no start, and has not yet set off for a stop."""
    waits = view.next_stop is not None and view.next_stop.state == StopState.PLANNED
    is_unmoved = view.position == view.vehicle.start and not view.served
    return view.vehicle.starts_anywhere and is_unmoved and waits


def _orders(
    stops: Iterable[OrderView],
    selected: str | None,
    tones: dict[str, str],
    all_stops: bool,
    view: Projection,
    canvas: Canvas,
) -> None:
    marks: dict[str, list[tuple[Place, int]]] = {sign: [] for sign in "≈•✓●▼▲+!✗"}
    for each in stops:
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
            sign = labels.PART_SIGNS[each.order.part] if each.order.part else sign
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


def _names(
    stops: Iterable[OrderView], vehicle: str | None, view: Projection, canvas: Canvas
) -> None:
    """Names the open stops of one vehicle, where they fit."""
    if vehicle is None:
        return
    orders = [
        each.order for each in stops if each.vehicle == vehicle and not labels.is_closed(each)
    ]
    points = view.dots([order.place for order in orders])
    for order, point in zip(orders, points.tolist(), strict=True):
        # Its id tells which pickup belongs to which delivery.
        name = labels.order_title(order) if order.part else order.name or order.id
        canvas.label(point, name, "text")
