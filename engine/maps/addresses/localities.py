"""Which town and postcode each spot has: as the map states them, or as its surroundings suggest."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from engine.maps.addresses.geometry import Cell, Grid, Point, PointCloud, around, km_between
from engine.maps.addresses.harvest import (
    DISTRICT_KINDS,
    MUNICIPAL_LEVEL,
    REACH_KM,
    Boundary,
    Harvest,
    Settlement,
    Spot,
    Tagged,
)
from engine.maps.addresses.spellings import town_keys
from engine.maps.addresses.tokens import fold, tokenize

_CELL_KM = 0.25
_DISTRICT_KM = 1.5


class Locality(NamedTuple):
    town: str
    postcode: str
    towns: tuple[str, ...]
    """The town, and the districts, that tags or boundaries state."""
    regions: tuple[str, ...]
    country: str
    likely_towns: tuple[str, ...]
    """Only inferred, the likeliest first. So are the likely postcodes."""
    likely_postcodes: tuple[str, ...]

    def __str__(self) -> str:
        if self.town or not self.likely_towns:
            return f"{self.postcode} {self.town}".strip()
        return f"{self.postcode} near {self.likely_towns[0]}".strip()


def postcode_key(text: str) -> str:
    """Spreadsheets drop a leading zero, and ZIP+4 says no more than a map knows."""
    text = re.sub(r"^(\d{5})-\d{4}$", r"\1", fold(text).strip())
    return re.sub(r"^[a-z]{1,2}-(?=\d{4})|\W", "", text).lstrip("0")


def localities(found: Harvest) -> Iterator[Locality]:
    """One for each spot."""
    if not found.spots:
        return
    surroundings = _Surroundings(found)
    known: dict[tuple[object, ...], Locality] = {}
    for spot, boundaries in zip(found.spots, _boundaries_around(found), strict=True):
        cell = surroundings.grid.cell(spot.lat, spot.lon)
        is_whole = spot.tagged.town and spot.tagged.postcode
        key = (spot.tagged, boundaries, cell, "" if is_whole else spot.street)
        if key not in known:
            inside = [found.boundaries[at] for at in boundaries]
            known[key] = surroundings.locality(spot, cell, inside)
        yield known[key]


def _boundaries_around(found: Harvest) -> list[tuple[int, ...]]:
    cloud = PointCloud([spot.lat for spot in found.spots], [spot.lon for spot in found.spots])
    sets: list[tuple[int, ...]] = [()]
    set_of = np.zeros(len(found.spots), dtype=np.intp)
    for at, boundary in enumerate(found.boundaries):
        inside = cloud.inside(boundary.rings)
        before, which = np.unique(set_of[inside], return_inverse=True)
        set_of[inside] = len(sets) + which
        sets += [(*sets[each], at) for each in before]
    return [sets[each] for each in set_of.tolist()]


class _Surroundings:
    def __init__(self, found: Harvest) -> None:
        lat = found.spots[0].lat
        self.grid, self._wide_grid = Grid(_CELL_KM, lat), Grid(max(REACH_KM.values()), lat)
        self._tags: dict[tuple[str, Cell], Counter[Tagged]] = defaultdict(Counter)
        for spot in found.spots:
            if spot.tagged.town or spot.tagged.postcode:
                cell = self.grid.cell(spot.lat, spot.lon)
                self._tags[spot.street, cell][spot.tagged] += 1
                self._tags["", cell][spot.tagged] += 1
        self._town_grid = Grid(_DISTRICT_KM, lat)
        self._towns_by_cell: dict[Cell, set[str]] = defaultdict(set)
        for spot in found.spots:
            if spot.tagged.town:
                self._towns_by_cell[self._town_grid.cell(spot.lat, spot.lon)].add(spot.tagged.town)
        self._settlements: dict[Cell, list[Settlement]] = defaultdict(list)
        towns = {spot.tagged.town for spot in found.spots}
        self._municipalities = {b.name for b in found.boundaries if b.level == MUNICIPAL_LEVEL}
        self._settled = {each.name for each in found.settlements if each.kind in REACH_KM}
        towns |= self._municipalities
        town_names = {key for town in towns if town for key in town_keys(tokenize(town))}
        self._towns = set()
        for settlement in found.settlements:
            for cell in around(self._wide_grid.cell(*settlement.point)):
                self._settlements[cell].append(settlement)
            is_named = not town_names.isdisjoint(town_keys(tokenize(settlement.name)))
            if is_named or settlement.kind in ("city", "town"):
                self._towns.add(settlement.name)
        self._nearest: dict[Cell, tuple[str, str]] = {}
        self._nearby: dict[Cell, tuple[list[str], list[str]]] = {}

    def locality(self, spot: Spot, cell: Cell, inside: list[Boundary]) -> Locality:
        tagged = spot.tagged
        municipal = [each.name for each in inside if each.level == MUNICIPAL_LEVEL]
        districts = [each.name for each in inside if each.level > MUNICIPAL_LEVEL]
        wider = sorted((each for each in inside if 0 < each.level < MUNICIPAL_LEVEL), key=_depth)
        postcode = tagged.postcode or next((each.name for each in inside if not each.level), "")
        town = tagged.town or next(iter(municipal), "")
        likely_towns: list[str] = []
        likely_postcodes: list[str] = []
        if not (town and postcode):
            if cell not in self._nearby:
                self._nearby[cell] = self._of_neighbours("", cell)
            on_street, nearby = self._of_neighbours(spot.street, cell), self._nearby[cell]
            likely_towns = [] if town else (on_street[0] or nearby[0])[:1]
            likely_postcodes = [] if postcode else on_street[1] or nearby[1]
        if cell not in self._nearest:
            self._nearest[cell] = self._nearest_settlements((spot.lat, spot.lon))
        settlement, district = self._nearest[cell]
        if not town and not likely_towns:
            # A large city is often a county or a state too, with no municipal boundary in it.
            cities = [each.name for each in wider if each.name in self._towns]
            likely_towns = [settlement] if settlement else cities[-1:]
            if settlement not in self._towns:
                likely_towns += self._only_town_around(spot)
        elif town and not tagged.town and town not in self._settled:
            # The municipality is named for no settlement, as a borough of a large city is.
            likely_towns = [] if settlement in self._municipalities else [settlement]
        return Locality(
            town,
            postcode,
            _distinct(town, tagged.district, *municipal, *districts),
            _distinct(tagged.region, *(each.name for each in wider)),
            tagged.country.lower(),
            _distinct(*likely_towns, district),
            tuple(sorted(likely_postcodes)),
        )

    def _only_town_around(self, spot: Spot) -> list[str]:
        """An extract of part of a city may hold neither its boundary nor its centre."""
        cells = around(self._town_grid.cell(spot.lat, spot.lon))
        towns = {town for cell in cells for town in self._towns_by_cell.get(cell, ())}
        return list(towns) if len(towns) == 1 else []

    def _of_neighbours(self, street: str, cell: Cell) -> tuple[list[str], list[str]]:
        """The towns of the houses around, the commonest first, and their postcodes."""
        towns: dict[str, int] = {}
        postcodes = set()
        for near in around(cell):
            for tagged, count in self._tags.get((street, near), {}).items():
                if tagged.town:
                    towns[tagged.town] = towns.get(tagged.town, 0) + count
                if tagged.postcode:
                    postcodes.add(tagged.postcode)
        return sorted(towns, key=lambda town: -towns[town]), list(postcodes)

    def _nearest_settlements(self, point: Point) -> tuple[str, str]:
        """The settlement that reaches here best, and the nearest one if it is part of a town."""
        nearby = self._settlements.get(self._wide_grid.cell(*point), ())
        measured = [(km_between(point, each.point), each) for each in nearby]
        share, name = min(
            ((km / REACH_KM[e.kind], e.name) for km, e in measured if e.kind not in DISTRICT_KINDS),
            default=(1.0, ""),
        )
        km, nearest = min(((km, each.name) for km, each in measured), default=(0.0, ""))
        is_district = km <= _DISTRICT_KM and nearest not in self._towns
        return name if share <= 1 else "", nearest if is_district else ""


def _depth(boundary: Boundary) -> int:
    return boundary.level


def _distinct(*names: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, names)))
