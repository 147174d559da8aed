"""One stop in the words of a driver's page."""

import hashlib
import re
from dataclasses import dataclass

from engine.formats.columns.address_titles import LEADS
from engine.formats.exports import wording
from engine.formats.exports.driver_sheets import Visit
from engine.formats.exports.sheet_time import sheet_time
from engine.formats.exports.shipments import notes, stop_key, stop_name
from engine.formats.orders.addresses import address_keys, is_stated
from engine.formats.values.cells import FROM
from engine.formats.values.words import word_key
from engine.model.plan import StopState
from engine.model.problem import Geometry, Kind, Order, Part, Problem
from engine.model.units import show_duration

_PHONE_TITLE = re.compile(r"phone|tel$|^tel|tel[eé]f|mobil|handy|cell|contact|kontakt|тел|контакт")
_PHONE = re.compile(r"\+?\(?\d[\d ()./-]*\d")
_DIGITS = range(6, 16)


@dataclass(frozen=True)
class StopCard:
    id: str
    part: str
    anchor: str
    """Its id in the page, which stays the same through re-plans."""
    number: int
    name: str
    label: str
    time: str
    window: str
    late: str
    job: str
    address: str
    notes: list[tuple[str, str]]
    coordinates: str
    phones: list[str]
    failure: str
    """What the button for a failure says."""
    is_assumed: bool
    is_changed: bool


def stop_card(problem: Problem, visit: Visit, is_changed: bool) -> StopCard:
    order, stop = visit.order, visit.stop
    is_assumed = stop.state == StopState.SERVED
    address, others = _address_and_notes(order)
    on_earth = problem.geometry == Geometry.EARTH
    coordinates = f"{order.place.y:.6f},{order.place.x:.6f}" if on_earth else ""
    if not address and problem.geometry != Geometry.NONE:
        x, y = order.place[:2]
        address = f"{y:.5f}, {x:.5f}" if on_earth else f"x {x:g}, y {y:g}"
    return StopCard(
        id=stop.id,
        part=stop.part or "",
        anchor="stop-" + hashlib.sha256(stop_key(stop.id, stop.part).encode()).hexdigest()[:16],
        number=visit.number,
        name=stop_name(order) or stop.id,
        label=short_label(order),
        time="assumed " * is_assumed + sheet_time(problem, stop.start),
        window=wording.window(problem, order),
        late=show_duration(problem, stop.late) if stop.late else "",
        job=", ".join([wording.visit_job(problem, visit), *sorted(order.skills)]),
        address=address,
        notes=others,
        coordinates=coordinates,
        phones=phone_numbers(others),
        failure="Could not deliver" if order.kind == Kind.DELIVERY else "Could not pick up",
        is_assumed=is_assumed,
        is_changed=is_changed,
    )


def short_label(order: Order) -> str:
    """Without the id, which beside the stops' numbers would be taken for one."""
    return (stop_name(order) or order.id) + f" ({order.part})" * bool(order.part)


def phone_numbers(titled: list[tuple[str, str]]) -> list[str]:
    """As they are dialled. The 0 in "+44 (0)121" is only for callers within the country."""
    texts = (text for title, text in titled if _PHONE_TITLE.search(word_key(title)))
    found = (number.removesuffix(".0") for text in texts for number in _PHONE.findall(text))
    numbers = (re.sub(r"(?<=\d) ?\(0\)|[^+\d]", "", number) for number in found)
    return list(dict.fromkeys(one for one in numbers if len(one.lstrip("+")) in _DIGITS))


def _address_and_notes(order: Order) -> tuple[str, list[tuple[str, str]]]:
    """The address as it was typed, in the sequence of its columns."""
    stated = [note for note in notes(order) if note[1]]
    prefix = FROM if order.part == Part.PICKUP else ""
    keys = address_keys((title for title, _ in stated), prefix)
    titles = set(keys.values()) if keys.keys() & set(LEADS) else set()
    address = ", ".join(text for title, text in stated if title in titles and is_stated(text))
    return address, [note for note in stated if note[0] not in titles]
