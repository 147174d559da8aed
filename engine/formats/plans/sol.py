"""Plans in `.sol` files, as CVRPLIB, SINTEF and PyVRP write them."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

from engine.formats.benchmarks.solutions import RELOAD, Nodes
from engine.formats.files.atomic import replace_file
from engine.formats.files.location import Location
from engine.model.costs import plan_cost
from engine.model.errors import InputError
from engine.model.plan import Assignment, Plan, Trip
from engine.model.problem import Problem
from engine.model.text import one_line

_ROUTE = re.compile(r"route\s*(?:#\s*)?([0-9]{1,9})\s*:(.*)", re.IGNORECASE)
_COST = re.compile(r"cost\b[\s:=]*(.*)", re.IGNORECASE)
_UNPLANNED = re.compile(r"(?:unplanned|cancelled)\s*:(.*)", re.IGNORECASE)


@dataclass(frozen=True)
class Solution:
    routes: tuple[tuple[int, tuple[Trip, ...]], ...]
    """Each route's number in the file, and its trips."""
    left_out: tuple[str, ...] = ()
    cost: str | None = None
    """As it was written, since its decimals tell how exact it is meant to be."""

    def assignment(self, problem: Problem) -> Assignment:
        listed = self._by_vehicle(problem)
        if problem.benchmark is None:
            return listed
        nodes = Nodes(problem, problem.benchmark)
        return {name: nodes.trips(trips) for name, trips in listed.items()}

    def faults(self, problem: Problem) -> list[str]:
        """In a benchmark's node numbers, which an assignment no longer shows."""
        if problem.benchmark is None:
            return []
        nodes, listed = Nodes(problem, problem.benchmark), self._by_vehicle(problem)
        return [
            fault for one in problem.vehicles for fault in nodes.faults(one, listed.get(one.id, ()))
        ]

    def unplanned(self, problem: Problem) -> list[str]:
        """A benchmark's plan need not list the optional orders that it leaves out."""
        if problem.benchmark is None:
            return list(self.left_out)
        named = {name for _, trips in self.routes for trip in trips for name in trip}
        named.update(self.left_out)
        optional = (order.id for order in problem.orders if order.prize is not None)
        return [*self.left_out, *(name for name in optional if name not in named)]

    def _by_vehicle(self, problem: Problem) -> Assignment:
        """Route k is the k-th vehicle's, unless the file's numbers cannot mean that."""
        fleet = [vehicle.id for vehicle in problem.vehicles]
        numbers = [number for number, _ in self.routes]
        if len(set(numbers)) < len(numbers) or not all(0 < n <= len(fleet) for n in numbers):
            numbers = list(range(1, len(numbers) + 1))
        return {
            fleet[number - 1] if number <= len(fleet) else f"#{number}": trips
            for number, (_, trips) in zip(numbers, self.routes, strict=True)
        }


def parse_sol(text: str) -> Solution:
    """Lines that are no route and no cost, such as SINTEF's authors and date, are passed over."""
    left_out: list[str] = []
    routes, cost = [], None
    for number, line in enumerate(map(str.strip, text.splitlines()), start=1):
        if route := _ROUTE.fullmatch(line):
            trips = tuple(tuple(trip.split()) for trip in route[2].split(RELOAD))
            if any(trips):
                routes.append((int(route[1]), trips))
        elif re.match(r"route\b", line, re.IGNORECASE):
            raise InputError(f"line {number}: a route reads like 'Route #1: 5 3 7'")
        elif stated := _COST.fullmatch(line):
            cost = stated[1]
            if not re.fullmatch(r"[0-9]{1,30}(\.[0-9]{0,30})?([eE][+-]?[0-9]{1,2})?", cost):
                raise InputError(f"line {number}: the cost must be a number, not '{cost[:40]}'")
        elif listed := _UNPLANNED.fullmatch(line):
            left_out += listed[1].split()
    if not routes and cost is None:
        raise InputError("this is no plan: it is not JSON, and has no line like 'Route #1: 5 3 7'")
    return Solution(tuple(routes), tuple(left_out), cost)


def check_fits_sol(path: Path, problem: Problem) -> None:
    for order in problem.orders:
        if one_line(order.id).split() != [order.id] or RELOAD in order.id:
            raise Location(str(path)).error(
                f"a .sol file cannot hold the id '{order.id}'; use .json"
            )


def write_sol(path: Path, problem: Problem, plan: Plan) -> None:
    assignment = plan.assignment
    used = [vehicle for vehicle in problem.vehicles if vehicle.id in assignment]
    # Other tools expect routes 1, 2, 3..., which is right if no vehicle differs from another.
    numbered = used if _all_alike(problem) else problem.vehicles
    left_out = [entry.id for entry in plan.unplanned]
    if problem.benchmark is None:
        routes = {
            name: f" {RELOAD} ".join(map(" ".join, trips)) for name, trips in assignment.items()
        }
        cost = plan.distance
    else:
        # PyVRP tells a route's vehicle by its line, so an idle vehicle has an empty one.
        nodes, cost = Nodes(problem, problem.benchmark), plan_cost(problem, plan)
        routes = {
            one.id: " ".join(nodes.listed(one, assignment.get(one.id, ()))) for one in numbered
        }
        left_out = [name for name in left_out if problem.order_by_id[name].prize is None]
    lines = [
        f"Route #{number}: {routes[vehicle.id]}".rstrip()
        for number, vehicle in enumerate(numbered, start=1)
        if vehicle.id in routes
    ]
    lines.append(f"Cost {cost:.3f}".rstrip("0").rstrip("."))
    if left_out:
        lines.append("Unplanned: " + " ".join(left_out))
    if plan.cancelled:
        lines.append("Cancelled: " + " ".join(plan.cancelled))
    replace_file(path, "\n".join([*lines, ""]).encode())


def _all_alike(problem: Problem) -> bool:
    kinds = {replace(vehicle, id="") for vehicle in problem.vehicles}
    return len(kinds) <= 1 and not any(order.vehicle for order in problem.orders)
