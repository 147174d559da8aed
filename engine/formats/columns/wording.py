"""What the plain words in a note's cells and header betray."""

import re
from collections.abc import Collection

from engine.formats.columns.column import Column
from engine.formats.columns.contents import Content
from engine.formats.columns.lexicon import Word
from engine.formats.columns.marks import names_cancelling
from engine.formats.columns.title import Title, read_title
from engine.formats.columns.vocabulary import KIND_WORDS
from engine.formats.values.words import fold, word_key
from engine.model.problem import Kind

_CELLS_SAMPLED = 60
_WEEKDAY = re.compile(
    r"(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(days?)?|(mon|diens|donners|frei|sams|sonn)tag"
    r"|mittwoch|mo|di|mi|do|fr|sa|so|(lun|mar|mercre|jeu|vendre|same)(di)?|dimanche|mer|ven|sam|dim"
    r"|lunes|martes|miercoles|jueves|viernes|sabado|domingo|mie|jue|vie|sab|dom"
    r"|понедельник|вторник|среда|четверг|пятница|суббота|воскресенье|пн|вт|ср|чт|пт|сб|вс"
)
_DAYS = re.compile(r"\b((week)?days|weekday|wochentage?|tage|jours|dias|дни)\b")
_DEADLINE = re.compile(
    r"(pre|before|by|after|vor|bis|avant|antes de las|до|после)[ -]?"
    r"\d\d?([:.h]?\d\d)? ?(am|pm|h|uhr)?"
    r"|[ap]m|morning|afternoon|vormittags?|nachmittags?|matin|apres.midi|manana|утро"
)
_CONTRARY = re.compile(
    r"^no \w|\b(closed|shut|except|avoid|block\w*|kein\w*|geschlossen|\w*sperr\w*|ferme[es]*"
    r"|sauf|sans|interdit\w*|cerrado|excepto|sin|закрыт[оа]?|кроме|без|нет)\b"
)
_HOW_IT_IS_SENT = re.compile(r"method|mode|option|fulfil|ship|versand|metodo|способ")


def forbids_hints(title: Title) -> bool:
    """Its cells look like those of a field, but its header says that they are something else."""
    is_trips = title.has(Word.ROUTE) and title.has(Word.QUANTITY)
    is_contrary = title.has(Word.NOT) or bool(_CONTRARY.search(fold(title.text).replace("_", " ")))
    return is_trips or is_contrary or names_cancelling(title)


def holds_kinds(column: Column) -> bool:
    """Under `Shipping method`, a pickup is one that the customer makes."""
    if column.title.has(Word.REMARK) or _HOW_IT_IS_SENT.search(word_key(column.title.text)):
        return False
    kinds = {text: KIND_WORDS.get(word_key(text)) for text in _sample(column)}
    is_spelt_out = all(len(text) > 2 for text in kinds)
    return is_spelt_out and set(kinds.values()) == {Kind.DELIVERY, Kind.PICKUP}


def holds_vehicles(column: Column, vehicle_ids: Collection[str]) -> bool:
    """Numbers and single letters match by chance."""
    is_named = column.holds(Content.TEXT) and all(len(text) > 1 for text in column.cells)
    return is_named and all(text in vehicle_ids for text in set(column.cells))


def rule_in_cells(column: Column, has_dates: bool) -> str:
    """A remark for a column of words that state a rule."""
    if not column.holds(Content.TEXT) or column.title.has(Word.REMARK | Word.CUSTOMER | Word.NAME):
        return ""
    texts = [fold(text) for text in _sample(column)]
    days = sum(all(map(_WEEKDAY.fullmatch, re.findall(r"\w+", text) or [""])) for text in texts)
    is_days = 2 * days > len(texts) and (column.title.has(Word.DATE) or days > 1)
    if not has_dates and (is_days or _DAYS.search(fold(column.title.text))):
        return "holds days of the week, and only a column of dates selects rows"
    if any(map(_DEADLINE.fullmatch, texts)):
        return "holds times of day, which the column window would state"
    if any(len(text) < 20 and read_title(text).words == Word.CONDITION for text in texts):
        return "holds requirements, which the column skills would state"
    return ""


def _sample(column: Column) -> list[str]:
    return list(dict.fromkeys(column.cells))[:_CELLS_SAMPLED]
