"""Which words, over which cells, make a header mean a field."""

from dataclasses import replace
from functools import reduce
from operator import or_
from typing import NamedTuple

from engine.formats.columns.column import Column, Sureness
from engine.formats.columns.contents import NUMERIC, Content
from engine.formats.columns.lexicon import Word
from engine.formats.columns.title import Title

_ANY = ~Content(0)
_TIMES = Content.TIME | Content.NUMBER
_LENGTHS = Content.DURATION | Content.NUMBER | Content.TIME


class Rule(NamedTuple):
    field: str
    needs: tuple[int, ...]
    """The header has a word of each of these. Bits of `Word`, whose own operators are slow."""
    forbids: int
    """It has none of these."""
    content: Content
    sureness: Sureness
    any_words: bool
    """Words that we do not know are no obstacle."""

    def fits_title(self, title: Title) -> bool:
        if title.bits & self.forbids or (title.unknown and not self.any_words):
            return False
        return title.number < 2 and all(title.bits & group for group in self.needs)

    def fits_further_window(self, column: Column) -> bool:
        """Its header is that of a first window, but for its number."""
        is_window = self.field in ("ready", "due", "window") and column.holds(self.content)
        return is_window and self.fits_title(replace(column.title, number=0))

    def fits(self, column: Column) -> bool:
        return self.fits_title(column.title) and (column.holds(self.content) or not column.content)


def rule(
    field: str,
    needs: str,
    allows: str = "",
    content: Content = _ANY,
    sureness: Sureness = Sureness.WORDS,
    *,
    any_words: bool = False,
) -> Rule:
    """`needs` reads like "START|MIN WINDOW": one of the first two, and the third."""
    groups = tuple(_words(group.replace("|", " ")) for group in needs.split())
    return Rule(field, groups, ~reduce(or_, groups, _words(allows)), content, sureness, any_words)


def _words(names: str) -> int:
    return reduce(or_, (Word[name].value for name in names.split()), 0)


def _places(owners: str, prefix: str = "", needs: str = "") -> list[Rule]:
    allows, number = f"{owners} PLACE", Content.NUMBER
    return [
        rule(f"{prefix}coordinates", f"LAT LON {needs}", allows, Content.PLACE, any_words=True),
        rule(f"{prefix}coordinates", f"PLACE {needs}", allows, Content.PLACE, any_words=True),
        rule(f"{prefix}lat", f"LAT {needs}", f"{allows} Y", number),
        rule(f"{prefix}lon", f"LON {needs}", f"{allows} X", number),
        rule(f"{prefix}lat", f"LAT {needs}", f"{allows} REMARK", number, _GUESS, any_words=True),
        rule(f"{prefix}lon", f"LON {needs}", f"{allows} REMARK", number, _GUESS, any_words=True),
        rule(f"{prefix}x", f"X {needs}", allows, number),
        rule(f"{prefix}y", f"Y {needs}", allows, number),
    ]


_GUESS, _LOOSE = Sureness.GUESS, Sureness.LOOSE
_AT_A_STOP = "ORDER DELIVERY CUSTOMER"
_WHEN = f"{_AT_A_STOP} TIME DATE WINDOW ARRIVAL SERVICE AVAILABLE"
_STOP_TIME = "ORDER DELIVERY PICKUP CUSTOMER TIME DURATION MIN PER"

ORDER_RULES = (
    rule("id", "ORDER|DELIVERY|PICKUP ID"),
    rule("id", "ID", "CUSTOMER PLACE", sureness=_GUESS),
    rule("id", "ORDER", sureness=_GUESS),
    rule("name", "NAME", f"{_AT_A_STOP} PLACE", Content.TEXT),
    rule("name", "CUSTOMER", "DELIVERY", Content.TEXT, _GUESS),
    *_places(_AT_A_STOP, needs="DELIVERY"),
    *(found._replace(sureness=max(found.sureness, _LOOSE)) for found in _places(_AT_A_STOP)),
    *(found._replace(sureness=_GUESS) for found in _places("", needs="PICKUP")),
    rule("kind", "KIND", "ORDER SERVICE DELIVERY PICKUP PLACE", Content.TEXT, _LOOSE),
    rule("kind", "DELIVERY PICKUP", "", Content.TEXT, _LOOSE),
    rule("window", "WINDOW", _WHEN, Content.RANGE | Content.TEXT),
    rule("window", "TIME|START|END|AVAILABLE", f"{_WHEN} SHIFT", Content.RANGE),
    rule("window", "PICKUP TIME|WINDOW", _WHEN, Content.RANGE, _GUESS),
    rule("ready", "NOT END", _WHEN, _TIMES),
    rule("due", "NOT START", _WHEN, _TIMES),
    rule("ready", "START", f"{_WHEN} MIN", _TIMES),
    rule("due", "END", f"{_WHEN} MIN", _TIMES),
    rule("ready", "MIN TIME|WINDOW|ARRIVAL", _WHEN, Content.TIME),
    rule("due", "MAX TIME|WINDOW|ARRIVAL", _WHEN, Content.TIME),
    rule("ready", "START PICKUP|SHIFT", _WHEN, Content.TIME, _GUESS),
    rule("due", "END PICKUP|SHIFT", _WHEN, Content.TIME, _GUESS),
    rule("service", "SERVICE", f"{_STOP_TIME} LOADING", Content.NUMBER | Content.DURATION),
    rule("service", "SERVICE DURATION|TIME", _STOP_TIME, _LENGTHS, _LOOSE),
    rule("service", "DURATION", _STOP_TIME, _LENGTHS),
    rule("service", "ORDER|CUSTOMER TIME", "MIN PER", Content.NUMBER | Content.DURATION, _GUESS),
    rule("service", "LOADING DURATION|TIME", _STOP_TIME, Content.NUMBER | Content.DURATION, _GUESS),
    rule("collect", "PICKUP|RETURN", "WEIGHT VOLUME QUANTITY", NUMERIC),
    rule("priority", "PRIORITY", _AT_A_STOP),
    rule("skills", "SKILL", "VEHICLE DRIVER ORDER", Content.TEXT | Content.NUMBER, _GUESS),
    rule("vehicle", "VEHICLE|DRIVER|ASSIGNED", "ID NAME PLATE END FIXED", sureness=_GUESS),
    rule("date", "DATE DELIVERY|PICKUP|SERVICE|END|ROUTE|ARRIVAL", "", Content.DATE),
    rule("date", "DELIVERY|END", "", Content.DATE),
    rule("date", "DATE", "", Content.DATE, _GUESS),
    rule("status", "STATUS", "ORDER DELIVERY PICKUP", Content.TEXT),
    rule("status", "CANCELLED|AVAILABLE", "ORDER", Content.TEXT | Content.NUMBER),
)

_WHOSE = "VEHICLE DRIVER"
_HOURS = f"{_WHOSE} SHIFT TIME DATE WINDOW AVAILABLE ROUTE DEPOT"
_A_DAY = f"{_WHOSE} PER DATE FIXED ROUTE SHIFT"

FLEET_RULES = (
    rule("id", "VEHICLE ID|NAME"),
    rule("id", "PLATE", "VEHICLE ID", sureness=_GUESS),
    rule("id", "VEHICLE|ID|NAME|DRIVER|ROUTE", sureness=_GUESS),
    *_places(f"{_WHOSE} DEPOT START ORIGIN"),
    *_places(f"{_WHOSE} DEPOT", "end_", "END|DELIVERY|RETURN"),
    rule("shift", "SHIFT|WINDOW|TIME|AVAILABLE", _HOURS, Content.RANGE),
    rule("shift_start", "START", f"{_HOURS} MIN", _TIMES),
    rule("shift_end", "END", f"{_HOURS} RETURN ARRIVAL MIN", _TIMES),
    rule("shift_end", "RETURN TIME", _HOURS, Content.TIME),
    rule("returns", "RETURN", "END DEPOT START", Content.TEXT | Content.NUMBER, _GUESS),
    rule("skills", "SKILL", _WHOSE, Content.TEXT | Content.NUMBER),
    rule("fixed_cost", "COST FIXED", f"{_WHOSE} PER DATE ROUTE", NUMERIC | Content.MONEY),
    rule("fixed_cost", "COST VEHICLE|DATE", "PER", NUMERIC | Content.MONEY, _GUESS),
    rule("cost_per_km", "COST DISTANCE", f"{_WHOSE} PER"),
    rule("cost_per_hour", "COST TIME", f"{_WHOSE} PER SHIFT"),
    rule("max_distance", "MAX DISTANCE", f"{_A_DAY} DRIVING"),
    rule("max_stops", "MAX ORDER|DELIVERY|CUSTOMER", f"{_A_DAY} QUANTITY ID"),
    rule("max_driving", "MAX DRIVING", f"{_A_DAY} TIME DURATION MIN"),
    rule("max_duration", "MAX TIME|DURATION|SHIFT", f"{_A_DAY} SIZE MIN"),
    rule("break_window", "BREAK WINDOW", f"{_WHOSE} TIME START MIN"),
    rule("break", "BREAK", f"{_WHOSE} TIME DURATION SIZE MIN"),
    rule("speed_factor", "SPEED FACTOR", _WHOSE),
    rule("reload", "RELOAD", "TIME DURATION DEPOT MIN"),
    rule("reload", "LOADING TIME|DURATION", "DEPOT MIN", _LENGTHS, _GUESS),
    rule("count", "QUANTITY", "VEHICLE AVAILABLE", Content.NUMBER, _GUESS),
    rule("date", "DATE", "SHIFT AVAILABLE ROUTE", Content.DATE, _GUESS),
    rule("status", "STATUS|AVAILABLE|CANCELLED", f"{_WHOSE} DATE", Content.TEXT | Content.NUMBER),
    rule("status", "SERVICE", "", Content.TEXT, _GUESS),
)
