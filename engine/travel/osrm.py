"""Road distances and times from OSRM's table service."""

from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np

from engine.model.leg_matrices import Matrix
from engine.model.text import Warn, counted, ignore
from engine.model.travel import EarthTravel, Place
from engine.travel.client import OsrmClient, TooBigError
from engine.travel.client import OsrmError as OsrmError
from engine.travel.gaps import NEAR_KM, OFF_MAP_KM, bridge_gaps, gap_warnings
from engine.travel.measured import MeasuredTravel, NewLegs, mark_closed
from engine.travel.source import RoadSource

MAX_PLACES = 3_000
_FEW_PLACES, _GROUP = 6, 100
"""So few new places are measured one by one, each against so many places at a time."""


def road_travel(
    source: RoadSource | str,
    places: Iterable[Place],
    estimate: EarthTravel,
    warn: Warn = ignore,
    names: Mapping[Place, str] | None = None,
) -> MeasuredTravel:
    """`source` may be a server's address. `names` tell the places apart in warnings."""
    source = RoadSource(source) if isinstance(source, str) else source
    nothing = np.empty((0, 0))
    travel = MeasuredTravel((), nothing, nothing, estimate, source.label, source)
    try:
        return travel.with_legs(fetch_legs(travel, places, warn, names))
    except OsrmError as error:
        if source.server is None:
            raise
        remedy = "the roads are the map's" if source.map else "travel is estimated"
        raise OsrmError(f"{error}. Without --osrm, {remedy}") from None


def fetch_legs(
    travel: MeasuredTravel,
    places: Iterable[Place],
    warn: Warn = ignore,
    names: Mapping[Place, str] | None = None,
) -> NewLegs:
    """The rows and columns of those places that are not measured yet. It waits for the server."""
    source, new = travel.roads, tuple(travel.unmeasured(places))
    assert source is not None and isinstance(travel.estimate, EarthTravel)
    if (count := len(travel.places) + len(new)) > MAX_PLACES:
        raise OsrmError(f"{count:,} places are more than the limit of {MAX_PLACES:,} for OSRM")
    service = _TableService(source.client(), source.time_factor, travel.estimate)
    outward, inward = service.both_ways(new, travel.places)
    own = np.arange(len(new))
    outward[:, own, len(travel.places) + own] = 0.0
    where = source.map.name if source.map and source.server is None else "the OSRM server's map"
    on_road = set(travel.places) - travel.off_road
    if on_road and len(service.off_the_map(on_road)) == len(on_road):
        # Nothing is kept, so the right map can still measure these legs.
        raise OsrmError(f"none of the day's places is on {where}")
    moved = on_road.intersection(service.gaps)
    if lost := [row for row, place in enumerate(travel.places) if place in moved]:
        # These were measured on another map, and their earlier legs are no estimates.
        outward[:, :, lost] = inward[:, lost, :] = np.nan
        warn(
            f"{where} has no road near {counted(len(lost), 'place')} that had one before; "
            "travel between there and new places is estimated"
        )
    gaps = {place: service.gaps[place] for place in new if place in service.gaps}
    for text in gap_warnings(gaps, names or {}, where):
        warn(text)
    return NewLegs(new, outward, inward, tuple(gaps))


def lost_places(travel: MeasuredTravel, source: RoadSource) -> list[Place]:
    """Those that were measured on a road, and are off the map of this other source."""
    assert isinstance(travel.estimate, EarthTravel)
    service = _TableService(source.client(), source.time_factor, travel.estimate)
    places = [place for place in travel.places if place not in travel.off_road]
    service.table(places[:1], places)
    return service.off_the_map(places)


class _TableService:
    def __init__(self, client: OsrmClient, time_factor: float, estimate: EarthTravel) -> None:
        self._client, self._time_factor, self._estimate = client, time_factor, estimate
        self._side = client.table_side
        self._refused: set[Place] = set()
        self.gaps: dict[Place, float] = {}
        """Kilometres to the road, for the places that are not near one."""

    def off_the_map(self, places: Iterable[Place]) -> list[Place]:
        return [place for place in places if self.gaps.get(place, 0.0) > OFF_MAP_KM]

    def both_ways(self, new: Sequence[Place], earlier: Sequence[Place]) -> tuple[Matrix, Matrix]:
        """Our own router is asked for both at once, as a new order is waiting for them."""
        if not (self._client.is_own and earlier):
            return self.table(new, [*earlier, *new]), self.table(earlier, new)
        measure = self._by_groups if 0 < len(new) <= _FEW_PLACES else self.table
        with ThreadPoolExecutor(1) as pool:
            inward = pool.submit(measure, earlier, new)
            return measure(new, [*earlier, *new]), inward.result()

    def _by_groups(self, sources: Sequence[Place], destinations: Sequence[Place]) -> Matrix:
        """From one place, OSRM searches every small road around all the others, and weighs each
        against them all. So it is several times faster with a few neighbours at a time."""
        legs = np.empty((2, len(sources), len(destinations)))
        is_outward = len(sources) <= len(destinations)
        few, many = (sources, destinations) if is_outward else (destinations, sources)
        for group in _neighbourhoods(many):
            others = [many[index] for index in group]
            for index, place in enumerate(few):
                if is_outward:
                    legs[:, index, group] = self.table([place], others)[:, 0]
                else:
                    legs[:, group, index] = self.table(others, [place])[:, :, 0]
        return legs

    def table(self, sources: Sequence[Place], destinations: Sequence[Place]) -> Matrix:
        """Kilometres and seconds, 2 x sources x destinations, in blocks that the server takes."""
        legs = np.empty((2, len(sources), len(destinations)))
        side = self._side
        try:
            for top in range(0, len(sources), side):
                for left in range(0, len(destinations), side):
                    rows, columns = slice(top, top + side), slice(left, left + side)
                    legs[:, rows, columns] = self._block(sources[rows], destinations[columns])
        except TooBigError:
            if (longest := min(side, max(len(sources), len(destinations)))) == 1:
                raise
            self._side = longest // 2
            return self.table(sources, destinations)
        return legs

    def _block(self, sources: Sequence[Place], destinations: Sequence[Place]) -> Matrix:
        """The legs of a place for which the server finds no road are left to the estimate."""
        rows, columns = (
            [index for index, place in enumerate(places) if place not in self._refused]
            for places in (sources, destinations)
        )
        block = np.full((2, len(sources), len(destinations)), np.nan)
        starts, ends = [sources[row] for row in rows], [destinations[column] for column in columns]
        try:
            if starts and ends:
                block[np.ix_([0, 1], rows, columns)] = self._measure(starts, ends)
        except OsrmError as error:
            if error.code != "NoSegment":
                raise
            if not (refused := self._roadless([*dict.fromkeys(starts + ends)])):
                raise
            self._refused.update(refused)
            self.gaps |= dict.fromkeys(refused, np.inf)
            return self._block(sources, destinations)
        return block

    def _roadless(self, places: list[Place]) -> list[Place]:
        """Found by halving: the server names one at most, and not always the right one."""
        try:
            self._ask(places[:1], places)
        except OsrmError as error:
            if error.code != "NoSegment":
                raise
            if half := len(places) // 2:
                return self._roadless(places[:half]) + self._roadless(places[half:])
            return places
        return []

    def _ask(self, sources: Sequence[Place], destinations: Sequence[Place]) -> dict[str, Any]:
        places = [*sources, *destinations]
        indexes = list(map(str, range(len(places))))
        query = (
            f"sources={';'.join(indexes[: len(sources)])}"
            f"&destinations={';'.join(indexes[len(sources) :])}"
            "&annotations=duration,distance&generate_hints=false"
        )
        return self._client.get("table", places, query)

    def _measure(self, sources: Sequence[Place], destinations: Sequence[Place]) -> Matrix:
        answer = self._ask(sources, destinations)
        try:
            block = np.array([answer["distances"], answer["durations"]], float)
            # Where two places snap to one road, OSRM may give a length just below zero.
            block = mark_closed(np.maximum(block, 0))
            if block.shape != (2, len(sources), len(destinations)):
                raise ValueError
            leaving = self._gaps(sources, answer.get("sources"))
            arriving = self._gaps(destinations, answer.get("destinations"))
        except (LookupError, TypeError, ValueError, AttributeError, OverflowError):
            raise OsrmError(
                f"{self._client.name} did not answer with {len(sources)} x {len(destinations)} "
                "durations and distances"
            ) from None
        block[0] /= 1000
        block[1] *= self._time_factor
        if leaving.any() or arriving.any():
            direct = self._estimate.legs_between(sources, destinations)
            bridge_gaps(block, leaving, arriving, direct, self._estimate)
        return block

    def _gaps(self, places: Sequence[Place], waypoints: list[Any] | None) -> Matrix:
        """OSRM moves any place to the nearest road that it has, however far away that is."""
        gaps = np.zeros(len(places))
        for index, point in enumerate(waypoints or ()):
            if (gap := point.get("distance", 0) / 1000) > NEAR_KM:
                gaps[index] = self.gaps[places[index]] = gap
        return gaps


def _neighbourhoods(places: Sequence[Place]) -> list[list[int]]:
    """Their indexes in groups, by halving the longer side of the area."""
    points = np.array([place[:2] for place in places])
    groups = [np.arange(len(places))]
    while len(groups[-1]) > _GROUP:
        halves = []
        for group in groups:
            along = points[group, np.ptp(points[group], axis=0).argmax()]
            ordered = group[along.argsort()]
            halves += [ordered[: len(group) // 2], ordered[len(group) // 2 :]]
        groups = halves
    return [group.tolist() for group in groups]
