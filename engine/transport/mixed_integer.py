"""The fixed-charge problem by HiGHS's branch and bound."""

import math
from dataclasses import replace
from heapq import heappop, heappush

import highspy
import numpy as np

from engine.genetic.budget import Timer
from engine.model.errors import InputError
from engine.model.transport.table import CLOSED, Numbers
from engine.transport.exact import add_lanes, cost_factor, lot_size, new_model, optimum
from engine.transport.first_plan import first_plan
from engine.transport.network import Balanced, Indices, Network, Shipments, capacities, cost_of

MAX_LANES = 100_000
NOISE = 1e-12
"""An unpaid charge below this share of the cost is a rounding error."""

Switches = tuple[tuple[int, int], ...]
"""Lanes, by their position among the open ones, each with its switch fixed at 0 or 1."""


def branch_and_bound(balanced: Balanced, timer: Timer) -> tuple[Shipments | None, float]:
    """The best plan found in time, if there is one, and a lower bound.

    HiGHS takes a switch at a millionth for 0, so a lane that carries a millionth of its capacity
    may escape its charge. Such a lane is branched on here: closed in one part, paid in the other.
    """
    network = balanced.network
    lanes = np.flatnonzero(network.costs != CLOSED)
    if len(lanes) > MAX_LANES:
        raise InputError(
            f"with fixed charges the exact method takes up to {MAX_LANES:,} open lanes, "
            f"not {len(lanes):,}; use --method ga"
        )
    best, best_cost, least_bound = None, math.inf, math.inf
    parts: list[tuple[float, Switches]] = [(-math.inf, ())]
    while parts and parts[0][0] < best_cost and not timer.expired:
        bound, fixed = heappop(parts)
        part_bound, (amounts, switches) = _solve_part(network, lanes, fixed, timer)
        bound = max(bound, part_bound)
        used = amounts * lot_size(network) > 0.5
        plan = _best_on(balanced, lanes[used]) if used.any() else None
        if plan and (cost := cost_of(network, plan)) < best_cost:
            best, best_cost = plan, cost
        unpaid = network.charges.flat[lanes] * used * (1 - switches)
        if unpaid.max() > NOISE * abs(bound):
            for switch in (0, 1):
                heappush(parts, (bound, (*fixed, (int(unpaid.argmax()), switch))))
        else:
            least_bound = min(least_bound, bound)
    return best, min(best_cost, least_bound, *(bound for bound, _ in parts))


def _solve_part(
    network: Network, lanes: Indices, fixed: Switches, timer: Timer
) -> tuple[float, Numbers]:
    """A lower bound, and a row of amounts over a row of switches; zeros if no plan was found."""
    lot = lot_size(network)
    costs, charges = network.costs.flat[lanes] * lot, network.charges.flat[lanes]
    factor = cost_factor(np.concatenate([costs, charges]))
    model = new_model(network)
    add_lanes(model, network, lanes, costs * factor)
    _add_switches(model, charges * factor, capacities(network).flat[lanes] / lot)
    for lane, switch in fixed:
        model.changeColBounds(len(lanes) + lane, switch, switch)
        model.changeColBounds(lane, 0, highspy.kHighsInf if switch else 0)
    model.setOptionValue("mip_rel_gap", 0.0)
    model.setOptionValue("time_limit", max(0.0, timer.seconds_left))
    model.cbMipInterrupt.subscribe(lambda event: event.interrupt(timer.expired))
    model.run()
    info = model.getInfo()
    if info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible:
        return info.mip_dual_bound / factor, np.reshape(model.getSolution().col_value, (2, -1))
    closes_lanes = not all(switch for _, switch in fixed)
    is_empty = closes_lanes and model.getModelStatus() == highspy.HighsModelStatus.kInfeasible
    return math.inf if is_empty else -math.inf, np.zeros((2, len(lanes)))


def _add_switches(model: highspy.Highs, charges: Numbers, capacities: Numbers) -> None:
    """A 0-or-1 variable for each lane, which pays its charge and lets it carry its capacity."""
    count = len(charges)
    lanes = np.arange(count, dtype=np.int32)
    switches, zeros, ones = lanes + count, np.zeros(count), np.ones(count)
    model.addVars(count, zeros, ones)
    model.changeColsCost(count, switches, charges)
    model.changeColsIntegrality(count, switches, np.full(count, highspy.HighsVarType.kInteger))
    variables = np.column_stack([lanes, switches]).ravel()
    factors = np.column_stack([ones, -capacities]).ravel()
    model.addRows(count, -highspy.kHighsInf * ones, zeros, 2 * count, 2 * lanes, variables, factors)


def _best_on(balanced: Balanced, lanes: Indices) -> Shipments | None:
    """HiGHS's amounts hold only within a tolerance; this finds exact ones on the same lanes."""
    costs = np.full_like(balanced.network.costs, CLOSED)
    costs.flat[lanes] = balanced.network.costs.flat[lanes]
    narrowed = replace(balanced, network=balanced.network._replace(costs=costs))
    try:
        return optimum(narrowed.network, first_plan(narrowed))
    except InputError:
        return None
