"""Finds a table's header row, and tells what each of its headers means."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from difflib import get_close_matches

from engine.formats.files.location import Location
from engine.formats.sheets.sheet import Line, Sheet
from engine.formats.tables.columns import (
    KIND_WORDS,
    LOOSE,
    OWN,
    Vocabulary,
    amount_column,
    word_key,
)
from engine.formats.values.cells import NOTHING
from engine.model.text import Warn, clean_text, quote

MAX_COLUMNS = 500
_MAPPED = OWN - 1
_LINES_ABOVE = 30
_LONGEST_HEADER = 100
_UNIT = re.compile(r"(.+?)\s*(?:\(([^()]*)\)|\[([^\[\]]*)\]|,\s*(\S+))[\s*:]*")
_DIMENSION = re.compile(r"(demand|capacity)[\s_.-]+(\w.*)", re.IGNORECASE)
_TIMES = {"due", "window", "shift_end", "shift", "time"}
_CUSTOMER = ("customer", "client", "клиент")


@dataclass(frozen=True)
class Header:
    position: int
    """Where it stands among the sheet's rows."""
    titles: list[str]
    """The headers as the file has them."""
    ours: dict[str, int]
    """Our name of each column that we know, to its index."""
    units: dict[str, str]
    """Our name to the unit in its header: "kg" for `Weight (kg)`."""


class HeaderReader:
    def __init__(self, vocabulary: Vocabulary, mapping: Mapping[str, str]) -> None:
        self._vocabulary = vocabulary
        self._meanings = dict(vocabulary.meanings)
        self._mapped = {title.strip().casefold(): name for name, title in mapping.items()}
        self._meanings |= {word_key(title): (_MAPPED, name) for name, title in mapping.items()}
        self._meanings.pop("", None)

    def names(self, sheet: Sheet, surely: bool = False) -> set[str]:
        """The columns that the sheet seems to have."""
        lines = self._candidates(sheet)
        return max((self._names_in(line, surely) for line in lines), key=len, default=set())

    def read(self, sheet: Sheet, where: Location, warn: Warn) -> Header:
        counts = [len(self._names_in(line)) for line in self._candidates(sheet)]
        position = counts.index(max(counts))
        line = sheet.rows[position]
        if any(line.cells[MAX_COLUMNS:]):
            raise where.error(f"the table has more than the limit of {MAX_COLUMNS} columns")
        titles = [clean_text(title) for title in line.cells[:MAX_COLUMNS]]
        body = sheet.rows[position + 1 :]
        claims: dict[str, list[tuple[int, int, str]]] = {}
        for index, title in enumerate(titles):
            if meaning := self._meaning(title):
                sureness, name, unit = meaning
                if not (name == "kind" and sureness == LOOSE and _other_words(body, index)):
                    claims.setdefault(name, []).append((sureness, index, unit))
        _let_customer_be_id(claims, titles)
        header = Header(position, titles, {}, {})
        for name, rivals in claims.items():
            filled = [rival for rival in rivals if _values(body, rival[1])]
            (sureness, index, unit), *others = sorted(filled or rivals[:1])
            for other_sureness, other, _ in others:
                pair = f"{quote(titles[index])} and {quote(titles[other])}"
                both = f"{pair} may both be the column {name}"
                remedy = f'rename one, or set {name} = "..." under [columns] in the settings file'
                if (name in ("id", "name") and sureness < other_sureness) or sureness == _MAPPED:
                    continue
                if sureness == other_sureness and name != "name":
                    if _values(body, index) != _values(body, other):
                        raise where.error(f"{both}; {remedy}")
                else:
                    warn(f"{where}: {both}; the former is taken. If not, {remedy}")
            header.ours[name], header.units[name] = index, unit
        self._check_others(header, body, where, warn)
        return header

    def _candidates(self, sheet: Sheet) -> list[Line]:
        return sheet.rows[: 1 if sheet.keyed else _LINES_ABOVE]

    def _names_in(self, line: Line, surely: bool = False) -> set[str]:
        meanings = map(self._meaning, line.cells[:MAX_COLUMNS])
        return {found[1] for found in meanings if found and not (surely and found[0] == LOOSE)}

    def _meaning(self, title: str) -> tuple[int, str, str] | None:
        """How surely the header means which column, and in which unit."""
        if len(title) > _LONGEST_HEADER:
            return None
        bare, unit = title, ""
        if found := _UNIT.fullmatch(title):
            bare, unit = found[1], word_key(found[2] or found[3] or found[4] or "")
        if name := self._mapped.get(title.casefold()):
            return _MAPPED, name, unit
        for text in (title, bare, bare.lstrip("# ")):
            if meaning := self._meanings.get(word_key(text)):
                return *meaning, unit
        if (found := _DIMENSION.fullmatch(bare)) and found[1].lower() == self._vocabulary.amount:
            dimension = "_".join(re.findall(r"[^\W_]+", found[2].casefold()))
            return OWN, amount_column(self._vocabulary.amount, dimension), unit
        return None

    def _check_others(self, header: Header, body: list[Line], where: Location, warn: Warn) -> None:
        """A column that we do not know must not hide a rule or a slip of the keyboard."""
        free = {key: name for key, (_, name) in self._meanings.items() if name not in header.ours}
        for index, title in enumerate(header.titles):
            if index in header.ours.values() or self._meaning(title) or not _values(body, index):
                continue
            key = word_key(re.sub(r"[(\[].*", "", title[:_LONGEST_HEADER]))
            for rule, pattern in self._vocabulary.unmodelled.items():
                if re.fullmatch(pattern, key):
                    cause = f"{rule} is not supported; remove the column to plan without it"
                    raise where.at(f"column {quote(title)}").error(cause)
            column, no_effect = f"{where}: the column {quote(title)}", "has no effect on the plan"
            if likely := _likely(key, free):
                warn(f"{column} is not known, and {no_effect}; is it {likely}?")
            elif _holds_times(_values(body, index)) and not header.ours.keys() & _TIMES:
                remedy = "rename it, or map it under [columns] in the settings file"
                warn(f"{column} holds times, and {no_effect}; {remedy}")


def _likely(key: str, free: Mapping[str, str]) -> str | None:
    shuffled = [known for known in free if len(key) > 2 and sorted(known) == sorted(key)]
    close = shuffled or get_close_matches(key, [k for k in free if len(k) > 2], n=1, cutoff=0.8)
    return free[close[0]] if close else None


def _holds_times(texts: list[str]) -> bool:
    return all(re.match(r"\d\d?:\d\d", text) for text in texts)


def _values(body: list[Line], index: int) -> list[str]:
    return [cells[index] for _, cells in body if index < len(cells) and cells[index]]


def _other_words(body: list[Line], index: int) -> bool:
    """A `Type` column may hold the user's own categories."""
    words = {word.lower() for word in _values(body, index)} - NOTHING
    return bool(words) and not any(word_key(word) in KIND_WORDS for word in words)


def _let_customer_be_id(claims: dict[str, list[tuple[int, int, str]]], titles: list[str]) -> None:
    if "id" not in claims:
        customers = [c for c in claims.get("name", []) if word_key(titles[c[1]]) in _CUSTOMER]
        if customers:
            claims["id"] = customers[:1]
