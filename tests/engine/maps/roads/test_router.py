"""OSRM's real programs, on a map that the test writes."""

import subprocess
import sys
from contextlib import suppress

import psutil
import pytest
from textual.app import App

from engine.maps.progress import listening
from engine.maps.roads import programs, router_for
from engine.model.errors import InputError
from engine.model.travel import EarthTravel, Place, great_circle
from engine.travel import osrm
from engine.travel.osrm import road_travel
from engine.travel.source import RoadSource

SOUTH, NORTH = Place(11.6, 48.1), Place(11.6, 48.105)
ACROSS, ALONG = great_circle(SOUTH, NORTH), great_circle(SOUTH, Place(11.605, 48.1))


def crossing(path, **choices):
    travel = road_travel(RoadSource(map=path, **choices), [SOUTH, NORTH], EarthTravel())
    return travel.leg(SOUTH, NORTH)


def routers_of(process):
    return [child for child in process.children(recursive=True) if child.name() == "osrm-routed"]


def has_ended(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


@pytest.mark.parametrize(
    ("profile", "blocks", "slowest", "fastest"),
    [("car", 2, 15, 30), ("truck", 6, 15, 30), ("bicycle", 0, 4, 20), ("foot", 0, 4, 6)],
)
def test_each_profile_takes_its_own_bridge(river_map, profile, blocks, slowest, fastest):
    leg = crossing(river_map, profile=profile)
    assert leg.distance == pytest.approx(ACROSS + blocks * ALONG, rel=0.01)
    assert slowest < leg.distance / leg.duration * 3600 < fastest


def test_the_factor_changes_times_alone(river_map):
    distance, duration = crossing(river_map)
    assert crossing(river_map, time_factor=1.5) == (distance, duration * 1.5)


def test_a_map_is_prepared_once_whatever_its_name(river_map):
    river_map.write_text(river_map.read_text() + "\n<!-- unseen -->")
    with listening((told := []).append):
        crossing(river_map)
        assert "Preparing the roads of river town.osm" in told[0] and "step 3 of 3" in told[-1]
        told.clear()
        router_for(river_map).stop()
        crossing(river_map.rename(river_map.with_name("other.osm")))
    assert told == []


def test_the_router_is_on_loopback_and_is_started_again(river_map):
    before, port = crossing(river_map), int(router_for(river_map).url.rpartition(":")[2])
    (router,) = [
        process
        for process in routers_of(psutil.Process())
        if any(socket.laddr.port == port for socket in process.net_connections())
    ]
    assert {socket.laddr.ip for socket in router.net_connections()} == {"127.0.0.1"}
    router.kill()
    assert crossing(river_map) == before


def test_the_router_outlives_its_thread_but_not_a_killed_program(river_map, tmp_path, until):
    script = (
        "import os, sys, threading, pathlib; from engine.maps.roads import router_for\n"
        "os.environ['ROUTEDESK_CACHE'] = sys.argv[2]\n"
        "router = router_for(pathlib.Path(sys.argv[1])); urls = []\n"
        "thread = threading.Thread(target=lambda: urls.append(router.url))\n"
        "thread.start(); thread.join(); print(urls == [router.url], flush=True); input()"
    )
    command = [sys.executable, "-c", script, river_map, tmp_path]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as program:
        assert program.stdout.readline().strip() == b"True"
        children = psutil.Process(program.pid).children(recursive=True)
        assert len(routers_of(psutil.Process(program.pid))) == 1
        program.kill()
    until(lambda: all(map(has_ended, children)))


async def test_the_router_starts_under_a_screen(river_map):
    router_for(river_map).stop()
    async with App().run_test():
        assert crossing(river_map).distance > ACROSS


def test_a_map_without_roads_for_the_profile(river_map):
    river_map.write_text(river_map.read_text().replace("residential", "footway"))
    with pytest.raises(InputError, match=r"river town\.osm: the map has no road for the profile"):
        crossing(river_map)


def test_missing_programs_are_told(tmp_path, monkeypatch):
    monkeypatch.setenv("OSRM_HOME", str(tmp_path))
    with pytest.raises(InputError, match=r"OSRM_HOME is .* which lacks"):
        programs.find_programs()
    monkeypatch.delenv("OSRM_HOME")
    monkeypatch.setattr(programs, "_homes", lambda: [tmp_path])
    with pytest.raises(InputError, match=r"routedesk\[maps\].*make osrm"):
        programs.find_programs()


def test_new_places_get_the_same_legs_group_by_group(river_map, monkeypatch):
    monkeypatch.setattr(osrm, "_GROUP", 2)
    places = [Place(11.6 + 0.002 * (step * 3 % 8), 48.1 + 0.005 * (step % 2)) for step in range(8)]
    source = RoadSource(map=river_map)
    earlier = road_travel(source, places[:6], EarthTravel())
    grown = earlier.with_legs(osrm.fetch_legs(earlier, places[6:])).legs(places)
    whole = road_travel(source, places, EarthTravel()).legs(places)
    assert grown.distance == pytest.approx(whole.distance, abs=0.001)
    assert grown.duration == pytest.approx(whole.duration, abs=0.2)
