"""A made-up city of any size as an OpenStreetMap extract, for tests and measurements.

Crossings stand on a bent grid. A road is one side of a block, and a street is the roads between
two main roads. Every crossing can be reached from every other, by car too.
"""

import math
from collections import Counter
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from random import Random
from typing import NamedTuple

SOUTH, WEST = 48.0, 11.0

_BLOCK_METRES = 110.0
_METRES_A_DEGREE = 111_195.0
_STREET_BLOCKS = 6
_DISTRICT_BLOCKS = 24
_CLASSES = ((24, "primary"), (12, "secondary"), (_STREET_BLOCKS, "tertiary"))
"""Every so many lines of the grid is a road of this class."""
_MINOR = "residential"
_SPARE_SIDES = 1.1
_ONE_WAY_SHARE, _BUILDING_SHARE, _LETTER_SHARE = 0.25, 0.6, 0.04
_SETBACK_METRES, _HALF_HOUSE_METRES = 14.0, 4.0

_HEADS = "Ald Bram Cor Dun Elm Fen Gar Hol Ink Jun Kel Lor Mar Nor Osp Pell Quen Ros Sal Tor Wyn"
_MIDDLES = "a en ing er is o"
_TAILS = "by croft dale field gate hurst low mont ridge shaw thorpe wick worth"
_TOWN_TAILS = "bury caster ford haven minster mouth stead ton"
_KINDS = ("Street", "Street", "Road", "Road", "Lane", "Avenue", "Way")

_Point = tuple[float, float]
"""Metres east and north of the city's corner."""
_Tags = dict[str, str]


class _Street(NamedTuple):
    name: str
    postcode: str
    town: str
    highway: str
    oneway: str


class _Road(NamedTuple):
    street: _Street
    start: int
    end: int
    bend: _Point


class _House(NamedTuple):
    street: _Street
    number: str
    point: _Point
    is_building: bool

    @property
    def tags(self) -> _Tags:
        return {
            "addr:street": self.street.name,
            "addr:housenumber": self.number,
            "addr:postcode": self.street.postcode,
            "addr:city": self.street.town,
        }

    @property
    def text(self) -> str:
        return f"{self.number} {self.street.name}, {self.street.postcode} {self.street.town}"


def write_city(
    path: Path, roads: int, addresses: int, seed: int = 0
) -> list[tuple[str, float, float]]:
    """Returns each address as `12 Elmadale Road, 10010 Norenton`, with its latitude and longitude.

    No two addresses are alike, but a street's name may come again in another town. A city of
    under 100 roads may get a few more than were asked for.
    """
    import osmium
    from osmium.osm.mutable import Node, Way

    city = _City(roads, addresses, Random(seed))
    with osmium.SimpleWriter(str(path), overwrite=True) as writer:
        for number, (point, tags) in enumerate(city.nodes(), 1):
            writer.add_node(Node(id=number, location=_degrees(point), tags=tags))
        for number, (nodes, tags) in enumerate(city.ways(), 1):
            writer.add_way(Way(id=number, nodes=nodes, tags=tags))
    return [(house.text, *_degrees(house.point)[::-1]) for house in city.houses]


class _City:
    def __init__(self, roads: int, addresses: int, random: Random) -> None:
        self._random = random
        # A grid with this many crossings along its edge has 2 * side * (side - 1) roads.
        self._side = max(3, math.ceil((1 + math.sqrt(1 + 2 * _SPARE_SIDES * roads)) / 2))
        halves = math.ceil(self._side / 2 / _STREET_BLOCKS) * _STREET_BLOCKS
        self._district_blocks = min(_DISTRICT_BLOCKS, halves)
        self._stems, self._town_names = _words(_TAILS), _words(_TOWN_TAILS)
        random.shuffle(self._town_names)
        self._towns: dict[tuple[int, int], str] = {}
        self._postcodes: dict[tuple[int, int], str] = {}
        self._names_taken: set[tuple[str, str]] = set()
        self._crossings = [
            self._crossing(column, row) for row, column in product(range(self._side), repeat=2)
        ]
        self._roads = self._thinned(list(self._grid()), roads)
        self.houses = list(self._houses(addresses))

    def nodes(self) -> Iterator[tuple[_Point, _Tags]]:
        """In the order of their ids: crossings, bends, houses, and the towns' centres."""
        yield from ((point, {}) for point in self._crossings)
        yield from ((road.bend, {}) for road in self._roads)
        half = _HALF_HOUSE_METRES
        for house in self.houses:
            if house.is_building:
                x, y = house.point
                for east, north in ((-half, -half), (half, -half), (half, half), (-half, half)):
                    yield (x + east, y + north), {}
            else:
                yield house.point, house.tags
        bends: dict[str, list[_Point]] = {}
        for road in self._roads:
            bends.setdefault(road.street.town, []).append(road.bend)
        for town, points in bends.items():
            x, y = (sum(axis) / len(points) for axis in zip(*points, strict=True))
            yield (x, y), {"place": "town", "name": town}

    def ways(self) -> Iterator[tuple[list[int], _Tags]]:
        node = len(self._crossings) + 1
        for road in self._roads:
            tags = {"highway": road.street.highway, "name": road.street.name}
            if road.street.oneway:
                tags["oneway"] = road.street.oneway
            yield [road.start + 1, node, road.end + 1], tags
            node += 1
        for house in self.houses:
            if house.is_building:
                yield [*range(node, node + 4), node], {"building": "yes", **house.tags}
            node += 4 if house.is_building else 1

    def _crossing(self, column: int, row: int) -> _Point:
        east = column + 1.5 * math.sin(row / 9) + self._random.uniform(-0.2, 0.2)
        north = row + 1.5 * math.sin(column / 13) + self._random.uniform(-0.2, 0.2)
        return east * _BLOCK_METRES, north * _BLOCK_METRES

    def _grid(self) -> Iterator[_Road]:
        side = self._side
        firsts = range(0, side - 1, _STREET_BLOCKS)
        for eastward, line, first in product((True, False), range(side), firsts):
            column, row = (first, line) if eastward else (line, first)
            street, step = self._street(column, row, eastward), 1 if eastward else side
            for block in range(min(_STREET_BLOCKS, side - 1 - first)):
                start = row * side + column + block * step
                x, y = _between(self._crossings[start], self._crossings[start + step], 0.5)
                bend = x + self._random.uniform(-8, 8), y + self._random.uniform(-8, 8)
                yield _Road(street, start, start + step, bend)

    def _street(self, column: int, row: int, eastward: bool) -> _Street:
        line = row if eastward else column
        edge = "tertiary" if line == self._side - 1 else _MINOR
        highway = next((name for every, name in _CLASSES if line % every == 0), edge)
        district = column // self._district_blocks, row // self._district_blocks
        postcode = self._postcodes.setdefault(district, str(10010 + 10 * len(self._postcodes)))
        free_name = self._town_names[len(self._towns) % len(self._town_names)]
        town = self._towns.setdefault((district[0], district[1] // 2), free_name)
        while (town, stem := self._random.choice(self._stems)) in self._names_taken:
            pass
        self._names_taken.add((town, stem))
        # It runs from one two-way main road to the next, so it shuts nobody in.
        one_way = eastward and highway == _MINOR and self._random.random() < _ONE_WAY_SHARE
        oneway = self._random.choice(("yes", "-1")) if one_way else ""
        return _Street(f"{stem} {self._random.choice(_KINDS)}", postcode, town, highway, oneway)

    def _thinned(self, grid: list[_Road], wanted: int) -> list[_Road]:
        """Only minor roads that run north go, which leaves every crossing on a street."""
        spare = [
            index
            for index, road in enumerate(grid)
            if road.street.highway == _MINOR and road.end - road.start > 1
        ]
        gone = set(self._random.sample(spare, min(len(spare), len(grid) - wanted)))
        return [road for index, road in enumerate(grid) if index not in gone]

    def _houses(self, count: int) -> Iterator[_House]:
        """Odd numbers stand on the left and even ones on the right, rising along the street."""
        on_road = Counter(self._random.choices(range(len(self._roads)), k=count))
        numbers: Counter[_Street] = Counter()
        for index in sorted(on_road):
            street, first, last, bend = self._roads[index]
            start, end = self._crossings[first], self._crossings[last]
            for rank in range(on_road[index]):
                numbers[street] += 1
                share = 0.3 + 1.4 * (rank + 0.5) / on_road[index]
                ends = (start, bend) if share < 1 else (bend, end)
                x, y = _between(*ends, share % 1)
                aside = (1 if numbers[street] % 2 else -1) * _SETBACK_METRES / math.dist(start, end)
                point = x - (end[1] - start[1]) * aside, y + (end[0] - start[0]) * aside
                number = f"{numbers[street]}{'a' * (self._random.random() < _LETTER_SHARE)}"
                yield _House(street, number, point, self._random.random() < _BUILDING_SHARE)


def _words(tails: str) -> list[str]:
    return ["".join(parts) for parts in product(_HEADS.split(), _MIDDLES.split(), tails.split())]


def _between(start: _Point, end: _Point, share: float) -> _Point:
    return start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share


def _degrees(point: _Point) -> tuple[float, float]:
    """Longitude and latitude, to the seven decimals that an extract keeps."""
    east = point[0] / (_METRES_A_DEGREE * math.cos(math.radians(SOUTH)))
    return round(WEST + east, 7), round(SOUTH + point[1] / _METRES_A_DEGREE, 7)
