"""Reads houses, named roads, settlements and boundaries out of an extract."""

import re
from dataclasses import dataclass, field
from itertools import pairwise
from math import dist
from sys import intern
from typing import Any, NamedTuple

from engine.maps.addresses.geometry import Point
from engine.maps.extract import Extract
from engine.model.errors import InputError

REACH_KM = {"city": 15.0, "town": 6.0, "village": 2.5, "hamlet": 0.8}
"""How far from its centre a settlement of each kind may be thought to reach."""
DISTRICT_KINDS = frozenset({"suburb", "quarter", "neighbourhood", "borough"})
MUNICIPAL_LEVEL = 8

_OTHER_NAME = re.compile(r"(alt|official|short|loc|int)_name(:\w\w)?|name:(\w{2,3}|left|right)")
_NOT_STREETS = frozenset({"bus_stop", "platform", "proposed", "elevator", "corridor", "razed"})
_MOST_INTERPOLATED = 200


class Tagged(NamedTuple):
    """What an object's own tags say of where it is."""

    town: str = ""
    district: str = ""
    postcode: str = ""
    region: str = ""
    country: str = ""


class Spot(NamedTuple):
    """A house or, with no number, a point on a road."""

    lat: float
    lon: float
    street: str
    number: str
    tagged: Tagged
    is_interpolated: bool = False
    is_building: bool = False


class Road(NamedTuple):
    spot: int
    """Its middle, as an index into the spots."""
    ends: tuple[Point, Point]
    other_names: tuple[str, ...]


class Settlement(NamedTuple):
    point: Point
    name: str
    kind: str


class Boundary(NamedTuple):
    name: str
    level: int
    """Its `admin_level`; 0 for a postcode's area, whose name is the postcode."""
    rings: list[list[Point]]


@dataclass
class Harvest:
    spots: list[Spot] = field(default_factory=list)
    roads: list[Road] = field(default_factory=list)
    settlements: list[Settlement] = field(default_factory=list)
    boundaries: list[Boundary] = field(default_factory=list)
    other_town_names: dict[str, set[str]] = field(default_factory=dict)


def harvest(extract: Extract) -> Harvest:
    try:
        return _Reader(extract).read()
    except RuntimeError as error:
        raise InputError(
            f"its addresses cannot be read: {error}", file=extract.path.name
        ) from error


class _Reader:
    def __init__(self, extract: Extract) -> None:
        self._file = extract.file()
        self._found = Harvest()
        self._associated: dict[tuple[str, int], tuple[str, Tagged]] = {}
        self._numbered_nodes: dict[int, Spot] = {}
        self._shared: dict[Tagged, Tagged] = {}

    def read(self) -> Harvest:
        import osmium
        from osmium.filter import KeyFilter, TagFilter

        streets = TagFilter(("type", "associatedStreet"), ("type", "street"))
        for relation in osmium.FileProcessor(self._file, osmium.osm.RELATION).with_filter(streets):
            self._street_relation(relation)
        areas = ("addr:housenumber", "boundary", "place")
        things = osmium.FileProcessor(self._file).with_areas(KeyFilter(*areas))
        readers = {"n": self._node, "w": self._way, "a": self._area}
        for thing in things.with_filter(KeyFilter(*areas, "highway", "addr:interpolation")):
            if reader := readers.get(thing.type_str()):
                reader(thing)
        return self._found

    def _street_relation(self, relation: Any) -> None:
        tags = dict(relation.tags)
        if name := tags.get("name") or tags.get("addr:street"):
            for member in relation.members:
                if member.role != "street":
                    self._associated[member.type, member.ref] = (name, self._tagged(tags))

    def _node(self, node: Any) -> None:
        tags, location = dict(node.tags), node.location
        if not location.valid():
            return
        point = (location.lat, location.lon)
        if spot := self._house(("n", node.id), tags, point):
            self._numbered_nodes[node.id] = spot
        self._settlement(tags, point)

    def _way(self, way: Any) -> None:
        tags = dict(way.tags)
        is_road = "name" in tags and tags.get("highway", "razed") not in _NOT_STREETS
        is_road = is_road or ("name" in tags and tags.get("place") == "square")
        if not (is_road or "addr:housenumber" in tags or "addr:interpolation" in tags):
            return
        if not (points := _points(way.nodes)):
            return
        if "addr:housenumber" in tags:
            self._house(("w", way.id), tags, _middle(points))
        elif "addr:interpolation" in tags:
            self._interpolate(way, tags)
        if is_road:
            half = len(points) // 2
            middle = points[half] if len(points) % 2 else _middle(points[half - 1 : half + 1])
            tagged = self._tagged({"addr:postcode": tags.get("postal_code", "")})
            ends = (points[0], points[-1])
            self._found.roads.append(Road(len(self._found.spots), ends, _other_names(tags)))
            self._found.spots.append(Spot(*middle, intern(tags["name"]), "", tagged))

    def _area(self, area: Any) -> None:
        is_way = area.from_way()
        if is_way and "boundary" not in area.tags and "place" not in area.tags:
            return
        tags = dict(area.tags)
        outer = list(area.outer_rings())
        if not (rings := [_points(ring) for ring in outer]):
            return
        if not is_way:
            self._house(("r", area.orig_id()), tags, _middle(max(rings, key=len)))
        rings += [_points(hole) for ring in outer for hole in area.inner_rings(ring)]
        if tags.get("boundary") == "postal_code" and "postal_code" in tags:
            self._found.boundaries.append(Boundary(tags["postal_code"], 0, rings))
        elif "name" in tags and (level := _level(tags)):
            self._found.boundaries.append(Boundary(tags["name"], level, rings))
            self._note_town_names(tags)

    def _house(self, id: tuple[str, int], tags: dict[str, str], point: Point) -> Spot | None:
        if not (number := tags.get("addr:housenumber", "").strip()):
            return None
        street, inherited = self._associated.get(id, ("", None))
        street = tags.get("addr:street") or street or tags.get("addr:place", "")
        tagged = self._tagged(tags, inherited)
        spot = Spot(*point, intern(street), intern(number), tagged, False, "building" in tags)
        if street:
            self._found.spots.append(spot)
        # A corner house may have an address on each street.
        second = tags.get("addr2:street") or tags.get("addr:street2")
        if second and (other := tags.get("addr2:housenumber") or tags.get("addr:housenumber2")):
            self._found.spots.append(spot._replace(street=second, number=other))
        return spot

    def _settlement(self, tags: dict[str, str], point: Point) -> None:
        kind = tags.get("place", "")
        if "name" in tags and (kind in REACH_KM or kind in DISTRICT_KINDS):
            self._found.settlements.append(Settlement(point, tags["name"], kind))
            self._note_town_names(tags)

    def _note_town_names(self, tags: dict[str, str]) -> None:
        self._found.other_town_names.setdefault(tags["name"], set()).update(_other_names(tags))

    def _interpolate(self, way: Any, tags: dict[str, str]) -> None:
        step = {"odd": 2, "even": 2, "all": 1}.get(tags["addr:interpolation"])
        nodes = [(node.ref, (node.lat, node.lon)) for node in way.nodes if node.location.valid()]
        known = [at for at, (ref, _) in enumerate(nodes) if ref in self._numbered_nodes]
        for start, stop in pairwise(known if step else ()):
            first, last = (self._numbered_nodes[nodes[at][0]] for at in (start, stop))
            street = first.street or tags.get("addr:street", "")
            if not (step and street and first.number.isdecimal() and last.number.isdecimal()):
                continue
            low, high = int(first.number), int(last.number)
            if last.street not in ("", street) or abs(high - low) > _MOST_INTERPOLATED:
                continue
            self._found.spots += [
                end._replace(street=street) for end in (first, last) if not end.street
            ]
            line = [point for _, point in nodes[start : stop + 1]]
            between = range(min(low, high) + step, max(low, high), step)
            for number in between if (high - low) % step == 0 else ():
                point = _along(line, (number - low) / (high - low))
                self._found.spots.append(Spot(*point, street, str(number), first.tagged, True))

    def _tagged(self, tags: dict[str, str], inherited: Tagged | None = None) -> Tagged:
        get = tags.get
        town = get("addr:city") or get("addr:town") or get("addr:village") or ""
        district = get("addr:suburb") or get("addr:hamlet") or get("addr:village") or ""
        if not district and "addr:street" in tags:
            district = get("addr:place", "")
        region = get("addr:state") or get("addr:province") or get("addr:county") or ""
        tagged = Tagged(town, district, get("addr:postcode", ""), region, get("addr:country", ""))
        if inherited:
            tagged = Tagged(*(own or other for own, other in zip(tagged, inherited, strict=True)))
        return self._shared.setdefault(tagged, tagged)


def _level(tags: dict[str, str]) -> int:
    if tags.get("boundary") == "administrative" and tags.get("admin_level", "").isdecimal():
        return int(tags["admin_level"])
    if tags.get("place") in REACH_KM:
        return MUNICIPAL_LEVEL
    return MUNICIPAL_LEVEL + 2 if tags.get("place") in DISTRICT_KINDS else 0


def _other_names(tags: dict[str, str]) -> tuple[str, ...]:
    values = [value for key, value in tags.items() if _OTHER_NAME.fullmatch(key)]
    return tuple(name for value in values for name in value.split(";"))


def _points(nodes: Any) -> list[Point]:
    locations = [node.location for node in nodes]
    return [(location.lat, location.lon) for location in locations if location.valid()]


def _middle(points: list[Point]) -> Point:
    corners = points[1:] if len(points) > 1 and points[0] == points[-1] else points
    lats, lons = zip(*corners, strict=True)
    return sum(lats) / len(lats), sum(lons) / len(lons)


def _along(line: list[Point], share: float) -> Point:
    left = share * sum(dist(a, b) for a, b in pairwise(line))
    for a, b in pairwise(line):
        if 0 < left <= (length := dist(a, b)):
            return a[0] + (b[0] - a[0]) * left / length, a[1] + (b[1] - a[1]) * left / length
        left -= dist(a, b)
    return line[-1]
