"""Tells what an order loses when an `add` with a place takes over its id."""

from engine.dispatch.requests.types import Request
from engine.formats.columns.address_titles import address_field
from engine.formats.orders.addresses import MAP_NOTES
from engine.model.problem import Order

_COLUMNS = {
    "origin": ("pickup", "from_"),
    "name": ("name", "name"),
    "kind": ("kind", "kind"),
    "time_windows": ("window", "window", "ready", "due"),
    "service": ("service", "service"),
    "setup": ("setup", "setup"),
    "release": ("release", "release"),
    "priority": ("priority", "priority"),
    "prize": ("prize", "prize"),
    "skills": ("skills", "skills"),
    "vehicle": ("vehicle", "vehicle"),
}
"""By an order's field: what the user calls it, and how the columns that state it begin."""


def losses(request: Request, earlier: Order, order: Order) -> list[str]:
    """A note, if the row is silent on something that the earlier order had."""

    def is_stated(*starts: str) -> bool:
        return any(column.startswith(starts) for column in request.cells)

    lost = [
        word
        for field, (word, *starts) in _COLUMNS.items()
        if getattr(earlier, field) != getattr(order, field) and not is_stated(*starts)
    ]
    for field in ("demand", "collect"):
        old, new = getattr(earlier, field), getattr(order, field)
        gone = sum(map(bool, old)) - sum(map(bool, new))
        stated = (text for column, text in request.cells.items() if column.startswith(field))
        lost += [field] * (gone > sum(not text.strip("0.,-") for text in stated))
    kept = {*dict(order.extra), *request.cells, *MAP_NOTES.values()}
    lost += ["notes"] * any(key not in kept and not address_field(key) for key, _ in earlier.extra)
    if not lost:
        return []
    return [
        f"a row with a place is a whole order, so it has lost its {', '.join(lost)} "
        "(to keep them: undo, add it by its id alone, then update it)"
    ]
