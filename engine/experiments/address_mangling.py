"""Ways to type an address carelessly, and to make up one that a map does not have."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from random import Random
from typing import NamedTuple


class Written(NamedTuple):
    street: str
    number: str
    postcode: str
    town: str


Mangling = Callable[[Written, Random, Sequence[tuple[str, str]]], tuple[str, Written]]
"""From an address and the map's postcodes and towns: a text, and the address that it means."""
_Edit = Callable[[str, Random], str]

_SHORT = {
    "straße": "str.", "Straße": "Str.", "platz": "pl.", "Street": "St", "Road": "Rd",
    "Avenue": "Ave", "Lane": "Ln", "улица": "ул.", "проспект": "пр-т", "переулок": "пер.",
    "Rue ": "r. ", "Boulevard": "Bd", "Calle ": "C/ ", "Avenida": "Avda.", "Plaza": "Pza.",
}  # fmt: skip
_FOREIGN_TOWNS = ("Hamburg", "Leeds", "Самара", "Toulouse", "Zaragoza")
_LATIN, _CYRILLIC = "abcdefghijklmnopqrstuvwxyz", "абвгдежзиклмнопрстуфхцчшыэюя"


def plain(text: str) -> str:
    return re.sub(r"[\s.]", "", _unaccented(text.casefold()))


def _unaccented(text: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c))


def _text(address: Written, random: Random) -> str:
    street, number, postcode, town = address
    house = random.choice((f"{street} {number}", f"{street} {number}", f"{number} {street}"))
    place = random.choice((f"{postcode} {town}", town or postcode)).strip()
    return f"{house}{random.choice((', ', ', ', ' '))}{place}".strip(", ")


def _whole(edit: _Edit) -> Mangling:
    return lambda address, random, _: (edit(_text(address, random), random), address)


def _part(name: str, edit: _Edit, is_meant: bool = False) -> Mangling:
    def mangle(address: Written, random: Random, _: object) -> tuple[str, Written]:
        typed = address._replace(**{name: edit(getattr(address, name), random)})
        return _text(typed, random), typed if is_meant else address

    return mangle


def _form(*forms: str) -> Mangling:
    return lambda address, random, _: (random.choice(forms).format(*address), address)


def _slip(kind: str) -> _Edit:
    def edit(text: str, random: Random) -> str:
        if not (places := [at for at in range(len(text) - 1) if text[at : at + 2].isalpha()]):
            return text
        at = random.choice(places)
        letter = random.choice(_CYRILLIC if text[at] > "\u0400" else _LATIN)
        a, b = text[at], text[at + 1]
        pair = {"swap": b + a, "drop": a, "double": a + a + b, "add": a + letter + b}
        return text[:at] + pair.get(kind, letter + b) + text[at + 2 :]

    return edit


def _any_slip(text: str, random: Random) -> str:
    return _slip(random.choice(("swap", "drop", "double", "add", "change")))(text, random)


def _abbreviated(text: str, _: Random) -> str:
    for long, short in _SHORT.items():
        text = text.replace(long, short)
    return text


def _spelled_out(text: str, _: Random) -> str:
    return text.translate(str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ß": "ss", "ё": "е"}))


def _split(text: str, random: Random) -> str:
    places = [at for at in range(2, len(text) - 1) if text[at - 2 : at + 2].isalpha()]
    at = random.choice(places or [0])
    return f"{text[:at]} {text[at:]}"


def _several(address: Written, random: Random, _: object) -> tuple[str, Written]:
    street = _abbreviated(_slip("swap")(address.street, random), random)
    return _spelled_out(_text(address._replace(street=street), random), random).upper(), address


def _no_town(address: Written, random: Random, _: object) -> tuple[str, Written]:
    meant = address._replace(postcode="", town="")
    return _text(meant, random), meant


def _other_town(
    address: Written, random: Random, places: Sequence[tuple[str, str]]
) -> tuple[str, Written]:
    postcode, town = random.choice(places or [("", "")])
    meant = address._replace(postcode=postcode, town=town)
    return _text(meant, random), meant


def _foreign_town(address: Written, random: Random, _: object) -> tuple[str, Written]:
    meant = address._replace(postcode="", town=random.choice(_FOREIGN_TOWNS))
    return _text(meant, random), meant


def _other_kind(street: str, random: Random) -> str:
    for kinds in (
        ("straße", "weg", "gasse", "platz"),
        ("Straße", "Weg", "Gasse", "Platz"),
        ("Street", "Road", "Lane", "Way"),
        ("улица", "переулок", "проспект"),
        ("Rue", "Avenue", "Impasse"),
        ("Calle", "Avenida", "Plaza"),
    ):
        for kind in kinds:
            if kind in street:
                return street.replace(kind, random.choice(kinds))
    return street


def _qualified(street: str, random: Random) -> str:
    return f"{random.choice(('Alte', 'Old', 'Upper', 'Малая', 'Petite', 'Kasseler'))} {street}"


def _other_number(number: str, random: Random) -> str:
    digits = re.sub(r"\D.*", "", number) or "1"
    return random.choice((str(int(digits) + random.randint(1, 30)), digits + "1", digits))


def _other_letter(number: str, random: Random) -> str:
    return re.sub(r"\D.*", "", number) + random.choice(("a", " b", "C", " e", " bis", "/1", "к2"))


CARELESS: dict[str, Mangling] = {
    "as mapped": _whole(lambda text, _: text),
    "upper or lower case": _whole(lambda text, r: r.choice((text.upper(), text.lower()))),
    "abbreviated": _whole(_abbreviated),
    "no diacritics": _whole(lambda text, _: _unaccented(text)),
    "ae, oe, ue, ss": _whole(_spelled_out),
    "no town": _no_town,
    "spaced number": _part("number", lambda text, _: re.sub(r"(?<=\d)(?=[^\W\d])", " ", text)),
    "words run together": _part("street", lambda text, _: re.sub("[ -]", "", text)),
    "word split": _part("street", _split),
    "flat or floor": _form("{0} {1}, Flat 2, {3}", "{0} {1} 3. OG, {2} {3}", "{3}, {0} {1} кв. 14"),
    "addressee": _form("Nordlicht GmbH {0} {1} {3}", "c/o Ortiz, {1} {0}, {2} {3}"),
    "street: letters swapped": _part("street", _slip("swap")),
    "street: letter dropped": _part("street", _slip("drop")),
    "street: letter doubled": _part("street", _slip("double")),
    "street: letter added": _part("street", _slip("add")),
    "street: letter changed": _part("street", _slip("change")),
    "town: any slip": _part("town", _any_slip),
    "slip, abbreviation and case": _several,
}
UNFORESEEN: dict[str, Mangling] = {
    "two slips": _part("street", lambda text, r: _any_slip(_any_slip(text, r), r)),
    "street cut short": _part("street", lambda text, _: text[:12]),
    "first word lost": _part("street", lambda text, _: re.sub(r"^\w+[ -](?=\w)", "", text)),
    "words reversed": _part("street", lambda text, _: " ".join(reversed(text.split()))),
    "wrong encoding": _whole(lambda text, _: text.encode().decode("latin-1")),
    "0 for o, 1 for l": _part("street", lambda text, _: text.replace("o", "0").replace("l", "1")),
    "no spaces at all": _whole(lambda text, _: text.replace(" ", "")),
    "telephone number": _form("{0} {1}, {2} {3}, Tel. 0171 5550123"),
    "note": _form("{0} {1} ring twice, {3}", "{0} {1}, {3} (side door)"),
    "town between": _form("{0}, {3}, {1}"),
}
"""No rule of the matcher was written for these. They should be refused rather than misplaced."""
ABSENT: dict[str, Mangling] = {
    "other number": _part("number", _other_number, is_meant=True),
    "other letter": _part("number", _other_letter, is_meant=True),
    "other town of the map": _other_town,
    "town not on the map": _foreign_town,
    "other kind of street": _part("street", _other_kind, is_meant=True),
    "longer name": _part("street", _qualified, is_meant=True),
}
