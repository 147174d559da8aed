"""The fields of each kind of table, their usual names, and the words that their cells may hold."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from enum import StrEnum
from functools import cached_property

from engine.formats.columns.address_titles import ADDRESS_FIELDS
from engine.formats.columns.column import Sureness
from engine.formats.columns.contents import Content
from engine.formats.columns.lexicon import Word
from engine.formats.columns.rules import FLEET_RULES, ORDER_RULES, Rule
from engine.formats.columns.title import Title
from engine.formats.values.cells import FROM, FROM_PLACES, MAX_WINDOWS, WINDOW_ENDS
from engine.formats.values.words import by_word, word_key
from engine.model.errors import InputError
from engine.model.problem import Kind
from engine.model.text import quote

ColumnMapping = Mapping[str, str | Sequence[str]]
"""The user's own word on the columns: our name, to one header or several."""
NOTES = "notes"
"""In a mapping, the headers of columns that are to have no effect."""
NOTE_MARK = " "
"""Ends the key of a note that is named like a rule, so that it keeps its header."""

_FURTHER_WINDOWS = {name for ends in WINDOW_ENDS[1:] for name in ends}
_FURTHER_WINDOWS |= {ready.replace("ready", "window") for ready, _ in WINDOW_ENDS[1:]}
_FROM_NAMES = (
    *FROM_PLACES,
    *(FROM + name for name in ("ready", "due", "window", "service", "setup", "name", "address")),
)
FROM_FIELDS = frozenset((*_FROM_NAMES, *(FROM + name for name in _FURTHER_WINDOWS)))
"""Those of a shipment's pickup."""
FROM_CELLS = FROM_FIELDS - {"from_coordinates", "from_address"}
_BY_CELLS = ("date", "status", "coordinates", "end_coordinates", "part", *_FROM_NAMES)
"""A column with one of these names is a note unless its cells agree."""
_FIGURES = Content.NUMBER | Content.AMOUNT | Content.MONEY
_HOLDS = {
    **dict.fromkeys(("lat", "lon", "x", "y", "count"), Content.NUMBER),
    **dict.fromkeys(("ready", "due", "shift_start", "shift_end"), Content.TIME | Content.NUMBER),
    **dict.fromkeys(("window", "shift"), Content.RANGE | Content.TEXT),
    **dict.fromkeys(("demand", "capacity", "fixed_cost"), _FIGURES),
    "service": Content.NUMBER | Content.DURATION | Content.TIME,
    "time": Content.TIME | Content.NUMBER | Content.TEXT,
    "coordinates": Content.PLACE,
    "end_coordinates": Content.PLACE,
    "date": Content.DATE,
}


def amount_column(stem: str, dimension: str) -> str:
    return f"{stem}_{dimension}" if dimension else stem


@dataclass(frozen=True)
class Vocabulary:
    kind: str
    aliases: Mapping[str, str]
    """Our name to its other names; those after a semicolon are loose."""
    amount: str
    """The column that comes once for each capacity dimension."""
    unmodelled: Mapping[str, str]
    """What we cannot keep or read, to a pattern for the keys of headers that state it."""
    rules: Sequence[Rule]
    """For the headers that are none of the usual names."""
    has_shipments: bool = False
    """The table is for a day that has some."""
    has_map: bool = False
    """Its addresses are places, and not just notes."""

    def with_map(self, has_map: bool) -> "Vocabulary":
        return self if has_map == self.has_map else replace(self, has_map=has_map)

    @property
    def is_fleet(self) -> bool:
        return self.amount == "capacity"

    @cached_property
    def meanings(self) -> dict[str, tuple[Sureness, str]]:
        """The key of a header, to how surely it means which column."""
        found: dict[str, tuple[Sureness, str]] = {}
        for name, aliases in self.aliases.items():
            own = Sureness.GUESS if name in _BY_CELLS else Sureness.OWN
            usual, _, loose = aliases.partition(";")
            for sureness, words in ((Sureness.LOOSE, loose), (Sureness.USUAL, usual), (own, name)):
                found |= {word_key(word): (sureness, name) for word in words.split(",") if word}
        return {key: claim for key, claim in found.items() if claim[0] != Sureness.GUESS}

    @cached_property
    def cell_names(self) -> frozenset[str]:
        """The fields that stand in a row's cells under our name."""
        further = () if self.is_fleet else _FURTHER_WINDOWS | FROM_CELLS
        return frozenset(self.aliases).difference(_BY_CELLS).union(further)

    def may_hold(self, field: str, content: Content) -> bool:
        return not content or bool(content & _HOLDS.get(field, content))

    def own_part(self, mapping: ColumnMapping) -> list[tuple[str, str]]:
        """The fields and headers that are meant for this table; `fleet.id` is the fleet's `id`."""
        pairs = []
        for name, titles in sorted(mapping.items(), key=lambda entry: "." in entry[0]):
            field = name.removeprefix("fleet.")
            is_ours = self.is_fleet if "." in name else not (self.is_fleet and name == "id")
            is_overruled = self.is_fleet and name != NOTES and f"fleet.{name}" in mapping
            if is_ours and not is_overruled and self.knows(field):
                pairs += [
                    (field, title) for title in ([titles] if isinstance(titles, str) else titles)
                ]
        return pairs

    def knows(self, name: str) -> bool:
        stems = ("capacity_",) if self.is_fleet else ("demand_", "collect_")
        if name in ADDRESS_FIELDS:
            return not name.startswith(FROM if self.is_fleet else "end_")
        return name in (NOTES, *self.aliases, *self.cell_names) or name.startswith(stems)


_LAT, _LON = "latitude, широта", "longitude, lng, long, долгота"
_X, _Y = "xcoord, x coordinate, coord x", "ycoord, y coordinate, coord y"
_SKILLS = "skill, навыки, навык"
FURTHER_WINDOW = (
    r"(ready|due|(time)?window|tw|окно)[a-z]*([2-9]|[1-9]\d)[a-z]*|second(time)?window.*"
)
UNREAD_WINDOW = (
    "it looks like a further time window, but is not read as one. Name it window2, ready2 or "
    f"due2, and so on up to {MAX_WINDOWS}"
)
UNREAD_BREAK = (
    "it looks like a break, but is not read as one. Give the length in a column break, and the "
    "time in which it starts in break_window, like 11:30-13:30"
)
UNREAD_LIMIT = (
    "it looks like a limit, but is not read as one. The limits on a vehicle's day are "
    "max_duration, max_driving, max_distance and max_stops"
)
OWN_SPEED = "a vehicle's own speed is not supported; a speed_factor of 0.5 takes twice as long"
SECOND_SHIFT = "a second shift is not supported"
SHIPMENT = (
    "it looks like a part of a shipment, but is not read as one. Give a shipment one row, with its "
    "pickup in from_lat and from_lon and its delivery in lat and lon"
)

ORDERS = Vocabulary(
    "orders",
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
        "coordinates": "",
        "location_index": "",
        "kind": "; type, order type, job type, stop type, тип, вид, тип заказа, del col, col del, "
        "vorgang, sens, operacion",
        "demand": "weight, weight kg, load, вес, вес кг, масса, спрос; kg, quantity, qty, amount, "
        "size, units, количество, кол-во, груз",
        "ready": "ready time, earliest, earliest time, window start, time window start, tw start, "
        "time from, window from, not before, время с, окно с, начало окна, не раньше; from, open, "
        "opens, start, start time, с, от, начало",
        "due": "due time, latest, latest time, window end, time window end, tw end, time to, "
        "window to, deadline, not after, время до, время по, окно до, конец окна, не позже; "
        "due date, to, until, close, closes, end, end time, до, по, конец, срок",
        "window": "time window, time windows, delivery window, time slot, окно, временное окно, "
        "интервал доставки; slot, интервал, dock hours, receiving hours",
        "service": "service time, service duration, service minutes, service min, stop time, "
        "обслуживание, время обслуживания, разгрузка, время разгрузки; duration, длительность",
        "ready2": "",
        "due2": "",
        "window2": "second window, second time window, zweites zeitfenster, второе окно",
        "release": "release time, released at, goods ready, goods ready at, goods available, "
        "freigabezeit, bereitstellungszeit, ware bereit ab, mise a disposition, "
        "hora de liberacion, готовность груза, время готовности",
        "setup": "setup time, setup duration, parking time, rustzeit, ruestzeit, parkzeit, "
        "temps de mise en place, tiempo de estacionamiento, время парковки",
        "collect": "take back, empties, leergut, rucknahme, reprise, envases vacios, "
        "возвратная тара",
        "prize": "drop penalty, skip penalty, unserved penalty, unassigned penalty, "
        "auslassungskosten, penalite de non livraison, penalizacion por omision, штраф за пропуск",
        "priority": "prio, приоритет",
        "skills": f"{_SKILLS}, required skills, требования",
        "vehicle": "vehicle id, assigned vehicle, pinned to, машина, автомобиль",
        "known": "known at, avail time",
        **dict.fromkeys(_FROM_NAMES, ""),
        "date": "",
        "status": "",
    },
    "demand",
    {
        UNREAD_WINDOW: FURTHER_WINDOW,
        SHIPMENT: r"(pickup|dropoff|delivery|origin|from)"
        r"(lat|latitude|lon|lng|longitude|x|y)|shipments|pairedwith|pickupid",
        "a sequence among orders is not supported": r"predecessor|successor|precedence"
        r"|(before|after)order",
    },
    ORDER_RULES,
)

REQUESTS = replace(
    ORDERS,
    kind="requests",
    aliases={
        **ORDERS.aliases,
        "action": "действие, aktion, accion; befehl, command, request, operation, операция",
        "time": "done at, время",
        "reason": "причина",
        "part": "",
        "minutes": "delay minutes, минуты, минут; delay, mins, задержка",
    },
)

FLEET = Vocabulary(
    "fleet",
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
        "coordinates": "",
        "end_coordinates": "",
        "end_x": "finish x",
        "end_y": "finish y",
        "returns": "return, return to depot, round trip, возврат",
        "capacity": "max load, max weight, payload, вместимость, грузоподъемность; weight, "
        "load, cu",
        "shift_start": "shift from, prise de service, начало смены, смена с; start time, "
        "available from, start, from, ready, начало, с",
        "shift_end": "shift to, fin de service, конец смены, окончание смены, смена до; "
        "end time, available until, end, to, until, due, конец, до",
        "shift": "working hours, time window, смена",
        "skills": f"{_SKILLS}, equipment, оборудование",
        "fixed_cost": "vehicle cost, фиксированная стоимость; cost, стоимость",
        "cost_per_km": "per km, per mile, kilometersatz, kilometerkosten, cout kilometrique",
        "cost_per_hour": "per hour, cost per minute, cost per min, cost per second, stundensatz, "
        "stundenlohn, stundenkosten, kosten pro stunde, cout horaire, taux horaire, "
        "часовая ставка",
        "max_duration": "max minutes, max stunden",
        "max_driving": "lenkzeit, время за рулем",
        "max_distance": "",
        "max_stops": "",
        "break": "",
        "break_window": "",
        "speed_factor": "",
        "reload": "reload time, reload minutes, загрузка, время загрузки",
        "count": "number of vehicles, количество",
        "date": "",
        "status": "",
    },
    "capacity",
    {
        UNREAD_BREAK: r"(lunch|breaks?|rest)(start|end|from|to|time|duration|minutes|min)?\d?"
        r"|перерыв.*|обед.*",
        SECOND_SHIFT: r"shift[a-z]*[2-9][a-z]*",
        UNREAD_LIMIT: r"max(imum)?(distance|km|duration|hours|stops|tasks|orders|jobs"
        r"|(travel|driving|route)?time)|range",
        OWN_SPEED: r"speed.*|profile",
    },
    FLEET_RULES,
)

VEHICLE_REQUESTS = replace(
    FLEET,
    aliases={**FLEET.aliases, **{name: REQUESTS.aliases[name] for name in ("action", "time")}},
)


def check_mapping(mapping: ColumnMapping) -> None:
    for name in mapping:
        bare = name.removeprefix("fleet.")
        if not (FLEET.knows(bare) or REQUESTS.knows(name)):
            names = list(dict.fromkeys([*REQUESTS.aliases, *FLEET.aliases, "address", NOTES]))
            known = get_close_matches(bare, names, n=1) or names
            raise InputError(
                f"[columns]: we have no column {quote(name)}; our name stands on the left, "
                f"so try {', '.join(known)}"
            )


KIND_WORDS = by_word(
    {
        Kind.DELIVERY: "delivery, deliveries, deliver, drop, drop off, d, del, lieferung, "
        "anlieferung, "
        "zustellung, livraison, entrega, доставка",
        Kind.PICKUP: "pickup, collect, collection, p, c, pu, pick, abholung, collecte, enlevement, "
        "col, coll, retoure, ramasse, ramassage, recogida, забор, вывоз, сбор",
    }
)
SHIPMENT_WORDS = by_word(
    {True: "shipment, pickup and delivery, pickup delivery, sendung, envoi, envio, перевозка"}
).keys()
ACTION_WORDS = by_word(
    {
        "add": "add, добавить, hinzufugen, anlegen, ajouter, anadir, agregar",
        "cancel": "cancel, отменить, отмена, stornieren, storno, annuler, annulation, cancelar, "
        "anular",
        "update": "update, изменить, andern, aendern, aktualisieren, modifier, modificar, "
        "actualizar",
        "done": "done, выполнен, выполнено, erledigt, fait, termine, hecho",
        "delay": "delay, задержка, verspatung, verspaetung, retard, retraso",
        "breakdown": "breakdown, поломка, panne, averia",
        "fail": "fail, failed, не доставлен, не выполнен, fehlgeschlagen, echec, fallido",
        "next": "next, следующий, nachster, suivant, siguiente",
        "hold": "hold",
        "position": "position, положение, posicion",
        "vehicle": "vehicle, машина, fahrzeug, vehicule, vehiculo",
        "undo": "undo, ruckgangig, deshacer",
    }
)
YES_WORDS = by_word(
    {
        True: "yes, y, true, 1, да, д, ja, j, wahr, oui, vrai, si, x",
        False: "no, n, false, 0, нет, н, nein, falsch, non, faux",
    }
)


class RowStatus(StrEnum):
    ACTIVE = "active"
    DONE = "done"
    CANCELLED = "cancelled"
    """An order that is called off, or a vehicle that cannot work."""


STATUS_WORDS = by_word(
    {
        RowStatus.ACTIVE: "open, new, pending, confirmed, active, ready, planned, scheduled, ok, "
        "picked, picking, packed, processing, in progress, ready to ship, ready for delivery, "
        "to deliver, unfulfilled, released, approved, accepted, allocated, staged, "
        "kommissioniert, freigegeben, in bearbeitung, versandbereit, a livrer, prepare, preparee, "
        "en preparation, pret, prete, preparado, en preparacion, listo, por entregar, собран, "
        "в обработке, к доставке, к отгрузке, готов к отгрузке, "
        "booked, unassigned, unplanned, assigned, available, idle, in service, offen, neu, aktiv, "
        "bestatigt, verfugbar, ouvert, nouveau, confirme, confirmee, actif, disponible, abierto, "
        "nuevo, pendiente, confirmado, activo, новый, новая, подтвержден, активен, доступен, в "
        "работе",
        RowStatus.DONE: "done, delivered, completed, complete, served, collected, geliefert, "
        "erledigt, zugestellt, livre, livree, termine, entregado, completado, доставлен, выполнен",
        RowStatus.CANCELLED: "cancelled, canceled, cancel, void, deleted, inactive, unavailable, "
        "not available, out of service, off road, maintenance, in maintenance, repair, in repair, "
        "workshop, broken, broken down, sick, storniert, storno, abgesagt, inaktiv, defekt, "
        "werkstatt, nicht verfugbar, annule, annulee, indisponible, en panne, hors service, "
        "cancelado, cancelada, anulado, anulada, inactivo, no disponible, averiado, отменен, "
        "отменена, отменено, отмена, недоступен, ремонт, в ремонте, на ремонте",
    }
)


def status_of(text: str, title: Title) -> RowStatus | None:
    """A yes or no is read by the header: `Available` or `Cancelled`."""
    key = word_key(text)
    if key in YES_WORDS and title.has(Word.AVAILABLE | Word.CANCELLED | Word.SERVICE):
        is_active = YES_WORDS[key] != title.has(Word.CANCELLED | Word.NOT)
        return RowStatus.ACTIVE if is_active else RowStatus.CANCELLED
    return STATUS_WORDS.get(key)
