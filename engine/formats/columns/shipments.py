"""Shares out the columns of a table that has two places a row: the pickup's and the delivery's.

What is left of a header without its `pickup` or `to` is recognised like any other.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from engine.formats.columns.address_titles import ADDRESS_FIELDS
from engine.formats.columns.column import Column, Sureness
from engine.formats.columns.contents import Content
from engine.formats.columns.ends import (
    END_WORDS,
    FROM_WORDS,
    START_WORDS,
    TO_WORDS,
    end_named,
    end_of_note,
    is_address,
)
from engine.formats.columns.lexicon import Word
from engine.formats.columns.title import Title, read_title
from engine.formats.columns.vocabulary import ACTION_WORDS, FROM_FIELDS, KIND_WORDS, Vocabulary
from engine.formats.values.cells import FROM, FROM_PLACES
from engine.formats.values.words import word_key
from engine.model.problem import Part

Claim = tuple[Sureness, str]
BestClaim = Callable[[Column], Claim | None]

_PLACES = frozenset(name.removeprefix(FROM) for name in FROM_PLACES)
_OWN_NAMES = {word_key(name): name for name in FROM_FIELDS}
_DIRECTIONS = FROM_WORDS | START_WORDS | TO_WORDS | END_WORDS
_PART_NAMES = ("part", "teil", "partie", "parte", "часть")
_TIMES = ("from_ready", "from_due", "from_window", "from_service", "from_setup")
_SURELY_A_PICKUP = re.compile(r"origin(lat|latitude|lon|lng|longitude|x|y)")
_NO_LOOKUP = (
    "an address cannot be looked up without --map, so give that, or from_lat and from_lon, to "
    "make shipments"
)


def claim_ends(columns: Sequence[Column], vocabulary: Vocabulary, best: BestClaim) -> None:
    """Once each column has the claim that it would have in a table of ordinary orders."""
    addresses = [c for c in columns if vocabulary.has_map and c.field in ADDRESS_FIELDS]
    has_pickups = any(column.field.startswith(FROM) for column in addresses)
    unmapped = [c for c in columns if c.sureness != Sureness.MAPPED and c not in addresses]
    texts = {text for column in columns if column.field == "action" for text in column.cells}
    actions = {ACTION_WORDS.get(word_key(text), text) for text in texts}
    _claim_part(unmapped, actions, vocabulary.has_shipments)
    places = {column: found for column in unmapped if (found := _place(column, best))}
    pickups = [column for column, (_, field) in places.items() if field.startswith(FROM)]
    others = [c for c in columns if c not in pickups and (c in places or c.field in _PLACES)]
    is_marked = any(column in places for column in others)
    if goals := [column for column in addresses if not column.field.startswith(FROM)]:
        is_marked |= any(end_named(column.title.text).part == Part.DELIVERY for column in goals)
        others += goals * (is_marked or has_pickups)
    rows = max((len(column.cells) for column in columns), default=0)
    depots = [c for c in pickups if _may_be_the_depot(c, is_marked, rows)]
    if len(depots) == len(pickups):
        pickups = []
    # In a request, a shipment's pickup may be changed without a word on its delivery.
    is_change = "update" in actions and vocabulary.has_shipments
    if not (others or is_change):  # `Pickup lat` alone is where the order is served.
        pickups = [column for column in pickups if column.field not in _PLACES]
    has_two = is_change or has_pickups or bool(pickups)
    has_two = has_two or any(column.field in FROM_PLACES for column in columns)
    has_place = any(column.field in _PLACES for column in others)
    for column, claim in places.items():
        if column in pickups or (column in others and (has_two or not has_place)):
            column.sureness, column.field = claim
    if senders := [c for c in pickups if c.title.has(Word.ORIGIN) and c.cells and not is_marked]:
        senders[0].remark = "makes shipments; if the goods are at the depot, list it as a note"
    by_direction = any(end_named(column.title.text).part is None for column in pickups)
    for column in unmapped:
        if column in places:
            continue
        if has_two:
            _claim_other(column, best, by_direction)
        else:
            _claim_without_place(column, columns, bool(actions), vocabulary.has_map)
    if has_two and not has_pickups:
        _claim_address(unmapped, bool(pickups) or not is_change)
    if has_two and is_marked:
        _tell_of_plain_times(unmapped)
    for column in unmapped if "update" in actions and not has_two else ():
        if (name := FROM + column.field) in FROM_FIELDS and column.title.has(Word.PICKUP):
            column.remark = f"is read as {column.field}; for a shipment's pickup, name it {name}"


def place_in_title(title: Title) -> str:
    """The coordinate that a header such as `to_lat` names, before its cells are seen."""
    part, rest = _end_of_place(title)
    if part is None or rest.unknown:
        return ""
    axis = {Word.LAT: "lat", Word.LON: "lon", Word.X: "x", Word.Y: "y"}.get(rest.words, "")
    return axis and _field(part, axis)


def _field(part: Part, field: str) -> str:
    return FROM + field if part == Part.PICKUP else field


def _end_of_place(title: Title) -> tuple[Part | None, Title]:
    part, words = end_named(title.text)
    if part is None and not _DIRECTIONS.isdisjoint(words):
        part = Part.DELIVERY if (FROM_WORDS | START_WORDS).isdisjoint(words) else Part.PICKUP
    return part, read_title(" ".join(word for word in words if word not in _DIRECTIONS))


def _place(column: Column, best: BestClaim) -> Claim | None:
    if (own := _OWN_NAMES.get(word_key(column.title.bare), "")) in FROM_PLACES:
        return Sureness.OWN, own
    part, rest = _end_of_place(column.title)
    if part is None or rest.has(Word.DEPOT | Word.VEHICLE):
        return None
    if column.content == Content.PLACE:
        return Sureness.WORDS, _field(part, "coordinates")
    claim = best(replace(column, title=rest))
    if claim is None or claim[1] not in _PLACES:
        return None
    return max(claim[0], Sureness.WORDS), _field(part, claim[1])


def _may_be_the_depot(column: Column, is_delivery_marked: bool, rows: int) -> bool:
    """Many exports repeat the sender's own place in every row."""
    title, (part, words) = column.title, end_named(column.title.text)
    if part is None:
        return FROM_WORDS.isdisjoint(words) and not is_delivery_marked
    if title.has(Word.LOADING):  # `Ladebreite` is also the width of a load.
        return not is_delivery_marked
    if title.has(Word.PICKUP) or _SURELY_A_PICKUP.fullmatch(word_key(title.bare)):
        return False
    return len(column.cells) == rows > 1 and len(set(column.cells)) == 1


def _claim_other(column: Column, best: BestClaim, by_direction: bool) -> None:
    """`by_direction`: the places are told apart by `from` and `to`."""
    title = column.title
    if (own := _OWN_NAMES.get(word_key(title.bare))) and own != "from_address":
        column.sureness, column.field = Sureness.OWN, own
        return
    part, words = end_named(title.text)
    is_directed = part is None and len(words) > 1 and words[0] in FROM_WORDS | TO_WORDS
    if is_directed and not by_direction:
        return
    if is_directed:
        part, words = Part.PICKUP if words[0] in FROM_WORDS else Part.DELIVERY, words[1:]
    if part is None:
        return
    claim = best(replace(column, title=read_title(" ".join(words))))
    is_who = len(words) == 1 and words[0] in (FROM_WORDS if part == Part.PICKUP else TO_WORDS)
    if (is_who or (not words and title.has(Word.ORIGIN))) and column.holds(Content.TEXT):
        claim = Sureness.GUESS, "name"
    if claim and FROM + claim[1] in FROM_FIELDS:
        if column.field != (field := _field(part, claim[1])):
            column.sureness, column.field = max(claim[0], Sureness.WORDS), field
    elif is_directed and column.field in ("ready", "due") and column.cells:
        column.refuse(
            "it may be a time of the pickup or of the delivery. Name it from_ready or from_due "
            "for the pickup, and ready or due for the delivery"
        )
    elif part == Part.PICKUP and FROM + column.field in FROM_FIELDS:
        column.field = FROM + column.field
    elif part == Part.PICKUP and column.field == "collect" and column.sureness > Sureness.USUAL:
        column.doubt("may be the shipment's own amount, or one to collect at its delivery")
    elif part == Part.PICKUP and column.is_free and column.content == Content.TIME:
        column.doubt("holds times of the pickup; to use it, name it from_ready or from_due")


def _tell_of_plain_times(columns: Sequence[Column]) -> None:
    """Where both places are marked, a bare `Ready` may as well be meant for the pickup."""
    if any(column.field.startswith(_TIMES[:3]) for column in columns):
        return
    for column in columns:
        if column.field in ("ready", "window") and _is_plain(column.title):
            column.remark = (
                f"is read as the delivery's; for the pickup, name it from_{column.field}"
            )


def _is_plain(title: Title) -> bool:
    part, words = end_named(title.text)
    return part is None and TO_WORDS.isdisjoint(words[:1])


def _claim_address(columns: Sequence[Column], has_coordinates: bool) -> None:
    """It stays a note, but a row that has one must have the coordinates too."""
    found = [column for column in columns if column.is_free and _is_pickup_address(column)]
    if found and has_coordinates:
        max(found, key=lambda column: len(column.cells)).field = "from_address"
    for column in () if has_coordinates else found:
        column.doubt(f"moves no pickup: {_NO_LOOKUP}")


def _claim_without_place(
    column: Column, columns: Sequence[Column], has_action: bool, has_map: bool
) -> None:
    """Our own names still count, so that a pickup is never dropped in silence."""
    own = _OWN_NAMES.get(word_key(column.title.bare), "")
    if own == "from_address" and column.content:
        column.refuse(
            f"{_NO_LOOKUP}. To keep it as a note, list it in notes = [...] under [columns] in the "
            "settings file"
        )
    elif own == "from_name" and not has_action:
        return  # The sender of an ordinary delivery.
    elif own == "from_window" and column.field == "ready":
        return  # Beside `to_window`, it is when the one window opens.
    elif own.startswith(_TIMES) and column.content and not re.search(r"\d", "".join(column.cells)):
        column.doubt(f"is named like the column {own}, but holds no times")
    elif own and own != "from_address":
        column.sureness, column.field = Sureness.OWN, own
    elif column.is_free and _is_pickup_address(column) and not _may_be_the_senders(column):
        places = [other for other in columns if other.field in _PLACES]
        is_own_address = any(other.title.has(Word.PICKUP) for other in places) or (
            any(other.field == "kind" for other in columns)
            and sum(is_address(other.title) and bool(other.cells) for other in columns) == 1
        )
        if not is_own_address and has_map:
            column.doubt("may be where a shipment is collected; if so, name it from_address")
        elif not is_own_address:
            column.doubt(f"may be where a shipment is collected, but {_NO_LOOKUP}")


def _may_be_the_senders(column: Column) -> bool:
    """Ordinary deliveries have a sender and a loading place too."""
    is_the_same = len(column.cells) > 1 and len(set(column.cells)) == 1
    title = column.title
    return title.has(Word.ORIGIN | Word.LOADING) or (is_the_same and not title.has(Word.PICKUP))


def _is_pickup_address(column: Column) -> bool:
    title = column.title
    return bool(column.content) and is_address(title) and end_of_note(title.text) == Part.PICKUP


def _claim_part(columns: Sequence[Column], actions: set[str], has_shipments: bool) -> None:
    """Beside new or changed orders alone, a `Part` may be an article."""
    is_reported = not actions.isdisjoint(("done", "fail", "next", "hold"))
    for column in columns if actions else ():
        if word_key(column.title.bare) in _PART_NAMES and (
            is_reported
            or (has_shipments and all(word_key(text) in KIND_WORDS for text in column.cells))
        ):
            column.sureness, column.field = Sureness.OWN, "part"
