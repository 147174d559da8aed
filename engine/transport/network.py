"""A table made ready for solving: equal totals, and amounts in whole units."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.model.transport.plan import Flow, TransportPlan
from engine.model.transport.table import Numbers, TransportTable

Units = NDArray[np.int64]
Indices = NDArray[np.intp]

DUMMY = -1
MAX_DECIMALS = 9
MAX_UNITS = 1e14


class Network(NamedTuple):
    """Supplies and demands have one total. Costs are for one unit; all charges may be zero."""

    supplies: Units
    demands: Units
    costs: Numbers
    charges: Numbers


class Shipments(NamedTuple):
    """A plan on a network: the lanes in use and the units on each."""

    rows: Indices
    columns: Indices
    units: Units


@dataclass(frozen=True, eq=False)
class Balanced:
    """A network, and the way back to its table."""

    table: TransportTable
    network: Network
    scale: int
    """Units in an amount of 1."""
    sources: Indices
    """For each row of the network its row in the table, or DUMMY."""
    destinations: Indices


def balance(table: TransportTable) -> Balanced:
    """Leaves out places with nothing to send or take, and adds a dummy where totals differ."""
    amounts = np.concatenate([table.supplies, table.demands])
    scale = decimal_scale(amounts, MAX_UNITS / max(1.0, table.supplies.sum(), table.demands.sum()))
    supplies = np.rint(table.supplies * scale).astype(np.int64)
    demands = np.rint(table.demands * scale).astype(np.int64)
    surplus = int(supplies.sum() - demands.sum())
    sources, supplies = _with_dummy(supplies, -surplus)
    destinations, demands = _with_dummy(demands, surplus)

    def lanes(numbers: Numbers) -> Numbers:
        return np.pad(numbers, (0, 1))[np.ix_(sources, destinations)]

    costs = lanes(table.costs) / scale
    charges = np.zeros_like(costs) if table.charges is None else lanes(table.charges)
    network = Network(supplies, demands, costs, charges)
    return Balanced(table, network, scale, sources, destinations)


def make_plan(balanced: Balanced, shipments: Shipments) -> TransportPlan:
    """Flows come in the table's order. What the dummy takes or gives is unshipped or unmet."""
    table = balanced.table
    flows, unshipped, unmet = [], {}, {}
    for lane in np.lexsort((shipments.columns, shipments.rows)):
        row = balanced.sources[shipments.rows[lane]]
        column = balanced.destinations[shipments.columns[lane]]
        source, destination = table.sources[row], table.destinations[column]
        amount = int(shipments.units[lane]) / balanced.scale
        if column == DUMMY:
            unshipped[source] = amount
        elif row == DUMMY:
            unmet[destination] = amount
        else:
            charge = 0.0 if table.charges is None else float(table.charges[row, column])
            flows.append(Flow(source, destination, amount, float(table.costs[row, column]), charge))
    return TransportPlan(tuple(flows), unshipped, unmet)


def decimal_scale(numbers: Numbers, limit: float) -> int:
    """The least power of ten that makes all numbers whole, or else the greatest within limit."""
    scale = 1
    for decimals in range(MAX_DECIMALS):
        if scale * 10 > limit or np.array_equal(numbers.round(decimals), numbers):
            break
        scale *= 10
    return scale


def capacities(network: Network) -> Units:
    """The most that each lane could carry, and at least 1."""
    return np.maximum(np.minimum.outer(network.supplies, network.demands), 1)


def relax(network: Network) -> Network:
    """Each charge spread over a full lane, as a cost for each unit. No plan costs more in it."""
    costs = network.costs + network.charges / capacities(network)
    return network._replace(costs=costs, charges=np.zeros_like(costs))


def cost_of(network: Network, shipments: Shipments) -> float:
    lanes = shipments.rows, shipments.columns
    return math.fsum(network.costs[lanes] * shipments.units + network.charges[lanes])


def to_shipments(matrix: Units) -> Shipments:
    rows, columns = np.nonzero(matrix)
    return Shipments(rows, columns, matrix[rows, columns])


def to_matrix(network: Network, shipments: Shipments) -> Units:
    matrix = np.zeros(network.costs.shape, dtype=np.int64)
    matrix[shipments.rows, shipments.columns] = shipments.units
    return matrix


def _with_dummy(units: Units, missing: int) -> tuple[Indices, Units]:
    places = np.flatnonzero(units)
    if missing > 0 or not len(places):
        return np.append(places, DUMMY), np.append(units[places], max(missing, 0))
    return places, units[places]
