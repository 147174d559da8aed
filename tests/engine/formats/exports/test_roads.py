"""Exports of a plan on a generated city, with OSRM's real programs."""

import json
import re
from itertools import pairwise

import openpyxl
import pytest

from engine.experiments.city_map import write_city
from engine.formats.exports import backdrop, export_plan
from engine.maps.extract import CREDIT
from engine.maps.roads.router import router_for
from engine.model.problem import Geometry, Order, Problem, Vehicle
from engine.model.schedule import schedule
from engine.model.travel import EarthTravel, Place, great_circle
from engine.travel.lines import lines_of

NEAR = tuple(map(str, range(30)))


@pytest.fixture
def city(tmp_path, osrm_programs, map_cache):
    path = tmp_path / "city.osm.pbf"
    lines_of.cache_clear()
    return path, [(lat, lon) for _, lat, lon in write_city(path, 300, 200, seed=2)[::6]]


@pytest.fixture
def day(inputs, city):
    """Order `far` is off the map."""
    path, (depot, *places) = city
    rows = [f"{name},{lat},{lon},1" for name, (lat, lon) in zip(NEAR, places, strict=False)]
    table = "\n".join(["id,lat,lon,demand", *rows, "far,48.05,11.05,1"])
    fleet = f"id,lat,lon,capacity,shift\nVan,{depot[0]},{depot[1]},100,07:00-18:00\n"
    return lambda **source: inputs.read(table, fleet, **(source or {"map": path}))


@pytest.fixture
def export(inputs):
    def write(extension, problem, stops=NEAR):
        path, plan = inputs.folder / f"plan.{extension}", schedule(problem, {"Van": (stops,)})
        inputs.warnings.clear()
        export_plan(path, problem, plan, warn=inputs.warnings.append)
        return path

    return write


def lines(path):
    features = json.loads(path.read_text())["features"]
    return [each for each in features if each["geometry"]["type"] != "Point"]


@pytest.mark.parametrize("own_server", [False, True])
def test_a_line_is_as_long_as_the_plan_says(city, day, export, own_server):
    problem = day(osrm=router_for(city[0]).url) if own_server else day()
    (route,) = lines(export("geojson", problem))
    places = [Place(*point) for point in route["geometry"]["coordinates"]]
    doors = [problem.vehicles[0].start, *(problem.order_by_id[name].place for name in NEAR)]
    assert [place for place in places if place in doors] == [*doors, doors[0]]
    on_roads = [leg for leg in pairwise(places) if not set(leg) & set(doors)]
    length = sum(great_circle(*leg) for leg in on_roads)
    assert length == pytest.approx(route["properties"]["distance"], rel=0.005)
    assert route["properties"]["line"] == "roads"


def test_an_estimated_leg_is_straight_and_marked(day, export):
    problem, stops = day(), ("1", "far", "2")
    route, cover = lines(export("geojson", problem, stops))
    assert (route["properties"]["line"], cover["properties"]["feature"]) == ("mixed", "straight")
    places = [list(problem.order_by_id[name].place[:2]) for name in stops]
    assert cover["geometry"]["coordinates"] == places
    page = export("html", problem, stops).read_text()
    assert page.count('class="straight"') == 2 and "straight line, not a road" in page
    assert "not a road" not in export("html", problem).read_text()


def test_a_map_that_has_gone_costs_the_roads_but_not_the_sheets(
    inputs, city, day, export, monkeypatch
):
    problem = day()
    city[0].unlink()
    # As in a later process: the router that measured the legs outlasts its map.
    monkeypatch.setattr("engine.maps.roads.router._routers", {})
    (route,) = lines(export("geojson", problem))
    assert route["properties"]["line"] == "straight"
    assert inputs.warned("straight lines", "31 legs", "city.osm.pbf")
    assert 'class="straight"' in export("html", problem).read_text()
    assert inputs.warned("no streets")


def test_the_page_has_streets_within_its_frame_and_its_limit(day, export, monkeypatch):
    problem = day()

    def streets():
        page = export("html", problem).read_text()
        assert "http" not in page.replace("http-equiv", "")
        return re.findall(r'class="street rank(\d)"[^>]* d="([^"]+)"', page.split("</svg>")[0])

    assert [rank for rank, _ in streets()] == ["3", "2", "1", "0"]
    for x, y in re.findall(r"M(\S+) (\S+?)l", "".join(path for _, path in streets())):
        assert 0 <= int(x) <= 1800 and 0 <= int(y) <= 1120
    monkeypatch.setattr(backdrop, "_MOST_SEGMENTS_A_PAGE", 600)
    assert [rank for rank, _ in streets()] == ["2", "1", "0"]


def test_every_export_credits_the_map_and_none_does_without_one(day, export):
    for problem, has_map in ((day(), True), (day(speed=30), False)):
        for extension in ("html", "txt", "csv"):
            assert (CREDIT in export(extension, problem).read_text("utf-8")) == has_map
        collection = json.loads(export("geojson", problem).read_text())
        assert (collection.get("attribution") == CREDIT) == has_map
        book = openpyxl.load_workbook(export("xlsx", problem))
        assert {sheet.oddFooter.left.text == CREDIT for sheet in book} == {has_map}
        assert any(CREDIT in row for row in book["Summary"].values) == has_map


def one_order(depot, place, geometry):
    van = Vehicle("Van", depot, depot, (1,))
    return Problem("day", (Order("A", place, (1,)),), (van,), EarthTravel(), geometry)


def test_a_line_is_cut_at_the_date_line(inputs, export):
    problem = one_order(Place(179.97, -16.85), Place(-179.98, -16.8), Geometry.EARTH)
    (route,) = lines(export("geojson", problem, ("A",)))
    assert route["geometry"] == {
        "type": "MultiLineString",
        "coordinates": [
            [[179.97, -16.85], [180, -16.82]],
            [[-180, -16.82], [-179.98, -16.8], [-180, -16.82]],
            [[180, -16.82], [179.97, -16.85]],
        ],
    }
    assert inputs.warnings == []


def test_plain_coordinates_are_kept_with_a_warning(inputs, export):
    problem = one_order(Place(500, 50), Place(146, 18), Geometry.PLANE)
    (route,) = lines(export("geojson", problem, ("A",)))
    assert route["geometry"]["coordinates"] == [[500, 50], [146, 18], [500, 50]]
    assert inputs.warned("plan.geojson", "x and y", "longitude and latitude")
