"""Amounts of goods, and their units."""

import re
from functools import lru_cache
from typing import NamedTuple

from engine.formats.values.numbers import parse_amount
from engine.formats.values.words import word_key
from engine.model.errors import InputError
from engine.model.text import quote

WEIGHT, VOLUME, COUNT = "weight", "volume", "count"


class Unit(NamedTuple):
    name: str
    measure: str
    """What it measures. Each kind of container is a measure of its own."""
    size: float = 1.0
    """In kilograms, cubic metres or pieces."""


_SPELLINGS = {
    Unit("kg", WEIGHT): "kg kgs kilo kilos kilogram kilograms kilogramm kilogrammes kilogramos кг",
    Unit("g", WEIGHT, 1e-3): "g gr gram grams gramm grammes gramos г гр",
    Unit("t", WEIGHT, 1e3): "t tonne tonnes tonnen toneladas ton tons tn т тн тонн тонна тонны",
    Unit("lb", WEIGHT, 0.45359237): "lb lbs pound pounds libras",
    Unit("oz", WEIGHT, 0.028349523125): "oz ounces",
    Unit("m3", VOLUME): "m3 cbm cum cubicmetres cubicmeters kubikmeter м3 куб кубм",
    Unit("l", VOLUME, 1e-3): "l ltr dm3 litre litres liter liters litros л литров литры",
    Unit("cm3", VOLUME, 1e-6): "cm3 ml см3",
    Unit("ft3", VOLUME, 0.028316846592): "ft3 cuft cft cubicfeet",
    Unit("gal", VOLUME, 0.003785411784): "gal gallon gallons",
    Unit("pieces", COUNT): "pc pcs piece pieces unit units item items ea stk stuck stueck unites "
    "unidades uds piezas шт штук штуки",
    Unit("pallets", "pallets"): "pallet pallets plt plts skids palette paletten palettes pal palet "
    "palets pales паллет паллеты палет палеты паллета поддон поддоны поддонов",
    Unit("parcels", "parcels"): "parcel parcels packages pkgs pakete packstucke kolli colli colis "
    "paquetes bultos посылки посылок мест места",
    Unit("boxes", "boxes"): "box boxes carton cartons cases kartons cajas коробки коробок",
    Unit("crates", "crates"): "crate crates totes kisten caisses ящики ящиков",
    Unit("cages", "cages"): "cage cages rolls rollcontainer",
    Unit("seats", "seats"): "seats passengers pax sitze personen passagers plazas pasajeros "
    "пассажиры пассажиров",
    Unit("ldm", "ldm"): "ldm lademeter",
}
UNITS = {word_key(word): unit for unit, words in _SPELLINGS.items() for word in words.split()}
_WITH_UNIT = re.compile(r"(.*?[\d.,])\s*([^\W\d][\w .]{0,19})")


def unit_named(text: str) -> Unit | None:
    return UNITS.get(word_key(text))


def split_unit(text: str) -> tuple[str, Unit | None]:
    """The number and the unit of `12 kg`. Without a unit that we know, the text as it is."""
    found = _WITH_UNIT.fullmatch(text.replace("³", "3")) if len(text) < 50 else None
    unit = unit_named(found[2]) if found else None
    return (found[1], unit) if found and unit else (text, None)


@lru_cache(maxsize=4096)
def parse_quantity(text: str, unit: str = "") -> float:
    """The amount in `unit`. A bare number is in it already, and so is any if there is none."""
    number, stated = split_unit(text)
    amount, wanted = parse_amount(number), unit_named(unit)
    if stated is None or wanted is None or stated == wanted:
        return amount
    if stated.measure == wanted.measure:
        return float(f"{amount * stated.size / wanted.size:.12g}")
    measures = {stated.measure, wanted.measure}
    if COUNT in measures and measures.isdisjoint((WEIGHT, VOLUME)):
        return amount
    raise InputError(f"{quote(text)} is in {stated.name}, and the capacity is in {wanted.name}")
