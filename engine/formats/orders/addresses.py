"""Turns the addresses among a row's cells into coordinates. Those that the row gives win."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from engine.formats.columns.address_titles import (
    END,
    LEADS,
    address_field,
    address_title,
    is_suffix,
    split_field,
)
from engine.formats.files.row_errors import MAX_LISTED
from engine.formats.orders.earlier_matches import PLACED, is_at, match_again, seems_changed
from engine.formats.read_options import ReadOptions
from engine.formats.tables.table import Table
from engine.formats.values.cells import FROM, NOTHING, Cells
from engine.formats.values.places import place_cells, split_place
from engine.formats.values.words import word_key
from engine.maps.addresses import Address, Grade, Match, open_addresses
from engine.maps.addresses.vocabulary import COUNTRIES
from engine.model.errors import InputError
from engine.model.problem import Geometry, Problem
from engine.model.text import Warn, clean_text, ignore
from engine.travel.roads import road_source

MAP_NOTES = {"": "Map address", FROM: "Pickup map address"}
"""The notes that keep, with an order, what the map has where that is not what was typed."""
_GRADE_NOTES = {Grade.CORRECTED: "corrected", Grade.STREET: "street only"}
_THOUSANDS = re.compile(r"(\d{1,3})[., ](\d{3})")
_COUNTRY_NAMES = {code: name.title() for name, code in reversed(COUNTRIES.items()) if name[2:]}
_COUNTRY_NAMES |= {"d": "Germany", "deu": "Germany", "gb": "UK", "us": "USA", "nz": "New Zealand"}
_HOUSE_NUMBER = re.compile(r"^\d+(?= )|\d+(?=,|$)")
_CLEAR = "-"
_LONGEST_SHOWN = 100


def map_of(problem: Problem) -> Path | None:
    """The one on which a day's addresses are looked up."""
    source = road_source(problem) if problem.geometry == Geometry.EARTH else None
    return source.map if source else None


def address_keys(headers: Iterable[str], prefix: str, is_fleet: bool = False) -> dict[str, str]:
    """For each part of one end's address, the header that holds it."""
    titles = {
        header: title
        for header in headers
        if (field := address_field(header, is_fleet))
        and split_field(field)[0] == prefix
        and (title := address_title(header))
    }
    keys: dict[str, str] = {}
    for header in sorted(titles, key=lambda key: (titles[key].is_bare, titles[key].owner)):
        keys.setdefault(titles[header].part, header)
    return keys


def address_in(cells: Cells, keys: Mapping[str, str]) -> Address | None:
    """None where the cells name no street."""
    texts = {part: clean_text(cells.get(key, "")) for part, key in keys.items()}
    parts = {part: text for part, text in texts.items() if is_stated(text)}
    text, street, number = (parts.get(part, "") for part in (*LEADS, "number"))
    # A spreadsheet takes these for numbers, and may write them as such.
    number, postcode = number.removesuffix(".0"), parts.get("postcode", "").removesuffix(".0")
    postcode = "".join(found.groups()) if (found := _THOUSANDS.fullmatch(postcode)) else postcode
    is_twice = bool(text and street and word_key(street) in word_key(text))
    if (suffix := parts.get("number_suffix")) and is_suffix(keys["number_suffix"], suffix):
        is_block = suffix.isdigit() and word_key(keys["number_suffix"]).startswith("корп")
        suffix = f" к{suffix}" if is_block else f" {suffix}"
        if number:
            number += suffix
        elif street:
            street = _with_suffix(street, suffix)
        else:
            text = _with_suffix(text, suffix)
    if is_twice:
        street = number = ""  # The table has it both whole and in parts.
    elif number and not street and not any(map(str.isdigit, text)):
        text, street = "", text
    if not (text or street):
        return None
    country = parts.get("country", "")
    country = _COUNTRY_NAMES.get(country.lower(), country)
    town = ", ".join(filter(None, (parts.get("town"), country)))
    return Address(text, street, number, postcode, town)


def _with_suffix(line: str, suffix: str) -> str:
    """Of a line that holds its own house number."""
    found = _HOUSE_NUMBER.search(line)
    if found is None or line[found.end() :].startswith(f"{suffix} "):
        return line
    return line[: found.end()] + suffix + line[found.end() :]


def is_stated(text: str) -> bool:
    return bool(text) and text.lower() not in NOTHING


def verdict(address: Address, match: Match) -> str:
    """What the user must know of a match. Of an exact one, nothing."""
    typed = str(address)
    typed = f'"{typed[:_LONGEST_SHOWN]}{"..." * (len(typed) > _LONGEST_SHOWN)}"'
    found, reason = clean_text(match.found), f": {clean_text(match.reason)}" * bool(match.reason)
    if match.grade == Grade.EXACT:
        return ""
    if match.grade == Grade.CORRECTED:
        return f'{typed} is corrected to "{found}"{reason}'
    if match.grade == Grade.STREET:
        return f'{typed} is placed only by its street, "{found}"{reason}'
    state = "is ambiguous" if match.grade == Grade.AMBIGUOUS else "is not found"
    nearest = "; ".join(map(clean_text, match.candidates))
    return f"{typed} {state}{reason}" + f" (nearest: {nearest})" * bool(nearest)


def placed_cells(
    cells: Cells,
    map_path: Path,
    tell: Warn = ignore,
    *,
    is_fleet: bool = False,
    notes: Cells | None = None,
) -> dict[str, str]:
    """With `notes`, the cells are changes to an order that has these."""
    placed = dict(cells)
    for prefix in ("", END if is_fleet else FROM):
        keys, axes = address_keys(cells, prefix, is_fleet), (f"{prefix}lat", f"{prefix}lon")
        given = [cells[axis] for axis in axes if axis in cells]
        is_given = any(map(is_stated, given))
        if prefix == FROM and given and not is_given and notes is not None:
            keys = {}  # The pickup is taken away.
        address = address_in(cells, keys)
        if notes is not None and keys:
            address = _changed_address(placed, keys, notes, prefix, is_forced=bool(given))
        if (address or given) and notes and (note := MAP_NOTES[prefix]) in notes:
            placed[note] = _CLEAR
        stray = [key for part, key in keys.items() if part != "country" and is_stated(cells[key])]
        if stray and not (address or is_given) and notes is None:
            # A pickup or a vehicle's start would otherwise fall to the depot.
            cause = f"is no place without a street; give the address, or {' and '.join(axes)}"
            raise InputError(cause, column=stray[0])
        if address is None:
            continue
        if is_given:
            match = _of_graded_row(cells, prefix, address, map_path, tell)
        else:
            match = open_addresses(map_path).locate(address)
        if match is None:
            continue
        if cells.get(f"{prefix}match", "").lower() in list(Grade):
            placed |= {f"{prefix}match": str(match.grade), f"{prefix}found": match.found}
        if match.grade == Grade.GIVEN:
            continue
        if match.lat is None or match.lon is None:
            column = next((keys[part] for part in LEADS if part in keys), min(keys.values()))
            remedy = f"correct it, or give {' and '.join(axes)}"
            raise InputError(f"{verdict(address, match)}; {remedy}", column=column)
        if notes and match.found:
            _check_town(
                address, match, address_in(notes, address_keys(notes, prefix)), map_path, keys
            )
        placed |= dict(zip(axes, (f"{match.lat:.7f}", f"{match.lon:.7f}"), strict=True))
        if grade := _GRADE_NOTES.get(match.grade):
            tell(verdict(address, match))
            placed |= {} if is_fleet else {MAP_NOTES[prefix]: f"{match.found} ({grade})"}
    return placed


def _of_graded_row(
    cells: Cells, prefix: str, address: Address, map_path: Path, tell: Warn
) -> Match | None:
    """What now holds for a row with coordinates, if `locate` gave it those."""
    place, found = None, cells.get(f"{prefix}found", "")
    if cells.get(f"{prefix}match", "").lower() in PLACED:
        with suppress(InputError):  # Told when the row is read.
            place = place_cells(cells, Geometry.EARTH, prefix)
    if place is None:
        return None
    match, remark = match_again(open_addresses(map_path), address, place, found)
    if match.lat is not None and not is_at(match, place):
        remark = f'its coordinates were those of "{clean_text(found)}"; it goes to its new address'
    if remark:
        tell(remark)
    return match


def _check_town(
    address: Address, match: Match, before: Address | None, map_path: Path, keys: Mapping[str, str]
) -> None:
    """Refuses a change that names no town, and would take the order out of its own."""
    house, _, town = match.found.rpartition(", ")
    named = _keys(str(address)) - _keys(house)
    if before is None or not house or not named.isdisjoint(_keys(town)):
        return
    earlier = open_addresses(map_path).locate(before).found.rpartition(", ")[2] or str(before)
    if _keys(town, digits=False).issubset(_keys(earlier)) or address.town or address.postcode:
        return
    raise InputError(
        f'"{address}" is in {clean_text(town)}, but the order\'s address is "{before}"; '
        "if it moves there, name the town too",
        column=min(keys.values()),
    )


def _keys(text: str, digits: bool = True) -> set[str]:
    words = re.findall(r"\w{3,}" if digits else r"[^\W\d]{3,}", text)
    return set(map(word_key, words)) - {"near"}


def _changed_address(
    cells: dict[str, str], keys: Mapping[str, str], notes: Cells, prefix: str, is_forced: bool
) -> Address | None:
    """The whole new address, if it is new. Makes `cells` replace the notes of the old one."""
    old = address_keys(notes, prefix)
    if "number" in old and "street" not in old and any(map(str.isdigit, _text(notes, old))):
        del old["number"]  # Some other number, as the address has its own.
    new = {part: cells.pop(key) for part, key in keys.items()}
    outdated: Iterable[str] = ()
    if "address" in new and new["address"] != _text(notes, old):
        outdated = old if "," in new["address"] else ("street", "number", "number_suffix")
    elif "street" in new:
        has_number = any(map(str.isdigit, new["street"])) and "number" not in new
        outdated = ("address", "number", "number_suffix") if has_number else ("address",)
    elif "number" in new and "number" not in old and any(map(str.isdigit, _text(notes, old))):
        cause = "the order's number is part of its address; give the whole address"
        raise InputError(cause, column=keys["number"])
    headers = {**keys, **old}
    cells |= {old[part]: _CLEAR for part in outdated if part in old}
    cells |= {headers[part]: text for part, text in new.items()}
    address, before = address_in({**notes, **cells}, headers), address_in(notes, old)
    return address if is_forced or _words(address) != _words(before) else None


def _text(cells: Cells, keys: Mapping[str, str]) -> str:
    return cells.get(keys.get("address") or keys.get("street", ""), "")


def _words(address: Address | None) -> list[str]:
    return str(address or "").casefold().replace(",", " ").split()


def placed_table(table: Table, map_path: Path | None, warn: Warn) -> Table:
    """A row whose address is ambiguous or unknown becomes a bad row."""
    if map_path is None:
        _tell_of_changed_rows(table, warn)
    if map_path is None or not table.header.addresses:
        return table
    is_fleet, rows, told = table.header.recogniser.vocabulary.is_fleet, [], list[str]()
    for row in table.rows:
        remarks: list[str] = []
        try:
            if not row.error:
                cells = placed_cells(row.cells, map_path, remarks.append, is_fleet=is_fleet)
                row = row._replace(cells=cells)
        except InputError as error:
            if not error.column:  # The map's fault, and not the row's.
                raise
            row = row._replace(error=error.with_traceback(None))
        rows.append(row)
        told += [f"{row.where}: {remark}" for remark in remarks]
    for text in told[:MAX_LISTED]:
        warn(text)
    if (more := len(told) - MAX_LISTED) > 0:
        warn(f"{table.where}: {more:,} more addresses are not exact; routedesk locate lists all")
    return replace(table, rows=rows)


def _tell_of_changed_rows(table: Table, warn: Warn) -> None:
    is_fleet = table.header.recogniser.vocabulary.is_fleet
    changed = [
        f'{row.where}: its coordinates were found for "{clean_text(row.cells[prefix + "found"])}", '
        "which does not look like its address; run locate again, or give --map"
        for row in table.rows
        for prefix in ("", END if is_fleet else FROM)
        if f"{prefix}found" in row.cells
        and (address := address_in(row.cells, address_keys(row.cells, prefix, is_fleet)))
        and seems_changed(row.cells, prefix, address)
    ]
    for text in changed[:MAX_LISTED]:
        warn(text)


def with_placed_depot(options: ReadOptions, warn: Warn) -> ReadOptions:
    if options.map is None or options.depot is None or not is_address_text(options.depot):
        return options
    address = Address(clean_text(options.depot))
    match = open_addresses(options.map).locate(address)
    if match.lat is None or match.lon is None:
        raise InputError(f"--depot: {verdict(address, match)}; correct it, or give LAT,LON")
    if remark := verdict(address, match):
        warn(f"--depot: {remark}")
    return replace(options, depot=f"{match.lat:.7f};{match.lon:.7f}")


def is_address_text(text: str) -> bool:
    try:
        split_place(text)
    except InputError:
        return sum(map(str.isalpha, text)) > 2
    return False


def names_an_address(cells: Cells, prefix: str = "") -> bool:
    return address_in(cells, address_keys(cells, prefix)) is not None
