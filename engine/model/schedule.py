"""Puts times and loads on an assignment."""

from dataclasses import replace

from engine.model.costs import plan_cost
from engine.model.plan import Assignment, Plan
from engine.model.problem import Problem
from engine.model.reasons import Explainer
from engine.model.vehicle_schedule import schedule_vehicle


def schedule(problem: Problem, assignment: Assignment) -> Plan:
    """The timed plan, with a reason for each order that the assignment leaves out."""
    routes = tuple(
        route
        for vehicle in problem.vehicles
        for route in schedule_vehicle(problem, vehicle, assignment.get(vehicle.id, ()))
    )
    planned = {stop.id for route in routes for stop in route.stops}
    explainer = Explainer(problem)
    unplanned = tuple(
        explainer.reason(order).entry(order.id)
        for order in problem.orders
        if order.id not in planned
    )
    plan = Plan(problem.name, routes, unplanned, date=problem.date)
    return replace(plan, cost=plan_cost(problem, plan))
