"""A plan that keeps to open lanes, or the reason why there is none."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from engine.model.errors import InputError
from engine.model.transport.table import CLOSED, Numbers
from engine.model.transport.units import show_amount
from engine.transport.network import DUMMY, Balanced, Indices, Shipments, to_shipments

Mask = NDArray[np.bool_]

NAMES_SHOWN = 12
UNSEEN, START = -2, -1


def first_plan(balanced: Balanced) -> Shipments:
    """Serves each destination from its cheapest sources, then reroutes round closed lanes."""
    flow = _Flow(balanced)
    flow.fill_cheapest()
    while flow.wanted.any():
        if not flow.reroute():
            raise InputError(_explain(balanced, flow))
    return to_shipments(flow.units)


class _Flow:
    """A partial plan that grows to a maximum flow."""

    def __init__(self, balanced: Balanced) -> None:
        self.costs = balanced.network.costs
        self.open = self.costs != CLOSED
        self.left, self.wanted = balanced.network.supplies.copy(), balanced.network.demands.copy()
        self.units = np.zeros(self.costs.shape, dtype=np.int64)

    def fill_cheapest(self) -> None:
        for column in np.argsort(self.open.sum(axis=0), kind="stable").tolist():
            offers = np.where(self.left > 0, self.costs[:, column], CLOSED)
            while self.wanted[column] and offers[row := int(offers.argmin())] != CLOSED:
                self._ship([row], [column])
                offers[row] = CLOSED

    def reroute(self) -> bool:
        """Ships more along paths from sources with goods left; False if there is no such path."""
        via_column, via_row = _breadth_first(self.left > 0, self.open, self.units > 0)
        ends = np.flatnonzero((self.wanted > 0) & (via_row != UNSEEN))
        for column in ends.tolist():
            rows, columns = [], []
            while column != START:
                rows.append(via_row[column])
                columns.append(column)
                column = via_column[rows[-1]]
            self._ship(rows, columns)
        return len(ends) > 0

    def _ship(self, rows: list[int], columns: list[int]) -> None:
        """Each row sends more to its own column and less to the next; the last row gives it."""
        relieved = rows[:-1], columns[1:]
        units = min(self.left[rows[-1]], self.wanted[columns[0]], *self.units[relieved])
        self.units[rows, columns] += units
        self.units[relieved] -= units
        self.left[rows[-1]] -= units
        self.wanted[columns[0]] -= units


def _breadth_first(starts: Mask, outward: Mask, back: Mask) -> tuple[Indices, Indices]:
    """Breadth first from some rows; tells from where each row and each column was reached."""
    via_column = np.where(starts, START, UNSEEN)
    via_row = np.full(outward.shape[1], UNSEEN)
    rows = np.flatnonzero(starts)
    while len(rows):
        columns = np.flatnonzero(outward[rows].any(axis=0) & (via_row == UNSEEN))
        if not len(columns):
            break
        via_row[columns] = rows[outward[np.ix_(rows, columns)].argmax(axis=0)]
        rows = np.flatnonzero(back[:, columns].any(axis=1) & (via_column == UNSEEN))
        via_column[rows] = columns[back[np.ix_(rows, columns)].argmax(axis=1)]
    return via_column, via_row


def _explain(balanced: Balanced, flow: _Flow) -> str:
    """Names a group of places that needs more than all its open lanes can reach."""
    table = balanced.table
    columns, rows = _breadth_first(flow.wanted > 0, flow.open.T, flow.units.T > 0)
    short = balanced.destinations[columns != UNSEEN]
    names = _list("destination", table.destinations, short)
    cut_off = f"the table {table.name} has no solution: closed lanes cut off {names}"
    if DUMMY in balanced.sources:
        # Demand goes unmet anyway, so the fault is in the supply that cannot get out.
        rows, columns = _breadth_first(flow.left > 0, flow.open, flow.units > 0)
        stuck, takers = balanced.sources[rows != UNSEEN], balanced.destinations[columns != UNSEEN]
        return (
            f"{cut_off} from {_list('source', table.sources, stuck)}. The supply there is "
            f"{_total(table.supplies, stuck)}, and open lanes reach a demand of "
            f"{_total(table.demands, takers)}. Open a lane or lower that supply."
        )
    givers = balanced.sources[rows != UNSEEN]
    reach = (
        f"open lanes come only from {_list('source', table.sources, givers)}, with a supply of "
        f"{_total(table.supplies, givers)}"
        if len(givers)
        else "no open lane comes from a source with goods"
    )
    return (
        f"{cut_off}. The demand there is {_total(table.demands, short)}, and {reach}. "
        "Open a lane or lower that demand."
    )


def _list(noun: str, names: Sequence[str], places: Indices) -> str:
    real = places[places != DUMMY]
    more = f" and {len(real) - NAMES_SHOWN:,} more" if len(real) > NAMES_SHOWN else ""
    shown = ", ".join(names[place] for place in real[:NAMES_SHOWN])
    return f"{noun}{'s' * (len(real) != 1)} {shown}{more}"


def _total(amounts: Numbers, places: Indices) -> str:
    return show_amount(float(amounts[places[places != DUMMY]].sum()))
