"""Draws the lines of the map: the routes, and the streets under them."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np

from engine.dispatch.snapshot.types import Snapshot, VehicleView
from engine.maps.streets import Box, Streets
from engine.model.travel import Place
from engine.travel.lines import Ends, Line, Stretch, follows_roads, straight
from tui.console.itinerary import Itineraries, Phase
from tui.console.panels.map_projection import Projection
from tui.console.panels.map_roads import MapRoads
from tui.console.widgets.braille import Canvas, Floats, Inks

_MOST_CROWDING = 0.5
"""Denser streets merge into an area, in which the routes are lost."""
_ON_THE_LINE = 1e-9
_THICK = np.array([[0, 0, 0, 0], [1, 0, 1, 0], [0, 1, 0, 1]])
"""A thick line is drawn three times, a dot apart."""

_Inked = list[tuple[Stretch, int]]


class RouteLines:
    """The routes of one picture. Where a day has roads, whatever is straight is dotted."""

    def __init__(self, snapshot: Snapshot, itineraries: Itineraries, roads: MapRoads | None):
        self._snapshot, self._itineraries, self._roads = snapshot, itineraries, roads
        self._positions: dict[str, Place] = {}
        self.wanted: list[Ends] = []
        self.straight_legs = 0
        """Those that are still awaited do not count."""

    def draw(
        self,
        fleet: Iterable[VehicleView],
        tones: Mapping[str, str],
        view: Projection,
        canvas: Canvas,
        *,
        thick: bool,
    ) -> None:
        driven: _Inked = []
        ahead: _Inked = []
        for each in fleet:
            tone = tones[each.vehicle.id]
            bright, faded = canvas.tone_number(tone), canvas.tone_number(f"{tone} faded")
            behind, to_come = self._stretches(each)
            driven += [(stretch, faded) for stretch in behind]
            ahead += [(stretch, bright) for stretch in to_come]
        for layer in (driven, ahead):
            for on_road in (False, True):
                if chosen := [entry for entry in layer if entry[0].on_road == on_road]:
                    ends, inks = _segments(chosen, view)
                    dotted = self._roads is not None and not on_road
                    shifts = _THICK if thick and layer is ahead and not dotted else _THICK[:1]
                    ends = (ends + shifts[:, None]).reshape(-1, 4)
                    canvas.lines(ends, np.tile(inks, len(shifts)), dotted=dotted)

    def placed(self, view: VehicleView) -> VehicleView:
        """A vehicle that has been drawn, on its road."""
        return replace(view, position=self._positions.get(view.vehicle.id, view.position))

    def _stretches(self, view: VehicleView) -> tuple[list[Stretch], list[Stretch]]:
        driven, ahead, now = list[Stretch](), list[Stretch](), self._snapshot.now
        for phase, begin, end, origin, goal in self._itineraries.of(self._snapshot.problem, view):
            if phase != Phase.DRIVING or origin[:2] == goal[:2]:
                continue
            line = self._line(view, (origin, goal))
            if begin >= now:
                ahead += line
            elif end <= now:
                driven += line
            else:
                behind, to_come = split_line(line, origin, view.position, goal)
                driven += behind
                ahead += to_come
                self._positions[view.vehicle.id] = Place(*to_come[0].points[0].tolist())
        return driven, ahead

    def _line(self, view: VehicleView, leg: Ends) -> Line:
        if self._roads is None:
            return straight(*leg)
        line: Line | None = straight(*leg)
        if follows_roads(self._snapshot.problem, view.vehicle, leg):
            self.wanted.append(leg)
            line = self._roads.line(leg)
        if line is not None and not any(stretch.on_road for stretch in line):
            self.straight_legs += 1
        return line or straight(*leg)


def split_line(line: Line, origin: Place, position: Place, goal: Place) -> tuple[Line, Line]:
    """What is driven, and what is ahead. The day moves a vehicle along the straight line, and
    the same share of the road counts as driven; a position off that line was reported."""
    gone, left = math.dist(origin[:2], position[:2]), math.dist(position[:2], goal[:2])
    if not gone + left or gone + left > math.dist(origin[:2], goal[:2]) + _ON_THE_LINE:
        return straight(origin, position), straight(position, goal)
    squeeze = math.cos(math.radians(origin.y)), 1
    steps = [np.hypot(*(np.diff(each.points, axis=0) * squeeze).T) for each in line]
    to_go = sum(each.sum() for each in steps) * gone / (gone + left)
    at = 0
    while at < len(line) - 1 and to_go > steps[at].sum():
        to_go -= steps[at].sum()
        at += 1
    (points, on_road), reach = line[at], np.r_[0, steps[at].cumsum()]
    here = [np.interp(to_go, reach, axis) for axis in points.T]
    passed = max(int(np.searchsorted(reach, to_go)), 1)
    behind, ahead = np.vstack([points[:passed], here]), np.vstack([here, points[passed:]])
    return (*line[:at], Stretch(behind, on_road)), (Stretch(ahead, on_road), *line[at + 1 :])


def _segments(stretches: _Inked, view: Projection) -> tuple[Floats, Inks]:
    """Of stretches that each have an ink. Points that fall on one dot count as one."""
    dots = view.project(np.vstack([stretch.points for stretch, _ in stretches]))
    owner = np.repeat(np.arange(len(stretches)), [len(each.points) for each, _ in stretches])
    ends = np.diff(owner) > 0
    kept = np.r_[True, np.diff(np.rint(dots), axis=0).any(axis=1) | ends] | np.r_[ends, True]
    dots, owner = dots[kept], owner[kept]
    joined = owner[:-1] == owner[1:]
    inks = np.array([ink for _, ink in stretches], dtype=np.intp)
    return np.hstack([dots[:-1], dots[1:]])[joined], inks[owner[1:][joined]]


class StreetLayer:
    """Cuts the streets again only when the view has changed."""

    def __init__(self) -> None:
        self._cut_for: tuple[Streets, Box] | None = None
        self._ends: Floats = np.empty((0, 4))

    def draw(self, streets: Streets, view: Projection, canvas: Canvas) -> None:
        box = Box(*view.bounds(2 * canvas.width, 4 * canvas.height))
        if self._cut_for != (streets, box):
            self._cut_for, self._ends = (streets, box), np.empty((0, 4))
            trial = Canvas(canvas.width, canvas.height)
            for rank in streets.within(box):
                ends = view.project(rank.reshape(-1, 2)).reshape(-1, 4)
                ends = ends[(np.rint(ends[:, :2]) != np.rint(ends[:, 2:])).any(axis=1)]
                trial.lines(ends, np.zeros(len(ends), np.intp))
                if trial.crowding() > _MOST_CROWDING:
                    break
                self._ends = np.vstack([self._ends, ends])
        canvas.lines(self._ends, np.full(len(self._ends), canvas.tone_number("faint")))
