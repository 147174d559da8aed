"""Makes the files of `instances/`: run `python -m engine.experiments.bundled instances`.

The demo day is a wholesaler's day in a made-up city. No business, street or number in it is real.
"""

import math
import sys
from pathlib import Path
from random import Random
from typing import NamedTuple, TypeVar

from engine.experiments.routing_instances import Layout, Windows, between, generate_problem
from engine.formats.benchmarks.solomon import solomon_text
from engine.formats.sheets.write import Cell, write_csv

Choice = TypeVar("Choice")

_ORDERS = 150
_CENTRE_LAT, _CENTRE_LON = 52.48, -1.9
_KM_A_DEGREE = 111.2
_PICKUP_SHARE = 0.25


class _District(NamedTuple):
    east: float
    north: float
    """Kilometres from the centre."""
    length: float
    """Of its high street, along which the shops lie."""
    bearing: float
    streets: str


class _Trade(NamedTuple):
    windows: str
    lightest: int
    heaviest: int
    skills: str = ""
    priority: int | None = None


_DISTRICTS = (
    _District(0.0, 0.0, 2.4, 20, "Market, Guildhall, Corn, Abbey"),
    _District(0.6, -0.5, 2.2, 110, "Castle, Bridge, Fountain, Regent"),
    _District(-4.6, 2.2, 3.4, 150, "Linden, Orchard, Elm, Hazel"),
    _District(4.8, 3.0, 3.6, 35, "Mill, Weaver, Forge, Cooper"),
    _District(6.6, -2.4, 3.0, 160, "Canal, Wharf, Lock, Ferry"),
    _District(-1.2, -5.4, 3.8, 80, "College, Garden, Chapel, Library"),
    _District(-6.8, -2.8, 3.2, 30, "Meadow, Heath, Willow, Brook"),
    _District(0.4, 6.0, 3.4, 100, "Station, Signal, Beacon, Quarry"),
)
_TRADES = {
    "Bakery": _Trade("07:30-09:30 08:00-10:00", 25, 90),
    "Café": _Trade("08:00-11:00 09:00-12:00 14:00-16:30", 8, 35),
    "Deli": _Trade("08:00-12:00 10:00-13:00", 15, 60, "chilled"),
    "Pharmacy": _Trade("09:00-12:00 13:00-16:00", 3, 15, priority=1),
    "Florist": _Trade("08:00-10:30 09:00-12:00", 5, 25),
    "Books": _Trade("10:00-17:00 13:00-17:00", 10, 45),
    "Kitchen": _Trade("10:00-12:00 14:30-17:00", 20, 80, "chilled"),
    "Hotel": _Trade("11:00-15:00 13:00-16:00", 40, 120),
    "Grocers": _Trade("08:00-13:00 12:00-16:00", 30, 110),
    "Cycles": _Trade("10:00-14:00 14:00-17:00", 10, 40),
    "Hardware": _Trade("09:00-16:00", 120, 260, "tail-lift"),
}
_PICKUP_WINDOWS = ("11:00-15:00", "13:00-16:00", "14:00-17:00", "15:00-17:00")
_ROADS = ("Street", "Road", "Lane", "Row")
_NOTES = ("Side door", "Ring twice", "Call ahead", "Use the yard", *[""] * 12)

_MAIN_DEPOT, _CITY_HUB = (52.4935, -1.8705), (52.4712, -1.9268)
_VAN, _FRIDGE, _TRUCK, _CITY = (0.3, 18), (0.38, 19), (0.55, 22), (0.15, 17)
"""Pounds for a kilometre, and for an hour."""
_EARLY_LUNCH, _LATE_LUNCH = (30, "11:30-13:00"), (30, "12:30-14:00")
_FLEET_HEADER = (
    "id lat lon capacity shift_start shift_end skills reload "
    "cost_per_km cost_per_hour break break_window"
)
FLEET: list[list[Cell]] = [
    [*_FLEET_HEADER.split()],
    ["Van 1", *_MAIN_DEPOT, 800, "07:30", "16:30", None, 15, *_VAN, *_EARLY_LUNCH],
    ["Van 2", *_MAIN_DEPOT, 800, "07:30", "16:30", None, 15, *_VAN, *_EARLY_LUNCH],
    ["Van 3", *_MAIN_DEPOT, 800, "08:30", "17:30", None, 15, *_VAN, *_LATE_LUNCH],
    ["Van 4", *_MAIN_DEPOT, 800, "08:30", "17:30", None, 15, *_VAN, *_LATE_LUNCH],
    ["Fridge 1", *_MAIN_DEPOT, 650, "07:30", "16:00", "chilled", 20, *_FRIDGE, *_EARLY_LUNCH],
    ["Fridge 2", *_MAIN_DEPOT, 650, "09:00", "17:30", "chilled", 20, *_FRIDGE, *_LATE_LUNCH],
    ["Truck", *_MAIN_DEPOT, 2400, "08:00", "17:00", "tail-lift", 30, *_TRUCK, *_EARLY_LUNCH],
    ["City 1", *_CITY_HUB, 300, "07:30", "15:30", None, 10, *_CITY, *_EARLY_LUNCH],
    ["City 2", *_CITY_HUB, 300, "10:00", "18:00", None, 10, *_CITY, *_LATE_LUNCH],
]


def order_rows() -> list[list[Cell]]:
    chance = Random("demo day")
    header = "id name lat lon kind demand ready due service priority skills address phone notes"
    rows: dict[str, list[Cell]] = {"": list(header.split())}
    while (number := len(rows)) <= _ORDERS:
        district, trade_name = _pick(chance, _DISTRICTS), _pick(chance, tuple(_TRADES))
        street, trade = _pick(chance, tuple(district.streets.split(", "))), _TRADES[trade_name]
        weight, skills = between(chance, trade.lightest, trade.heaviest), trade.skills
        kind, window = "delivery", _pick(chance, tuple(trade.windows.split()))
        if chance.random() < _PICKUP_SHARE:
            kind, window, weight, skills = "pickup", _pick(chance, _PICKUP_WINDOWS), weight // 2, ""
        name = f"{street} {trade_name}"
        row: list[Cell] = [
            *(str(1000 + number), name, *_shop_place(chance, district), kind, weight),
            *(*window.split("-"), min(20, 5 + 5 * (weight // 40)), trade.priority, skills),
            f"{between(chance, 1, 140)} {street} {_ROADS[len(street) % len(_ROADS)]}",
            f"0121 496 0{between(chance, 100, 999)}",  # A range that is kept for fiction.
            _pick(chance, _NOTES),
        ]
        rows.setdefault(name, row)
    return list(rows.values())


def write_instances(folder: Path) -> None:
    for part in ("demo", "generated"):
        (folder / part).mkdir(parents=True, exist_ok=True)
    write_csv(folder / "demo" / "orders.csv", order_rows())
    write_csv(folder / "demo" / "fleet.csv", FLEET)
    for layout in Layout:
        for windows in Windows:
            path = folder / "generated" / f"{layout}-{windows}-100.txt"
            path.write_bytes(solomon_text(generate_problem(100, layout, windows, 1)).encode())


def _shop_place(chance: Random, district: _District) -> tuple[float, float]:
    along = (chance.random() - 0.5) * district.length
    aside = (chance.random() - chance.random()) * district.length / 3
    cos, sin = math.cos(math.radians(district.bearing)), math.sin(math.radians(district.bearing))
    east = district.east + along * cos - aside * sin
    north = district.north + along * sin + aside * cos
    lon = _CENTRE_LON + east / (_KM_A_DEGREE * math.cos(math.radians(_CENTRE_LAT)))
    return round(_CENTRE_LAT + north / _KM_A_DEGREE, 5), round(lon, 5)


def _pick(chance: Random, choices: tuple[Choice, ...]) -> Choice:
    return choices[between(chance, 0, len(choices) - 1)]


if __name__ == "__main__":
    write_instances(Path(sys.argv[1]))
