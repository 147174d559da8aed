"""What drivers send from their pages: keys, batches, taking back, and acknowledgements."""

from dataclasses import replace

import pytest

from engine.dispatch.drivers.contact import route_version
from engine.dispatch.planning.apply import apply_requests, apply_routine
from engine.dispatch.requests.types import Request, driver_source
from engine.dispatch.service.open import start_day
from engine.dispatch.storage.journal import Journal
from engine.genetic.background import Background
from engine.model.problem import Kind, Origin
from engine.model.travel import Place


def tap(action, key="", vehicle="A", **cells):
    return Request(
        Request.of(action, vehicle=vehicle, **cells).cells, driver_source(vehicle), key=key
    )


@pytest.fixture
def send(replan_options):
    def send(worked, action, **cells):
        outcome = apply_requests(worked.day, [tap(action, **cells)], replan_options)
        worked.day = outcome.day
        return outcome.answers[0]

    return send


def test_a_key_applies_once_and_keeps_its_answer_over_a_restart(running):
    day, late = running(), tap("delay", "k", minutes=10)
    first, end = day.submit(late).result(), day.snapshot.vehicles[0].end
    assert (first.accepted, day.submit(late).result().text) == (True, first.text)
    day.stop(None)
    assert day.submit(late).result().is_temporary
    day = running()
    assert (day.submit(late).result().text, day.snapshot.vehicles[0].end) == (first.text, end)
    day.submit(replace(late, key="other")).result()
    assert day.snapshot.vehicles[0].end == end + 10


def test_waiting_taps_share_a_transaction_and_each_gets_its_own_answer(line, options, monkeypatch):
    saved, save = [], Journal.save

    def counted(journal, day, answered=(), *others):
        saved.append(len(answered))
        save(journal, day, answered, *others)

    monkeypatch.setattr(Journal, "save", counted)
    day = start_day(line.problem([line.order("a", 10)], [line.van("A"), line.van("B")]), options)
    taps = [tap("delay", name, name, minutes=5) for name in "AAB"] + [tap("done", "x", id="z")]
    waiting = [day.submit(request) for request in taps]
    with day:
        texts = [future.result().text for future in waiting]
    assert [count for count in saved if count] == [3]
    assert [text[:6] for text in texts[:3]] == ["A runs", "A runs", "B runs"]
    assert "no order z" in texts[3]


def test_only_reports_under_which_the_plan_stands_are_routine(line):
    day = line.five().at(14).day
    assert apply_routine(day, [tap("done", id="a"), tap("delay", minutes=1)]).search is None
    for request in tap("delay", minutes=500), tap("fail", id="a"), Request.done("a"):
        assert apply_routine(day, [request]) is None


def test_a_routine_report_does_not_interrupt_the_search(line, options, monkeypatch):
    monkeypatch.setattr(Background, "_run", lambda self: None)  # So it never comes to rest.
    day = start_day(line.problem([line.order("a", 10)]), options)
    day._session.replan()
    with monkeypatch.context() as patch:
        patch.setattr(Background, "pause", None)
        assert day._session.answer([tap("delay", minutes=1)])[0].accepted
    day.stop()


def test_a_routine_report_is_planned_for_afterwards(running, line, until, monkeypatch):
    monkeypatch.setattr("engine.dispatch.service.session._SECONDS_BETWEEN_ROUTINE_REPLANS", 0)
    orders = [line.order("a", 10, due=15), line.order("b", 20, due=100)]
    day = running(line.problem(orders, [line.van("A"), line.van("B", at=-30)]))
    day.advance(1).result()
    assert day.submit(tap("position", x=-200, y=0)).result().accepted
    until(lambda: day.snapshot.orders["b"].vehicle == "B")


@pytest.mark.parametrize("kind", [Kind.DELIVERY, Kind.PICKUP])
@pytest.mark.parametrize("progress", ["reported", "estimated"])
@pytest.mark.parametrize(
    ("action", "cells"),
    [
        *((action, {"id": name}) for action in ("done", "fail") for name in "ace"),
        ("delay", {"minutes": 5}),
        ("position", {"x": 3, "y": 3}),
        ("breakdown", {}),
    ],
)
def test_a_wrong_tap_is_taken_back(line, send, kind, progress, action, cells):
    settings = {"progress": progress} if progress == "reported" else {}
    day = line.five(kind=kind, **settings).at(12)
    before = day.day.orders
    assert send(day, action, **cells).accepted
    assert f"took back its report {action}" in send(day, "undo").text
    assert (day.day.progress["A"].reports, set(day.stops)) == ((), set("abcde"))
    assert day.at(13).states.startswith("a> ")
    assert day.day.orders == before
    assert not day.plan.routes[0].failed


@pytest.mark.parametrize("action", ["done", "fail"])
@pytest.mark.parametrize("part", ["pickup", "delivery"])
def test_a_tap_on_a_shipment_is_taken_back(line, send, action, part):
    orders = [line.order("s", 30, kind=Kind.DELIVERY, origin=Origin(Place(10, 0)))]
    day = line.day(orders, progress="reported").at(11)
    if part == "delivery":
        send(day, "done", id="s", part="pickup")
    assert send(day.at(35), action, id="s", part=part).accepted
    assert send(day, "undo").accepted
    stops = [(stop.part, stop.reported) for stop in day.plan.routes[0].stops if stop.id == "s"]
    assert stops == [("pickup", part == "delivery"), ("delivery", False)]


def test_a_driver_takes_back_only_their_own_however_much_has_happened(line, send):
    day = line.five(line.van("B", at=-500), progress="reported").at(15)
    send(day, "done", id="a")
    assert "no report of its own" in send(day, "undo", vehicle="B").text
    day.ask_all(*[("delay", {"vehicle": "B", "minutes": 1})] * 60)
    assert not send(day, "undo", vehicle="B").accepted
    assert send(day, "undo").accepted
    assert [len(day.day.progress[name].reports) for name in "AB"] == [0, 60]


def test_what_the_office_has_acted_on_stands(line, send):
    day = line.five().at(15)
    send(day, "fail", id="a")
    day.ask("cancel", id="a")
    assert "has been changed since" in send(day, "undo").text
    send(day, "delay", minutes=1)
    day.ask("breakdown", vehicle="A")
    assert "the office has acted" in send(day, "undo").text


def test_the_operator_can_undo_a_take_back(line, send):
    day = line.five().at(15)
    send(day, "fail", id="a")
    send(day, "undo")
    assert day.ask("undo").text.startswith("took back")
    assert (day.day.orders["a"].status, "a" in day.stops) == ("failed", False)


def test_a_change_is_news_until_its_own_version_is_acknowledged(running, until):
    day = running()
    contacts, first = day.contacts, route_version(day.snapshot, "A")
    contacts.heard("A")
    assert not contacts.has_seen(day.snapshot, "A")
    assert not contacts.acknowledge("A", "unknown")
    assert contacts.acknowledge("A", first)
    until(lambda: day.snapshot.phones and day.snapshot.phones["A"].has_seen)
    near = day.snapshot.plan.routes[0].stops[0].id
    day.advance(9).result()
    day.submit(tap("done", id=near)).result()
    day.submit(tap("delay", minutes=3)).result()
    assert route_version(day.snapshot, "A") == first
    assert contacts.changed_stops(day.snapshot, "A") == (set(), ())
    day.submit(Request.add({"id": "c", "x": "-5", "y": "0"})).result()
    contacts.acknowledge("A", first)
    assert contacts.changed_stops(day.snapshot, "A") == ({("c", None)}, ())
    assert (day.snapshot.phones["A"].has_seen, day.snapshot.changed_vehicles) == (False, ("A",))
    contacts.acknowledge("A", route_version(day.snapshot, "A"))
    until(lambda: day.snapshot.phones["A"].has_seen and not day.snapshot.changed_vehicles)
    day.submit(Request.cancel("c")).result()
    assert contacts.changed_stops(day.snapshot, "A") == (set(), ("c",))
