import csv

import pytest


@pytest.fixture
def check(routedesk, square, tmp_path):
    def run(plan, *flags):
        (tmp_path / "plan").write_text(plan)
        return routedesk("check", square, "plan", *flags)

    return run


def test_a_good_plan(check):
    assert check("Route #1: 1 2 3\nCost 14") == (
        0,
        "SQUARE: feasible, distance 14, 1 vehicle\n",
        "",
    )


def test_unplanned_orders_are_counted(check):
    plan = "Route #1: 1\nUnplanned: 2 3"
    assert "feasible, 2 orders unplanned," in check(plan).out
    assert check(plan, "--json").json["unplanned"] == 2


@pytest.mark.parametrize(
    ("plan", "flags", "violation"),
    [
        ("Route 1: 1 2", "", "order 3 is missing"),
        ("Route 1: 1 2 3\nRoute 2: 2", "", "order 2 appears 2 times"),
        ("Route 1: 1 2 3 9", "", "order 9 is not in the problem"),
        ("Route 1: 3 2 1", "", "late at order 1 by 9"),
        ("Route 1: 1 2 3", "--capacity 8", "carries 9, over its capacity of 8"),
        ("Route 1: 1\nRoute 2: 2\nRoute 3: 3", "", "is not in the fleet of 2"),
        ("Route 1: 1 | 2 3", "", "cannot reload"),
        ("Route 1: 1 | 2 3", "--reload 25", "after its shift ends"),
    ],
)
def test_each_kind_of_broken_plan(check, plan, flags, violation):
    ending = check(plan, flags, "--json")
    assert (ending.code, ending.json["feasible"]) == (1, False)
    assert any(violation in text for text in ending.json["violations"])


@pytest.mark.parametrize(
    "plan", ["", "hello", "{}", '{"routes": [{"stops": 3}]}', "[1]", "Route x"]
)
def test_what_is_no_plan_is_bad_input(check, plan):
    ending = check(plan)
    assert (ending.code, ending.out) == (2, "")
    assert ending.err.startswith("error: plan")


def test_every_published_plan_has_its_published_cost(routedesk, public_data):
    with (public_data / "best-known.csv").open() as file:
        records = {row["instance"]: row for row in csv.DictReader(file)}
    kinds = [
        ("solutions/dimacs/*", "--round dimacs", "distance"),
        ("solutions/fleet/*", "--round exact", "fleet_distance"),
        ("road/*.sol", "", "distance"),
    ]
    for pattern, flags, column in kinds:
        plans = sorted(public_data.glob(pattern))
        assert plans
        for plan in plans:
            problem = next(
                path for path in public_data.glob(f"*/{plan.stem}.*") if path.suffix != ".sol"
            )
            ending = routedesk("check", problem, plan, flags, "--json")
            assert (ending.code, ending.err) == (0, ""), plan
            record = float(records[plan.stem][column])
            assert ending.json["distance"] == pytest.approx(record, abs=0.011), plan
