"""The lines that an export draws for its trips: along the roads, where those are known."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

from engine.model.errors import InputError
from engine.model.problem import Problem, Vehicle
from engine.model.text import Warn, counted
from engine.model.travel import Place
from engine.travel.roads import road_source

if TYPE_CHECKING:  # It loads numpy and urllib.
    from engine.travel.lines import Ends, Line


class Part(NamedTuple):
    places: list[Place]
    on_road: bool


@dataclass(frozen=True)
class Tracks:
    has_roads: bool = False
    """The plan was made on roads, so a straight line is an exception, and must be marked."""
    lines: "Mapping[Ends, Line]" = field(default_factory=dict)

    def parts(self, path: Sequence[Place]) -> list[Part]:
        """The line of a trip, parted wherever it leaves the roads or joins them."""
        if not self.has_roads:
            return [Part(list(path), on_road=False)]
        parts: list[Part] = []
        for part in self._stretches(path):
            if parts and parts[-1].on_road == part.on_road:
                parts[-1].places.extend(part.places[1:])
            else:
                parts.append(part)
        return parts or [Part(list(path), on_road=True)]

    def _stretches(self, path: Sequence[Place]) -> Iterator[Part]:
        for leg in _legs(path):
            if leg not in self.lines:
                yield Part(list(leg), on_road=False)
            for points, on_road in self.lines.get(leg, ()):
                yield Part([Place(x, y) for x, y in points.tolist()], on_road)


def fetch_tracks(
    problem: Problem, trips: Sequence[tuple[Vehicle, Sequence[Place]]], warn: Warn
) -> Tracks:
    """A driver needs the sheet even when the roads cannot be had, so that is only a warning."""
    if (source := road_source(problem)) is None or not source.gives_legs:
        return Tracks()
    from engine.travel.lines import follows_roads, lines_of

    legs = [
        leg
        for vehicle, path in trips
        for leg in _legs(path)
        if follows_roads(problem, vehicle, leg)
    ]
    lines: dict[Ends, Line] = {}
    try:
        for leg, line in lines_of(source).fetch(legs):
            lines[leg] = line
    except InputError as error:
        missing = counted(len(set(legs)) - len(lines), "leg")
        warn(f"straight lines stand for the roads of {missing}: {error}")
    return Tracks(True, lines)


def _legs(path: Sequence[Place]) -> list["Ends"]:
    return [(origin, goal) for origin, goal in pairwise(path) if origin[:2] != goal[:2]]
