"""The drivers' links of a stored day, which may be running."""

from pathlib import Path

from engine.dispatch.drivers.links import DriverLinks
from engine.dispatch.requests.lookup import find_vehicle
from engine.dispatch.storage.day_folder import load_day
from engine.dispatch.storage.witness import read_witness
from engine.model.errors import InputError
from engine.model.text import Warn, ignore


def day_links(
    folder: Path, revoke: str | None = None, public_url: str | None = None, tell: Warn = ignore
) -> dict[str, str]:
    """By vehicle. Nothing changes unless all the arguments are good."""
    day, _ = load_day(folder)
    if read_witness(folder) is None:  # Links are bound to the id that it holds.
        raise InputError(f"{folder} can have no links until it is run again")
    try:
        vehicle = None if revoke is None else find_vehicle(day, revoke)
    except InputError as error:
        raise InputError(error.cause) from None
    links = DriverLinks(folder)
    if public_url is not None:
        links.base_url = public_url
    elif not links.base_url:
        raise InputError(
            f"{folder} has not been served, so its links have no address; "
            "run it with --serve, or give --public-url"
        )
    if vehicle is not None:
        links.revoke(vehicle)
        tell(f"The old link of {vehicle} no longer works. Give its driver the new one.")
    return links.links(day.progress)
