"""Writes the index of an extract's addresses."""

import json
import sqlite3
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import closing
from functools import cache
from itertools import pairwise
from pathlib import Path

from engine.maps.addresses.geometry import Cell, Grid, clusters, km_between
from engine.maps.addresses.harvest import Harvest, Road, harvest
from engine.maps.addresses.localities import Locality, localities, postcode_key
from engine.maps.addresses.numbers import numbers_of
from engine.maps.addresses.spellings import (
    Likeness,
    identity,
    short_town,
    stem,
    street_keys,
    town_keys,
)
from engine.maps.addresses.store import FILE_NAME, INDEXES, TABLES, Origin
from engine.maps.addresses.tokens import tokenize
from engine.maps.addresses.vocabulary import KINDS
from engine.maps.extract import Extract

_GAP_KM = 0.3
"""Parts of one name are one street across a gap this wide, and sometimes twice as wide."""


def build_index(extract: Extract, folder: Path) -> None:
    found = harvest(extract)
    with closing(sqlite3.connect(folder / FILE_NAME)) as database:
        # The folder is put in place only when it is whole, so the database needs no journal.
        database.executescript(f"PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; {TABLES}")
        _Writer(found, database).write()
        database.executescript(INDEXES)
        database.commit()


class _Writer:
    def __init__(self, found: Harvest, database: sqlite3.Connection) -> None:
        self._found, self._database = found, database
        self._ids: dict[Locality, int] = {}
        self._locality = [self._ids.setdefault(each, len(self._ids)) for each in localities(found)]
        self._roads = {road.spot: road for road in found.roads}
        self._keys: set[str] = set()
        self._names: set[str] = set()

    def write(self) -> None:
        by_street: dict[str, list[int]] = defaultdict(list)
        identify = cache(identity)
        for at, spot in enumerate(self._found.spots):
            by_street[identify(spot.street)].append(at)
        by_street.pop("", None)
        streets = (street for spots in by_street.values() for street in self._apart(spots))
        for id, spots in enumerate(filter(self._is_named, streets)):
            self._write_street(id, spots)
        self._insert("locality", [(id, json.dumps(each)) for each, id in self._ids.items()])
        self._write_lists()

    def _is_named(self, spots: list[int]) -> bool:
        """A road with no houses that is called "Weg" is only described."""
        is_kind = identity(self._found.spots[spots[0]].street) in KINDS
        return not is_kind or any(at not in self._roads for at in spots)

    def _apart(self, spots: list[int]) -> Iterator[list[int]]:
        """The spots of one name, in groups that hang together."""
        if len(spots) == 1:
            yield spots
            return
        grid = Grid(_GAP_KM, self._found.spots[spots[0]].lat)
        cells = {at: grid.cell(*self._found.spots[at][:2]) for at in spots}
        roads = (self._roads[at] for at in spots if at in self._roads)
        links = {(cells[road.spot], grid.cell(*end)) for road in roads for end in road.ends}
        leader = clusters(cells.values(), sorted(links))
        groups: dict[Cell, list[int]] = defaultdict(list)
        for at, cell in cells.items():
            groups[leader[cell]].append(at)
        yield from groups.values()

    def _write_street(self, id: int, members: list[int]) -> None:
        spots = self._found.spots
        roads = [self._roads[at] for at in members if at in self._roads]
        names = Counter(spots[at].street for at in members)
        houses = [
            (id, key, spot.number, spot.lat, spot.lon, self._locality[at], origin)
            for at in members
            if (spot := spots[at]).number
            for key, implied in numbers_of(spot.number)
            for origin in [_origin(spot.is_interpolated, implied, spot.is_building)]
        ]
        self._insert("house", houses)
        points = json.dumps(self._points(members, roads))
        self._insert("street", [(id, names.most_common(1)[0][0], bool(houses), points)])
        keys: dict[str, Likeness] = {}
        others = {name for road in roads for name in road.other_names}
        for group, least in ((others, Likeness.OTHER_NAME), (set(names), Likeness.SAME)):
            for name in group:
                for key, likeness in street_keys(name).items():
                    keys[key] = min(max(likeness, least), keys.get(key, Likeness.BARE))
        self._insert("spelling", [(key, id, int(likeness)) for key, likeness in keys.items()])
        self._keys.update(keys)
        self._names.update(names, others)

    def _points(self, members: list[int], roads: list[Road]) -> list[tuple[int, float, float]]:
        """A point in each locality of the street; those on the road, and central, come first."""
        spots = self._found.spots
        central = [spots[road.spot] for road in roads] or [spots[at] for at in members]
        middle = (
            sum(spot.lat for spot in central) / len(central),
            sum(spot.lon for spot in central) / len(central),
        )
        points: dict[int, tuple[int, float, float]] = {}
        for at in sorted(
            members, key=lambda at: (at not in self._roads, km_between(middle, spots[at][:2]))
        ):
            points.setdefault(self._locality[at], (self._locality[at], *spots[at][:2]))
        return list(points.values())

    def _write_lists(self) -> None:
        towns = self._town_keys()
        names = self._names | set(towns)
        words = {stem(token.text) for name in names for token in tokenize(name)} - {""}
        postcodes = {postcode_key(code) for each in self._ids for code in each.postcode.split(";")}
        lists = {
            "keys": self._keys,
            "words": words,
            "pairs": {a + b for word in words for a, b in pairwise(word)},
            "stated towns": {each.town for each in self._ids} - {""},
            "postcodes": postcodes - {""},
            "towns": {json.dumps([name, sorted(keys)]) for name, keys in towns.items()},
        }
        self._insert("list", [(name, "\n".join(sorted(items))) for name, items in lists.items()])

    def _town_keys(self) -> dict[str, set[str]]:
        """The keys of each name of a town, district or region."""
        uses: Counter[str] = Counter()
        counts = Counter(self._locality)
        for locality, id in self._ids.items():
            for name in (*locality.towns, *locality.likely_towns, *locality.regions):
                uses[name] += counts[id]
        others = self._found.other_town_names
        keys = {
            name: {key for each in (name, *others.get(name, ())) for key in _keys_of(each)}
            for name in {*uses, *others}
        }
        weight: Counter[str] = Counter()
        for name, own in keys.items():
            weight.update(dict.fromkeys(own, len(self._locality) if name in others else uses[name]))
        for name, own in keys.items():
            # "Neustadt" is not short for "Neustadt am Main" where there is a Neustadt, but a few
            # carelessly tagged houses do not make one.
            if short := short_town(tokenize(name)):
                own.update(key for key in town_keys(short) if 5 * weight[key] < max(uses[name], 1))
        return keys

    def _insert(self, table: str, rows: Sequence[tuple[object, ...]]) -> None:
        if rows:
            marks = ", ".join("?" * len(rows[0]))
            self._database.executemany(f"INSERT INTO {table} VALUES ({marks})", rows)


def _keys_of(name: str) -> frozenset[str]:
    return town_keys(tokenize(name)) - {""}


def _origin(is_interpolated: bool, is_implied: bool, is_building: bool) -> int:
    if is_interpolated:
        return Origin.INTERPOLATED.value
    if is_implied:
        return Origin.RANGE.value
    return (Origin.BUILDING if is_building else Origin.POINT).value
