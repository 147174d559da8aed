import re
import subprocess
import sys
from pathlib import Path

import pytest

import engine
from engine import api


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
