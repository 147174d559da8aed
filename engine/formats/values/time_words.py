"""The words around a clock time, in English, Russian, German, French and Spanish."""

import re

from engine.formats.values.words import fold

# All words are as `fold` leaves them: in lower case, without accents, and with и for й.
WEEKDAY = (
    r"(?:(?:mon|tue|wed|thu|fri|sat|sun|die|mit|don|fre|sam|son|lun|mar|mer|jeu|ven|dim|mie|jue"
    r"|vie|sab|dom|пон|вто|сре|чет|пят|суб|вос)[^\W\d]{0,8}|mo|di|mi|do|fr|sa|so|пн|вт|ср|чт|пт|сб|вс)"
)
_NAMED = (
    (r"(?:12(?::00)? ?)?(?:noon|midday|mittags?|midi|(?:el )?mediodia|пол(?:день|удня))", "12 pm"),
    (r"(?:12(?::00)? ?)?(?:midnight|mitternacht|minuit|(?:la )?medianoche|полу?ноч[ьи])", "00:00"),
)
_NAMED_TIMES = [(re.compile(rf"(?<![\w:]){words}$"), time) for words, time in _NAMED]
_PART_OF_DAY = re.compile(
    r"(?<![^\W\d])(?:in the |at |am |du |de l'|de la |por la )?(?:"
    r"(?P<am>mornings?|morgens?|vormittags?|fruh|matin(?:ee)?|manana|madrugada|утр[ао]м?)"
    r"|(?P<pm>afternoons?|evenings?|nachmittags?|abends?|apres[- ]midi|soir(?:ee)?|tarde"
    r"|дня|днем|день|вечер(?:а|ом)?)"
    r"|(?P<night>night|nachts?|nuit|noche|ноч(?:и|ь|ью)))$"
)
_HALF_DAY = re.compile(r"[ap]\.? ?m\.?|.*(?:lunch|обеда?|половин\w+ дня)|eod|cob|asap")
_NEXT_DAY = re.compile(
    r" ?\(?(?:\+ ?1 ?(?:d|day|tag|j|jour|dia|д|день)?|j\+1|next day|(?:am )?folgetag"
    r"|(?:le )?lendemain|(?:del )?dia siguiente|след\w*\.? (?:дня|день))\)?$"
)
_HOUR_WORD = r"(?:h|hs|hrs?|hours?|uhr|heures?|horas?|o'? ?clock|ч|час(?:а|ов)?)\.?"
_SPOKEN = re.compile(
    rf"(?P<date>.*\d,? )?(?:(?:at|um|a|las?|a las?|в) )?(?P<hours>\d\d?)"
    rf"(?:(?:[:.]| ?{_HOUR_WORD} ?|)(?P<minutes>\d\d)(?: ?(?:min|мин)\.?)?)?"
    rf" ?(?P<unit>{_HOUR_WORD})? ?(?:(?P<half>[ap])(?:\.? ?m)?\.?)?"
)
_ANY_TIME = re.compile(
    r"any(?: ?time)?|(?:all|whole|full)[ -]?day|24 ?/ ?7|24 ?(?:h|hrs|hours)|flexible?|flexibel"
    r"|whenever|open|no (?:preference|window|restrictions?|limit)|jederzeit|ganztag\w*|egal"
    r"|(?:den )?ganzen? tag|beliebig|toute la journee|(?:a )?toute heure|n'importe quand"
    r"|indifferent|todo el dia|(?:a |en )?cualquier (?:hora|momento)|indiferente"
    r"|(?:в )?любое(?: время)?|весь день|в течение дня|круглосуточно|не ?важно"
)


def tidy_time(text: str) -> str:
    return " ".join(fold(text).replace("’", "'").removeprefix("'").split())


def is_any_time(text: str) -> bool:
    return bool(_ANY_TIME.fullmatch(tidy_time(text).rstrip(".!")))


def is_part_of_day(tidy: str) -> bool:
    """`morning` and `PM` have other hours in every firm."""
    return bool(_PART_OF_DAY.match(tidy) or _HALF_DAY.fullmatch(tidy))


def is_afternoon(tidy: str) -> bool:
    found = _PART_OF_DAY.match(tidy)
    return tidy.replace(".", "") == "pm" or bool(found and found["pm"] and tidy != "день")


def split_next_day(tidy: str) -> tuple[str, bool]:
    """The time without a mark such as `(+1)`, and whether it had one."""
    found = _NEXT_DAY.search(tidy)
    return (tidy[: found.start()], True) if found else (tidy, False)


def in_figures(tidy: str, bare: bool = False) -> str:
    """`8.30 Uhr` as `8:30`, and `5 de la tarde` as `5:00 pm`. Other text stays as it is.

    With `bare`, it is known to be a clock time, so that `8`, `8.30` and `0830` are read too.
    """
    text, part = tidy, None
    if found := _PART_OF_DAY.search(text):
        text, part = text[: found.start()].rstrip(), found.lastgroup
    for words, time in _NAMED_TIMES:
        text = words.sub(time, text)
    if not (found := _SPOKEN.fullmatch(text)):
        return tidy
    if not (bare or part or found["unit"] or re.search(r"[:hчm]", text)):  # 12a may be a house.
        return tidy
    hours, half = int(found["hours"]), f" {found['half']}m" if found["half"] else ""
    if part and hours <= 12:
        half = " pm" if part == "pm" or (part == "night" and 6 <= hours < 12) else " am"
    return f"{found['date'] or ''}{found['hours']}:{found['minutes'] or '00'}{half}"
