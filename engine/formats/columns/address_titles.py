"""Which part of an address a header names, and whose address it is."""

import re
from collections.abc import Iterator
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from engine.formats.values.cells import FROM
from engine.formats.values.words import fold, word_key

END = "end_"
PARTS = ("address", "street", "number", "number_suffix", "postcode", "town", "country")
LEADS = PARTS[:2]
"""The other parts are no address without one of these."""
ADDRESS_FIELDS = frozenset(prefix + part for prefix in ("", FROM, END) for part in PARTS)

_NUMBER = "number|num|no|nr|n|nummer|numero|номер"
_HOUSE = (
    f"(house|street|building|haus|hs|h)({_NUMBER})|house|({_NUMBER})(de)?(rue|voie|calle|casa)"
    "|дом|(номер|no)дома"
)
_STREET = "street(name)?|road|str(asse)?(nname)?|(nomde(la)?)?(rue|voie)|calle|улица"
_POSTCODE = (
    "post(al)?code|zip(code)?|zippostalcode|plz|postleitzahl|codepostal|cp|codigopostal"
    "|(почтовыи)?индекс"
)
_TOWN = (
    "town|city|towncity|citytown|locality|village|suburb|ort|wohnort|stadt|gemeinde|ville|commune"
    "|localite|ciudad|localidad|poblacion|municipio|город|населенныипункт"
    "|municipality|ortschaft|municipalite|municipalidad|township|settlement|поселок"
)
_LOOSE_SUFFIX = "suffix|addition|zusatz|complement"
_AND = "(and|und|mit|et|y|и)?"
_PATTERNS = {
    "address": "(street|full|postal)?(add?ress?e?|addr)(complete|postale)?(line)?1?|anschrift"
    "|(direccion|domicilio)(completa|postal)?|(полныи)?адрес",
    "street": f"(?!({_HOUSE})$)"
    f"(({_STREET})({_AND}({_HOUSE}|{_NUMBER}))?1?|({_NUMBER}){_AND}({_STREET}))",
    "number": f"{_HOUSE}|{_NUMBER}",
    "number_suffix": f"({_HOUSE}|{_NUMBER})(suffix|addition|zusatz)|корпус|корп|{_LOOSE_SUFFIX}",
    "postcode": _POSTCODE,
    "town": f"(({_POSTCODE}){_AND})?({_TOWN})",
    "country": "country(code|name)?|land|lander(code|kennzeichen)|lkz|pays|pais|страна",
}


class Owner(IntEnum):
    """Of several addresses for one stop, the first of these is its place."""

    DELIVERY = 0
    NOBODY = 1
    CUSTOMER = 2
    PICKUP = 3
    SENDER = 4
    DEPOT = 5
    END = 6


_OWNERS = {
    Owner.NOBODY: "",
    Owner.DELIVERY: "delivery|deliverto|ship(to|ping)?|drop(off)?|dest(ination)?|to|site|stop|job"
    "|liefer(ung)?|zustell|ziel|entlade|livraison|entrega|destino|доставки|назначения|выгрузки",
    Owner.CUSTOMER: "customer|client|recipient|consignee|kunden?|empfanger|destinataire|cliente"
    "|destinatario|клиента|получателя",
    Owner.PICKUP: "pickup|collection|from|abhol(ung)?|enlevement|ramassage|collecte|recogida"
    "|забора",
    Owner.SENDER: "origin|sender|shipper|shipfrom|loading|absender|(be)?lade|expediteur|chargement"
    "|origen|remitente|отправителя|отправления|погрузки",
    Owner.DEPOT: "depot|start|base|garage|warehouse|lager|standort|depart|entrepot|salida|inicio"
    "|deposito|almacen|старта|склада|депо|базы",
    Owner.END: "end|ende|finish|return|arrivee|fin|llegada|финиша|возврата",
}
_OF = "(?:de|du|d|del|of|des)?"
_GROUP = "add?resse?|anschrift|direccion|адрес"
"""As in `Address town`, from a header of two rows."""
_LONGEST = 60
_SUFFIX = re.compile(r"[-/]? ?(\d{1,2}$|\d/\d|[^\W\d]($|[ ,])|(bis|ter|quater)$)", re.IGNORECASE)


class AddressTitle(NamedTuple):
    part: str
    owner: Owner
    is_bare: bool = False
    """A plain `number`, which is a house's only beside a street, or a plain `suffix`."""

    def field(self, is_fleet: bool) -> str:
        """Empty where such a table has no place for it."""
        prefixes = _OF_A_FLEET if is_fleet else _OF_ORDERS
        return prefixes[self.owner] + self.part if self.owner in prefixes else ""


_OF_A_FLEET = {Owner.NOBODY: "", Owner.DEPOT: "", Owner.END: END}
_OF_ORDERS = dict.fromkeys((Owner.DELIVERY, Owner.NOBODY, Owner.CUSTOMER), "")
_OF_ORDERS |= {Owner.PICKUP: FROM, Owner.SENDER: FROM}


@lru_cache(maxsize=2048)
def address_title(header: str) -> AddressTitle | None:
    if len(header) > _LONGEST:
        return None
    key = word_key(header)
    for owner, words in _OWNERS.items():
        for rest in _without(words, key):
            own = rest if _part(rest) else re.sub(f"^({_GROUP})", "", rest)
            part, is_grouped = _part(own), own != rest
            is_bare = part == "number" and not re.fullmatch(_HOUSE, own)
            is_bare |= bool(re.fullmatch(_LOOSE_SUFFIX, own))
            # `Delivery no` and `Customer no` are ids.
            is_id = is_bare and words and not (is_grouped or fold(header).startswith((FROM, END)))
            if part and not is_id:
                return AddressTitle(part, owner, is_bare)
    return None


def is_suffix(header: str, text: str) -> bool:
    """A plain `Zusatz` holds remarks as well as the letters of house numbers."""
    return not re.search(
        f"(?<!nummer)(?<!number)(?<!nr)({_LOOSE_SUFFIX})", word_key(header)
    ) or bool(_SUFFIX.match(text))


def _part(key: str) -> str:
    return next((part for part, name in _PATTERNS.items() if re.fullmatch(name, key)), "")


def _without(words: str, key: str) -> Iterator[str]:
    """What may be left of a header, once one of these words is taken from either end."""
    for size in range(len(key)) if words else (0,):
        if re.fullmatch(words, key[:size]):
            yield key[size:]
        if size and re.fullmatch(f"{_OF}({words})", key[-size:]):
            yield key[:-size]


def address_field(header: str, is_fleet: bool = False) -> str:
    """Our name for a cell or note with this key. One that ends in a space is only a note."""
    title = None if header.endswith(" ") else address_title(header)
    return title.field(is_fleet) if title else ""


def owner_named(header: str) -> Owner | None:
    """Of a header such as `Depot`, which says whose place it holds and no more."""
    key = word_key(header)
    return next((o for o, words in _OWNERS.items() if words and re.fullmatch(words, key)), None)


def split_field(field: str) -> tuple[str, str]:
    """The prefix and the part."""
    prefix = next((prefix for prefix in (FROM, END) if field.startswith(prefix)), "")
    return prefix, field.removeprefix(prefix)
