"""Picks the columns that hold a row's addresses, where there is a map to find them on."""

import re
from collections.abc import Sequence

from engine.formats.columns.address_titles import (
    ADDRESS_FIELDS,
    END,
    LEADS,
    AddressTitle,
    Owner,
    address_title,
    is_suffix,
    owner_named,
    split_field,
)
from engine.formats.columns.column import Column, Sureness
from engine.formats.columns.contents import Content
from engine.formats.columns.shipments import place_in_title
from engine.formats.columns.vocabulary import Vocabulary
from engine.formats.values.cells import FROM, FROM_PLACES
from engine.formats.values.words import word_key
from engine.maps.addresses import Grade
from engine.model.text import quote

_Titles = dict[Column, AddressTitle]
_COORDINATES = ("lat", "x", "coordinates")
_STREET_AND_NUMBER = re.compile(r"(?=.*\d)(?=.*[^\W\d]{4}).{10,}", re.DOTALL)
_SAMPLED = 60
_FURTHER_PART = re.compile(
    r".*((add?ress?e?|addr|anschrift|street|strasse|direccion|адрес)(line|zeile)?[23]"
    r"|ortsteil|stadtteil|district|borough|county|province|provincia|bundesland|раион|область)"
)
NOT_LOOKED_UP = "is not looked up; if it tells where the place is, put it into the address"


def claim_addresses(columns: Sequence[Column], vocabulary: Vocabulary) -> None:
    """Once each column has the claim that it would have without a map."""
    _set_aside_grades(columns)
    if not vocabulary.has_map:
        for column in columns:
            if column.field in ADDRESS_FIELDS - {"from_address"}:
                column.field = ""
        return
    is_fleet, fields = vocabulary.is_fleet, {column.field for column in columns}
    ends: dict[str, _Titles] = {"": {}, FROM: {}, END: {}}
    for column in columns:
        if (title := _title(column, is_fleet, fields)) and (field := title.field(is_fleet)):
            ends[split_field(field)[0]][column] = title
    if not is_fleet:
        _settle_pickups(ends, columns, vocabulary)
    for prefix, titles in ends.items():
        _claim(titles, prefix, columns, may_be_partial="action" in fields)
    if any(split_field(column.field)[1] in LEADS for column in columns):
        for column in columns:
            key = word_key(column.title.text)
            if column.is_free and column.cells and _FURTHER_PART.fullmatch(key):
                column.doubt(NOT_LOOKED_UP)


def has_address(columns: Sequence[Column], is_fleet: bool) -> bool:
    """Whether a map would give the rows a place."""
    titles = (_title(column, is_fleet, set()) for column in columns if column.cells)
    return any(title and title.part in LEADS and title.field(is_fleet) for title in titles)


def _set_aside_grades(columns: Sequence[Column]) -> None:
    """Those that `locate` has written say nothing of orders or vehicles."""
    for column in columns:
        is_named = split_field(column.title.text)[1] == "match"
        if is_named and column.is_free and set(column.cells) <= set(Grade):
            column.set_aside()


def _title(column: Column, is_fleet: bool, fields: set[str]) -> AddressTitle | None:
    if column.sureness == Sureness.MAPPED or column.content == Content.PLACE:
        return None
    if title := address_title(column.title.text) or address_title(column.title.bare):
        return title
    owner = owner_named(column.title.text) if is_fleet and column.content == Content.TEXT else None
    if owner and fields.isdisjoint(END * (owner == Owner.END) + name for name in _COORDINATES):
        return AddressTitle("address", owner) if _mostly(_STREET_AND_NUMBER, column) else None
    return None


def _settle_pickups(
    ends: dict[str, _Titles], columns: Sequence[Column], vocabulary: Vocabulary
) -> None:
    """Ordinary deliveries have a sender too, and a pickup's address may be the only one."""
    fields, leads = {column.field for column in columns}, _leads(ends[FROM])
    if not leads or any(word_key(column.title.text).startswith("from") for column in leads):
        return
    places = {place_in_title(column.title) or column.field for column in columns}
    has_coordinates = not places.isdisjoint(_COORDINATES)
    has_own = bool(_leads(ends[""])) or not fields.isdisjoint(LEADS)
    lead = min(leads, key=lambda column: leads[column].owner)
    is_sender = leads[lead].owner == Owner.SENDER
    is_the_same = len(lead.cells) > 1 and len(set(lead.cells)) == 1
    is_second = (has_own or has_coordinates) and not places.isdisjoint(FROM_PLACES)
    if is_second and not (is_sender and is_the_same):
        return
    if is_sender and (has_coordinates or is_the_same or not has_own):
        ends[FROM] = {}
    elif is_sender:
        lead.remark = "makes shipments; if the goods are at the depot, list it as a note"
    elif not has_own and not (vocabulary.has_shipments and "action" in fields):
        ends[""] |= {} if has_coordinates else ends[FROM]
        ends[FROM] = {}


def _claim(titles: _Titles, prefix: str, columns: Sequence[Column], may_be_partial: bool) -> None:
    mapped = {column.field for column in columns if column.sureness == Sureness.MAPPED}
    leads, is_mapped = _leads(titles), any(prefix + part in mapped for part in LEADS)
    if not (leads or is_mapped or may_be_partial):
        return
    owners = {title.owner for column, title in leads.items() if column.cells}
    chosen = None if is_mapped else min(owners, default=None)
    # A town that goes with another of the table's addresses is not this one's.
    others = owners - {chosen}
    titles = {
        column: title
        for column, title in titles.items()
        if title.owner not in others and prefix + title.part not in mapped
    }
    for column, title in titles.items():
        rivals = (t.owner for c, t in titles.items() if t.part == title.part and c.cells)
        is_first = title.owner == min(rivals, default=title.owner, key=lambda o: (o != chosen, o))
        if is_first and not title.is_bare:
            column.sureness, column.field = Sureness.USUAL, prefix + title.part
    unused = [column for column in leads if column not in titles and column.cells]
    for column in leads if unused else ():
        if column in titles and column.cells:
            column.remark = f"gives the place, and {quote(unused[0].title.text)} does not"
    bare = [column for column in titles if titles[column].is_bare]
    numbers = [column for column in bare if titles[column].part == "number"]
    _claim_bare_number(numbers, prefix, columns, may_be_partial)
    for column in bare:
        if column in numbers or not any(is_suffix(column.title.text, t) for t in column.cells):
            continue
        if any(other.field == prefix + "number_suffix" for other in columns):
            column.doubt(NOT_LOOKED_UP)
        else:
            column.sureness, column.field = Sureness.USUAL, prefix + "number_suffix"


def _claim_bare_number(
    numbers: list[Column], prefix: str, columns: Sequence[Column], may_be_partial: bool
) -> None:
    """`No` may as well be the row's id."""
    claims = {column.field: column for column in columns if column not in numbers}
    if not numbers or prefix + "number" in claims:
        return
    if street := claims.get(prefix + "street") or claims.get(prefix + "address"):
        number = min(numbers, key=lambda column: abs(column.index - street.index - 0.1))
        if _mostly(re.compile(r".*\d.*", re.DOTALL), street):
            return
        counts_rows = list(number.cells[:3]) == ["1", "2", "3"]
        has_id = "id" in claims or len(numbers) > 1
        is_house = number.index == street.index + 1 or (
            not counts_rows and (has_id or number.index == street.index - 1)
        )
    else:
        number = numbers[0]
        is_house = may_be_partial and "id" in claims and number.title.text == prefix + "number"
    if is_house:
        number.sureness, number.field = Sureness.USUAL, prefix + "number"


def _leads(titles: _Titles) -> _Titles:
    return {column: title for column, title in titles.items() if title.part in LEADS}


def _mostly(pattern: re.Pattern[str], column: Column) -> bool:
    sample = column.cells[:_SAMPLED]
    return 2 * sum(bool(pattern.fullmatch(text)) for text in sample) > len(sample)
