"""Headings among a table's rows, and what they say of the rows below them."""

import re
from collections.abc import Collection, Sequence
from enum import Enum, auto

from engine.formats.columns.lexicon import Word
from engine.formats.columns.title import read_title
from engine.formats.columns.vocabulary import KIND_WORDS, STATUS_WORDS, RowStatus
from engine.formats.files.location import Location
from engine.formats.sheets.cell_types import BadCell
from engine.formats.sheets.sheet import Line, Sheet
from engine.formats.tables.totals import is_only_total, is_total_label
from engine.formats.values.words import fold, word_key
from engine.model.problem import Kind
from engine.model.text import quote

_WORD = re.compile(r"[^\W\d_]{2,}")
_DIGITS = re.compile(r"\d+")
_PUT_OFF = re.compile(r"\b(hold|postponed|zuruckgestellt|verschoben|reporte|aplazad|отложен)")
_MOST_WORDS = 3


class Says(Enum):
    NOTHING = auto()
    DELIVERIES = auto()
    PICKUPS = auto()
    LEFT_OUT = auto()
    UNCLEAR = auto()


def find_headings(
    sheet: Sheet, lines: Sequence[Line], fields: list[str], is_fleet: bool
) -> dict[int, str]:
    """By row number. A row that has only an id like the others' is an order that lacks its data."""
    lone = [line for line in lines if len(line.cells) - line.cells.count("") == 1]
    if len(lone) in (0, len(lines)):
        return {}
    numbers, merged = {line.number for line in lone}, {area.top for area in sheet.captions}
    key = next((fields.index(name) for name in ("id", "name") if name in fields), -1)
    others = (line.cells for line in lines if line.number not in numbers)
    ids = (cells[key] for cells in others if 0 <= key < len(cells) and cells[key])
    shapes = {_shape(text) for text in ids if not (is_total_label(text) or _is_depot(text))}
    headings = {}
    for line in lone:
        index, text = next(cell for cell in enumerate(line.cells) if cell[1])
        if isinstance(text, BadCell) or not _WORD.search(text) or is_only_total(text):
            continue
        is_id = index == key and _may_be_id(text, shapes)
        is_sure = line.number in merged or _is_only_a_label(text, is_fleet)
        is_value = fields[index : index + 1] not in ([], [""], ["id"], ["name"]) and index > 0
        if is_sure or not (is_id or is_value):
            headings[line.number] = text
    return headings


def read_sections(
    lines: Sequence[Line], headings: dict[int, str], is_fleet: bool, where: Location
) -> dict[int, tuple[Says, str]]:
    """For each row under a heading that means something, what that is and the heading."""
    found, current = {}, (Says.NOTHING, "")
    block: list[tuple[int, str]] = []
    for line in lines:
        if line.number in headings:
            block.append((line.number, headings[line.number]))
            continue
        if block:
            current, block = _after(current, block, is_fleet, where), []
        if current[0] != Says.NOTHING:
            found[line.number] = current
    return found


def meaning_of(text: str, is_fleet: bool) -> Says:
    words = _WORD.findall(fold(text[:200]))
    title = read_title(" ".join(words)[:100])
    status = STATUS_WORDS.get(word_key(text))
    if is_fleet and status:
        return Says.LEFT_OUT if status == RowStatus.CANCELLED else Says.NOTHING
    is_off = title.has(Word.CANCELLED) or any(map(_is_off, words))
    kinds = set() if is_fleet else {kind for word in words if (kind := _kind(word))}
    is_denied = title.has(Word.NOT) or "no" in words
    if _PUT_OFF.search(" ".join(words)) or (is_denied and (is_off or kinds)):
        return Says.UNCLEAR
    if not is_off and Kind.PICKUP not in kinds:
        return Says.DELIVERIES if kinds else Says.NOTHING
    if len(words) > _MOST_WORDS or len(kinds) > 1 or title.has(Word.CUSTOMER) or "be" in words:
        return Says.UNCLEAR
    return Says.LEFT_OUT if is_off else Says.PICKUPS


def _after(
    current: tuple[Says, str], block: list[tuple[int, str]], is_fleet: bool, where: Location
) -> tuple[Says, str]:
    """What holds below a block of headings that follow each other."""
    said = [(meaning_of(text, is_fleet), text) for _, text in block]
    number, text = block[-1]
    says, own = next((pair for pair in reversed(said) if pair[0] != Says.NOTHING), said[-1])
    if says == Says.UNCLEAR:
        cause = f"it is not clear what the heading {quote(own)} means for the rows below it"
    elif says == Says.NOTHING and current[0] in (Says.PICKUPS, Says.LEFT_OUT):
        cause = f"it is not clear whether {quote(current[1])} still holds below {quote(text)}"
    else:
        return says, own
    columns = "status" if is_fleet else "kind or status"
    remedy = f"Remove the headings, and say it for each row in a column {columns}"
    raise where.at(f"row {number}").error(f"{cause}. {remedy}")


def _is_only_a_label(text: str, is_fleet: bool) -> bool:
    is_word = len(text.split()) == 1 and not _DIGITS.search(text)
    return (is_word or word_key(text) in STATUS_WORDS) and meaning_of(
        text, is_fleet
    ) != Says.NOTHING


def _is_off(word: str) -> bool:
    return STATUS_WORDS.get(word) == RowStatus.DONE or word.startswith(
        ("cancel", "storn", "annul", "anulad")
    )


def _kind(word: str) -> Kind | None:
    """Of a word in the singular or the plural."""
    forms = (form for form in (word, word[:-1], word[:-2]) if len(form) > 3)
    if kind := next(filter(None, map(KIND_WORDS.get, forms)), None):
        return kind
    return Kind.PICKUP if read_title(word).has(Word.PICKUP) else None


def _is_depot(text: str) -> bool:
    return text.isalpha() and read_title(text).has(Word.DEPOT)


def _shape(text: str) -> tuple[bool, bool]:
    return bool(_DIGITS.search(text)), " " in text


def _may_be_id(text: str, shapes: Collection[tuple[bool, bool]]) -> bool:
    has_digit, has_space = _shape(text)
    if not has_digit:
        return any(not digit for digit, _ in shapes)
    return not has_space or any(space for _, space in shapes)
