"""Priorities, as numbers or in words."""

import re
from functools import lru_cache

from engine.formats.values.numbers import parse_whole
from engine.formats.values.words import fold
from engine.model.errors import InputError
from engine.model.text import quote

MAX_PRIORITY = 1000
LOW = -1
"""Below an order that states no priority, which is a normal one."""

_STEMS = {
    LOW: r"l|low(?:est)?|minor|niedrig\w*|gering\w*|bas(?:se)?|faible|baj[ao]|низк\w+",
    0: r"normal\w*|m|medium|med|mid|standard|regular|routine|default|no|n|false|mittel|mittlere"
    r"|nein|moyen(?:ne)?|non|medi[ao]|estandar|обычн\w+|средн\w+|нормальн\w+|стандарт\w*|нет",
    1: r"h|high|important\w*|priorit\w+|yes|y|true|x|hoch|hohe|wichtig|ja|haute?|elevee?|oui"
    r"|alt[ao]|si|высок\w+|важн\w+|да",
    2: r"urgente?|rush|express|asap|vip|dringend|eilig|срочн\w+",
    3: r"critical|emergency|highest|top|kritisch|hochste|critique|critic[ao]|критич\w+|наивысш\w+",
}
_NOUN = re.compile(r"\b(?:prio|priority|prioritat|priorite|prioridad|приоритет)\b")
_VERY = re.compile(r"(?:very|sehr|tres|muy|очень) ")
_NOT = re.compile(r"(?:not|non|no|nicht|pas|не) ?")


@lru_cache(maxsize=256)
def parse_priority(text: str) -> int:
    if not re.fullmatch(r"[\W\de]*\d[\W\d]*", text, re.IGNORECASE):
        return _from_words(text)
    if (priority := parse_whole(text)) > MAX_PRIORITY:
        raise InputError(f"{quote(text)} is above the highest priority, {MAX_PRIORITY}")
    return priority


def write_priority(priority: int) -> str:
    return "low" if priority == LOW else str(priority)


def _from_words(text: str) -> int:
    words = " ".join(re.findall(r"\w+", fold(text)))
    words = _NOUN.sub("", words).strip() or "high" * bool(words)
    if (level := _level(words)) is not None:
        return level
    if (very := _VERY.match(words)) and (level := _level(words[very.end() :])):
        return level + (level > 0)
    if (negation := _NOT.match(words)) and (_level(words[negation.end() :]) or 0) > 0:
        return 0
    raise InputError(
        f"{quote(text)} is not a priority; write low, normal, high or urgent, or a number from 0 "
        f"to {MAX_PRIORITY}, where higher is left out last"
    )


def _level(words: str) -> int | None:
    return next((level for level, stems in _STEMS.items() if re.fullmatch(stems, words)), None)
