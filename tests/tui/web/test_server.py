"""A real server on loopback. Van A has a1 and a2, and van Bravo has b1."""

import json
import logging
import socket
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing

import httpx
import pytest

from engine.dispatch.requests.types import Request
from engine.dispatch.service.open import start_day
from engine.dispatch.service.options import DayOptions
from engine.dispatch.storage.journal import Journal
from engine.genetic.settings import SearchSettings
from engine.model.problem import Order, Problem, Vehicle
from engine.model.travel import Place, PlaneTravel
from engine.routing import horizon
from engine.routing.warm_up import warm_up
from tui.web import driver, limits
from tui.web.server import DriverServer
from tui.web.taps import journal_key

PROBLEM = Problem(
    "line",
    tuple(
        Order(name, Place(x, 0), (1,), vehicle=van, name=f"Shop {name}")
        for name, x, van in (("a1", 10, "A"), ("a2", 20, "A"), ("b1", -10, "Bravo"))
    ),
    tuple(Vehicle(name, Place(0, 0), Place(0, 0), (9,), 0, 1000) for name in ("A", "Bravo")),
    PlaneTravel(),
)


class Served:
    def __init__(self, stack, folder):
        options = DayOptions(
            search=SearchSettings(workers=1),
            inbox=folder / "inbox",
            folder=folder / "day",
            pace=0,
            day={"progress": "reported"},
        )
        self.day = start_day(PROBLEM, options)
        self.day.pause_search(True)
        stack.enter_context(self.day).ready.wait()
        self.day.advance(50).result()
        self.server = stack.enter_context(DriverServer("0"))
        self.server.serve(self.day)
        self.address = self.server.listener.socket.getsockname()
        self.client = stack.enter_context(httpx.Client(trust_env=False, timeout=60))

    def get(self, path="", van="A", **headers):
        return self.client.get(self.day.links.link(van) + path, headers=headers)

    def tap(self, action, van="A", **fields):
        link, form = self.day.links.link(van), {"action": action, **fields}
        return self.client.post(link, data=form, headers={"Accept": "application/json"})

    def is_reported(self, order_id):
        return self.day.snapshot.orders[order_id].stop.reported

    @property
    def requests(self):
        with closing(Journal(self.day.snapshot.folder)) as journal:
            return [answer.text for _, answer in journal.last_answers(99)]


@pytest.fixture(autouse=True)
def quick(monkeypatch):
    warm_up()
    monkeypatch.setattr(horizon, "STEPS_PER_GENERATION", 200)
    monkeypatch.setattr(limits, "REFUSAL_SECONDS", 0)


@pytest.fixture
def served(tmp_path):
    with ExitStack() as stack:
        yield Served(stack, tmp_path)


def test_a_link_shows_its_own_vehicle_alone_and_every_answer_is_guarded(served, caplog):
    caplog.set_level(logging.DEBUG, "uvicorn")
    page = served.get()
    assert "Shop a1" in page.text and "Shop b1" not in page.text and "Bravo" not in page.text
    root = served.server.listener.url
    wrong = [served.client.get(root + path) for path in ("/", "/d/guess", "/d/guess/sheet")]
    wrong += [served.get("/static/missing.js"), served.client.post(f"{root}/d/guess")]
    assert {answer.status_code for answer in wrong} == {404}
    for answer in (page, served.get("/static/page.css"), served.tap("cancel", id="a1"), *wrong):
        assert answer.headers["referrer-policy"] == "no-referrer"
        assert answer.headers["cache-control"] == "no-store"
        assert answer.headers["content-security-policy"].startswith("default-src 'none'")
    logged = [record.getMessage() for record in caplog.records if "uvicorn" in record.name]
    logged += [event.text for event in served.day.snapshot.events]
    assert served.day.links.token("A") not in "".join(logged)
    old = served.day.links.link("A")
    served.day.links.revoke("A")
    assert (served.client.get(old).status_code, served.get().status_code) == (404, 200)


def test_what_a_driver_may_not_ask_or_asks_badly_changes_nothing(served):
    for status, action, fields in (
        (403, "done", {"id": "b1"}),
        (403, "done", {"id": "no such order"}),
        (403, "delay", {"minutes": "5", "vehicle": "Bravo"}),
        (403, "breakdown", {"vehicle": "Bravo"}),
        (403, "cancel", {"id": "a1"}),
        (403, "add", {"x": "1", "y": "1"}),
        (403, "fail", {"id": "a1", "due": "900"}),
        (400, "", {"id": "a1"}),
        (400, "dance", {}),
        (400, "done", {}),
        (400, "done", {"id": ["a1", "b1"]}),
        (400, "done", {"id": "a1", "age": "nan"}),
        (400, "fail", {"id": "a1", "reason": "x" * 501}),
        (413, "fail", {"id": "a1", "reason": "x" * 9000}),
    ):
        answer = served.tap(action, **fields)
        assert (answer.status_code, answer.json()["accepted"]) == (status, False), fields
    assert served.requests == []


def test_a_tap_is_in_the_journal_when_answered_and_its_key_applies_once(tmp_path):
    with ExitStack() as stack:
        served = Served(stack, tmp_path)
        with ThreadPoolExecutor(4) as pool:
            answers = list(pool.map(lambda _: served.tap("delay", minutes=5, key="k"), range(4)))
        assert {answer.status_code for answer in answers} == {200}
        assert len(served.requests) == 1
        assert served.tap("delay", "Bravo", minutes=5, key="k").status_code == 200
        assert len(served.requests) == 2
    with ExitStack() as stack:
        served = Served(stack, tmp_path)
        assert served.tap("delay", minutes=5, key="k").json() == answers[0].json()
        assert len(served.requests) == 2
    assert journal_key("A", "1,2") != journal_key("A,1", "2")


def test_reports_and_taking_back(served):
    done = served.tap(" DONE ", ID="a1", time="12")
    assert done.json() == {
        "accepted": True,
        "message": "Recorded: A served order a1 (Shop a1) at 12.",
    }
    assert served.tap("done", "Bravo", id="b1").status_code == 200
    assert served.tap("undo").status_code == 200
    assert (served.is_reported("a1"), served.is_reported("b1")) == (False, True)
    assert served.tap("delay", minutes="soon").status_code == 409
    assert served.tap("fail", id="a1", reason="ice; wind, -5").json()["message"].endswith("-5).")
    form = {"action": "fail", "id": "a2", "reason": "<b>shut</b>"}
    page = served.client.post(served.day.links.link("A"), data=form)
    assert page.status_code == 200 and "&lt;b&gt;shut" in page.text and "<b>shut" not in page.text


def test_an_answer_tells_nothing_of_the_rest_of_the_fleet(served):
    served.day.submit(Request.of("add", id="p", x=30, y=0, kind="pickup")).result()
    holder = served.day.snapshot.orders["p"].vehicle
    answer = served.tap("breakdown", holder).json()
    assert "moved to others" in served.requests[-1]
    assert answer == {"accepted": True, "message": f"Recorded: {holder} has broken down."}


def test_the_operator_hears_of_a_report_for_a_stop_that_was_taken_away(served, until):
    served.day.submit(Request.of("add", id="p", x=30, y=0, kind="pickup", vehicle="A")).result()
    served.get("/sheet")
    assert served.day.submit(Request.pin("p", "Bravo")).result().accepted
    assert served.tap("done", id="p").status_code == 403
    until(lambda: any("no longer on its route" in e.text for e in served.day.snapshot.events))
    assert not served.is_reported("p")


def test_a_sheet_is_drawn_once_for_each_change_of_its_own_vehicle(served, monkeypatch):
    drawn, render = [], driver.render_sheet
    monkeypatch.setattr(driver, "render_sheet", lambda *a, **k: drawn.append(1) or render(*a, **k))
    known = {"If-None-Match": served.get("/sheet").headers["etag"]}
    served.tap("done", "Bravo", id="b1")
    assert [served.get("/sheet", **known).status_code for _ in range(3)] == [304] * 3
    assert len(drawn) == 1
    served.day.submit(Request.update("a2", {"name": "New name"})).result()
    assert "New name" in served.get("/sheet", **known).text


def test_a_flood_is_refused_and_another_driver_is_not(served, monkeypatch):
    monkeypatch.setattr(limits, "TAPS_AT_ONCE", 3)
    monkeypatch.setattr(limits, "TAPS_A_SECOND", 0)
    assert [served.tap("dance").status_code for _ in range(5)] == [400, 400, 400, 429, 429]
    assert served.get().status_code == 200
    assert served.tap("done", "Bravo", id="b1").status_code == 200


def test_slow_clients_make_room_and_are_cut_off(served, monkeypatch):
    monkeypatch.setattr(limits, "CONNECTIONS", 4)
    with ExitStack() as stack:
        slow = [stack.enter_context(socket.create_connection(served.address, 60)) for _ in range(6)]
        assert served.tap("done", id="a1").status_code == 200
        assert slow[0].recv(1) == b""
        monkeypatch.setattr(limits, "CONNECTION_SECONDS", 0.05)
        assert stack.enter_context(socket.create_connection(served.address, 60)).recv(1) == b""


def test_a_day_that_cannot_record_asks_for_the_tap_again(served):
    served.day.stop(None)
    answer = served.tap("done", id="a1", key="k")
    assert (answer.status_code, json.loads(answer.text)["accepted"]) == (503, False)


def test_the_server_goes_over_to_another_day_even_if_its_links_are_damaged(served, tmp_path, until):
    old = served.day.links.link("A")
    with ExitStack() as stack:
        other = Served(stack, tmp_path / "other")
        served.server.serve(other.day)
        assert other.day.links.base_url == served.server.listener.url
        assert (served.client.get(old).status_code, other.get().status_code) == (404, 200)
        (other.day.snapshot.folder / "links.json").write_text("{")
        served.server.serve(other.day)
        until(lambda: any("is damaged" in event.text for event in other.day.snapshot.events))
