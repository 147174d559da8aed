"""The map as a widget: zoom, pan, and a pace of redrawing that leaves the cores to the search."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np
from textual import events
from textual.binding import Binding, BindingType
from textual.content import Content
from textual.message import Message

from engine.dispatch.snapshot.types import Snapshot
from engine.dispatch.state.labels import short_list
from engine.maps.extract import CREDIT
from engine.model.problem import Geometry, Problem
from engine.model.text import counted
from engine.model.travel import Place
from engine.travel.roads import road_source
from tui.console.panels.map_picture import MapPicture
from tui.console.panels.map_projection import Projection, Viewpoint, all_places, depots
from tui.console.panels.map_roads import roads_of
from tui.console.stops import stop_views
from tui.console.text import Line, plain, wrap
from tui.console.widgets.braille import Canvas
from tui.console.widgets.drawing import Drawing

_ZOOM_STEP = 1.5
_MOST_ZOOM = _ZOOM_STEP**12
_PAN_STEP = 0.12
_SECONDS_BETWEEN_MAPS_FOR_EACH_ORDER = 0.0015
_MOST_SECONDS_BETWEEN_MAPS = 2.0
_SECONDS_BETWEEN_LOOKS_FOR_ROADS = 0.25
_CLICK_REACH_DOTS = 8
_NO_COORDINATES = "This problem has a travel matrix but no coordinates, so there is no map."


class RouteMap(Drawing):
    HELP_TITLE = "Map"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("plus,equals_sign", "zoom(1)", "Zoom in", tooltip="Zoom in"),
        Binding("minus", "zoom(-1)", "Out", tooltip="Zoom out"),
        Binding("left", "pan(-1, 0)", "Pan", key_display="←↑↓→", tooltip="Pan; or drag the map"),
        Binding("right", "pan(1, 0)", show=False),
        Binding("up", "pan(0, 1)", show=False),
        Binding("down", "pan(0, -1)", show=False),
        Binding("r", "fit_route", "Route", tooltip="Zoom to the selected route"),
        Binding("0", "fit", "All", tooltip="Show the whole map"),
    ]

    @dataclass
    class Picked(Message):
        """The user clicked near a stop of this vehicle."""

        vehicle: str

    def __init__(self, *, can_focus: bool) -> None:
        super().__init__("Map")
        self.can_focus = can_focus
        self.viewpoint = Viewpoint()
        self._picture = MapPicture()
        self._snapshot: Snapshot | None = None
        self._selected: str | None = None
        self._shown: tuple[object, ...] = ()
        self._next_map_at = 0.0
        self._far_off = ""
        self._captions = ("Map", "")
        self._arrivals = 0
        self._waiting = self._dragged = False

    def on_mount(self) -> None:
        self.set_interval(_SECONDS_BETWEEN_LOOKS_FOR_ROADS, self._look_for_roads)

    def show(self, snapshot: Snapshot, selected: str | None) -> None:
        urgent = selected != self._selected or self._snapshot is None
        self._snapshot, self._selected = snapshot, selected
        source = road_source(snapshot.problem)
        self._picture.roads = roads_of(source) if source else None
        wait = self._next_map_at - time.monotonic()
        if urgent or wait <= 0:
            self._draw_latest()
        elif not self._waiting:
            self._waiting = True
            self.set_timer(wait, self._draw_latest)

    def action_zoom(self, steps: int) -> None:
        if steps < 0 and self.viewpoint.zoom <= 1 and self._snapshot and self._far_off:
            problem = self._snapshot.problem
            self._frame(problem, all_places(problem))
            return
        zoom = min(max(self.viewpoint.zoom * _ZOOM_STEP**steps, 1.0), _MOST_ZOOM)
        self._set_viewpoint(replace(self.viewpoint, zoom=zoom) if zoom > 1.01 else Viewpoint())

    def action_pan(self, east: float, north: float) -> None:
        step = _PAN_STEP / self.viewpoint.zoom
        self._move(east * step, north * step)

    def action_fit(self) -> None:
        self._set_viewpoint(Viewpoint())

    def action_fit_route(self) -> None:
        if self._snapshot is None or self._selected is None:
            return
        problem, orders = self._snapshot.problem, stop_views(self._snapshot.orders.values())
        if places := [each.order.place for each in orders if each.vehicle == self._selected]:
            start = problem.vehicle_by_id[self._selected].first_place
            self._frame(problem, [*places, start] if start else places)

    def on_mouse_scroll_up(self, event: events.MouseScrollUp) -> None:
        self.action_zoom(1)

    def on_mouse_scroll_down(self, event: events.MouseScrollDown) -> None:
        self.action_zoom(-1)

    def on_mouse_down(self) -> None:
        self._dragged = False

    def on_mouse_move(self, event: events.MouseMove) -> None:
        if event.button == 1 and self._snapshot and (event.delta_x or event.delta_y):
            self._dragged = True
            span = self._projection(self._snapshot).span_in_dots
            self._move(-2 * event.delta_x / span, 4 * event.delta_y / span)

    def on_click(self, event: events.Click) -> None:
        offset = event.get_content_offset(self)
        if self._dragged or offset is None or self._snapshot is None:
            return
        stops = [each for each in stop_views(self._snapshot.orders.values()) if each.vehicle]
        dots = self._projection(self._snapshot).dots([each.order.place for each in stops])
        gaps = np.hypot(*(dots - (2 * offset.x + 0.5, 4 * offset.y + 1.5)).T)
        if stops and gaps.min() <= _CLICK_REACH_DOTS:
            self.post_message(self.Picked(stops[int(gaps.argmin())].vehicle or ""))

    def _frame(self, problem: Problem, places: Sequence[Place]) -> None:
        framing = Projection(problem, Viewpoint(), *self.size).framing(places)
        self._set_viewpoint(replace(framing, zoom=min(framing.zoom, _MOST_ZOOM)))

    def _move(self, east: float, north: float) -> None:
        before = np.array([self.viewpoint.east, self.viewpoint.north])
        reach = np.maximum(np.abs(before), 0.5 / min(self.viewpoint.zoom, 1))
        offset = np.clip(np.add(before, (east, north)), -reach, reach)
        self._set_viewpoint(Viewpoint(self.viewpoint.zoom, *offset.tolist()))

    def _set_viewpoint(self, viewpoint: Viewpoint) -> None:
        self.viewpoint = viewpoint
        self._caption()
        # A drag sends many moves; those already in the queue share one drawing.
        self.call_later(self._draw_latest)

    def _look_for_roads(self) -> None:
        roads = self._picture.roads
        if roads and self._snapshot and self.is_on_screen and roads.poll() != self._arrivals:
            self.show(self._snapshot, self._selected)

    def _caption(self) -> None:
        zoom, roads = self.viewpoint.zoom, self._picture.roads
        title = ["Map" if zoom == 1 else f"Map ×{zoom:.3g}"]
        if trouble := self._picture.trouble:
            title.append(f"dotted lines are not roads: {trouble}")
        elif roads and (count := self._picture.straight_legs):
            title.append(f"dotted: {counted(count, 'leg')} with no road")
        if roads and roads.streets_trouble:
            title.append(f"no streets: {roads.streets_trouble}")
        below = [CREDIT if roads else "", self._far_off]
        captions = plain(" · ".join(title)), " · ".join(filter(None, below))
        if captions != self._captions:
            self._captions = captions
            self.border_title = Content(captions[0])
            self.border_subtitle = Content(captions[1]) if captions[1] else None

    def _draw_latest(self) -> None:
        self._waiting = False
        if (snapshot := self._snapshot) is None:
            return
        self._arrivals = self._picture.roads.poll() if self._picture.roads else 0
        wanted = (
            self._arrivals,
            snapshot.revision,
            snapshot.now,
            self._selected,
            self.viewpoint,
            snapshot.vehicles,
        )
        if wanted != self._shown:
            self._shown = wanted
            pause = len(snapshot.orders) * _SECONDS_BETWEEN_MAPS_FOR_EACH_ORDER
            self._next_map_at = time.monotonic() + min(pause, _MOST_SECONDS_BETWEEN_MAPS)
            self.draw(self._map)

    def _projection(self, snapshot: Snapshot) -> Projection:
        return Projection(snapshot.problem, self.viewpoint, *self.size)

    def _map(self, width: int, height: int) -> list[Line]:
        if (snapshot := self._snapshot) is None:
            return []
        if snapshot.problem.geometry == Geometry.NONE:
            return [[(line, "dim")] for line in wrap(_NO_COORDINATES, width)]
        projection = self._projection(snapshot)
        self._far_off = _far_off(snapshot.problem, projection.far_off)
        lines = self._picture.draw(snapshot, self._selected, projection, Canvas(width, height))
        self._caption()
        return lines


def _far_off(problem: Problem, places: Sequence[Place]) -> str:
    if not (far := set(places)):
        return ""
    names = [order.id for order in problem.orders if order.place in far]
    origins = (order for order in problem.orders if order.origin and order.origin.place in far)
    names += [f"the pickup of {order.id}" for order in origins]
    names += ["a depot"] * bool(far & depots(problem))
    return plain(f"far outside the map: {short_list(names, 3)}")
