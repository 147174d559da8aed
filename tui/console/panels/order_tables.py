"""All orders with trouble first, the selected one in full, and the inbox's files."""

import os
from collections.abc import Mapping, Sequence
from functools import partial

from engine.dispatch.snapshot.types import FileStatus, InboxFile, OrderState, OrderView, Snapshot
from engine.model.units import show_duration, show_time
from tui.console import labels
from tui.console.panels.fleet_tables import name_width
from tui.console.text import Line, fit_line, plain, wrap
from tui.console.widgets.drawing import Drawing
from tui.console.widgets.table import Cell, Column, Table

_FILE_SIGNS = {
    FileStatus.WAITING: ("◌", "warn"),
    FileStatus.DONE: ("✓", "good"),
    FileStatus.FAILED: ("✗", "bold bad"),
}


class OrderTable(Table):
    def __init__(self) -> None:
        super().__init__("Orders", (), empty="No orders")
        self._listed: tuple[int, str] | None = None

    def show_orders(self, snapshot: Snapshot, query: str) -> None:
        keys = self.keys
        if self._listed != (snapshot.revision, query):
            self._listed = (snapshot.revision, query)
            keys = _listing(snapshot.orders, query)
            fleet = list(snapshot.problem.vehicle_by_id)
            names = [order.name for order in snapshot.problem.orders if order.name]
            self.columns = (
                Column("Id", name_width(list(snapshot.orders), 2, 12)),
                Column("Name", 12 * bool(names), grow=2, most=name_width(names, 12, 40)),
                Column("State", 11),
                Column("Vehicle", name_width(fleet, 7, 12)),
                Column("Window", 11),
                Column("Expected", 8, right=True),
                Column("Demand", 8, right=True, spare=2),
                Column("Note", 12, grow=3, spare=1),
            )
            self.empty = "No order matches" if query else "No orders"
            found = f"{len(keys)} of " if query else ""
            if self.border_title != (title := f"Orders: {found}{len(snapshot.orders)}"):
                self.border_title = title
        self.show(keys, partial(_order_cells, snapshot, labels.vehicle_tones(snapshot)))


def _listing(orders: Mapping[str, OrderView], query: str) -> list[str]:
    """Within each rank orders keep the sequence they came in, so that rows rarely move."""
    words = query.casefold().split()
    found = [view for view in orders.values() if not words or _matches(view, words)]
    return [view.order.id for view in sorted(found, key=_rank)]


def _matches(view: OrderView, words: Sequence[str]) -> bool:
    order = view.order
    texts = [order.id, order.name, view.vehicle or "", view.state, view.reason]
    texts += [labels.order_state(view)[0], *(text for _, text in order.extra)]
    haystack = " ".join(texts).casefold()
    return all(word in haystack for word in words)


def _rank(view: OrderView) -> int:
    if labels.is_closed(view):
        return 4 if view.state == OrderState.SERVED else 5
    return 0 if labels.is_left_out(view) else 1 if view.late else 2 if view.new else 3


def _order_cells(snapshot: Snapshot, tones: Mapping[str, str], key: str) -> Sequence[Cell]:
    problem, view = snapshot.problem, snapshot.orders[key]
    tone = "dim" if labels.is_closed(view) else ""
    return (
        [(key, tone)],
        [(view.order.name, tone)],
        [labels.order_state(view)],
        [(view.vehicle, tone or tones[view.vehicle])] if view.vehicle else "",
        [(labels.window(problem, view.order), tone)],
        [(show_time(problem, view.stop.start), tone)] if view.stop else "",
        [(labels.amounts(view.order.demand), tone)],
        [labels.order_note(problem, view)],
    )


class OrderDetail(Drawing):
    def __init__(self) -> None:
        super().__init__("Order")

    def show(self, snapshot: Snapshot, key: str | None) -> None:
        self.draw(partial(_detail, snapshot, snapshot.orders.get(key or "")))


def _detail(snapshot: Snapshot, view: OrderView | None, width: int, height: int) -> list[Line]:
    if view is None:
        return []
    order = view.order
    facts = [
        f"{order.kind} of {labels.amounts(order.demand)}",
        f"service {show_duration(snapshot.problem, order.service)}",
    ]
    if order.priority:
        facts.append(f"priority {order.priority}")
    if order.skills:
        facts.append(f"needs {', '.join(sorted(order.skills))}")
    texts = [labels.order_note(snapshot.problem, view), (" · ".join(facts), "")]
    texts += [(f"{header}: {text}", "dim") for header, text in order.extra]
    return [
        fit_line(
            [(labels.order_title(order), "bold"), ("  ", ""), labels.order_state(view)], width
        ),
        *([(line, tone)] for text, tone in texts for line in wrap(text, width)),
    ]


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
        return [(sign, tone)], [(time, "dim")], file.name, [result]
