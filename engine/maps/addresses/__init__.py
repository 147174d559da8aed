"""Finds street addresses in an OpenStreetMap extract, with no server."""

from engine.maps.addresses.index import AddressIndex, open_addresses
from engine.maps.addresses.match import Address, Grade, Match

__all__ = ["Address", "AddressIndex", "Grade", "Match", "open_addresses"]
