"""All orders with trouble first, the selected one in full, and the inbox's files."""

import os
from collections.abc import Mapping, Sequence
from functools import partial

from engine.dispatch.snapshot.types import FileStatus, InboxFile, OrderState, OrderView, Snapshot
from engine.model.order import Part
from engine.model.units import show_time
from tui.console import labels
from tui.console.panels.order_filter import OrderFilter
from tui.console.panels.vehicle_table import name_width
from tui.console.stops import has_shipments, of_row, row_key, stop_view, stop_views
from tui.console.text import Line, fit_line, plain, wrap
from tui.console.widgets.drawing import Drawing
from tui.console.widgets.table import Cell, Column, Table

_LATE = 1
"""The last rank of orders in trouble."""
_FILE_SIGNS = {
    FileStatus.WAITING: ("◌", "warn"),
    FileStatus.DONE: ("✓", "good"),
    FileStatus.FAILED: ("✗", "bold bad"),
}


class OrderTable(Table):
    def __init__(self) -> None:
        super().__init__("Orders", (), empty="No orders")
        self._listed: tuple[int, str] | None = None
        self._seeking = False

    def seek_trouble(self) -> None:
        """The next showing selects the first order, if that one is in trouble."""
        self._seeking = True

    def show_orders(self, snapshot: Snapshot, query: str) -> None:
        keys = self.keys
        asked = bool(query) and (self._listed is None or self._listed[1] != query)
        if self._listed != (snapshot.revision, query):
            self._listed = (snapshot.revision, query)
            fleet = list(snapshot.problem.vehicle_by_id)
            keys = _listing(snapshot.orders, OrderFilter(query, fleet))
            names = [order.name for order in snapshot.problem.orders if order.name]
            origins = (order.origin for order in snapshot.problem.orders)
            names += [origin.name for origin in origins if origin and origin.name]
            longest = name_width(names, 12, 40) + len("for ") * has_shipments(snapshot.problem)
            part_width = len(labels.part_label(Part.DELIVERY)) * has_shipments(snapshot.problem)
            self.columns = (
                Column("Id", name_width(list(snapshot.orders), 2, 12)),
                Column("Stop", part_width),
                Column("Name", 12 * bool(names), grow=2, most=longest),
                Column("State", 11),
                Column("Vehicle", name_width(fleet, 7, 12)),
                Column("Window", labels.window_width(snapshot.problem.orders)),
                Column("Time", 6, right=True),
                Column("Demand", 8, right=True, spare=2),
                Column("Note", 12, grow=3, spare=1),
            )
            self.empty = "No order matches" if query else "No orders"
            found = f"{len({of_row(key)[0] for key in keys})} of " if query else ""
            if self.border_title != (title := f"Orders: {found}{len(snapshot.orders)}"):
                self.border_title = title
        self.show(keys, partial(_order_cells, snapshot, labels.vehicle_tones(snapshot)))
        first = snapshot.orders[of_row(keys[0])[0]] if keys else None
        if first and (asked or (self._seeking and _rank(first) <= _LATE)):
            self.select(keys[0])
        self._seeking = False


def _listing(orders: Mapping[str, OrderView], wanted: OrderFilter) -> list[str]:
    """Within each rank orders keep the sequence they came in, so that rows rarely move."""
    ranked = sorted(orders.values(), key=lambda view: -1 if wanted.is_id(view) else _rank(view))
    found = filter(wanted.matches, stop_views(ranked))
    return [row_key(view.order.id, view.order.part) for view in found]


def _rank(view: OrderView) -> int:
    if labels.is_closed(view):
        return 6 if view.state == OrderState.CANCELLED else 4 if view.late else 5
    return (
        0
        if labels.is_left_out(view)
        else _LATE
        if view.late
        else 2
        if view.new or view.declined
        else 3
    )


def _order_cells(snapshot: Snapshot, tones: Mapping[str, str], key: str) -> Sequence[Cell]:
    order_id, part = of_row(key)
    problem, view = snapshot.problem, stop_view(snapshot.orders[order_id], part)
    tone = "dim" if labels.is_closed(view) else ""
    vehicle = labels.order_vehicle(view)
    return (
        [(order_id, tone)],
        [(labels.part_label(view.order.part), tone)],
        [(view.order.name, tone)],
        [labels.order_state(view)],
        [(vehicle, tone or tones.get(vehicle, ""))],
        [(labels.short_window(problem, view), tone)],
        [(labels.stop_time(problem, view.stop), tone)] if view.stop else "",
        [(labels.amounts(view.order.demand), tone)],
        [labels.order_note(problem, view)],
    )


class OrderDetail(Drawing):
    def __init__(self) -> None:
        super().__init__("Order")

    def show(self, snapshot: Snapshot, key: str | None, part: Part | None) -> None:
        self.draw(partial(_detail, snapshot, snapshot.orders.get(key or ""), part))


def _detail(
    snapshot: Snapshot, view: OrderView | None, part: Part | None, width: int, height: int
) -> list[Line]:
    if view is None:
        return []
    problem, order = snapshot.problem, view.order
    texts = [labels.order_note(problem, view)]
    if order.origin is None:
        texts += [(labels.own_columns(order), ""), (labels.job(problem, order), "dim")]
    else:
        # The selected stop comes first, as a low frame has room for only one.
        for stop in sorted(stop_views([view]), key=lambda stop: stop.order.part != part):
            texts.append((labels.standing(problem, stop), ""))
            texts.append((labels.stop_details(problem, stop.order), "dim"))
    lines: list[Line] = [
        fit_line(
            [(labels.order_title(order), "bold"), ("  ", ""), labels.order_state(view)], width
        ),
        *([(line, tone)] for text, tone in texts for line in wrap(text, width)),
    ]
    if len(lines) > height:
        return [*lines[: height - 1], [("… enter shows the rest", "accent")]]
    return lines


class InboxTable(Table):
    def __init__(self) -> None:
        columns = (
            Column("", 1),
            Column("Time", 5, right=True, spare=1),
            Column("File", 10, grow=1),
            Column("Result", 12, grow=1),
        )
        super().__init__("Inbox", columns)
        self.files: dict[str, InboxFile] = {}

    def show_files(self, snapshot: Snapshot) -> None:
        self.files, self.empty = {}, f"Drop a table into {plain(str(snapshot.inbox))}{os.sep}"
        for file in snapshot.files:
            key = f"{file.time} {file.name}"
            while key in self.files:
                key += "'"
            self.files[key] = file
        self.show(list(reversed(self.files)), partial(self._file_cells, snapshot))

    def _file_cells(self, snapshot: Snapshot, key: str) -> Sequence[Cell]:
        file = self.files[key]
        sign, tone = _FILE_SIGNS[file.status]
        time = show_time(snapshot.problem, file.time)
        result = (file.summary or file.status, "bad" if file.status == FileStatus.FAILED else "dim")
        if file.failed_for_columns:
            result = ("enter: columns", "bad")
        return [(sign, tone)], [(time, "dim")], file.name, [result]
