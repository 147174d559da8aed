import io
import json
import socket

import pytest

QUICK = "solve --format vroom --generations 5 --workers 1"
REQUEST = {
    "vehicles": [{"id": 4, "start_index": 0, "end_index": 0, "capacity": [10], "depot": "Yard"}],
    "jobs": [{"id": 1, "location_index": 1}, {"id": 2, "location_index": 2}],
    "matrices": {
        "car": {
            "durations": [[0, 3600, 600], [600, 0, 3600], [3600, 600, 0]],
            "distances": [[0, 9000, 10000], [10000, 0, 9000], [9000, 10000, 0]],
        }
    },
}


@pytest.fixture
def send(routedesk, monkeypatch):
    def run(request, flags=""):
        text = request if isinstance(request, str) else json.dumps(request)
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
        return routedesk(QUICK, flags)

    return run


@pytest.mark.parametrize("source", ["", "-", "request.json"])
def test_the_quickest_route_is_answered_and_nothing_else_is_on_stdout(send, tmp_path, source):
    (tmp_path / "request.json").write_text(json.dumps(REQUEST))
    ending = send(REQUEST, f"{source} --out answer.json")
    (route,) = ending.json["routes"]
    assert (ending.code, ending.json["code"], ending.json["summary"]["cost"]) == (0, 0, 1800)
    assert [(step.get("id"), step["arrival"], step["distance"]) for step in route["steps"]] == [
        (None, 0, 0),
        (2, 600, 10_000),
        (1, 1200, 20_000),
        (None, 1800, 30_000),
    ]
    assert '"depot"' in ending.err
    assert json.loads((tmp_path / "answer.json").read_text()) == ending.json


def test_priorities_are_summed(send):
    jobs = [{"id": n, "location_index": 1, "delivery": [2], "priority": 50} for n in range(5)]
    jobs.append({"id": 9, "location_index": 2, "delivery": [10], "priority": 51})
    answer = send(REQUEST | {"jobs": jobs}).json
    assert answer["summary"]["priority"] == 250
    assert answer["unassigned"] == [{"id": 9, "type": "job", "location_index": 2}]


@pytest.mark.parametrize(
    ("request_", "flags", "cause"),
    [
        ("{", "", "not a VROOM request in JSON"),
        ("[]", "", "must be an object"),
        (REQUEST, "absent.json", "no such file"),
        (REQUEST | {"jobs": []}, "", "no jobs and no shipments"),
        (REQUEST | {"vehicles": [*REQUEST["vehicles"], {"id": 5}]}, "", "[1] has no capacity"),
        (REQUEST | {"options": {"c": True}}, "", "plan mode"),
        (REQUEST, "--late 5", "--late does not apply"),
        (REQUEST, "--reload 5", "--reload does not apply"),
        (REQUEST, "--tradeoff", "--tradeoff does not apply"),
    ],
)
def test_bad_input_gets_vrooms_error_object(send, request_, flags, cause):
    ending = send(request_, flags)
    assert (ending.code, ending.json["code"], len(ending.json)) == (2, 2, 2)
    assert cause in ending.json["error"]


def test_a_server_that_cannot_be_reached_is_a_routing_error(send):
    places = {"vehicles": [{"id": 1, "start": [2, 48]}], "jobs": [{"id": 1, "location": [2, 48.1]}]}
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        ending = send(places, f"--osrm http://127.0.0.1:{deaf.getsockname()[1]}")
    assert (ending.code, ending.json["code"]) == (3, 3)


def test_a_fault_of_our_own_is_an_internal_error(send, monkeypatch):
    monkeypatch.setattr("engine.routing.solve.solve", lambda *_: 1 / 0)
    ending = send(REQUEST)
    assert (ending.code, ending.json["code"]) == (1, 1)


def test_other_formats_need_a_file(routedesk):
    ending = routedesk("solve")
    assert (ending.code, ending.out) == (2, "")
    assert "FILE" in ending.err
