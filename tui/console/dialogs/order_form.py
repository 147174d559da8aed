"""The fields of an order, for adding one and for changing one."""

from collections.abc import Iterable, Mapping
from itertools import count
from math import isinf
from pathlib import Path

from engine.dispatch.requests.types import CLEAR
from engine.formats.columns.ends import end_of_note
from engine.formats.columns.vocabulary import amount_column
from engine.formats.orders.addresses import address_in, address_keys, map_of, names_an_address
from engine.formats.orders.rule_cells import order_rule_cells, origin_cells, write_windows
from engine.formats.values.cells import FROM, FROM_PLACES
from engine.formats.values.priorities import write_priority
from engine.formats.values.words import word_key
from engine.maps.addresses import open_addresses
from engine.model.problem import Geometry, Kind, Order, Origin, Part, Problem
from engine.model.travel import MatrixTravel, Place
from engine.model.units import show_time
from tui.console.dialogs.form import Field

# Each column's label, and the part of a place that it holds.
_COORDINATES = {
    Geometry.EARTH: {"lat": ("Latitude", "y"), "lon": ("Longitude", "x")},
    Geometry.PLANE: {"x": ("X", "x"), "y": ("Y", "y")},
}
# Our header for a column of the user's own, and words by which theirs is known.
_CONTACT = {
    "address": ("address", "street", "адрес"),
    "phone": ("phone", "mobile", "telno", "tel", "телефон"),
    "notes": ("note", "comment", "remark", "instruction", "комментари", "примечани"),
}
_RULE_HINTS = {
    "release": "when its goods are at the depot",
    "setup": "once for stops at one place",
    "collect": "taken back at the delivery",
    "prize": "the cost of leaving it out",
    "max_duration": "of the working day",
    "break": "its length; several parted by ;",
    "break_window": "when each may start, from-to",
    "speed_factor": "1; 0.5 takes twice as long",
}
_SHORT = {"location_index": "row"}
_SUGGESTIONS = 5
_SHORTEST_PART = 4
"""A shorter word must be the whole header: `tel` is also in `hotel`."""


def order_fields(
    problem: Problem, order: Order | None = None, *, every_rule: bool = False
) -> list[Field]:
    """Named as the columns of an orders table. With an order, they hold its present values."""
    time = time_hint(problem)
    demands = [amount_column("demand", name) for name in problem.dimensions]
    before = [Field("name", "Name", order.name if order else "", "optional")]
    address, *contact = _contact(problem, order)
    place = place_fields(problem, order.place if order else None)
    looked_up = address_fields(problem, order)
    before += [*looked_up, *place, *contact] if looked_up else [*place, address, *contact]
    fields = [
        Field("kind", "Kind", problem.default_kind, "delivery or pickup"),
        *(Field(name, name.replace("_", " ").capitalize(), hint="0") for name in demands),
        Field("ready", "Ready", hint=f"{time}; empty for any time"),
        Field("due", "Due", hint=f"{time}; the latest start of service"),
        Field("service", "Service", hint="minutes" if problem.clock_times else "0"),
        Field("priority", "Priority", hint="0; higher is dropped last"),
        Field("skills", "Skills", hint="optional"),
    ]
    if order.windows if order else any(other.windows for other in problem.orders):
        ends = [field.name for field in fields].index("ready")
        fields[ends : ends + 2] = [Field("window", "Windows", hint="from-to; several parted by ;")]
    elif every_rule:
        ends = [field.name for field in fields].index("due") + 1
        fields[ends:ends] = [
            Field("ready2", "Or ready", hint="a second window; optional"),
            Field("due2", "Or due", hint="optional"),
        ]
    in_use = (order_rule_cells(problem, other) for other in problem.orders)
    rules = rule_fields(in_use, order_rule_cells(problem, order or Order("", Place())), every_rule)
    rules += _pickup_fields(problem, order, every_rule)
    if order is None:
        return [Field("id", "Id", _free_id(problem)), *before, *fields, *rules]
    numbers = dict(zip(demands, order.demand, strict=True))
    numbers |= {"service": order.service / (60 if problem.clock_times else 1)}
    values = {name: f"{number:.10g}" for name, number in numbers.items()} | {
        "kind": order.kind,
        "ready": show_time(problem, order.ready),
        "due": "" if isinf(order.due) else show_time(problem, order.due),
        "window": write_windows(problem, order.windows),
        "priority": write_priority(order.priority),
        "skills": ";".join(sorted(order.skills)),
    }
    return [
        *before,
        *(field._replace(value=values.get(field.name, "")) for field in fields),
        *rules,
    ]


def _pickup_fields(problem: Problem, order: Order | None, every_rule: bool) -> list[Field]:
    """A place in them makes the order a shipment."""
    origin = order.origin if order else None
    values = origin_cells(problem, origin or Origin(Place()))
    fields = [
        Field(FROM + field.name, f"Pickup {_SHORT.get(field.name, field.name)}", field.value)
        for field in place_fields(problem, origin.place if origin else None)
    ]
    if fields:
        fields[0] = fields[0]._replace(hint="for a shipment: where it is collected")
    origins = [other.origin for other in problem.orders if other.origin]
    hints = {
        "name": "optional",
        "window": "from-to; empty for any time",
        "service": "minutes" if problem.clock_times else "0",
        "setup": _RULE_HINTS["setup"],
    }
    if not (every_rule or origins):
        del hints["name"]
    if not any(other.setup for other in origins):
        del hints["setup"]
    fields += [
        Field(FROM + name, f"Pickup {name}", values[FROM + name], hint)
        for name, hint in hints.items()
    ]
    if looked_up := address_fields(problem, order, FROM):
        return [*looked_up, *fields]
    address = _contact(problem, order, Part.PICKUP)[0]
    # In a day with no shipments, a `Pickup address` is the order's own.
    is_taken = address.name in (field.name for field in _contact(problem, order))
    return [*fields, address] if (every_rule or origins) and not is_taken else fields


def address_fields(problem: Problem, order: Order | None = None, prefix: str = "") -> list[Field]:
    """One for the whole address, under the day's own header; none on a day without a map."""
    if (map_path := map_of(problem)) is None:
        return []
    own = dict(order.extra if order else ())
    known = dict.fromkeys(header for other in problem.orders for header, _ in other.extra)
    keys = address_keys(own, prefix)
    name = keys.get("address") or address_keys(known, prefix).get("address", f"{prefix}address")
    return [address_field(map_path, name, str(address_in(own, keys) or ""))]


def address_field(map_path: Path, name: str = "address", value: str = "") -> Field:
    def suggest(text: str) -> list[str]:
        return open_addresses(map_path).suggest(text, _SUGGESTIONS)

    is_pickup = end_of_note(name) == Part.PICKUP
    label = "Pickup address" if is_pickup else "Address"
    hint = "for a shipment" if is_pickup else "street, number and town; or coordinates below"
    return Field(name, label, value, hint, addresses=suggest)


def vehicle_address_fields(problem: Problem) -> list[Field]:
    return [address_field(map_path)] if (map_path := map_of(problem)) else []


def names_a_pickup(cells: Mapping[str, str]) -> bool:
    return names_an_address(cells, FROM) or any(
        cells.get(name, "") not in ("", CLEAR) for name in FROM_PLACES
    )


def clears_the_pickup(cells: Mapping[str, str]) -> bool:
    return not names_a_pickup(cells) and any(cells.get(name) == CLEAR for name in FROM_PLACES)


def with_kind(cells: Mapping[str, str], usual: Kind) -> Mapping[str, str]:
    """A shipment is a delivery, whatever kind the form began with."""
    is_untouched = cells.get("kind", usual) == usual != Kind.DELIVERY
    return {**cells, "kind": Kind.DELIVERY} if is_untouched and names_a_pickup(cells) else cells


def rule_fields(
    in_use: Iterable[Mapping[str, str]], values: Mapping[str, str], every_rule: bool
) -> list[Field]:
    """Short of `every_rule`, only those that the day uses have a field, so that a form fits."""
    used: dict[str, bool] = {}
    for cells in (values, *in_use):
        used |= {name: bool(text) or used.get(name, False) for name, text in cells.items()}
    return [
        Field(
            name,
            name.replace("_", " ").capitalize(),
            values.get(name, ""),
            _RULE_HINTS.get(name, "optional"),
        )
        for name, is_used in used.items()
        if is_used or every_rule
    ]


def time_hint(problem: Problem) -> str:
    return "14:00 or 1400" if problem.clock_times else "a number"


def place_fields(problem: Problem, place: Place | None = None) -> list[Field]:
    columns = dict(_COORDINATES.get(problem.geometry, {}))
    depot = problem.vehicles[0].start if problem.vehicles else Place()
    both = ", ".join(f"{getattr(depot, axis):.6g}" for _, axis in columns.values())
    hints = dict(zip(columns, (f"or both at once, like {both}", ""), strict=False))
    if isinstance(problem.travel, MatrixTravel):
        columns["location_index"] = ("Matrix row", "row")
    return [
        Field(
            name,
            label,
            f"{getattr(place, axis) or 0:.10g}" if place else "",
            hints.get(name) or f"the depot is at {getattr(depot, axis) or 0:.10g}",
        )
        for name, (label, axis) in columns.items()
    ]


def _contact(problem: Problem, order: Order | None, part: Part = Part.DELIVERY) -> list[Field]:
    """Under the day's own headers, so that a sheet has one column of each."""
    own, fields = dict(order.extra if order else ()), []
    known = [*own, *(header for other in problem.orders for header, _ in other.extra)]
    keys = {header: word_key(header) for header in dict.fromkeys(known)}
    keys = {header: key for header, key in keys.items() if "mail" not in key}
    if part == Part.PICKUP or any(other.origin for other in problem.orders):
        keys = {h: key for h, key in keys.items() if (end_of_note(h) or Part.DELIVERY) == part}
    column, label = (FROM, "pickup ") if part == Part.PICKUP else ("", "")
    for name, words in _CONTACT.items():
        exact = (header for header, key in keys.items() if key in (name, *words))
        parts = [word for word in words if len(word) >= _SHORTEST_PART]
        alike = (header for header, key in keys.items() if any(word in key for word in parts))
        header = next(exact, None) or next(alike, column + name)
        keys.pop(header, None)
        title = (label + name).capitalize()
        fields.append(Field(header, title, own.get(header, ""), "for the driver's sheet"))
    return fields


def _free_id(problem: Problem) -> str:
    return next(name for n in count(1) if (name := f"new-{n}") not in problem.order_by_id)
