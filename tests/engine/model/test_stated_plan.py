from dataclasses import replace

import pytest

from engine.model.schedule import schedule
from engine.model.stated_plan import PlanRejectedError, require_valid


def test_a_plan_of_ours_with_a_wrong_distance_is_rejected(four_orders):
    plan = schedule(four_orders, {"van": (("A", "B", "D", "C"),)})
    assert require_valid(four_orders, plan) is plan
    with pytest.raises(PlanRejectedError, match="states a distance of 19"):
        require_valid(four_orders, replace(plan, routes=(replace(plan.routes[0], distance=19),)))
