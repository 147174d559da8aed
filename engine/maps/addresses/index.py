"""The addresses of one extract."""

from pathlib import Path

from engine.maps.addresses.match import Address, Match


class AddressIndex:
    def locate(self, address: Address) -> Match:
        raise NotImplementedError

    def suggest(self, text: str, limit: int = 8) -> list[str]:
        raise NotImplementedError


def open_addresses(map_path: Path) -> AddressIndex:
    raise NotImplementedError
