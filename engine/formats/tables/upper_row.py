"""Joins the words in the row above a header to the titles of the columns that they span."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engine.formats.columns.column import Column, State
from engine.formats.columns.doubts import judge
from engine.formats.columns.lexicon import Word
from engine.formats.columns.recognise import Recogniser
from engine.formats.columns.title import read_title
from engine.formats.sheets.sheet import Line, Sheet
from engine.model.text import clean_text, quote

_PLACES = frozenset(("lat", "lon", "x", "y", "coordinates"))
_WHO_AND_WHERE = _PLACES | {"id", "name"}
_TIMES = Word.START | Word.END | Word.TIME | Word.WINDOW | Word.SERVICE
_SAYS_NOTHING = re.compile(
    r"(\w+ )?(details|info|informations?|data|daten|angaben|donn[eé]es|datos|данные|информация)"
    r"|(required|mandatory|optional)( fields?| columns?)?",
    re.IGNORECASE,
)
_OF_A_REPORT = re.compile(
    r"\d[-./]\d\d?[-./]\d|\b(page|seite|p[aá]gina|стр\w*)\.? ?\d", re.IGNORECASE
)


class Group(NamedTuple):
    text: str
    columns: range


def groups_above(
    sheet: Sheet, position: int, titles: Sequence[str], recogniser: Recogniser
) -> dict[int, str]:
    """By column, the words above its title. A title of the whole table stands above none."""
    if not position or _is_key_and_value(upper := sheet.rows[position - 1]):
        return {}
    areas = (area for area in (*sheet.merged, *sheet.captions) if area.top == upper.number)
    ends = {area.left: area.right + 1 for area in areas if area.right > area.left}
    if not ends and upper.number + 1 < sheet.rows[position].number:
        return {}
    is_key = [bool(recogniser.fields_of(title) & _WHO_AND_WHERE) for title in titles]
    groups = list(_groups(upper.cells[: len(titles)], titles, ends, is_key))
    if len(groups) == 1:
        text, columns = groups[0]
        is_place = bool(recogniser.fields_of(f"{text} {titles[columns[0]]}") - {"id", "name"})
        opens_row = not any(titles[: columns[0]])
        is_pair = len(columns) == 2 and read_title(titles[columns[0]]).has(Word.START)
        if (opens_row and not (ends or is_pair)) or (
            is_key[columns[0]] and (opens_row or not is_place)
        ):
            return {}
        if opens_row and any(is_key[index] for index in columns):
            return {}
    if len(groups) == len(titles):  # A template that describes each column.
        return {}
    return {
        index: text
        for text, columns in groups
        for index in columns
        if text != titles[index]
        and not _describes_own_name(titles[index], len(columns), recogniser)
        and not (_SAYS_NOTHING.fullmatch(text) or _OF_A_REPORT.search(text))
    }


def joined_titles(titles: list[str], groups: dict[int, str], recogniser: Recogniser) -> list[str]:
    """A table is lost without its ids and places, so those keep their titles if they must."""
    joined = list(titles)
    for index, text in groups.items():
        own, both = titles[index], f"{text} {titles[index]}".strip()
        fields, new = recogniser.fields_of(own), recogniser.fields_of(both)
        is_needed = fields & {"id", "name"} or (fields & _PLACES and not new)
        if not (is_needed or (own and recogniser.is_mapped(own))):
            joined[index] = both
    return joined


def doubt_grouped(
    columns: Sequence[Column], titles: list[str], groups: dict[int, str], recogniser: Recogniser
) -> None:
    """The words above a column neither vanish, nor turn it into a note unseen."""
    read = {column.field for column in columns}
    for index, text in groups.items():
        column, own = columns[index], titles[index]
        if recogniser.is_mapped(column.title.text) or not column.content:
            continue
        if column.title.text == own and column.field in _PLACES:
            column.remark = f"stands under {quote(text)}, and is read as the place all the same"
        elif not column.field and recogniser.fields_of(own) - _WHO_AND_WHERE:
            judge(column, recogniser.vocabulary, read)
            if column.state == State.NOTE:
                column.doubt(f"stands under {quote(text)}, which may change what it means")


def is_lower_row(upper: Sequence[str], lower: Sequence[str], recogniser: Recogniser) -> bool:
    """Whether `lower` only divides some titles of `upper`, as From and To do."""
    pairs = list(zip(upper, lower, strict=False))
    keys = [pair for pair in pairs if recogniser.fields_of(pair[0]) & _WHO_AND_WHERE]
    divides = any(
        below and lower[index] not in ("", below) and above in ("", upper[index])
        for index, (above, below) in enumerate(pairs[1:])
    )
    return divides and bool(keys) and all(below in ("", above) for above, below in keys)


def _describes_own_name(title: str, width: int, recogniser: Recogniser) -> bool:
    """Whoever heads a column `demand` means ours, whatever hint stands above that one column."""
    return width == 1 and title.lower() in recogniser.fields_of(title)


def _is_key_and_value(line: Line) -> bool:
    """As in `Driver:` beside a name, or `Date` beside a date."""
    texts = list(dict.fromkeys(filter(None, line.cells)))
    return any(text.endswith(":") for text in texts[:-1]) or (
        len(texts) == 2 and not any(map(str.isalpha, texts[1]))
    )


def _groups(
    cells: Sequence[str], titles: Sequence[str], ends: dict[int, int], is_key: list[bool]
) -> Iterator[Group]:
    """`ends` has where each merged range ends. Without any, a text reaches to the next one."""
    starts = [index for index, text in enumerate(cells) if text]
    reached = 0
    for start, following in zip(starts, [*starts[1:], len(titles)], strict=False):
        if start < reached or not any(map(str.isalpha, cells[start])):
            continue
        if ends or not titles[start]:
            reached = min(ends.get(start, start + 1), len(titles))
        else:
            reached = _unmerged_end(cells[start], start, following, titles, is_key)
        yield Group(clean_text(cells[start]), range(start, reached))


def _unmerged_end(
    text: str, start: int, limit: int, titles: Sequence[str], is_key: list[bool]
) -> int:
    opens = read_title(titles[start]).has(Word.START)
    is_amount = read_title(text).has(Word.WEIGHT | Word.VOLUME)
    for index in range(start + 1, limit):
        is_time = read_title(titles[index]).has(_TIMES)
        if is_key[index] != is_key[start] or (is_amount and is_time):
            return index
        if opens and read_title(titles[index]).has(Word.END):
            return index + 1
    return limit
