"""VROOM's answer: made from a plan, or read as an assignment."""

from typing import Any

from engine.formats.vroom.fields import Reading, VroomObject
from engine.formats.vroom.steps import trip_of
from engine.formats.vroom.tasks import orders_by_task
from engine.model.plan import Assignment
from engine.model.problem import Problem


def assignment_of(problem: Problem, answer: dict[str, Any]) -> Assignment:
    """The routes of an answer to the request that the problem was read from."""
    orders, routes = orders_by_task(problem.orders), VroomObject(answer, Reading()).parts("routes")
    return {str(route.get("vehicle")): (trip_of(route, orders),) for route in routes}
