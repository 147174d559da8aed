"""PyVRP's dialect and Li and Lim's layout, on a 3 by 4 rectangle, with their solution files."""

import csv

import pytest

from engine.experiments.routing_instances import Windows, generate_problem
from engine.formats.benchmarks.li_lim import li_lim_text
from engine.formats.benchmarks.vrplib import vrplib_text
from engine.formats.plans.check import check_plan_file
from engine.formats.plans.sol import parse_sol, write_sol
from engine.formats.read_options import ReadOptions
from engine.formats.read_problem import read_problem
from engine.genetic.settings import Objective, SearchSettings
from engine.model.checker import check_assignment
from engine.model.errors import InputError
from engine.model.problem import Kind
from engine.model.schedule import schedule
from engine.routing.objective import with_own_objective

LI_LIM = """2 10 1
0 0 0 0 0 100 0 0 0
1 3 4 -6 0 50 2 2 0
2 3 0 6 5 40 1 0 1
"""


def dialect(*parts, kind="VRP"):
    head = f"TYPE: {kind}\nDIMENSION: 4\nVEHICLES: 2\n"
    nodes = "NODE_COORD_SECTION\n1 0 0\n2 3 0\n3 3 4\n4 0 4\n"
    return head + nodes + "".join(part.replace("; ", "\n") + "\n" for part in parts) + "EOF\n"


LOADS = "CAPACITY: 10; DEMAND_SECTION; 1 0; 2 6; 3 4; 4 6"
RELOADS = dialect(LOADS, "VEHICLES_RELOAD_DEPOT_SECTION; 1 1; 2")
DEPOTS = dialect(LOADS, "DEPOT_SECTION; 1; 2", "VEHICLES_DEPOT_SECTION; 1 1; 2 2")
SITES = dialect(LOADS, "VEHICLES_ALLOWED_CLIENTS_SECTION; 1 2 3; 2 3 4")
PRIZES = dialect(LOADS, "PRIZE_SECTION; 1 0; 2 0; 3 7; 4 9")
MIXED = dialect(
    "DEMAND_SECTION; 1 0; 2 6; 3 4; 4 6; CAPACITY_SECTION; 1 6; 2 16",
    "VEHICLES_FIXED_COST_SECTION; 1 100; 2 500; VEHICLES_UNIT_DISTANCE_COST_SECTION; 1 1; 2 3",
    kind="HFVRP",
)


@pytest.fixture
def read(tmp_path):
    def read_text(text, **options):
        (tmp_path / "problem.txt").write_text(text)
        return read_problem(tmp_path / "problem.txt", ReadOptions(**options))

    return read_text


@pytest.fixture
def check(read, tmp_path):
    def check_text(text, plan):
        (tmp_path / "plan.sol").write_text(plan.replace("; ", "\n"))
        warnings = []
        return check_plan_file(read(text), tmp_path / "plan.sol", warnings.append), warnings

    return check_text


@pytest.mark.parametrize(
    ("text", "plan", "cost"),
    [
        (RELOADS, "Route #1: 1 2 0 3; Cost 20", 20),
        (DEPOTS, "Route #1: 3; Route #2: 2; Cost: 16000", 16),
        (SITES, "Route #1: 1 2; Route #2: 3", 20),
        (PRIZES, "Route #1: 1; Cost 22", 22),
        (MIXED, "Route #1:; Route #2: 1 2 3; Cost: 5.42", 542),
        (LI_LIM, "Authors : x; Route 1 : 2 1", 12),
    ],
    ids=["reloads", "depots", "sites", "prizes", "mixed", "pairs"],
)
def test_a_plan_has_its_familys_cost_and_is_written_as_it_was_read(
    read, check, tmp_path, text, plan, cost
):
    verdict, warnings = check(text, plan)
    assert (verdict.violations, verdict.cost, warnings) == ((), cost, [])
    problem, given = read(text), parse_sol(plan.replace("; ", "\n"))
    write_sol(tmp_path / "ours.sol", problem, schedule(problem, given.assignment(problem)))
    written = parse_sol((tmp_path / "ours.sol").read_text())
    assert (written.routes, written.cost) == (given.routes, str(cost))


@pytest.mark.parametrize(
    ("text", "plan", "fault"),
    [
        (RELOADS, "Route #2: 1 2 0 3", "cannot reload"),
        (DEPOTS, "Route #1: 3 1 2", "calls at depot 1, which is not its own"),
        (SITES, "Route #1: 3; Route #2: 1 2", "lacks the skill vehicles-2 for order 3"),
        (PRIZES, "Route #1: 2 3", "order 1 is missing"),
        (MIXED, "Route #1: 1 2 3", "over its capacity of 6"),
        (LI_LIM, "Route 1 : 1 2", "delivers shipment 2 before it collects it"),
        (LI_LIM, "Route 1 : 2 2", "once too often"),
        (LI_LIM, "Route 1 : 2; Route 2 : 1", "only one of the two stops"),
    ],
    ids=lambda value: value[-12:],
)
def test_a_broken_rule_is_named(check, text, plan, fault):
    assert fault in "\n".join(check(text, plan)[0].violations)


def test_a_misstated_cost_earns_a_warning(check):
    assert check(PRIZES, "Route #1: 1; Cost 6")[1] == ["plan.sol states a cost of 6, not 22"]


def test_a_plan_made_on_pyvrps_legs_is_judged_by_them(check):
    tight = dialect("VEHICLES_MAX_DISTANCE: 2.828; PRIZE_SECTION; 1 0; 2 0; 3 1; 4 1")
    tight = tight.replace("2 3 0\n", "2 1 1\n")
    verdict, warnings = check(tight, "Route #1: 1; Cost 4828")
    assert verdict.feasible
    assert "holds only with legs rounded to 0.001" in warnings[0]
    assert not check(tight, "Route #1: 1; Cost 4.828")[0].feasible


def test_the_other_sections(read):
    problem = read(
        dialect(
            "LINEHAUL_SECTION; 1 0 0; 2 6 1; 3 4 1; 4 0 0; CAPACITY_SECTION; 1 6 2; 2 9 3",
            "BACKHAUL_SECTION; 1 0 0; 2 0 0; 3 2 1; 4 5 0",
            "RELEASE_TIME_SECTION; 1 0; 2 0; 3 8; 4 0",
            "VEHICLES_MAX_DURATION: 50; VEHICLES_MAX_DISTANCE_SECTION; 1 20; 2 30",
            "VEHICLES_RELOAD_DEPOT_SECTION; 1 1; 2 1; VEHICLES_MAX_RELOADS_SECTION; 1 0; 2 9",
        )
    )
    order = problem.order_by_id["2"]
    assert (order.kind, order.demand, order.collect) == (Kind.DELIVERY, (4, 1), (2, 1))
    assert order.release == 8
    assert [(v.capacity, v.max_duration, v.max_distance, v.reload) for v in problem.vehicles] == [
        ((6, 2), 50, 20, None),
        ((9, 3), 50, 30, 0),
    ]


def test_a_shipment_has_its_pickups_number_and_few_vehicles_come_first(read):
    problem = read("A title\n\n" + LI_LIM.replace("\n", "\r\n"))
    assert [(s.id, s.place[:2], s.demand, s.due, s.service) for s in problem.orders[0].stops] == [
        ("2", (3, 0), (6,), 40, 1),
        ("2", (3, 4), (6,), 50, 2),
    ]
    assert with_own_objective(SearchSettings(), problem).objective == Objective.FLEET
    chosen = SearchSettings(objective=Objective.DISTANCE)
    assert with_own_objective(chosen, problem) == chosen


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (dialect(LOADS, kind="VRPB"), 'TYPE "VRPB" is not supported'),
        (dialect(LOADS, "MUTUALLY_EXCLUSIVE_GROUP_SECTION; 1 2 3"), "MUTUALLY_EXCLUSIVE_GROUP"),
        ("VEHICLES_MAX_RELOADS: 1\n" + RELOADS, "VEHICLES_MAX_RELOADS is not supported"),
        (
            DEPOTS.replace("VEHICLES_DEPOT_SECTION\n1 1", "VEHICLES_RELOAD_DEPOT_SECTION\n1 1 2"),
            "a choice",
        ),
        (DEPOTS.replace("2 2\n", "2 3\n"), "node 3 is not in the DEPOT_SECTION"),
        (SITES.replace("2 3 4\nEOF", "2 3 9\nEOF"), "node 9 is not from 1 to the DIMENSION"),
        (MIXED.replace("2 500\n", ""), "vehicle 2 is missing"),
        ("CAPACITY: 4\n" + MIXED, "also given by CAPACITY_SECTION"),
        (LI_LIM.replace("-6", "-5"), "row 4: the demand is 6 here and -5 at the delivery"),
        (LI_LIM.replace("0 1\n", "0 7\n"), "its delivery, node 7, is missing"),
        (LI_LIM.replace("5 40", "5 x"), "row 4: column latest"),
    ],
    ids=lambda value: value[-12:],
)
def test_what_cannot_be_read_is_refused_by_name(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_fleet_that_is_listed_keeps_its_size(read):
    with pytest.raises(InputError, match="--vehicles does not apply"):
        read(MIXED, vehicles=5)


@pytest.mark.parametrize("windows", Windows)
@pytest.mark.parametrize("write", [li_lim_text, vrplib_text])
def test_generated_shipments_come_back_whole_and_can_each_be_served(read, write, windows):
    made = generate_problem(60, windows=windows, shipments=True)
    problem = read(write(made))
    assert [(o.id, o.place, o.origin, o.demand, o.ready, o.due) for o in problem.orders] == [
        (o.id, o.place, o.origin, o.demand, o.ready, o.due) for o in made.orders
    ]
    for order in problem.orders:
        others = problem.order_by_id.keys() - {order.id}
        assert check_assignment(problem, {"1": ((order.id, order.id),)}, others).feasible


def test_every_published_plan_holds_at_its_published_cost(public_data):
    folder = public_data / "families"
    rows = list(csv.DictReader((folder / "best-known.csv").read_text().splitlines()))
    assert rows
    for row in rows:
        path, warnings = folder / row["family"] / f"{row['instance']}.vrp", []
        problem = read_problem(path, warn=warnings.append)
        verdict = check_plan_file(problem, path.with_suffix(".sol"), warnings.append)
        assert (verdict.violations, warnings) == ((), []), path
        assert verdict.cost == pytest.approx(float(row["cost"]), abs=0.051), path
