"""New orders in a day with road times, against a stand-in for OSRM's table service."""

import json
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Event, Thread
from urllib.parse import parse_qs, urlsplit

import pytest

from engine.dispatch.requests.types import Request
from engine.dispatch.service import osrm_fetcher
from engine.dispatch.service.open import open_day
from engine.formats.read_options import ReadOptions

NEW = Request.add({"id": "b", "lat": "52.02", "lon": "5.02", "kind": "pickup"})


class EveryLegIsTenKilometres(BaseHTTPRequestHandler):
    def do_GET(self):
        query = parse_qs(urlsplit(self.path).query)
        rows, columns = (query[key][0].count(";") + 1 for key in ("sources", "destinations"))
        self.server.asked.append((rows, columns))
        self.server.awake.wait()
        legs = {"distances": [[10_000] * columns] * rows, "durations": [[600] * columns] * rows}
        self.send_response(200 if self.server.up else 503)
        self.end_headers()
        self.wfile.write(json.dumps({"code": "Ok", **legs}).encode() if self.server.up else b"")

    def log_message(self, *_):
        pass


@pytest.fixture
def server():
    with ThreadingHTTPServer(("127.0.0.1", 0), EveryLegIsTenKilometres) as server:
        server.asked, server.up, server.awake = [], True, Event()
        server.awake.set()
        Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.awake.set()
        server.shutdown()


@pytest.fixture
def road_day(running, options, server, tmp_path, monkeypatch):
    monkeypatch.setattr(osrm_fetcher, "SECONDS_TO_WAIT", 1000)
    monkeypatch.setattr("engine.travel.client.PAUSES", ())
    table = tmp_path / "orders.csv"
    table.write_text("id,lat,lon,kind,ready\na,52.01,5.01,pickup,16:00\n")
    address = f"http://127.0.0.1:{server.server_port}"
    read = ReadOptions(depot="52,5", vehicles=1, shift="08:00-17:00", osrm=address)
    return lambda: running(opened=open_day(table, replace(options, read=read)))


def test_a_new_order_costs_its_row_and_column_and_resumes_without_the_server(road_day, server):
    day = road_day()
    server.asked.clear()
    assert day.submit(NEW).result().added_distance == 10
    assert server.asked == [(1, 3), (2, 1)]
    day.stop(None)
    server.up = False
    resumed = road_day().snapshot
    assert (resumed.plan.distance, resumed.alerts, len(server.asked)) == (30, (), 2)


def test_while_the_server_is_down_legs_are_estimated(road_day, server, until, monkeypatch):
    day = road_day()
    server.up = False
    assert "by estimated travel" in day.submit(NEW).result().text
    assert "travel to new places is estimated" in day.snapshot.alerts[0]
    server.up = True
    monkeypatch.setattr(osrm_fetcher, "SECONDS_BETWEEN_TRIES", 0)
    until(lambda: not day.snapshot.alerts)
    assert day.snapshot.plan.distance == 30


def test_a_silent_server_stalls_neither_the_clock_nor_the_order(
    road_day, server, until, monkeypatch
):
    day = road_day()
    server.awake.clear()
    answer, start = day.submit(NEW), day.snapshot.now
    day.hold(False)
    until(lambda: day.snapshot.now > start)
    assert not answer.done()
    monkeypatch.setattr(osrm_fetcher, "SECONDS_TO_WAIT", 0)
    assert "by estimated travel" in answer.result().text
    assert "slow to answer" in day.snapshot.alerts[0]


def test_both_places_of_a_new_shipment_are_measured(road_day, server):
    day = road_day()
    server.asked.clear()
    cells = {"id": "s", "from_lat": "52.03", "from_lon": "5.03", "lat": "52.02", "lon": "5.02"}
    assert day.submit(Request.add(cells)).result().added_distance == 20
    assert server.asked == [(2, 4), (2, 2)]
