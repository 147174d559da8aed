import json
from dataclasses import replace
from math import inf

from engine.formats.plans.plan_json import dump_plan, write_plan
from engine.model.plan import Plan, Route, Stop, StopState


def test_a_plan_that_is_written_again_shows_every_change(tmp_path):
    stop = Stop('caf\u00e9 "1"', 0.0, 1.0, 2.0, 2.0, 3.0)
    first, second = Route("A", 1, 4.0, 5.0, (stop,)), Route("B", 1, 4.0, inf, ())
    served = replace(first, stops=(replace(stop, state=StopState.SERVED),))
    path, kept = tmp_path / "plan.json", {}
    for routes in [(first, second), (served, second), (second,), (), (first,)]:
        plan = Plan("day", routes)
        write_plan(path, plan, kept)
        assert path.read_text() == json.dumps(dump_plan(plan)) + "\n"
