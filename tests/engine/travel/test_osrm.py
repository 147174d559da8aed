"""The table service, against a real osrm-routed and against a stand-in for its failures."""

import json
import socket
import subprocess
import threading
import time
from contextlib import contextmanager, suppress
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import urlsplit

import numpy as np
import pytest

from engine.dispatch.storage.problem_json import problem_from_json, problem_to_json
from engine.formats.read_options import ReadOptions
from engine.formats.read_problem import read_problem
from engine.model.errors import InputError
from engine.model.travel import CLOSED, EarthTravel, Place, great_circle
from engine.travel import client
from engine.travel.osrm import OsrmError, fetch_legs, road_travel

SIDE, STEP = 4, 0.005
"""The map is a grid of streets. Its southern street is one-way, eastwards."""


def corner(east, north):
    return Place(round(11.6 + east * STEP, 6), round(48.1 + north * STEP, 6))


def street_map():
    def node(east, north):
        return 1 + north * SIDE + east

    lines = ['<osm version="0.6">']
    for north in range(SIDE):
        for east in range(SIDE):
            place = corner(east, north)
            lines.append(f'<node id="{node(east, north)}" lat="{place.y}" lon="{place.x}"/>')
    streets = [[node(east, north) for east in range(SIDE)] for north in range(SIDE)]
    for number, nodes in enumerate([*streets, *zip(*streets, strict=True)], 1):
        lines += [f'<way id="{number}">', *(f'<nd ref="{ref}"/>' for ref in nodes)]
        lines += [
            '<tag k="highway" v="residential"/>',
            '<tag k="oneway" v="yes"/>' * (number == 1),
            "</way>",
        ]
    return "\n".join([*lines, "</osm>"])


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@pytest.fixture(scope="module")
def prepared_town(tmp_path_factory, osrm_programs):
    folder = tmp_path_factory.mktemp("map")
    (folder / "town.osm").write_text(street_map())
    for tool, *arguments in (
        ("osrm-extract", "-p", osrm_programs.profiles / "car.lua", "town.osm"),
        ("osrm-contract", "town.osrm"),
    ):
        subprocess.run([osrm_programs.path(tool), "-t", "1", *arguments], cwd=folder, check=True)
    return osrm_programs.path("osrm-routed"), folder


@pytest.fixture(scope="module")
def real_server(prepared_town):
    """It takes tables of 3 x 3 at most, so that its size limit is met too."""
    with serving(*prepared_town, "--max-table-size 3") as url:
        yield url


@contextmanager
def serving(program, folder, limits):
    port = free_port()
    options = f"-i 127.0.0.1 -p {port} -t 1 -l ERROR {limits} town.osrm".split()
    with subprocess.Popen([program, *options], cwd=folder) as server:
        try:
            deadline = time.monotonic() + 60
            while True:
                assert server.poll() is None and time.monotonic() < deadline
                with socket.socket() as probe:
                    if probe.connect_ex(("127.0.0.1", port)) == 0:
                        break
                time.sleep(0.02)
            yield f"http://127.0.0.1:{port}"
        finally:
            server.kill()


def test_real_roads_are_followed(tmp_path, real_server):
    corners = [corner(1, 0), corner(2, 0), corner(3, 3), corner(0, 2), corner(1, 1)]
    rows = [f"{number},{place.y},{place.x},1" for number, place in enumerate(corners)]
    path, warnings = tmp_path / "orders.csv", []
    path.write_text("\n".join(["id,lat,lon,demand", *rows]))
    fleet = {"depot": "48.1,11.6", "vehicles": 1, "capacity": 100, "shift": "07:00-18:00"}
    problem = read_problem(path, ReadOptions(osrm=real_server, **fleet), warnings.append)
    travel = problem_from_json(problem_to_json(problem)).travel
    across, up = great_circle(corner(0, 0), corner(1, 0)), great_circle(corner(0, 0), corner(0, 1))
    assert travel.leg(corners[0], corners[1]).distance == pytest.approx(across, rel=0.01)
    assert travel.leg(corners[1], corners[0]).distance == pytest.approx(across + 2 * up, rel=0.01)
    leg = travel.leg(corner(0, 0), corner(3, 3))
    assert leg.distance == pytest.approx(3 * (across + up), rel=0.01)
    assert 15 < leg.distance / leg.duration * 3600 < 30
    assert warnings == []


def test_a_real_place_added_later_equals_one_known_at_once(real_server):
    places = [corner(east, north) for east, north in ((0, 0), (1, 0), (2, 0), (3, 1), (2, 2))]
    early = road_travel(real_server, places[:-1], EarthTravel())
    grown = early.with_legs(fetch_legs(early, places))
    whole = road_travel(real_server, places, EarthTravel())
    assert np.array_equal(grown.legs(places)[:2], whole.legs(places)[:2])


def test_a_place_off_the_real_map_is_estimated(real_server):
    warnings, far = [], Place(11.9, 48.4)
    travel = road_travel(real_server, [corner(0, 0), far], EarthTravel(), warnings.append)
    assert travel.leg(corner(0, 0), far) == EarthTravel().leg(corner(0, 0), far)
    assert "48.4, 11.9 is over 2 km from any road" in warnings[0]


def test_a_real_server_with_a_short_header_limit(prepared_town):
    places = [corner(number / 40, 1) for number in range(100)]
    with serving(*prepared_town, "--max-header-size 2048") as url:
        travel = road_travel(url, places, EarthTravel())
    along = great_circle(places[0], places[-1])
    assert travel.leg(places[0], places[-1]).distance == pytest.approx(along, rel=0.01)


def test_only_the_places_that_a_real_server_refuses_are_estimated(prepared_town):
    far, farther, warnings = Place(11.9, 48.4), Place(12, 48.4), []
    places = [corner(0, 0), far, corner(1, 1), farther]
    with serving(*prepared_town, "--default-radius 1000") as url:
        travel = road_travel(url, places[:3], EarthTravel(), warnings.append, {far: "order FAR"})
        travel = travel.with_legs(fetch_legs(travel, [*places, corner(2, 2)], warnings.append))
    assert travel.leg(corner(2, 2), far) == EarthTravel().leg(corner(2, 2), far)
    assert not travel.is_estimated(corner(0, 0), corner(2, 2))
    assert [text.split(" is ")[0] for text in warnings] == ["order FAR at 48.4, 11.9", "48.4, 12"]


@pytest.fixture
def stand_in(monkeypatch):
    """Every leg takes 60 s and 1 km, unless `answer` is set. `mishaps` come first."""
    monkeypatch.setattr(client, "PAUSES", (0, 0, 0))

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            query = dict(part.split("=") for part in urlsplit(self.path).query.split("&"))
            rows, columns = (query[key].count(";") + 1 for key in ("sources", "destinations"))
            server.asked.append((self.path, rows, columns))
            table = {
                "code": "Ok",
                "durations": [[60] * columns] * rows,
                "distances": [[1000] * columns] * rows,
            }
            status, body = server.answer or (200, table)
            if server.mishaps and (status := server.mishaps.pop()) == "hang up":
                return
            if status == "trickle":
                with suppress(OSError):
                    self.wfile.write(b"HTTP/1.0 200 OK\r\n\r\n")
                    while self.wfile.write(b" "):
                        time.sleep(0.01)
                return
            body = "busy" if status in (429, 503) else body
            self.send_response(status)
            self.send_header("Location", f"{server.url}/elsewhere")
            self.end_headers()
            self.wfile.write(json.dumps(body).encode())

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.asked, server.answer, server.url = [], None, f"http://127.0.0.1:{server.server_port}"
        server.mishaps = []
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


def test_a_new_place_costs_its_own_row_and_column(stand_in):
    places = [corner(number, 0) for number in range(120)]
    travel = road_travel(stand_in.url, places * 2, EarthTravel())
    assert stand_in.asked[0][0].startswith("/table/v1/driving/11.600000,48.100000;")
    assert [asked[1:] for asked in stand_in.asked] == [(100, 100), (100, 20), (20, 100), (20, 20)]
    stand_in.asked.clear()
    new = corner(0, 9)
    travel = travel.with_legs(fetch_legs(travel, [places[0], new]))
    assert sum(rows * columns for _, rows, columns in stand_in.asked) == 121 + 120
    assert travel.leg(new, places[7]) == travel.leg(places[7], new) == (1, 60)
    assert travel.leg(new, new) == (0, 0) and travel.unmeasured([new]) == []


def test_passing_failures_are_tried_again(stand_in):
    stand_in.mishaps = [503, "hang up", 429]
    a, b = corner(0, 0), corner(1, 0)
    assert road_travel(stand_in.url, [a, b], EarthTravel()).leg(a, b) == (1, 60)
    assert len(stand_in.asked) == 4


def test_the_time_limit_is_for_the_whole_request(stand_in, monkeypatch):
    monkeypatch.setattr(client, "TIMEOUT_SECONDS", 0.2)
    stand_in.mishaps = ["trickle"]
    with pytest.raises(OsrmError, match="gave no answer"):
        road_travel(stand_in.url, [corner(0, 0)], EarthTravel())


def test_a_key_is_sent_but_neither_shown_nor_stored(stand_in, four_orders):
    url = f"{stand_in.url}/maps/table/v1/van?key=secret"
    travel = road_travel(url, [corner(0, 0)], EarthTravel())
    path = stand_in.asked[0][0]
    assert path.startswith("/maps/table/v1/van/11.6") and path.endswith("&key=secret")
    assert "secret" not in json.dumps(problem_to_json(replace(four_orders, travel=travel)))
    stand_in.answer = 403, "no"
    with pytest.raises(OsrmError, match=r"/van answered HTTP 403"):
        road_travel(url, [corner(0, 0)], EarthTravel())


def test_null_is_a_closed_leg(stand_in):
    table = [[0, None], [-0.1, 0]]
    stand_in.answer = 200, {"code": "Ok", "durations": table, "distances": table}
    a, b = corner(0, 0), corner(1, 0)
    travel = road_travel(stand_in.url, [a, b], EarthTravel())
    assert (travel.leg(a, b), travel.leg(b, a)) == (CLOSED, (0, 0))


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        ((400, {"code": "NoTable", "message": "No match"}), "answered NoTable: No match"),
        ((400, {"code": "TooBig"}), "answered TooBig"),
        ((502, "Bad gateway"), "HTTP 502"),
        ((302, ""), "HTTP 302"),
        ((200, {"code": "Ok", "durations": [[0]]}), "did not answer with 2 x 2"),
    ],
)
def test_a_failure_is_told(stand_in, answer, message):
    stand_in.answer = answer
    with pytest.raises(OsrmError, match=message):
        road_travel(stand_in.url, [corner(0, 0), corner(1, 0)], EarthTravel())
    assert all(path.startswith("/table/") for path, *_ in stand_in.asked)


def test_a_server_that_is_down_or_silent(monkeypatch):
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{silent.getsockname()[1]}"
        monkeypatch.setattr(client, "TIMEOUT_SECONDS", 0.05)
        with pytest.raises(OsrmError, match="Without --osrm"):
            road_travel(url, [corner(0, 0)], EarthTravel())
        silent.listen()
        with pytest.raises(OsrmError, match="gave no answer"):
            road_travel(url, [corner(0, 0)], EarthTravel())


@pytest.mark.parametrize("address", ["", "5000", "http://"])
def test_what_is_no_address(address):
    with pytest.raises(InputError, match="no address like"):
        road_travel(address, [], EarthTravel())
