"""What words that the map does not know may be, going by where they stand."""

from collections.abc import Set
from enum import Enum, auto
from typing import NamedTuple

from engine.maps.addresses.tokens import Token
from engine.maps.addresses.vocabulary import NEAR_WORDS, SETTLEMENT_WORDS, TOWN_PARTICLES


class Role(Enum):
    NAME = auto()
    """Before the whole address, as an addressee is."""
    REMARK = auto()
    """Beyond the town, as a county or a note is."""
    LOCALITY = auto()
    """Between the street and the town, as a village is, or qualifying the town's name."""
    SETTLEMENT = auto()
    """The text itself says that it is a place: "пос. Эммаус", "Hersbruck bei Lauf"."""


class Unknown(NamedTuple):
    typed: str
    role: Role
    is_leading: bool = True


def role_of(
    tokens: tuple[Token, ...], run: range, taken: range, towns: Set[int], shortened: Set[int]
) -> Role:
    """`shortened` is where a town lacks the end of its name, as "Lauf" lacks "a.d.Pegnitz"."""
    is_leading = run.stop <= taken.start
    if is_leading:
        is_between = any(at < run.start for at in towns)
    else:
        is_between = any(at >= run.stop for at in towns)
    if _is_called_settlement(tokens, run, is_between):
        return Role.SETTLEMENT
    first = tokens[run.start]
    if run.stop in towns and tokens[run.stop].opens_bracket:
        return Role.LOCALITY
    if run.stop + 1 in towns and tokens[run.stop].text in NEAR_WORDS:
        return Role.SETTLEMENT
    if is_between or (run.stop in towns and not tokens[run.stop].starts_part):
        return Role.LOCALITY
    if run.start - 1 in towns:
        # An American or Australian state: "Springfield IL".
        is_state = len(run) == 1 and len(first.text) in (2, 3) and first.text.isascii()
        is_joined = not (first.starts_part or (is_state and first.text not in TOWN_PARTICLES))
        if is_joined or first.opens_bracket or run.start - 1 in shortened:
            return Role.LOCALITY
    is_first = is_leading and not any(at < taken.start for at in towns)
    return Role.NAME if is_first else Role.REMARK


def _is_called_settlement(tokens: tuple[Token, ...], run: range, is_between: bool) -> bool:
    start = run.start if tokens[run.start].starts_part else max(run.start - 1, 0)
    return any(
        # Elsewhere, a single letter is more likely an initial.
        len(tokens[at].text) > 1 or is_between or at <= run.start
        for at in range(start, run.stop)
        if tokens[at].text in SETTLEMENT_WORDS
    )
