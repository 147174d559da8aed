"""Holds a text's town, postcode and country against what the map has for a place."""

from collections.abc import Set
from typing import NamedTuple

from engine.maps.addresses.context import Context
from engine.maps.addresses.leftovers import Role
from engine.maps.addresses.localities import Locality, postcode_key


class Agreement(NamedTuple):
    objection: str = ""
    """Why this cannot be the place."""
    notes: tuple[str, ...] = ()
    """What had to be corrected or passed over."""
    is_inferred: bool = False
    """The town or postcode agrees only with the place's surroundings."""


def agreement(context: Context, locality: Locality, all_postcodes: Set[str]) -> Agreement:
    notes: list[str] = []
    stated = {postcode_key(code) for code in locality.postcode.split(";")} - {""}
    likely = {postcode_key(code) for code in locality.likely_postcodes}
    has_postcode = any(code in (stated or likely) for code in context.postcodes)
    is_inferred = has_postcode and not stated
    has_town, regions = False, []
    for town in context.towns:
        if not town.names.isdisjoint(locality.towns):
            has_town = True
        elif not town.names.isdisjoint(locality.likely_towns):
            has_town = is_inferred = True
        elif town.is_only_country:
            continue
        elif town.is_country or not town.names.isdisjoint(locality.regions):
            regions.append(town.typed)
        else:
            return Agreement(f'the map does not have it in "{town.typed}"')
        if town.is_corrected:
            notes.append(f'"{town.typed}" was read as {min(town.names)}')
    # A province may be named for its capital, which is then the town that is meant.
    if regions and locality.town and not (has_town or has_postcode):
        return Agreement(f'the map has it in {locality.town}, not in "{regions[0]}" itself')
    for code in context.postcodes:
        if code in (stated or likely):
            continue
        # Where each few houses have a postcode of their own, the neighbours' says little.
        is_fine = len(code) > 5 or not code.isdecimal()
        is_akin = is_fine and code not in all_postcodes and any(c[:3] == code[:3] for c in likely)
        if stated or (likely and not is_akin):
            return Agreement("the map has another postcode there")
        if not (has_town or is_akin):
            return Agreement("the map has no postcode there, and no town confirms the place")
        notes.append("the map has no postcode there to check")
    if locality.country and any(code != locality.country for code in context.countries):
        return Agreement("the map has it in another country")
    is_nameless = not (locality.towns or locality.likely_towns)
    states = {region.lower() for region in locality.regions if len(region) == 2}
    for words in context.unknown:
        if states and len(words.typed) == 2 and not words.is_leading:
            return Agreement("the map has it in another state")
        is_harmless = {
            Role.NAME: has_town or has_postcode,
            Role.REMARK: has_town or (has_postcode and (words.is_leading or is_nameless)),
            Role.LOCALITY: has_postcode and (has_town or is_nameless),
            # A village often shares its postcode, and its streets' names, with the town.
            Role.SETTLEMENT: has_postcode and is_nameless,
        }[words.role]
        if not is_harmless:
            if is_nameless:
                return Agreement(f'the map names no town there, to check "{words.typed}" against')
            return Agreement(_doubt(words.typed, words.role, has_town))
        if words.role is not Role.NAME:
            notes.append(f'"{words.typed}" was passed over')
    return Agreement("", tuple(notes), is_inferred)


def _doubt(typed: str, role: Role, has_town: bool) -> str:
    if role is Role.NAME:
        return f'"{typed}" may be a name or another town, so the town or postcode is needed'
    if role is Role.LOCALITY and has_town:
        return f'"{typed}" may mean another place, and no postcode confirms this one'
    return f'"{typed}" is not a town of this map'
