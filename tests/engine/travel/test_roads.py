"""Problems that are read with a map, with OSRM's real programs."""

import json
from dataclasses import replace

import pytest

from engine import api
from engine.dispatch.storage.problem_json import problem_from_json, problem_to_json
from engine.formats.plans.travel_note import dump_travel
from engine.model.errors import InputError
from engine.model.travel import Place
from engine.travel.osrm import fetch_legs
from engine.travel.source import RoadSource
from tui.cli.main import run_command

FLEET = {"depot": "48.1,11.6", "vehicles": 1, "shift": "06:00-22:00"}
FLAGS = [text for name, value in FLEET.items() for text in (f"--{name}", str(value))]
DEPOT = Place(11.6, 48.1)


@pytest.fixture
def orders(tmp_path):
    def write(*rows):
        (path := tmp_path / "orders.csv").write_text("\n".join(["id,lat,lon", *rows]))
        return path

    return write


def test_the_way_to_a_place_far_from_the_road_is_added_and_told(orders, river_map):
    path = orders("FARM,48.091,11.6", "BARN,48.091,11.6001", "A,48.1,11.61")
    with pytest.warns(UserWarning) as told:
        problem = api.read(path, map=river_map, **FLEET)
    assert any("order FARM at 48.091, 11.6 is 1,001 m from" in str(one.message) for one in told)
    travel = problem_from_json(json.loads(json.dumps(problem_to_json(problem)))).travel
    farm, barn, near = (order.place for order in problem.orders)
    assert travel.leg(DEPOT, farm) == pytest.approx((1.3, 1.3 / 30 * 3600), rel=0.01)
    assert travel.leg(farm, barn).distance < 0.02
    assert travel.is_estimated(near, farm) and not travel.is_estimated(DEPOT, near)


def test_a_plan_names_its_estimated_legs_and_the_credit(orders, river_map, tmp_path, capsys):
    path, plan = orders("FAR,48.2,11.6", "A,48.1,11.61"), tmp_path / "plan.json"
    flags = [*FLAGS, "--map", str(river_map)]
    assert run_command(["solve", str(path), *flags, "--generations", "1", "--out", str(plan)]) == 0
    out, err = capsys.readouterr()
    assert "roads of river town.osm (car); estimated for 2 of 3 legs" in out
    assert "OpenStreetMap contributors" in out and "order FAR at 48.2, 11.6 is over 2 km" in err
    legs = json.loads(plan.read_text())["travel"]["estimated_legs"]
    assert (legs[0]["to"], legs[1]["from"], len(legs)) == ("FAR", "FAR", 2)
    assert run_command(["check", str(path), str(plan), *flags]) == 0


def test_straight_lines_are_all_estimates(orders):
    problem = api.read(orders("A,48.1,11.61"), **FLEET)
    assert dump_travel(problem, api.Plan("empty"))["travel"]["estimated"] == "all"


def test_the_settings_file_names_a_map_beside_it(orders, river_map, capsys):
    settings = river_map.with_name("routedesk.toml")
    settings.write_text('[travel]\nmap = "river town.osm"\nprofile = "foot"\ntime_factor = 2')
    command = ["solve", str(orders("A,48.105,11.6")), *FLAGS, "--settings", str(settings)]
    assert run_command([*command, "--generations", "1", "--json"]) == 0
    plan = json.loads(capsys.readouterr().out)
    assert plan["travel"]["source"] == "roads of river town.osm (foot), times x 2"
    assert plan["distance"] == pytest.approx(1.11, abs=0.01)


def test_the_map_of_another_town_is_refused(orders, river_map):
    with pytest.raises(InputError, match="Is it the right map"):
        api.read(orders("A,52.01,5"), map=river_map, **FLEET | {"depot": "52,5"})


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"profile": "truck"}, "--profile is for the roads of --map"),
        ({"time_factor": 1.2}, "--time-factor is for the road times"),
        ({"time_factor": 0}, "time_factor must be a number from"),
        ({"profile": "boat"}, "one of car, truck, bicycle, foot"),
        ({"map": "absent.osm.pbf"}, "there is no such file"),
    ],
)
def test_options_that_cannot_apply(orders, options, cause):
    with pytest.raises(InputError, match=cause):
        api.read(orders("A,48.1,11.61"), **FLEET | options)


def test_other_roads_do_not_make_estimates_of_measured_legs(orders, river_map):
    north, new = Place(11.6, 48.105), Place(11.61, 48.1)
    travel = api.read(orders("A,48.105,11.6"), map=river_map, **FLEET).travel

    def on_changed_map(before, after):
        other = river_map.with_name("other.osm")
        other.write_text(river_map.read_text().replace(before, after))
        return travel.with_legs(fetch_legs(replace(travel, roads=RoadSource(map=other)), [new]))

    grown = on_changed_map('lat="48.105"', 'lat="48.101"')
    assert grown.is_estimated(north, new) and grown.is_estimated(new, north)
    assert not (grown.is_estimated(DEPOT, north) or grown.is_estimated(DEPOT, new))
    with pytest.raises(InputError, match="none of the day's places is on other"):
        on_changed_map('lat="48.', 'lat="49.')
