"""A driver's form as a request about their own vehicle, and the answer in words for them."""

import json
import re
from collections.abc import Mapping
from math import floor, inf
from urllib.parse import parse_qsl

from engine.dispatch.requests.lookup import window_cells
from engine.dispatch.requests.types import Action, Answer, Request, driver_source
from engine.dispatch.snapshot.types import Snapshot, VehicleView
from engine.dispatch.state.labels import vehicle_label
from engine.formats.columns.vocabulary import ACTION_WORDS, KIND_WORDS
from engine.formats.values.times import write_clock
from engine.formats.values.words import word_key
from engine.model.text import clean_text, quote
from tui.web.day_times import DayTimes
from tui.web.limits import FIELD_CHARACTERS, RefusalError

SEEN = "seen"
NOT_YOURS = "That stop is not on your route, so nothing was recorded. Call the office."
_CELLS: Mapping[str, tuple[str, ...]] = {
    Action.DONE: ("id", "part", "time"),
    Action.FAIL: ("id", "part", "time", "reason"),
    Action.DELAY: ("minutes",),
    Action.BREAKDOWN: ("time",),
    Action.POSITION: ("lat", "lon", "x", "y", "time"),
    Action.UNDO: (),
    SEEN: ("version",),
}
_NEEDED = ("id", "minutes", "version")
_SEQUEL = re.compile(r"(?:; |, [+-]\d)(?![^(]*\))")
"""Where an answer's notes or its distance begin. Users' text stands in brackets."""
_FRESH_SECONDS = 2.0
"""A younger tap was made now."""


def read_form(body: bytes) -> dict[str, str]:
    """The filled fields, with the action and the part in the words that requests use."""
    try:
        pairs = parse_qsl(body.decode(), errors="strict")
    except ValueError:
        raise RefusalError(400, "The form is not in UTF-8.") from None
    fields: dict[str, str] = {}
    for title, raw in pairs:
        name, text = title.strip().lower(), clean_text(raw).strip()
        if len(text) > FIELD_CHARACTERS:
            raise RefusalError(400, f"{quote(name)} has more than {FIELD_CHARACTERS} characters.")
        if text and fields.setdefault(name, text) != text:
            raise RefusalError(400, f"{quote(name)} is given twice.")
    word = fields.get("action", "")
    action = fields["action"] = str(ACTION_WORDS.get(word_key(word), word.lower()))
    if part := KIND_WORDS.get(word_key(fields.get("part", ""))):
        fields["part"] = str(part)
    if action not in _CELLS and action not in list(Action):
        raise RefusalError(400, f"The action must be one of {', '.join(_CELLS)}.")
    if action not in _CELLS or window_cells(Request(fields)):
        raise RefusalError(403, "Only the office can do that.")
    for name in _NEEDED:
        if name in _CELLS[action] and name not in fields:
            raise RefusalError(400, f"{action} needs {name}.")
    return fields


def own_orders(view: VehicleView) -> set[str]:
    failed = {visit.id for route in view.routes for visit in route.failed}
    return failed | {stop.id for route in view.routes for stop in route.stops}


def is_own(fields: Mapping[str, str], snapshot: Snapshot, view: VehicleView) -> bool:
    """An order that does not exist counts as another's, so that a link cannot probe for ids."""
    vehicle_id = view.vehicle.id
    if _squeezed(fields.get("vehicle", vehicle_id)) != _squeezed(vehicle_id):
        return False
    if "id" not in fields:
        return True
    if (order := snapshot.orders.get(fields["id"])) is None:
        return False
    holder = order.vehicle or order.carrier
    # One who failed a stop has no say over it once it has gone to another.
    return holder == vehicle_id if holder else fields["id"] in own_orders(view)


def _squeezed(name: str) -> str:
    return "".join(name.casefold().split())


def as_request(
    fields: Mapping[str, str], snapshot: Snapshot, vehicle_id: str, times: DayTimes
) -> Request:
    action = fields["action"]
    cells = {name: fields[name] for name in _CELLS[action] if name in fields}
    if (age := _age(fields)) >= _FRESH_SECONDS and "time" in _CELLS[action]:
        if snapshot.clock.live and age > snapshot.now and "time" not in cells:
            raise RefusalError(400, "Its age puts it before this day began. Call the office.")
        time = times.ago(snapshot, age)
        is_clock = snapshot.problem.clock_times
        cells.setdefault("time", write_clock(time) if is_clock else str(floor(time * 1e3) / 1e3))
    key = journal_key(vehicle_id, fields["key"]) if "key" in fields else ""
    cells |= {"action": action, "vehicle": vehicle_id}
    return Request(cells, driver_source(vehicle_id), key=key)


def journal_key(vehicle_id: str, key: str) -> str:
    """One vehicle's key can neither block another's tap nor fetch its answer."""
    return json.dumps([vehicle_id, key])


def _age(fields: Mapping[str, str]) -> float:
    try:
        if abs(age := float(fields.get("age", 0))) < inf:
            return age
    except ValueError:
        pass
    raise RefusalError(400, "age must be a number of seconds.")


def for_driver(request: Request, answer: Answer, snapshot: Snapshot) -> str:
    """The operator's answer goes on to tell what follows for the rest of the fleet."""
    own = request.cells["vehicle"]
    text = answer.text
    if answer.accepted:
        text = _SEQUEL.split(text)[0]
    others = (vehicle_label(v.id) for v in snapshot.problem.vehicles if v.id != own)
    if any(name in text and re.search(rf"(?<!\w){re.escape(name)}(?!\w)", text) for name in others):
        return "Recorded." if answer.accepted else "That was not recorded. Call the office."
    return f"{'Recorded' if answer.accepted else 'Not recorded'}: {text}."
