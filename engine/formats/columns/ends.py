"""Which end of a shipment a header speaks of."""

import re
from functools import lru_cache
from typing import NamedTuple

from engine.formats.columns.lexicon import Word
from engine.formats.columns.title import LONGEST, Title, read_title, tokens_of
from engine.formats.values.words import word_key
from engine.model.problem import Part

FROM_WORDS = frozenset(("from", "von", "desde", "depuis", "от"))
START_WORDS = frozenset(("start", "depart", "departure", "salida", "inicio"))
"""They mark a pickup only beside a marked delivery, since they may be the depot's."""
TO_WORDS = frozenset(("to", "nach", "hasta", "vers", "до"))
END_WORDS = frozenset(("end", "arrival", "arrivee", "llegada", "fin"))

_ALSO_PICKUP = re.compile(r"pu|src|откуда|отправления")
_ALSO_DELIVERY = re.compile(
    r"dst|куда|назначения|(un|off)loading|entlad(e|ung)|ablade|dechargement|descarga|(вы|раз)грузк.*"
)
_ADDRESS = re.compile(
    r"addr|adress|anschrift|street|strasse|zip|post(code|al)|plz|town|city|stadt|ville|direccion"
    r"|calle|ciudad|адрес|улиц|город|(ort|rue|location|place)$"
)
_CONTACT = re.compile(r"phone|^tel|telefon|mobil|contact|kontakt|mail|floor|house|тел|контакт|этаж")


class End(NamedTuple):
    part: Part | None
    rest: tuple[str, ...]
    """The header's other words."""


@lru_cache(maxsize=2048)
def end_named(text: str) -> End:
    """By a word such as `pickup` or `destination`. `from` and `to` may also speak of times."""
    words = tokens_of(text) if len(text) <= LONGEST else []
    parts = {word: part for word in words if (part := _part_of(word))}
    if "ship" in parts and not FROM_WORDS.isdisjoint(words):
        parts = dict.fromkeys(("ship", *FROM_WORDS), Part.PICKUP)
    elif "ship" in parts:
        parts["to"] = Part.DELIVERY
    if len(named := set(parts.values())) != 1:
        return End(None, tuple(words))
    return End(named.pop(), tuple(word for word in words if word not in parts))


def end_of_note(header: str) -> Part | None:
    """The stop that a note is for; None if for both. A plain address is the delivery's."""
    part, words = end_named(header)
    if part is None and words and words[0] in FROM_WORDS:
        return Part.PICKUP
    key = word_key(header)
    return part or (Part.DELIVERY if _ADDRESS.search(key) or _CONTACT.search(key) else None)


def is_address(title: Title) -> bool:
    key = word_key(title.text)
    return bool(_ADDRESS.search(key)) and not _CONTACT.search(key)


def _part_of(word: str) -> Part | None:
    title = read_title(word)
    if title.has(Word.PICKUP | Word.ORIGIN | Word.LOADING) or _ALSO_PICKUP.fullmatch(word):
        return Part.PICKUP
    return Part.DELIVERY if title.has(Word.DELIVERY) or _ALSO_DELIVERY.fullmatch(word) else None
