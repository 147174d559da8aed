"""The lines that legs take along the roads, from OSRM's route service."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from threading import Lock
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.model.problem import Problem, Vehicle
from engine.model.travel import CLOSED, Place, great_circle
from engine.travel.client import OsrmError, TooBigError
from engine.travel.gaps import NEAR_KM, OFF_MAP_KM
from engine.travel.measured import MeasuredTravel
from engine.travel.source import RoadSource

Ends = tuple[Place, Place]

_PLACES_A_REQUEST = 25
_MOST_POINTS_KEPT = 2_000_000
_NO_ROAD = ("NoRoute", "NoSegment")
# By default OSRM forbids turning back at a stop, which its table allows.
_OPTIONS = (
    "continue_straight=false&steps=true&overview=false&geometries=geojson&generate_hints=false"
)


class Stretch(NamedTuple):
    points: NDArray[np.float64]
    """A row (longitude, latitude) for each."""
    on_road: bool


Line = tuple[Stretch, ...]
"""From a leg's origin to its goal. Each stretch begins where the one before it ends."""


def straight(origin: Place, goal: Place) -> Line:
    return (Stretch(np.array([origin[:2], goal[:2]], float), on_road=False),)


def follows_roads(problem: Problem, vehicle: Vehicle, leg: Ends) -> bool:
    """Where the plan has only an estimate, a road on the map would claim more than it knows."""
    travel = problem.travel_of(vehicle)
    if not isinstance(travel, MeasuredTravel):
        return False
    return travel.leg(*leg) not in (CLOSED, travel.estimate.leg(*leg))


class RoadLines:
    """Asks for each leg once. Any thread may use it."""

    def __init__(self, source: RoadSource) -> None:
        self._source = source
        self._fetching = Lock()
        self._lines: dict[Ends, Line] = {}
        self._points = 0

    def known(self, leg: Ends) -> Line | None:
        """It never waits. A leg for which the server has no road is known, as a straight line."""
        return self._lines.get(leg)

    def fetch(self, legs: Sequence[Ends]) -> Iterator[tuple[Ends, Line]]:
        """Each leg with its line, as they come. Raises InputError if the server cannot be asked."""
        self._make_room(legs)
        missing = []
        for leg in dict.fromkeys(legs):
            if (line := self.known(leg)) is None:
                missing.append(leg)
            else:
                yield leg, line
        for places in _pieces(missing):
            found = dict(zip(pairwise(places), self._ask(places), strict=True))
            with self._fetching:
                self._lines.update(found)
                self._points += _count_points(found.values())
            yield from found.items()

    def _make_room(self, wanted: Sequence[Ends]) -> None:
        """A search tries many legs in a day, and few of them stay."""
        with self._fetching:
            if self._points > _MOST_POINTS_KEPT:
                self._lines = {leg: self._lines[leg] for leg in wanted if leg in self._lines}
                self._points = _count_points(self._lines.values())

    def _ask(self, places: Sequence[Place]) -> list[Line]:
        """One leg without a road makes the server refuse all, so a refusal halves the piece."""
        try:
            answer = self._source.client().get("route", places, _OPTIONS)
        except OsrmError as error:
            if not isinstance(error, TooBigError) and error.code not in _NO_ROAD:
                raise
            if len(places) == 2:
                return [straight(*places)]
            middle = len(places) // 2
            return self._ask(places[: middle + 1]) + self._ask(places[middle:])
        try:
            legs = zip(pairwise(places), answer["routes"][0]["legs"], strict=True)
            return [_line(origin, goal, _road(leg)) for (origin, goal), leg in legs]
        except (LookupError, TypeError, ValueError):
            raise OsrmError("the OSRM server did not answer with the lines of a route") from None


@lru_cache(maxsize=4)
def lines_of(source: RoadSource) -> RoadLines:
    """The console's maps and the exports of one process share them."""
    return RoadLines(source)


def _pieces(legs: Iterable[Ends]) -> Iterator[list[Place]]:
    """Legs that follow each other go into one request."""
    places: list[Place] = []
    for origin, goal in legs:
        if places and (places[-1] != origin or len(places) == _PLACES_A_REQUEST):
            yield places
            places = []
        places += [goal] if places else [origin, goal]
    if places:
        yield places


def _road(leg: Any) -> NDArray[np.float64]:
    points = np.array(
        [at for step in leg["steps"] for at in step["geometry"]["coordinates"]], float
    )
    if points.shape[1:] != (2,) or not (np.abs(points) <= (180, 90)).all():
        raise ValueError
    return points


def _line(origin: Place, goal: Place, road: NDArray[np.float64]) -> Line:
    """The way between a place and its road is marked as straight where the plan estimates it."""
    first, last = Place(*road[0].tolist()), Place(*road[-1].tolist())
    to_road, from_road = great_circle(origin, first), great_circle(last, goal)
    if max(to_road, from_road) > OFF_MAP_KM:
        return straight(origin, goal)
    before = straight(origin, first) if to_road > NEAR_KM else ()
    after = straight(last, goal) if from_road > NEAR_KM else ()
    points = np.vstack([(first if before else origin)[:2], road, (last if after else goal)[:2]])
    moves = np.r_[True, np.diff(points, axis=0).any(axis=1)]
    return (*before, Stretch(points[moves], on_road=True), *after)


def _count_points(lines: Iterable[Line]) -> int:
    return sum(len(stretch.points) for line in lines for stretch in line)
