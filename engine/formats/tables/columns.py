"""The columns of each kind of table, and the other names that people give them."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import cached_property
from typing import TypeVar

from engine.model.errors import InputError
from engine.model.problem import Kind
from engine.model.text import quote

Meaning = TypeVar("Meaning")

OWN, USUAL, LOOSE = range(3)
"""How surely a header means a column. The surest header gets it."""

_NOT_WORD = re.compile(r"[\W_]+")


def word_key(text: str) -> str:
    """What is left of a header or word without case, spaces and punctuation."""
    text = unicodedata.normalize("NFKC", text.replace("#", "no")).casefold()
    return _NOT_WORD.sub("", text).replace("ё", "е")


def amount_column(stem: str, dimension: str) -> str:
    return f"{stem}_{dimension}" if dimension else stem


@dataclass(frozen=True)
class Vocabulary:
    aliases: Mapping[str, str]
    """Our name to its other names; those after a semicolon are loose."""
    amount: str
    """The column that comes once for each capacity dimension."""
    unmodelled: Mapping[str, str]
    """A rule that we cannot keep, to a pattern for the keys of headers that state it."""

    @cached_property
    def meanings(self) -> dict[str, tuple[int, str]]:
        """The key of a header, to how surely it means which column."""
        found: dict[str, tuple[int, str]] = {}
        for name, aliases in self.aliases.items():
            usual, _, loose = aliases.partition(";")
            for sureness, words in ((LOOSE, loose), (USUAL, usual), (OWN, name)):
                found |= {word_key(word): (sureness, name) for word in words.split(",") if word}
        return found

    def own_part(self, mapping: Mapping[str, str]) -> dict[str, str]:
        """The entries of the user's mapping for this table; `fleet.id` is the fleet's `id`."""
        is_fleet = self.amount == FLEET.amount
        names = {
            name.removeprefix("fleet."): title
            for name, title in sorted(mapping.items(), key=lambda entry: "." in entry[0])
            if (is_fleet if "." in name else not (is_fleet and name == "id"))
        }
        return {name: title for name, title in names.items() if self.knows(name)}

    def knows(self, name: str) -> bool:
        return name in self.aliases or name.startswith(f"{self.amount}_")

    def with_dimensions(self, dimensions: Sequence[str]) -> "Vocabulary":
        """Where the fleet has `capacity_volume`, an order's `Volume` is its `demand_volume`."""
        named = {amount_column(self.amount, name): name for name in dimensions if name}
        return replace(self, aliases={**self.aliases, **named})


_LAT, _LON = "latitude, широта", "longitude, lng, long, долгота"
_X, _Y = "xcoord, x coordinate, coord x", "ycoord, y coordinate, coord y"
_SKILLS = "skill, навыки, навык"
_SECOND_WINDOW = r"(ready|due|(time)?window|tw|окно)[a-z]*[2-9][a-z]*|second(time)?window.*"

ORDERS = Vocabulary(
    {
        "id": "order id, order no, order nr, order number, order ref, job id, job no, stop id, "
        "номер заказа, № заказа, код заказа, ид; order, job, no, nr, number, ref, reference, "
        "cust no, customer id, customer no, номер, заказ, код",
        "name": "customer name, client name, наименование, название, имя; customer, client, "
        "recipient, company, клиент, получатель, заказчик",
        "lat": f"{_LAT}; delivery lat, delivery latitude",
        "lon": f"{_LON}; delivery lon, delivery lng, delivery longitude",
        "x": _X,
        "y": _Y,
        "location_index": "",
        "kind": "; type, order type, job type, stop type, тип, вид, тип заказа",
        "demand": "weight, weight kg, load, вес, вес кг, масса, спрос; kg, quantity, qty, amount, "
        "size, units, количество, кол-во, груз",
        "ready": "ready time, earliest, earliest time, window start, time window start, tw start, "
        "time from, window from, not before, время с, окно с, начало окна, не раньше; from, open, "
        "opens, start, start time, с, от, начало",
        "due": "due time, latest, latest time, window end, time window end, tw end, time to, "
        "window to, deadline, not after, время до, время по, окно до, конец окна, не позже; "
        "due date, to, until, close, closes, end, end time, до, по, конец, срок",
        "window": "time window, time windows, delivery window, time slot, окно, временное окно, "
        "интервал доставки; slot, интервал",
        "service": "service time, service duration, service minutes, service min, stop time, "
        "обслуживание, время обслуживания, разгрузка, время разгрузки; duration, длительность",
        "priority": "prio, приоритет",
        "skills": f"{_SKILLS}, required skills, требования",
        "vehicle": "vehicle id, assigned vehicle, pinned to, машина, автомобиль",
        "known": "known at, avail time",
    },
    "demand",
    {
        "a second time window": _SECOND_WINDOW,
        "a shipment from one place to another": r"(pickup|dropoff|delivery|origin|from)"
        r"(lat|latitude|lon|lng|longitude|x|y)|shipments|pairedwith|pickupid",
        "a sequence among orders": r"predecessor|successor|precedence|(before|after)order",
    },
)

REQUESTS = replace(
    ORDERS,
    aliases={
        **ORDERS.aliases,
        "action": "действие; command, request, operation, операция",
        "time": "done at, время",
        "reason": "причина",
        "minutes": "delay minutes, минуты, минут; delay, mins, задержка",
    },
)

FLEET = Vocabulary(
    {
        "id": "vehicle id, vehicle, vehicle no, vehicle name, машина, автомобиль, ид; name, van, "
        "truck, номер, название",
        "lat": f"{_LAT}, start lat, start latitude, depot lat, depot latitude",
        "lon": f"{_LON}, start lon, start lng, start longitude, depot lon, depot lng, "
        "depot longitude",
        "x": f"{_X}, start x, depot x",
        "y": f"{_Y}, start y, depot y",
        "end_lat": "end latitude, finish lat, широта финиша",
        "end_lon": "end lng, end longitude, finish lon, долгота финиша",
        "end_x": "finish x",
        "end_y": "finish y",
        "returns": "return, return to depot, round trip, возврат",
        "capacity": "max load, max weight, payload, вместимость, грузоподъемность; weight, load",
        "shift_start": "shift from, начало смены, смена с; start time, available from, start, "
        "from, ready, начало, с",
        "shift_end": "shift to, конец смены, окончание смены, смена до; end time, "
        "available until, end, to, until, due, конец, до",
        "shift": "working hours, time window, смена",
        "skills": f"{_SKILLS}, equipment, оборудование",
        "fixed_cost": "vehicle cost, фиксированная стоимость; cost, стоимость",
        "reload": "reload time, reload minutes, загрузка, время загрузки",
        "count": "number of vehicles, количество",
    },
    "capacity",
    {
        "a break": r"(lunch|breaks?|rest)(start|end|from|to|time|duration|minutes|min)?\d?"
        r"|перерыв.*|обед.*",
        "a second shift": r"shift[a-z]*[2-9][a-z]*",
        "a limit on a route": r"max(imum)?(distance|km|duration|hours|stops|tasks|orders|jobs"
        r"|(travel|driving|route)?time)|range",
        "a vehicle's own speed or rate": r"speed.*|profile|(cost)?per(km|hour|mile)",
    },
)

VEHICLE_REQUESTS = replace(
    FLEET,
    aliases={**FLEET.aliases, **{name: REQUESTS.aliases[name] for name in ("action", "time")}},
)


def check_mapping(mapping: Mapping[str, str]) -> None:
    for name in mapping:
        bare = name.removeprefix("fleet.")
        if not (FLEET.knows(bare) or REQUESTS.knows(name)):
            names = list(dict.fromkeys([*REQUESTS.aliases, *FLEET.aliases]))
            known = get_close_matches(bare, names, n=1) or names
            raise InputError(
                f"[columns]: we have no column {quote(name)}; our name stands on the left, "
                f"so try {', '.join(known)}"
            )


def _by_word(words: Mapping[Meaning, str]) -> dict[str, Meaning]:
    return {word_key(word): meaning for meaning, text in words.items() for word in text.split(",")}


KIND_WORDS = _by_word(
    {
        Kind.DELIVERY: "delivery, deliver, drop, drop off, доставка",
        Kind.PICKUP: "pickup, collect, collection, забор, вывоз, сбор",
    }
)
ACTION_WORDS = _by_word(
    {
        "add": "add, добавить",
        "cancel": "cancel, отменить, отмена",
        "update": "update, изменить",
        "done": "done, выполнен, выполнено",
        "delay": "delay, задержка",
        "breakdown": "breakdown, поломка",
        "fail": "fail, failed, не доставлен, не выполнен",
        "next": "next, следующий",
        "hold": "hold",
        "position": "position, положение",
        "vehicle": "vehicle, машина",
        "undo": "undo",
    }
)
YES_WORDS = _by_word({True: "yes, y, true, 1, да", False: "no, n, false, 0, нет"})
