"""The fixed-charge problem by HiGHS's branch and bound."""

import math
from dataclasses import replace

import highspy
import numpy as np

from engine.genetic.budget import Timer
from engine.model.errors import InputError
from engine.model.transport.table import CLOSED, Numbers
from engine.transport.exact import add_lanes, new_model, optimum
from engine.transport.first_plan import first_plan
from engine.transport.network import Balanced, Indices, Shipments, capacities

MAX_LANES = 100_000


def branch_and_bound(balanced: Balanced, timer: Timer) -> tuple[Shipments | None, float]:
    """The best plan found in time, if there is one, and a lower bound."""
    network, scale = balanced.network, balanced.scale
    lanes = np.flatnonzero(network.costs != CLOSED)
    if len(lanes) > MAX_LANES:
        raise InputError(
            f"with fixed charges the exact method takes up to {MAX_LANES:,} open lanes, "
            f"not {len(lanes):,}; use --method ga"
        )
    # In the table's own amounts: on millions of units, HiGHS's tolerance would waive charges.
    model = new_model(np.concatenate([network.supplies, network.demands]) / scale)
    add_lanes(model, network, lanes, network.costs.flat[lanes] * scale)
    _add_switches(model, network.charges.flat[lanes], capacities(network).flat[lanes] / scale)
    model.setOptionValue("mip_rel_gap", 0.0)
    model.setOptionValue("time_limit", max(0.0, timer.seconds_left))
    model.cbMipInterrupt.subscribe(lambda event: event.interrupt(timer.expired))
    model.run()
    info = model.getInfo()
    if info.primal_solution_status != highspy.SolutionStatus.kSolutionStatusFeasible:
        return None, -math.inf
    units = np.array(model.getSolution().col_value[: len(lanes)]) * scale
    return _best_on(balanced, lanes[units > 0.5]), float(info.mip_dual_bound)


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
