"""A plan as GeoJSON: a line for each route, and a point for each order and depot."""

import json
import math
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any

from engine.formats.exports import rule_columns, wording
from engine.formats.exports import stop_tables as tables
from engine.formats.exports.driver_sheets import Export, depots, left_out
from engine.formats.exports.shipments import both_stops
from engine.formats.exports.stop_tables import Record
from engine.formats.exports.tracks import Part
from engine.formats.files.atomic import replace_file
from engine.model.problem import Geometry
from engine.model.travel import Place

_STRAIGHT_STYLE: Record = {"stroke": "#adb5bd", "stroke-width": 4}


def write_geojson(path: Path, export: Export) -> None:
    """`stroke` and `marker-color` are the properties by which common viewers colour features."""
    problem, plan = export.problem, export.plan
    on_earth = problem.geometry == Geometry.EARTH
    if not on_earth:
        export.warn(
            f"{path.name} holds the plain x and y of {problem.name}, which a map viewer will take "
            "for longitude and latitude; the .html export draws them rightly"
        )
    lines, points = [], [_point(place, {"feature": "depot"}) for place in depots(problem)]
    for sheet in export.drivers:
        for tour in sheet.tours:
            route = tour.route
            if len(tour.path) > 1:
                record: Record = {"feature": "route", "vehicle": route.vehicle, "trip": route.trip}
                record |= {"stops": len(route.stops), "distance": round(route.distance, 3)}
                record |= {"end": tables.export_time(problem, route.end), "stroke": sheet.colour}
                if route.breaks:
                    record["breaks"] = rule_columns.rest_spans(problem, route.breaks)
                lines += _trip(export.tracks.parts(tour.path), record, on_earth)
        for visit, record in zip(sheet.visits, tables.stop_records(export, sheet), strict=True):
            marks: Record = {"feature": "order", "marker-color": sheet.colour}
            points.append(_point(visit.order.place, marks | record))
    if export.vehicle is None:
        stops = [stop for order, _, _ in left_out(problem, plan) for stop in both_stops(order)]
        for order, record in zip(stops, tables.left_out_records(export, by_stop=True), strict=True):
            points.append(_point(order.place, {"feature": "order"} | record))
    collection: dict[str, object] = {"type": "FeatureCollection", "name": plan.name}
    if credit := wording.credit(problem):
        collection["attribution"] = credit
    collection["features"] = lines + points
    replace_file(path, json.dumps(collection).encode() + b"\n")


def _trip(parts: Sequence[Part], record: Record, on_earth: bool) -> list[dict[str, Any]]:
    """The whole line. If it is only partly on roads, a grey one covers each straight part."""
    whole = [parts[0].places[0], *(place for part in parts for place in part.places[1:])]
    if len(parts) == 1:
        return [
            _line(whole, record | {"line": "roads" if parts[0].on_road else "straight"}, on_earth)
        ]
    cover = {"feature": "straight", "vehicle": record["vehicle"], "trip": record["trip"]}
    return [
        _line(whole, record | {"line": "mixed"}, on_earth),
        *(
            _line(places, cover | _STRAIGHT_STYLE, on_earth)
            for places, on_road in parts
            if not on_road
        ),
    ]


def _line(places: Sequence[Place], record: Record, on_earth: bool) -> dict[str, Any]:
    pieces = _cut_at_date_line(places) if on_earth else [[place[:2] for place in places]]
    if len(pieces) == 1:
        return _feature("LineString", pieces[0], record)
    return _feature("MultiLineString", pieces, record)


def _cut_at_date_line(places: Sequence[Place]) -> list[list[tuple[float, float]]]:
    """As RFC 7946 asks. A viewer would otherwise draw the leg the long way round the earth."""
    pieces = [[places[0][:2]]]
    for origin, goal in pairwise(places):
        if abs(goal.x - origin.x) > 180:
            edge = math.copysign(180, origin.x)
            across = goal.x + 2 * edge - origin.x
            share = (edge - origin.x) / across if across else 0.0
            latitude = round(origin.y + share * (goal.y - origin.y), 7)
            pieces[-1].append((edge, latitude))
            pieces.append([(-edge, latitude)])
        pieces[-1].append(goal[:2])
    return pieces


def _point(place: Place, record: Record) -> dict[str, Any]:
    return _feature("Point", [place.x, place.y], record)


def _feature(shape: str, coordinates: object, record: Record) -> dict[str, Any]:
    return {
        "type": "Feature",
        "geometry": {"type": shape, "coordinates": coordinates},
        "properties": dict(zip(tables.headers(list(record)), record.values(), strict=True)),
    }
