"""The fields that a column may be given, in plain words, and which of them suit it."""

from difflib import SequenceMatcher
from typing import NamedTuple

from engine.formats.columns.address_titles import ADDRESS_FIELDS
from engine.formats.columns.amounts import dimensions_of
from engine.formats.columns.column import Column, State
from engine.formats.columns.companions import weighs_the_vehicle
from engine.formats.columns.contents import NUMERIC, Content
from engine.formats.columns.lexicon import Word
from engine.formats.columns.vocabulary import KIND_WORDS, amount_column
from engine.formats.columns.wording import forbids_hints
from engine.formats.orders.fleet import capacity_flags
from engine.formats.survey.survey import Survey
from engine.formats.tables.header import Header
from engine.formats.tables.summary import unit_of
from engine.formats.values.cells import FROM, FROM_PLACES
from engine.formats.values.words import word_key
from engine.model.text import quote

_NUMBER, _TEXT, _TIME = Content.NUMBER, Content.TEXT, Content.TIME
_SPAN = Content.NUMBER | Content.DURATION
_NO_WORD = Word(0)


class _Meaning(NamedTuple):
    words: str
    holds: Content = Content(0)
    """What its cells usually are."""
    hints: Word = _NO_WORD
    """Words of a header that point to it."""


_MEANINGS = {
    "lat": _Meaning("Latitude", _NUMBER, Word.LAT),
    "lon": _Meaning("Longitude", _NUMBER, Word.LON),
    "coordinates": _Meaning("Latitude and longitude in one cell", Content.PLACE),
    "address": _Meaning("Address, to look up on the map", _TEXT),
    "street": _Meaning("Street", _TEXT),
    "number": _Meaning("House number"),
    "postcode": _Meaning("Postcode"),
    "town": _Meaning("Town"),
    "country": _Meaning("Country"),
    "demand": _Meaning("Amount of goods", NUMERIC, Word.DEMAND | Word.WEIGHT | Word.QUANTITY),
    "capacity": _Meaning("Most that it holds", NUMERIC, Word.CAPACITY | Word.MAX),
    "window": _Meaning("Time window, from and to", Content.RANGE, Word.WINDOW),
    "due": _Meaning("Latest time to start service", _TIME, Word.END),
    "ready": _Meaning("Earliest time to start service", _TIME, Word.START),
    "service": _Meaning("Time spent at the stop", _SPAN, Word.SERVICE | Word.DURATION),
    "priority": _Meaning("Priority", _NUMBER | _TEXT, Word.PRIORITY),
    "id": _Meaning("Id", _NUMBER | _TEXT, Word.ID),
    "action": _Meaning("What to do: add, cancel, ...", _TEXT),
    "name": _Meaning("Customer's name", _TEXT, Word.CUSTOMER),
    "kind": _Meaning("Delivery or pickup", _TEXT),
    "skills": _Meaning("Skills or equipment", _TEXT, Word.SKILL | Word.CONDITION),
    "vehicle": _Meaning("Vehicle that must serve it", _TEXT, Word.VEHICLE | Word.DRIVER),
    "status": _Meaning("Status, such as cancelled", _TEXT, Word.STATUS | Word.AVAILABLE),
    "date": _Meaning("Day that the row is for", Content.DATE),
    "shift": _Meaning("Working hours, from and to", Content.RANGE, Word.SHIFT),
    "shift_start": _Meaning("Start of the shift", _TIME, Word.START),
    "shift_end": _Meaning("End of the shift", _TIME, Word.END),
    "fixed_cost": _Meaning("Cost of using it at all", _NUMBER | Content.MONEY, Word.COST),
    "reload": _Meaning("Time at the depot between trips", _SPAN, Word.RELOAD),
    "count": _Meaning("Number of such vehicles", _NUMBER, Word.QUANTITY),
    "returns": _Meaning("Whether it returns: yes or no", _TEXT),
    "window2": _Meaning("Second time window", Content.RANGE),
    "ready2": _Meaning("Start of a second window", _TIME),
    "due2": _Meaning("End of a second window", _TIME),
    "release": _Meaning("Time when the goods are at the depot", _TIME),
    "setup": _Meaning("Time spent once at a place", _SPAN),
    "collect": _Meaning("Amount taken back at a delivery", NUMERIC, Word.PICKUP | Word.RETURN),
    "prize": _Meaning("Cost of leaving it out", _NUMBER | Content.MONEY),
    "cost_per_km": _Meaning("Cost of a kilometre", _NUMBER | Content.MONEY, Word.COST),
    "cost_per_hour": _Meaning("Cost of a working hour", _NUMBER | Content.MONEY, Word.COST),
    "max_duration": _Meaning("Longest working day", _SPAN),
    "max_driving": _Meaning("Most time at the wheel in a day", _SPAN, Word.DRIVING),
    "max_distance": _Meaning("Greatest distance in a day", _NUMBER, Word.DISTANCE),
    "max_stops": _Meaning("Most stops in a day", _NUMBER, Word.ORDER),
    "break": _Meaning("Length of a break", _SPAN, Word.BREAK),
    "break_window": _Meaning("When a break may start, from and to", Content.RANGE, Word.BREAK),
    "speed_factor": _Meaning("Factor on its speed", _NUMBER, Word.FACTOR),
    "known": _Meaning("Time when the order comes in", _TIME),
    "time": _Meaning("Time when it happened", _TIME),
    "minutes": _Meaning("Minutes of delay", _SPAN),
    "reason": _Meaning("Why the visit failed", _TEXT),
    "x": _Meaning("X on a plane", _NUMBER, Word.X),
    "y": _Meaning("Y on a plane", _NUMBER, Word.Y),
    "end_coordinates": _Meaning("Where it ends, in one cell", Content.PLACE),
    "end_lat": _Meaning("Latitude where it ends"),
    "end_lon": _Meaning("Longitude where it ends"),
    "end_x": _Meaning("X where it ends"),
    "end_y": _Meaning("Y where it ends"),
    "part": _Meaning("Which stop of a shipment: pickup or delivery"),
    "from_lat": _Meaning("Shipment's pickup: latitude", _NUMBER, Word.LAT),
    "from_lon": _Meaning("Shipment's pickup: longitude", _NUMBER, Word.LON),
    "from_coordinates": _Meaning("Shipment's pickup: both in one cell", Content.PLACE),
    "from_window": _Meaning("Shipment's pickup: time window", Content.RANGE, Word.PICKUP),
    "from_ready": _Meaning("Shipment's pickup: earliest time", _TIME, Word.PICKUP),
    "from_due": _Meaning("Shipment's pickup: latest time", _TIME, Word.PICKUP),
    "from_service": _Meaning("Shipment's pickup: time spent", _SPAN, Word.LOADING),
    "from_setup": _Meaning("Shipment's pickup: time spent once", _SPAN),
    "from_name": _Meaning("Shipment's pickup: name", _TEXT, Word.ORIGIN),
    "from_address": _Meaning("Shipment's pickup: address"),
    "end_address": _Meaning("Address where it ends"),
    "from_x": _Meaning("Shipment's pickup: X", _NUMBER, Word.X),
    "from_y": _Meaning("Shipment's pickup: Y", _NUMBER, Word.Y),
    "from_location_index": _Meaning("Shipment's pickup: row in a VROOM matrix"),
    "location_index": _Meaning("Row in a VROOM matrix"),
}
_PLACES = ("lat", "lon", "x", "y", "coordinates", "address", "street")


class Offer(NamedTuple):
    field: str
    words: str
    suits: bool
    is_hinted: bool
    """The header points to it as well."""


def plain_words(field: str) -> str:
    stem, _, name = field.partition("_")
    if name and stem in ("demand", "capacity", "collect"):
        return f"{_MEANINGS[stem].words}: {name}"
    return _MEANINGS[field].words if field in _MEANINGS else field


def offers(survey: Survey, header: Header, column: Column) -> list[Offer]:
    """Every field of the table's kind, the likeliest first."""
    vocabulary, order = header.recogniser.vocabulary, list(_MEANINGS)
    names = list(survey.units.dimensions)
    if vocabulary.is_fleet:
        names += [c.measure for c in survey.headers[0].columns if c.state == State.DOUBTFUL]
    fields = [*vocabulary.aliases, *(amount_column(vocabulary.amount, name) for name in names)]
    if vocabulary.has_map:
        fields += [name for name in _MEANINGS if name in ADDRESS_FIELDS and vocabulary.knows(name)]
        fields += [column.field] * (column.field in ADDRESS_FIELDS)
    has_place, found = not missing_place(header), []
    has_pickups = header.has("from_lat", "from_lon") or header.has("from_x", "from_y")
    for field in dict.fromkeys(fields):
        known = vocabulary.amount if field.startswith(vocabulary.amount) else field
        meaning = _MEANINGS.get(known, _Meaning(field))
        is_taken = header.read.get(field, column) is not column or (has_place and field in _PLACES)
        # Without a pickup's place, its times and name would only make bad rows.
        is_taken |= field.startswith(FROM) and (field in FROM_PLACES) == has_pickups
        holds = meaning.holds | (_NUMBER if meaning.holds & _TIME else meaning.holds)
        suits = field == column.field or (
            not is_taken and column.holds(meaning.holds if survey.units.clock_times else holds)
        )
        is_alike = SequenceMatcher(None, field, column.title.bare.lower()).ratio() > 0.7
        is_hinted = suits and (is_alike or column.title.has(meaning.hints))
        if field == "kind":
            is_hinted = suits and any(word_key(text) in KIND_WORDS for text in column.cells[:50])
        is_hinted = is_hinted and not misleads(column, header)
        rank = (not suits, not is_hinted, order.index(known) if known in order else len(order))
        found.append((rank, Offer(field, plain_words(field), suits, is_hinted)))
    return [offer for _, offer in sorted(found)]


def misleads(column: Column, header: Header) -> bool:
    """Whether the fields that its words and cells point to would be wrong."""
    title = column.title
    if header.recogniser.vocabulary.is_fleet:
        return forbids_hints(title) or weighs_the_vehicle(title)
    return forbids_hints(title) or title.has(Word.BREAK)


def missing_place(header: Header) -> list[str]:
    """The coordinates that the table lacks."""
    pair = ("x", "y") if (header.has("x") or header.has("y")) else ("lat", "lon")
    if header.has("lat", "lon") or header.has_address:
        return []
    return [name for name in pair if not header.has(name)]


def conversion(survey: Survey, column: Column) -> str:
    """The unit that the column's amounts are turned into, if it is not their own."""
    stem, _, name = column.field.partition("_")
    units = {dimension.name: dimension.unit for dimension in dimensions_of(survey.units)}
    unit = units.get(name, "") if stem in ("demand", "capacity", "collect") else ""
    return unit if column.unit and unit != unit_of(column) else ""


def limit(survey: Survey, column: Column) -> str:
    """The capacity that limits an amount of goods, if any does."""
    stem, _, name = column.field.partition("_")
    if stem != "demand":
        return ""
    for header in survey.headers:
        if capacity := header.read.get(amount_column("capacity", name)):
            return f"the fleet's {quote(capacity.title.text)}"
    return "--capacity" if name in capacity_flags(survey.options) else ""
