"""The two ends of a window or a shift that stands in one cell."""

import re
from contextlib import suppress
from functools import lru_cache

from engine.formats.values.time_words import (
    in_figures,
    is_afternoon,
    is_any_time,
    is_part_of_day,
    split_next_day,
    tidy_time,
)
from engine.formats.values.times import parse_clock
from engine.model.errors import InputError
from engine.model.text import quote

OPEN = "-"
"""An end that is stated to have no limit. One that is not stated at all is empty."""

_LONGEST = 100
_PLAIN_BREAK = re.compile(r"\s+(?:-|to|до)\s+|\s*(?:[–—]|\.\.)\s*")
_TO = r"to|till?|until|through|thru|bis|au?|jusqu'a|hasta|до|по"
_BREAK = re.compile(rf"[-–—−‐~/→]+>?|\.\.+|(?<![^\W\d])(?:{_TO})(?![^\W\d])")
_AND = re.compile(r" (?:and|&|und|et|y|и) ")
_BETWEEN = re.compile(r"(?:between|btw|zwischen|entre|между) ")
_FROM = re.compile(
    r"(?:not before|no earlier than|nicht vor|pas avant|no antes del?|не (?:ранее|раньше)|after"
    r"|from|earliest|von|ab|nach|fruhestens|a partir del?|apres|despues del?|desde|des?|после|со?"
    r"|от|>=?|≥)(?![^\W\d]) ?"
)
_UNTIL = re.compile(
    r"(?:not after|no later than|nicht nach|pas apres|не (?:позднее|позже)|before|by|until|till?"
    r"|up to|to|latest|bis(?: spatestens)?|vor|spatestens|avant|jusqu'a|au plus tard|antes del?"
    r"|hasta|до|к|<=?|≤)(?![^\W\d]) ?"
)
_ONWARDS = re.compile(r" ?(?:\+|onwards?|or later|en adelante)$")
_OR_EARLIER = re.compile(r" (?:or earlier|(?:at the )?latest|au plus tard)$")
_TWELVE_HOUR = re.compile(r"(?:.* )?(?:0?[1-9]|1[0-2]):\d\d(?::\d\d)?")
_NAMED_SLOT = re.compile(r"([^\d(:,]+?)[:,]? ?\(?(\d[^()]*)\)?")
_DASHED = re.compile(r"(\d\d?)-(00|15|30|45)")
SEVERAL = re.compile(r"[,;&|]| / | (?:and|or|und|oder|et|ou|y|o|и|или) ")


@lru_cache(maxsize=4096)
def split_range(text: str, clock_times: bool) -> tuple[str, str]:
    """The start and the end, each spelled so that it can be read without the other."""
    if is_any_time(text):
        return OPEN, OPEN
    if not clock_times:
        return _plain_ends(text)
    tidy = tidy_time(text).strip("[] ")
    if is_part_of_day(tidy):
        raise InputError(f"{quote(text)} names no hours; write them, like 08:00-12:00")
    if (named := _NAMED_SLOT.fullmatch(tidy)) and is_part_of_day(named[1]):
        tidy = named[2]
        if tidy[-1].isdigit() and is_afternoon(named[1]):
            tidy += " afternoon"
    readings = _readings(tidy) if len(tidy) <= _LONGEST else set()
    if len(readings) == 1:
        return _completed(*readings.pop(), text)
    if ends := one_sided(tidy):
        return ends
    if len(_BREAK.findall(tidy)) > 1 and SEVERAL.search(tidy) and tidy[0].isdigit():
        raise InputError(f"{quote(text)} holds several ranges, where only one can stand")
    raise InputError(f"{quote(text)} is not a range of times; write it like 08:00-12:00")


def one_sided(tidy: str) -> tuple[str, str] | None:
    """The ends of `after 14:00` or `by 10am`, of which one is empty."""
    for words, is_start in ((_FROM, True), (_UNTIL, False)):
        if (found := words.match(tidy)) and (time := _time(tidy[found.end() :])):
            return (time, "") if is_start else ("", time)
    for words, is_start in ((_ONWARDS, True), (_OR_EARLIER, False)):
        if (found := words.search(tidy)) and (time := _time(tidy[: found.start()])):
            return (time, "") if is_start else ("", time)
    return None


def _plain_ends(text: str) -> tuple[str, str]:
    text = " ".join(text.split())
    ends = _PLAIN_BREAK.split(text)
    if len(ends) == 1:
        ends = text.split("-")
    if len(ends) > 2:
        raise InputError(f"{quote(text)} holds several ranges, where only one can stand")
    if len(ends) < 2:
        raise InputError(f"{quote(text)} is not a range; write it like 100-200")
    return ends[0].strip(), ends[1].strip()


def _readings(tidy: str) -> set[tuple[str, str]]:
    """A dash or slash may also be part of a date, so each is tried as the break."""
    if re.fullmatch(r"\d+-\d+-\d+", tidy):  # A date.
        return set()
    between = _BETWEEN.match(tidy)
    opening = between or _FROM.match(tidy)
    tidy = tidy[opening.end() :] if opening else tidy
    readings = set()
    for found in (*_BREAK.finditer(tidy), *(_AND.finditer(tidy) if between else ())):
        before, after = tidy[: found.start()].strip(), tidy[found.end() :].strip()
        start, end = _time(before), _time(after)
        if found[0] == "/" and not (":" in before and ":" in after):
            continue  # 8/12 may be a date.
        if found[0] == "a" and not after:
            continue  # 8a is 8 am.
        if start is not None and end is not None and (start or end):
            readings.add((start, end))
    return readings


def _time(tidy: str) -> str | None:
    """One end in figures. It is empty where there is none, and None where it is no time."""
    if not tidy or is_any_time(tidy):
        return ""
    if re.fullmatch(r"0[.,]\d{3,}", tidy):  # A spreadsheet's fraction of a day.
        return tidy
    if tidy.isdigit() and len(tidy) == 2 and tidy > "24":
        return None
    time, is_next_day = split_next_day(tidy)
    if dashed := _DASHED.fullmatch(time):  # 9-00 is usual in Russian.
        time = ":".join(dashed.groups())
    time = in_figures(time, bare=True) + " (+1)" * is_next_day
    with suppress(InputError):
        parse_clock(time)
        return time
    return None


def _completed(start: str, end: str, text: str) -> tuple[str, str]:
    """What one end says of am, pm or the date holds for the other too."""
    if not (start and end):
        return start, end
    first, last = parse_clock(start), parse_clock(end)
    half = split_next_day(end)[0][-2:]
    if half in ("am", "pm") and _TWELVE_HOUR.fullmatch(start):
        if last.seconds == 0:
            raise InputError(
                f"{quote(text)} may end at noon or at midnight; write 12:00 or 24:00 as its end"
            )
        other = "am" if half == "pm" else "pm"
        fits = parse_clock(f"{start} {half}").seconds < parse_clock(split_next_day(end)[0]).seconds
        start += f" {half if fits else other}"
    elif start.endswith(("am", "pm")) and _TWELVE_HOUR.fullmatch(end):
        later = (h for h in ("am", "pm") if parse_clock(f"{end} {h}").seconds > first.seconds)
        end += f" {next(later, 'am')}"
    if first.date and not last.date:
        opens, closes = parse_clock(start).seconds, parse_clock(end).seconds
        if closes < opens and _TWELVE_HOUR.fullmatch(end) and not end.startswith("0"):
            afternoon = parse_clock(f"{end} pm").seconds
            end, closes = (f"{end} pm", afternoon) if afternoon > opens else (end, closes)
        end = f"{first.date} {end}" + " (+1)" * (closes < opens)
    return start, end
