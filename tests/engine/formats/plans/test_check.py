import json
from contextlib import suppress
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.formats.plans.check import check_plan_file
from engine.formats.plans.plan_json import dump_plan, load_plan
from engine.formats.plans.sol import parse_sol, write_sol
from engine.model.errors import InputError
from engine.model.schedule import schedule
from engine.model.travel import Place

ROUND_TRIP = {"van": (("A", "B", "D", "C"),)}


@pytest.fixture
def checked(tmp_path):
    def check(problem, plan, encoding="utf-8"):
        path, warnings = tmp_path / "plan", []
        path.write_bytes((plan if isinstance(plan, str) else json.dumps(plan)).encode(encoding))
        return check_plan_file(problem, path, warnings.append), warnings

    return check


def test_json_comes_back_as_it_was(four_orders):
    plan = replace(schedule(four_orders, {"van": (("B", "A"),)}), cancelled=("gone",), now=3.0)
    assert plan.routes[0].stops[1].late
    assert load_plan(json.loads(json.dumps(dump_plan(plan)))) == plan


def test_sequences_alone_are_enough(four_orders, checked):
    plan = {"routes": [{"vehicle": "van", "stops": [{"id": name} for name in "ABDC"]}]}
    verdict, warnings = checked(four_orders, plan)
    assert (verdict.feasible, verdict.distance, warnings) == (True, 20, [])


@pytest.mark.parametrize(
    ("stop", "times", "fault"),
    [
        (1, {"set_off": 3.5}, "sets off before it is free"),
        (1, {"known": 7}, "sets off before the order is known"),
        (0, {"arrive": 2}, "arrives sooner than the leg allows"),
        (0, {"start": 2}, "starts before it arrives"),
        (1, {"set_off": 4, "arrive": 8, "start": 8}, "starts before the window opens"),
        (1, {"start": 13}, "starts after the window closes"),
        (1, {"finish": 11}, "finishes before the service is over"),
        (3, {"finish": 48}, "ends after its shift"),
    ],
)
def test_stated_times_must_be_drivable(four_orders, checked, stop, times, fault):
    plan = dump_plan(schedule(four_orders, ROUND_TRIP))
    plan["routes"][0]["stops"][stop] |= times
    (violation,) = checked(four_orders, plan)[0].violations
    assert fault in violation


def test_a_plan_made_with_hindsight_is_not_held_to_when_orders_appear(four_orders, vary, checked):
    problem = vary(four_orders, A={"known": 20}, C={"known": 1})
    plan = dump_plan(schedule(four_orders, ROUND_TRIP))
    assert checked(problem, plan)[0].feasible
    plan["routes"][0]["stops"][3]["known"] = 1
    assert not checked(problem, plan)[0].feasible


def test_a_misstated_cost_earns_a_warning_that_names_its_rounding(four_orders, vary, checked):
    problem = vary(four_orders, A={"place": Place(1, 1)})
    assert checked(problem, "Route 1: A B D C\nCost 18.02")[1] == []
    verdict, warnings = checked(problem, "Route 1: A B D C\nCost 18.00")
    assert verdict.feasible
    assert "not 18.02; it agrees with --round dimacs" in warnings[0]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_sintef_file_from_windows(four_orders, checked, encoding):
    text = "Authors : Ørn\r\nSolution\r\n\r\nROUTE  1 :\tA B D C \r\n"
    assert checked(four_orders, text, encoding)[0].distance == 20


def test_a_sol_file_keeps_unlike_vehicles_trips_and_unplanned(four_orders, vary, tmp_path):
    problem, trips = vary(four_orders, bike={"reload": 1}), {"bike": (("A",), ("C", "D"))}
    write_sol(tmp_path / "plan.sol", problem, schedule(problem, trips))
    text = (tmp_path / "plan.sol").read_text()
    assert text == "Route #2: A | C D\nCost 18\nUnplanned: B\n"
    assert parse_sol(text).assignment(problem) == trips
    assert check_plan_file(problem, tmp_path / "plan.sol").feasible


KEYS = st.sampled_from(["routes", "stops", "id", "vehicle", "trip", "start", "load", "search"])
JSON = st.recursive(
    st.none() | st.floats() | st.integers() | st.sampled_from(["van", "A"]),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(KEYS, inner),
)


@given(JSON, st.text("Route#:Cost 12e|\n"))
def test_anything_gives_a_plan_or_a_clear_error(content, text):
    with suppress(InputError):
        assert isinstance(load_plan(content).routes, tuple)
    with suppress(InputError):
        assert isinstance(parse_sol(text).routes, tuple)
