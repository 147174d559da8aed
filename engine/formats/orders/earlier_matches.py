"""Rows that `locate` has graded, and whose address may have been changed since."""

import re
from math import isclose

from engine.formats.values.cells import Cells
from engine.formats.values.words import word_key
from engine.maps.addresses import Address, AddressIndex, Grade, Match
from engine.model.travel import Place

PLACED = (Grade.EXACT, Grade.CORRECTED, Grade.STREET)
_SAME_DEGREES = 1e-6


def match_again(
    index: AddressIndex, address: Address, place: Place, found: str
) -> tuple[Match, str]:
    """Coordinates from an earlier run follow their address, unless the user has set them."""
    match = index.locate(address)
    if is_at(match, place):
        return match, ""
    if match.found == found:
        return Match(Grade.GIVEN), ""
    if found and is_at(index.locate(Address(found)), place):
        return match, ""
    remark = (
        "its address or the map has changed, but its coordinates win; to look it up, clear them"
    )
    return Match(Grade.GIVEN), remark


def is_at(match: Match, place: Place) -> bool:
    pairs = ((match.lat, place.y), (match.lon, place.x))
    return all(a is not None and isclose(a, b, abs_tol=_SAME_DEGREES) for a, b in pairs)


def seems_changed(cells: Cells, prefix: str, address: Address) -> bool:
    """What can be told with no map: an exact match's number or street is not in the address."""
    if cells.get(f"{prefix}match", "").lower() != Grade.EXACT:
        return False
    house, typed = cells.get(f"{prefix}found", "").partition(",")[0], str(address)
    stems = [word_key(word)[:3] for word in re.findall(r"[^\W\d]{3,}", house)]
    if stems and not any(stem in word_key(typed) for stem in stems):
        return True
    numbers = set(re.findall(r"\d+", house))
    return bool(numbers) and numbers.isdisjoint(re.findall(r"\d+", typed))
