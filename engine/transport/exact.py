"""The linear optimum, by HiGHS on a growing set of lanes (column generation)."""

import highspy
import numpy as np

from engine.model.transport.table import CLOSED, Numbers
from engine.transport.network import Indices, Network, Shipments

FIRST_LANES = 8
ADDED_LANES = 4
DUAL_TOLERANCE = 1e-7
AMOUNT_BITS = 29


def optimum(network: Network, start: Shipments) -> Shipments:
    """The cheapest plan, charges aside. The lanes of `start` keep the first model feasible."""
    return priced_optimum(network, start)[0]


def priced_optimum(network: Network, start: Shipments) -> tuple[Shipments, Numbers]:
    """With the prices that prove it: one for each source, and then for each destination."""
    factor = cost_factor(network.costs)
    costs = network.costs * factor
    rows, columns = costs.shape
    model = new_model(network)
    # Presolve finds nothing here, and can take ten times as long as the solve.
    model.setOptionValue("presolve", "off")
    lanes = np.union1d(
        start.rows * columns + start.columns, lowest_lanes(_reduced(costs), FIRST_LANES, CLOSED)
    )
    waiting = costs.copy()
    chosen = []
    while len(lanes):
        add_lanes(model, network, lanes, costs.flat[lanes])
        chosen.append(lanes)
        waiting.flat[lanes] = CLOSED
        model.run()
        if model.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            raise RuntimeError(f"HiGHS ended with {model.getModelStatus().name}")
        prices = np.array(model.getSolution().row_dual)
        reduced = waiting - prices[:rows, None] - prices[None, rows:]
        lanes = lowest_lanes(reduced, ADDED_LANES, -DUAL_TOLERANCE)
    return read_shipments(model, network, np.concatenate(chosen)), prices / factor


def new_model(network: Network) -> highspy.Highs:
    """One equation for each source and then each destination, and no lanes yet."""
    totals = np.concatenate([network.supplies, network.demands]) / lot_size(network)
    model = highspy.Highs()  # type: ignore[no-untyped-call]
    model.setOptionValue("output_flag", False)
    nothing = np.zeros(0, dtype=np.int32)
    model.addRows(len(totals), totals, totals, 0, nothing, nothing, np.zeros(0))
    return model


def add_lanes(model: highspy.Highs, network: Network, lanes: Indices, costs: Numbers) -> None:
    """`lanes` are positions in the flattened table."""
    count = len(lanes)
    rows, columns = np.divmod(lanes, len(network.demands))
    equations = np.column_stack([rows, columns + len(network.supplies)]).astype(np.int32).ravel()
    starts = np.arange(0, 2 * count, 2, dtype=np.int32)
    low, high = np.zeros(count), np.full(count, highspy.kHighsInf)
    model.addCols(count, costs, low, high, 2 * count, starts, equations, np.ones(2 * count))


def read_shipments(model: highspy.Highs, network: Network, lanes: Indices) -> Shipments:
    """Whole totals make every corner of the model whole, so rounding only removes noise."""
    units = np.rint(np.multiply(model.getSolution().col_value, lot_size(network))).astype(np.int64)
    rows, columns = np.divmod(lanes[units > 0], len(network.demands))
    return Shipments(rows, columns, units[units > 0])


def lot_size(network: Network) -> int:
    """The units that a model counts as 1. On billions, HiGHS may call a table unbounded."""
    return 1 << max(0, int(network.supplies.sum()).bit_length() - AMOUNT_BITS)


def cost_factor(costs: Numbers) -> float:
    """HiGHS's tolerances are absolute, so the smallest costs are brought near 1."""
    sizes = np.abs(costs[(costs != CLOSED) & (costs != 0)])
    if not len(sizes):
        return 1.0
    factor = min(1 / sizes.min(), 1e12 / sizes.max())
    return float(2.0 ** max(0, np.floor(np.log2(factor))))


def _reduced(costs: Numbers) -> Numbers:
    """Less what each row and column must pay anyway, which changes no choice."""
    costs = costs - costs.min(axis=1, keepdims=True)
    return np.asarray(costs - costs.min(axis=0, keepdims=True))


def lowest_lanes(numbers: Numbers, count: int, limit: float) -> Indices:
    """Flat positions of the few lowest numbers of each row and each column, if under the limit."""
    picked = np.zeros(numbers.shape, dtype=np.bool_)
    for axis, length in enumerate(numbers.shape):
        kept = min(count, length)
        order = np.argpartition(numbers, kept - 1, axis=axis)
        np.put_along_axis(picked, order.take(np.arange(kept), axis=axis), True, axis=axis)
    return np.flatnonzero(picked & (numbers < limit))
