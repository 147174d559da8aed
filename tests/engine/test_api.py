import pickle
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

import engine
from engine import api
from engine.model.schedule import schedule


def test_the_manuals_examples_run(tmp_path, monkeypatch):
    page = (Path(__file__).parents[2] / "docs" / "python.md").read_text("utf-8")
    monkeypatch.chdir(tmp_path)
    names = {}
    for example in re.findall(r"```python\n(.*?)```", page, re.DOTALL):
        exec(example.replace("seconds=5", "generations=1"), names)
    assert names["verdict"].feasible
    assert names["verdict"].distance == pytest.approx(names["plan"].distance)
    assert (tmp_path / "plan.html").exists()
    assert names["answer"].accepted
    assert 9.5 * 3600 <= names["answer"].start <= 12 * 3600
    assert names["day_plan"].now == 9.5 * 3600
    assert "rush" in names["day_problem"].order_by_id


def test_solve_write_and_check(four_orders, tmp_path):
    plan = engine.solve(four_orders, generations=3, workers=1)
    assert plan.distance == 20
    engine.write(str(tmp_path / "plan.json"), four_orders, plan)
    assert engine.check(four_orders, tmp_path / "plan.json") == engine.Verdict(20, 1, ())


def test_mistakes_are_input_errors(four_orders, tmp_path):
    with pytest.raises(engine.InputError, match="try population"):
        engine.solve(four_orders, populaton=3)
    with pytest.raises(engine.InputError, match="rounding must be"):
        engine.read(tmp_path / "a.txt", rounding="up")
    with pytest.raises(AttributeError):
        engine.no_such_name  # noqa: B018


def test_the_package_offers_all_of_the_interface():
    assert engine.__all__ == api.__all__


def test_reading_and_checking_load_no_compiler():
    script = "import sys, engine; engine.check; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


@pytest.fixture
def orders(tmp_path):
    (path := tmp_path / "orders.csv").write_text("id,lat,lon\na,52.5,-1.9\n")
    return path


def test_pairs_mean_the_same_as_text(orders):
    pairs = engine.read(
        orders, vehicles=1, capacity=5, depot=(52.49, -1.87), shift=("08:00", "17:00")
    )
    text = engine.read(orders, vehicles=1, capacity=5, depot="52.49,-1.87", shift="08:00-17:00")
    assert pairs.vehicles == text.vehicles
    assert pairs.vehicles[0].shift_end == 17 * 3600


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"vehicles": "3"}, "vehicles must be a whole number, not the str '3'"),
        ({"depot": (1, 2, 3)}, "depot must be a pair"),
        ({"fleet": 3}, "fleet must be a path"),
        ({"speed": "fast"}, "speed must be a number"),
        ({"columns": {"id": 1}}, "columns must be text"),
        ({"skip_bad_rows": "no"}, "must be True or False"),
        ({"vehicle": 3}, "there is no option vehicle"),
    ],
)
def test_an_option_of_the_wrong_type(orders, options, words):
    with pytest.raises(engine.InputError, match=words):
        engine.read(orders, **options)


def test_an_argument_of_the_wrong_type(four_orders):
    for call, words in (
        (lambda: engine.solve(four_orders, seconds="1"), "seconds must be a number"),
        (lambda: engine.solve("orders.csv"), "problem must be a Problem"),
        (lambda: engine.check(four_orders, None), "plan must be a Plan or a path"),
        (lambda: engine.write("a.csv", four_orders, "plan.json"), "plan must be a Plan"),
        (lambda: engine.read(None), "path must be a path"),
    ):
        with pytest.raises(engine.InputError, match=words):
            call()


def test_write_keeps_the_inputs(orders, tmp_path, monkeypatch):
    (fleet := tmp_path / "fleet.csv").write_text("id,lat,lon\nvan,52.4,-1.8\n")
    monkeypatch.chdir(tmp_path)
    problem = engine.read("orders.csv", fleet="fleet.csv")
    monkeypatch.chdir(tmp_path.parent)
    for path in (orders, fleet):
        with pytest.raises(engine.InputError, match="never overwritten"):
            engine.write(path, problem, schedule(problem, {"van": (("a",),)}))
        assert path.read_text().startswith("id,lat,lon")


def test_write_notices_the_plan_of_another_problem(orders, four_orders, tmp_path):
    problem = engine.read(orders, vehicles=1, capacity=5, depot=(52.49, -1.87))
    plan = schedule(problem, {problem.vehicles[0].id: (("a",),)})
    with pytest.raises(engine.InputError, match="has no order a"):
        engine.write(tmp_path / "plan.csv", four_orders, plan)
    with pytest.warns(UserWarning, match="made for orders"):
        engine.write(tmp_path / "plan.csv", replace(problem, name="other"), plan)


def test_a_problem_is_immutable_and_can_be_pickled(four_orders):
    for mapping in (four_orders.order_by_id, four_orders.vehicle_by_id):
        with pytest.raises(TypeError):
            mapping["new"] = None
    assert pickle.loads(pickle.dumps(four_orders)).order_by_id == four_orders.order_by_id
