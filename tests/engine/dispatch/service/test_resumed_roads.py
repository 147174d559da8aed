"""A day on a map, with OSRM's real programs."""

import json
from dataclasses import replace

import pytest

from engine.dispatch.requests.types import Request
from engine.dispatch.service import osrm_fetcher
from engine.dispatch.service.open import open_day
from engine.dispatch.snapshot.types import Level
from engine.dispatch.storage.day_folder import read_day
from engine.formats.read_options import ReadOptions
from engine.model.travel import Place
from engine.travel.roads import road_source

DEPOT, NORTH = Place(11.6, 48.1), Place(11.6, 48.105)
NEW = Request.add({"id": "b", "lat": "48.105", "lon": "11.6", "kind": "pickup"})


@pytest.fixture
def resume(running, options, river_map, tmp_path, monkeypatch):
    """Opens, by its folder, a day that was started with a lorry's roads at twice their times."""
    monkeypatch.setattr(osrm_fetcher, "SECONDS_TO_WAIT", 1000)
    table = tmp_path / "orders.csv"
    table.write_text("id,lat,lon,kind,ready\na,48.1,11.61,pickup,16:00\n")
    fleet = {"depot": "48.1,11.6", "vehicles": 1, "shift": "08:00-17:00"}
    read = ReadOptions(map=river_map, profile="truck", time_factor=2, **fleet)
    first = running(opened=open_day(table, replace(options, read=read)))
    first.stop(None)
    folder = first.snapshot.folder
    return lambda **flags: running(
        opened=open_day(folder, replace(options, read=ReadOptions(**flags)))
    )


def warnings(day):
    return " ".join(event.text for event in day.snapshot.events if event.level == Level.WARNING)


def test_a_day_remembers_its_map_profile_and_factor(resume):
    day = resume()
    assert "estimated" not in day.submit(NEW).result().text
    day.stop(None)
    distance, duration = read_day(day.snapshot.folder)[0].travel.leg(DEPOT, NORTH)
    assert distance == pytest.approx(2.79, abs=0.02) and 8 < distance / duration * 3600 < 13
    assert warnings(day) == ""
    travel = json.loads((day.snapshot.folder / "plan.json").read_text())["travel"]
    assert travel["estimated"] == "none" and "OpenStreetMap" in travel["credit"]


def test_a_map_that_has_moved_is_missed_and_can_be_named_again(resume, river_map, until):
    moved = river_map.rename(river_map.with_name("moved.osm"))
    day = resume()
    assert "by estimated travel" in day.submit(NEW).result().text
    assert "the day's map cannot be used" in warnings(day)
    day.stop(None)
    travel = json.loads((day.snapshot.folder / "plan.json").read_text())["travel"]
    assert travel["estimated"] == "some" and len(travel["estimated_legs"]) == 2

    day = resume(map=moved)
    until(lambda: not day.snapshot.problem.travel.is_estimated(DEPOT, NORTH))
    day.stop(None)
    assert road_source(read_day(day.snapshot.folder)[0]).map == moved


def test_a_running_day_outlasts_its_map(resume, river_map):
    day = resume()
    river_map.unlink()
    assert "estimated" not in day.submit(NEW).result().text


def test_another_map_or_profile_is_told(resume, river_map):
    river_map.write_text(river_map.read_text().replace("3.5", "7.5"))
    told = warnings(resume(profile="foot"))
    assert "--profile cannot change" in told and "is not the map that the day has used" in told


@pytest.mark.parametrize("is_in_its_place", [False, True])
def test_a_map_of_elsewhere_leaves_no_trace(resume, river_map, until, is_in_its_place):
    moved = river_map.rename(river_map.with_name("moved.osm"))
    wrong = river_map if is_in_its_place else river_map.with_name("wrong.osm")
    wrong.write_text(moved.read_text().replace('lat="48.', 'lat="49.'))
    day = resume(map=wrong)
    assert "by estimated travel" in day.submit(NEW).result().text
    assert f"{wrong.name}: it lacks 2 of the day's places" in warnings(day)
    day.stop(None)
    assert road_source(read_day(day.snapshot.folder)[0]).map == river_map

    day = resume(map=moved)
    until(lambda: not day.snapshot.problem.travel.is_estimated(DEPOT, NORTH))
    day.stop(None)
    assert "is not the map" not in warnings(day)
    assert not read_day(day.snapshot.folder)[0].travel.off_road


def test_the_days_own_map_serves_when_the_named_one_cannot(resume, river_map):
    day = resume(map=river_map.with_name("missing.osm"))
    assert "estimated" not in day.submit(NEW).result().text
    assert "--map is not used" in warnings(day)
