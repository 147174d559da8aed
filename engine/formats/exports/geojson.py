"""A plan as GeoJSON: a line for each route, and a point for each order and depot."""

import json
from pathlib import Path
from typing import Any

from engine.formats.exports import rule_columns
from engine.formats.exports import stop_tables as tables
from engine.formats.exports.driver_sheets import Export, depots, left_out
from engine.formats.exports.shipments import both_stops
from engine.formats.exports.stop_tables import Record
from engine.formats.files.atomic import replace_file
from engine.model.travel import Place


def write_geojson(path: Path, export: Export) -> None:
    """`stroke` and `marker-color` are the properties by which common viewers colour features."""
    problem, plan = export.problem, export.plan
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
                lines.append(_feature("LineString", [[p.x, p.y] for p in tour.path], record))
        for visit, record in zip(sheet.visits, tables.stop_records(export, sheet), strict=True):
            marks: Record = {"feature": "order", "marker-color": sheet.colour}
            points.append(_point(visit.order.place, marks | record))
    if export.vehicle is None:
        stops = [stop for order, _, _ in left_out(problem, plan) for stop in both_stops(order)]
        for order, record in zip(stops, tables.left_out_records(export, by_stop=True), strict=True):
            points.append(_point(order.place, {"feature": "order"} | record))
    collection = {"type": "FeatureCollection", "name": plan.name, "features": lines + points}
    replace_file(path, json.dumps(collection).encode() + b"\n")


def _point(place: Place, record: Record) -> dict[str, Any]:
    return _feature("Point", [place.x, place.y], record)


def _feature(shape: str, coordinates: object, record: Record) -> dict[str, Any]:
    return {
        "type": "Feature",
        "geometry": {"type": shape, "coordinates": coordinates},
        "properties": dict(zip(tables.headers(list(record)), record.values(), strict=True)),
    }
