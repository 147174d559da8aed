"""VROOM itself says what its format means."""

import json

import pytest

import engine
from engine.formats.read_options import ReadOptions
from engine.formats.read_problem import read_request
from engine.formats.vroom.answer import answer_to, assignment_of
from engine.model.errors import InputError
from engine.model.schedule import schedule
from engine.model.stated_plan import check_stated_plan
from tests.engine.formats.vroom.random_requests import random_request

vroom = pytest.importorskip("vroom")


@pytest.fixture
def ask_vroom(tmp_path):
    def ask(request):
        path = tmp_path / "request.json"
        path.write_text(json.dumps(request))
        given = vroom.Input.from_json(path)
        given._distances = "distances" in request["matrices"]["car"]  # As its command does.
        return given.solve(exploration_level=1, nb_threads=1).to_dict()

    return ask


def read(request):
    return read_request(request, "request", ReadOptions(vroom_costs=True))


def tasks(answer):
    return sorted(answer["unassigned"], key=lambda task: (task["type"], task["id"]))


def kinds(route):
    return [step["type"] for step in route["steps"]]


@pytest.mark.parametrize("seed", range(80))
def test_vrooms_routes_pass_the_checker_and_get_its_cost_and_times(ask_vroom, seed):
    request = random_request(seed)
    theirs, problem = ask_vroom(request), read(request)
    plan = schedule(problem, assignment_of(problem, theirs))
    assert check_stated_plan(problem, plan).violations == ()
    # VROOM cuts fractions of a second off its times, and an hour costs at most 9,000.
    # Without windows it also rounds a speed factor one way for times, and another for costs.
    cost, is_timed = theirs["summary"]["cost"], "time_window" in request["vehicles"][0]
    assert plan.cost == pytest.approx(cost, abs=8 * len(plan.routes), rel=0 if is_timed else 0.002)

    ours = answer_to(request, problem, plan)
    assert tasks(ours) == tasks(theirs)
    assert ours["summary"].keys() == theirs["summary"].keys()
    for key in ("routes", "unassigned", "delivery", "pickup", "service", "priority", "distance"):
        assert ours["summary"].get(key) == theirs["summary"].get(key)
    for our, their in zip(ours["routes"], theirs["routes"], strict=True):
        if kinds(our) != kinds(their):  # A break is on another leg, and that must lose no time.
            assert sorted(kinds(our)) == sorted(kinds(their))
            assert our["steps"][-1]["arrival"] <= their["steps"][-1]["arrival"]
            continue
        for step in their["steps"]:
            if step["type"] == "break" and "distance" in step:
                step["distance"] = pytest.approx(step["distance"], abs=30)
        assert our == their


@pytest.mark.parametrize("seed", range(10))
def test_vrooms_routes_serve_as_steps(ask_vroom, seed):
    request = random_request(seed)
    answer = ask_vroom(request)
    for route in answer["routes"]:
        request["vehicles"][route["vehicle"]]["steps"] = route["steps"]
    problem = read(request)
    assert problem.start == assignment_of(problem, answer) != {}


@pytest.mark.parametrize(
    ("part", "change"),
    [
        ("jobs", {"id": 1}),
        ("jobs", {"id": "a"}),
        ("jobs", {"priority": 101}),
        ("jobs", {"service": 1.5}),
        ("jobs", {"location_index": 9}),
        ("jobs", {"delivery": [1, 2, 3]}),
        ("jobs", {"time_windows": []}),
        ("jobs", {"time_windows": [[0, 9], [9, 20]]}),
        ("vehicles", {"speed_factor": 0}),
        ("vehicles", {"speed_factor": 5.5}),
        ("vehicles", {"breaks": [{"id": 1}, {"id": 1}]}),
        ("vehicles", {"time_window": [0, 9], "breaks": [{"id": 1, "service": 10}]}),
        ("vehicles", {"steps": [{"type": "job", "id": 77}]}),
        ("vehicles", {"steps": [{"type": "pickup", "id": 0}]}),
        ("vehicles", {"steps": [{"type": "delivery", "id": 3}, {"type": "pickup", "id": 0}]}),
        ("vehicles", {"max_tasks": 1, "steps": [{"type": "job", "id": n} for n in (0, 1)]}),
        ("vehicles", {"profile": "bike", "costs": {"per_hour": 10}}),
    ],
    ids=str,
)
def test_what_vroom_refuses_is_refused(ask_vroom, part, change):
    request = random_request(0)
    for given in request["matrices"].values():
        given["distances"] = given["durations"]
    request["matrices"]["bike"]["costs"] = request["matrices"]["bike"]["durations"]
    for vehicle in request["vehicles"]:
        vehicle["profile"] = "car"
    assert read(request).orders
    request[part][0] |= change
    with pytest.raises(vroom._vroom.VroomInputException):
        ask_vroom(request)
    with pytest.raises(InputError):
        read(request)


@pytest.mark.filterwarnings("ignore:request. (amount|costs.per_km)")
@pytest.mark.parametrize("seed", range(4))
def test_our_own_answer_is_as_good_and_has_the_same_shape(ask_vroom, seed):
    def shapes(answer):
        steps = [step for route in answer["routes"] for step in route["steps"]]
        return {(step["type"], *sorted(step.keys() - {"description"})) for step in steps}

    def merit(answer):
        summary = answer["summary"]
        return -summary["priority"], summary["unassigned"]

    request = random_request(seed)
    ours = engine.solve_vroom(request, generations=2, workers=1)
    theirs = ask_vroom(request)
    assert ours.keys() == theirs.keys()
    shared = {shape[0] for shape in shapes(theirs)}
    assert {shape for shape in shapes(ours) if shape[0] in shared} <= shapes(theirs)
    assert merit(ours) <= merit(theirs)
