"""A driver takes back a report that corrected an earlier one."""

import json

import pytest

from engine.dispatch.planning.apply import apply_requests
from engine.dispatch.requests.types import Request, driver_source
from engine.dispatch.storage.records import dump_progress, load_progress
from engine.model.problem import Kind, Origin
from engine.model.travel import Place

DONE, FAIL = ("done", {}), ("fail", {"reason": "closed"})


@pytest.fixture
def send(replan_options):
    def send(worked, action, vehicle="A", **cells):
        tap = Request(Request.of(action, vehicle=vehicle, **cells).cells, driver_source(vehicle))
        outcome = apply_requests(worked.day, [tap], replan_options)
        worked.day = outcome.day
        return outcome.answers[0]

    return send


def facts(worked):
    progress = worked.day.progress["A"]
    visits = [(entry.kind, entry.order, entry.finish) for entry in progress.log if entry.reported]
    return progress.reports, visits, worked.day.orders["a"], set(worked.stops)


@pytest.mark.parametrize("kind", Kind)
@pytest.mark.parametrize("settings", [{}, {"progress": "reported"}])
@pytest.mark.parametrize("wait", [0, 2])
@pytest.mark.parametrize(
    ("first", "second"),
    [
        (DONE, FAIL),
        (FAIL, DONE),
        (FAIL, ("fail", {"reason": "dog"})),
        (DONE, ("done", {"time": 14})),
    ],
)
def test_the_corrected_report_holds_again(line, send, kind, settings, wait, first, second):
    day = line.five(kind=kind, **settings).at(5)
    send(day, "delay", minutes=1)
    send(day.at(15), first[0], id="a", **first[1])
    before = facts(day.at(15 + wait))
    assert send(day, second[0], id="a", **second[1]).accepted
    assert facts(day) != before
    assert f"took back its report {second[0]}" in send(day, "undo").text
    assert facts(day) == before
    record = day.day.orders["a"]
    expected = ("taken", "", True) if first == DONE else ("failed", "closed", False)
    assert (record.status, record.failure, "a" in day.stops) == expected
    assert f"took back its report {first[0]}" in send(day, "undo").text
    assert [report.kind for report in day.day.progress["A"].reports] == ["delay"]
    assert (day.day.orders["a"].failure, "a" in day.stops) == ("", True)


def test_the_journal_keeps_what_was_corrected(line, send):
    day = line.five().at(15)
    send(day, "done", id="a")
    send(day, "fail", id="a", reason="closed")
    send(day, "fail", id="a", reason="dog")
    progress = day.day.progress["A"]
    (report,) = load_progress(json.loads(json.dumps(dump_progress(progress)))).reports
    assert (report, report.replaces.replaces.kind) == (progress.reports[0], "done")


@pytest.mark.parametrize(("first", "second"), [("done", "fail"), ("fail", "done")])
def test_a_correction_of_a_shipment_is_not_taken_back(line, send, first, second):
    orders = [line.order("a", 30, kind=Kind.DELIVERY, origin=Origin(Place(10, 0)))]
    day = line.day(orders, progress="reported").at(11)
    send(day, "done", id="a", part="pickup")
    send(day.at(35), first, id="a", part="delivery")
    assert send(day.at(36), second, id="a", part="delivery").accepted
    before, answer = facts(day), send(day, "undo")
    assert (answer.accepted, facts(day)) == (False, before)
    assert "send the right report instead" in answer.text


def test_a_correction_of_another_vehicles_report_is_not_taken_back(line, send):
    day = line.five(line.van("B", at=-1)).at(15)
    send(day, "done", id="a")
    assert send(day, "done", vehicle="B", id="a").accepted
    assert "send the right report instead" in send(day, "undo", vehicle="B").text
