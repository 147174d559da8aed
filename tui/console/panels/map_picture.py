"""Draws a snapshot as a map in true proportions."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from engine.dispatch.snapshot.types import OrderState, Snapshot, VehicleState, VehicleView
from engine.model.problem import Geometry, Problem
from engine.model.travel import Place
from tui.console import labels
from tui.console.itinerary import Itineraries, Phase
from tui.console.text import Line
from tui.console.widgets.braille import Canvas, Floats

LEGEND = (
    ("⌂", "bold", "depot"),
    ("◆", "bold", "vehicle"),
    ("•", "", "stop"),
    ("+", "bold new", "new"),
    ("!", "bold warn", "late"),
    ("✗", "bold bad", "unplanned"),
    ("⠒⠒", "faded", "driven"),
)
_MARGIN_DOTS = 6
# With fewer cells than this for each order, marks on all stops would hide the routes.
_CELLS_FOR_A_STOP = 24
_CELLS_FOR_A_NAME = 250


@dataclass(frozen=True)
class Viewpoint:
    """`east` and `north` are the centre's offset, in spans of the whole map."""

    zoom: float = 1.0
    east: float = 0.0
    north: float = 0.0


class Projection:
    """From places to dots. On the earth, degrees of longitude shrink towards the poles."""

    def __init__(self, problem: Problem, viewpoint: Viewpoint, width: int, height: int) -> None:
        places = [order.place for order in problem.orders] + list(depots(problem))
        self._wraps = problem.geometry == Geometry.EARTH
        self._meridian = places[0].x if places else 0.0
        points = self._points(places or [Place()])
        low, high = points.min(axis=0), points.max(axis=0)
        middle = (low + high) / 2
        squeeze = max(math.cos(math.radians(middle[1])), 0.01) if self._wraps else 1.0
        dots = np.array([2 * width - 1, 4 * height - 1])
        extent = np.maximum((high - low) * (squeeze, 1), 1e-9)
        self._room = np.maximum(dots - _MARGIN_DOTS, 1)
        whole = float((self._room / extent).min())
        self.span_in_dots = float(extent.max()) * whole * viewpoint.zoom
        self._scale = np.array([squeeze, -1]) * whole * viewpoint.zoom
        shift = np.array([-viewpoint.east, viewpoint.north]) * self.span_in_dots
        self._origin = dots / 2 + shift
        self._middle = middle

    def dots(self, places: Sequence[Place]) -> Floats:
        return np.asarray((self._points(places) - self._middle) * self._scale + self._origin)

    def framing(self, places: Sequence[Place]) -> Viewpoint:
        """Asked of the whole map: the viewpoint from which the places fill it."""
        dots = self.dots(places)
        low, high = dots.min(axis=0), dots.max(axis=0)
        east, south = ((low + high) / 2 - self._origin) / self.span_in_dots
        zoom = (self._room / np.maximum(high - low, 1e-9)).min()
        return Viewpoint(float(zoom), float(east), -float(south))

    def _points(self, places: Sequence[Place]) -> Floats:
        points = np.array([[at.x for at in places], [at.y for at in places]], dtype=float).T
        if self._wraps:
            points[:, 0] = (points[:, 0] - self._meridian + 180) % 360 - 180
        return points


def depots(problem: Problem) -> set[Place]:
    return {at for vehicle in problem.vehicles for at in (vehicle.start, vehicle.end) if at}


class MapPicture:
    def __init__(self) -> None:
        self._itineraries = Itineraries()

    def draw(
        self, snapshot: Snapshot, selected: str | None, view: Projection, canvas: Canvas
    ) -> list[Line]:
        tones = labels.vehicle_tones(snapshot)
        fleet = [each for each in snapshot.vehicles if each.routes]
        chosen = [each for each in fleet if each.vehicle.id == selected]
        others = [each for each in fleet if each.vehicle.id != selected]
        # The selected route is the only one in the colour of text, and lies on top.
        route_tones = tones | {each.vehicle.id: "bold text" for each in chosen}
        for layer in (others, chosen):
            self._routes(snapshot, layer, route_tones, view, canvas)
        room = canvas.width * canvas.height * (view.span_in_dots / (4 * canvas.height)) ** 2
        room /= max(len(snapshot.orders), 1)
        _orders(snapshot, selected, route_tones, room >= _CELLS_FOR_A_STOP, view, canvas)
        homes = depots(snapshot.problem)
        canvas.signs(view.dots(list(homes)), "⌂", canvas.tone_number("bold reverse text"))
        away = [each for each in (*others, *chosen) if each.position not in homes]
        _vehicles(away, route_tones, selected, view, canvas)
        _names(snapshot, selected if room >= _CELLS_FOR_A_NAME else None, view, canvas)
        return canvas.finish()

    def _routes(
        self,
        snapshot: Snapshot,
        fleet: Iterable[VehicleView],
        tones: dict[str, str],
        view: Projection,
        canvas: Canvas,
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
            canvas.lines(np.hstack([view.dots(origins), view.dots(goals)]), np.array(inks))


def _orders(
    snapshot: Snapshot,
    selected: str | None,
    tones: dict[str, str],
    all_stops: bool,
    view: Projection,
    canvas: Canvas,
) -> None:
    marks: dict[str, list[tuple[Place, int]]] = {sign: [] for sign in "•●+!✗"}
    for each in snapshot.orders.values():
        if each.state == OrderState.CANCELLED:
            continue
        served = each.state == OrderState.SERVED
        if each.vehicle is None or (not served and (each.new or each.late)):
            text, tone = labels.order_state(each)
            sign, tone = (text[0], tone) if text[0] in marks else ("+", "bold new")
        elif all_stops or each.vehicle == selected:
            sign = "●" if each.vehicle == selected else "•"
            tone = tones[each.vehicle] + " faded" * served
        else:
            continue
        marks[sign].append((each.order.place, canvas.tone_number(tone)))
    for sign, marked in marks.items():
        if marked:
            places, inks = zip(*marked, strict=True)
            canvas.signs(view.dots(places), sign, np.array(inks))


def _vehicles(
    fleet: Sequence[VehicleView],
    tones: dict[str, str],
    selected: str | None,
    view: Projection,
    canvas: Canvas,
) -> None:
    points = view.dots([each.position for each in fleet])
    shades = [
        "bold bad" if each.state == VehicleState.BROKEN else f"bold {tones[each.vehicle.id]}"
        for each in fleet
    ]
    canvas.signs(
        points, "◆", np.array([canvas.tone_number(shade) for shade in shades], dtype=np.intp)
    )
    name_all = len(fleet) * _CELLS_FOR_A_NAME <= canvas.width * canvas.height
    for each, point, shade in reversed(list(zip(fleet, points.tolist(), shades, strict=True))):
        if each.vehicle.id == selected:
            canvas.label(point, f" {each.vehicle.id} ", f"{shade} reverse")
        elif name_all:
            canvas.label(point, each.vehicle.id, shade)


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
