"""Problems, orders and legs as strict JSON and back, without loss. A day's journal holds these."""

import base64
import zlib
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict, fields
from math import inf, prod
from pathlib import Path
from typing import Any

import numpy as np

from engine.maps.profiles import Profile
from engine.model.benchmark import Benchmark
from engine.model.errors import InputError
from engine.model.leg_matrices import Matrix
from engine.model.order import Origin, Part, TypeTimes, Window
from engine.model.policy import Policy
from engine.model.problem import Break, Geometry, Kind, Order, Problem, Vehicle
from engine.model.travel import EarthTravel, MatrixTravel, Place, PlaneTravel, Rounding, Travel
from engine.travel.measured import MeasuredTravel, NewLegs
from engine.travel.source import RoadSource, without_key

Json = dict[str, Any]


def problem_to_json(problem: Problem) -> Json:
    family = problem.benchmark
    return {
        "name": problem.name,
        "orders": [order_to_json(order) for order in problem.orders],
        "vehicles": [vehicle_to_json(vehicle) for vehicle in problem.vehicles],
        "travel": _travel_to_json(problem.travel),
        "geometry": str(problem.geometry),
        "clock_times": problem.clock_times,
        "dimensions": list(problem.dimensions),
        "default_kind": str(problem.default_kind),
        "holders": dict(problem.holders),
        "move_cost": problem.move_cost,
        # Left out when absent, since a day's fingerprint may be made from this.
        **({"date": problem.date, "epoch": problem.epoch} if problem.date else {}),
        **({"measures": problem.measures} if problem.measures else {}),
        **({"policy": asdict(problem.policy)} if problem.policy != Policy() else {}),
        **({"profiles": _travels_to_json(problem.profiles)} if problem.profiles else {}),
        **({"leg_costs": _travels_to_json(problem.leg_costs)} if problem.leg_costs else {}),
        **({"sums_priorities": True} if problem.sums_priorities else {}),
        **({"start": dict(problem.start)} if problem.start else {}),
        **({"fleet_first_family": family.family} if family and family.fewest_vehicles else {}),
    }


def problem_from_json(content: Json) -> Problem:
    with _intact("problem"):
        family = content.get("fleet_first_family")
        return Problem(
            content["name"],
            tuple(map(order_from_json, content["orders"])),
            tuple(map(vehicle_from_json, content["vehicles"])),
            _travel_from_json(content["travel"]),
            Geometry(content["geometry"]),
            content["clock_times"],
            tuple(content["dimensions"]),
            Kind(content["default_kind"]),
            dict(content["holders"]),
            content["move_cost"],
            content.get("date"),
            content.get("epoch"),
            tuple((measure, unit) for measure, unit in content.get("measures", ())),
            Policy(**content.get("policy", {})),
            _travels_from_json(content.get("profiles", {})),
            _travels_from_json(content.get("leg_costs", {})),
            content.get("sums_priorities", False),
            {name: tuple(map(tuple, trips)) for name, trips in content.get("start", {}).items()},
            benchmark=Benchmark(family, fewest_vehicles=True) if family else None,
        )


def order_to_json(order: Order) -> Json:
    return _record(order)


def order_from_json(content: Json) -> Order:
    with _intact("order"):
        return Order(**_values(content))


def vehicle_to_json(vehicle: Vehicle) -> Json:
    return _record(vehicle)


def vehicle_from_json(content: Json) -> Vehicle:
    with _intact("vehicle"):
        return Vehicle(**_values(content))


def place_to_json(place: Place) -> list[float | None]:
    return list(place[:2] if place.row is None else place)


def place_from_json(content: Any) -> Place:
    with _intact("place"):
        return Place(float(content[0]), float(content[1]), *content[2:])


def legs_to_json(legs: NewLegs) -> Json:
    places = [place_to_json(place) for place in legs.places]
    content = {"places": places, "outward": _pack(legs.outward), "inward": _pack(legs.inward)}
    return content | _off_road_to_json(legs.off_road)


def legs_from_json(content: Json) -> NewLegs:
    with _intact("set of legs"):
        places = tuple(map(place_from_json, content["places"]))
        outward, inward = _unpack(content["outward"]), _unpack(content["inward"])
        return NewLegs(places, outward, inward, _off_road_from_json(content))


def _off_road_to_json(places: Collection[Place]) -> Json:
    return {"off_road": sorted(map(place_to_json, places))} if places else {}


def _off_road_from_json(content: Json) -> tuple[Place, ...]:
    return tuple(map(place_from_json, content.get("off_road", ())))


def _roads_to_json(source: RoadSource) -> Json:
    """Defaults are left out, since a day's fingerprint may be made from this."""
    content: Json = {"server": source.server and without_key(source.server)}
    if source.map is not None:
        content |= {"map": str(source.map), "digest": source.digest, "profile": source.profile}
        content["gives_legs"] = source.gives_legs
    return content | ({"time_factor": source.time_factor} if source.time_factor != 1 else {})


def _roads_from_json(content: Json) -> RoadSource | None:
    if not (content["server"] or content.get("map")):
        return None
    return RoadSource(
        content["server"],
        Path(content["map"]) if "map" in content else None,
        content.get("digest", ""),
        Profile(content.get("profile", Profile.CAR)),
        content.get("time_factor", 1.0),
        content.get("gives_legs", True),
    )


def _record(item: Order | Origin | Vehicle) -> Json:
    """The fields that differ from their defaults."""
    values = ((field, getattr(item, field.name)) for field in fields(item))
    return {field.name: _plain(value) for field, value in values if value != field.default}


def _break(duration: float, ready: float, due: float, windows: Any = (), load: Any = ()) -> Break:
    return Break(float(duration), float(ready), float(due), _windows(windows), _amounts(load))


def _windows(pairs: Any) -> tuple[Window, ...]:
    return tuple((float(ready), float(due)) for ready, due in pairs)


def _plain(value: object) -> object:
    if isinstance(value, Place):
        return place_to_json(value)
    if isinstance(value, Origin):
        return _record(value)
    if isinstance(value, frozenset):
        return sorted(value)
    if isinstance(value, tuple):
        return [_plain(part) for part in value]
    return "inf" if value == inf else value


def _amounts(content: Any) -> tuple[float, ...]:
    return tuple(map(float, content))


_READERS: dict[str, Any] = {
    **dict.fromkeys(("id", "name", "vehicle", "profile", "type"), str),
    **dict.fromkeys(("place", "start", "end", "depot"), place_from_json),
    **dict.fromkeys(("demand", "capacity", "load", "collect"), _amounts),
    **dict.fromkeys(("on_board", "underway"), bool),
    **dict.fromkeys(("starts_anywhere", "set_up_at_start", "takes_every_break"), bool),
    "origin": lambda record: Origin(**_values(record)),
    "by_type": lambda rows: tuple(TypeTimes(row[0], *_amounts(row[1:])) for row in rows),
    "part": Part,
    "kind": Kind,
    "priority": int,
    "skills": frozenset,
    "extra": lambda pairs: tuple((header, text) for header, text in pairs),
    "addresses": lambda pairs: tuple((place_from_json(place), text) for place, text in pairs),
    "windows": _windows,
    "breaks": lambda rests: tuple(_break(*rest) for rest in rests),
}


def _values(record: Json) -> Json:
    return {name: _READERS.get(name, float)(value) for name, value in record.items()}


def _travels_to_json(travels: Mapping[str, Travel]) -> Json:
    return {profile: _travel_to_json(travel) for profile, travel in travels.items()}


def _travels_from_json(content: Json) -> dict[str, Travel]:
    return {profile: _travel_from_json(travel) for profile, travel in content.items()}


def _travel_to_json(travel: Travel) -> Json:
    if isinstance(travel, PlaneTravel):
        return {"kind": "plane", "rounding": str(travel.rounding)}
    if isinstance(travel, EarthTravel):
        return {"kind": "earth", "detour": travel.detour, "speed": travel.speed}
    if not isinstance(travel, MatrixTravel | MeasuredTravel):
        raise InputError(f"travel of the type {type(travel).__name__} cannot be saved")
    content: Json = {"kind": "matrix", "label": travel.label, "distance": _pack(travel.distance)}
    if travel.duration is not travel.distance:
        content["duration"] = _pack(travel.duration)
    if isinstance(travel, MeasuredTravel):
        content |= {
            "kind": "measured",
            "places": [place_to_json(place) for place in travel.places],
            "estimate": _travel_to_json(travel.estimate),
            **_roads_to_json(travel.roads or RoadSource()),
            **_off_road_to_json(travel.off_road),
        }
    return content


def _travel_from_json(content: Json) -> Travel:
    if content["kind"] in ("plane", "earth"):
        return _estimate_from_json(content)
    distance = _unpack(content["distance"])
    duration = _unpack(content["duration"]) if "duration" in content else distance
    if content["kind"] == "matrix":
        return MatrixTravel(distance, duration, content["label"])
    places = tuple(map(place_from_json, content["places"]))
    estimate = _estimate_from_json(content["estimate"])
    roads, off_road = _roads_from_json(content), frozenset(_off_road_from_json(content))
    return MeasuredTravel(places, distance, duration, estimate, content["label"], roads, off_road)


def _estimate_from_json(content: Json) -> PlaneTravel | EarthTravel:
    if content["kind"] == "plane":
        return PlaneTravel(Rounding(content["rounding"]))
    return EarthTravel(content["detour"], content["speed"])


def _pack(matrix: Matrix) -> Json:
    """Deflated doubles: exact, and far quicker than millions of decimal numbers."""
    packed = zlib.compress(matrix.astype("<f8", copy=False).tobytes(), 1)
    return {"shape": list(matrix.shape), "doubles": base64.b64encode(packed).decode()}


def _unpack(content: Json) -> Matrix:
    size = 8 * prod(content["shape"])
    data = zlib.decompressobj().decompress(base64.b64decode(content["doubles"]), size + 1)
    return np.frombuffer(data, "<f8").reshape(content["shape"]).astype(np.float64)


@contextmanager
def _intact(noun: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError, zlib.error) as error:
        raise InputError(f"a saved {noun} is damaged: {error!r}") from None
