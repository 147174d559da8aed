"""Gives amounts the unit that a title above the header names, as in "all weights in tonnes"."""

import re
from collections.abc import Iterator, Sequence

from engine.formats.columns.column import Column
from engine.formats.columns.lexicon import Word
from engine.formats.columns.title import read_title
from engine.formats.sheets.sheet import Line
from engine.formats.values.amounts import VOLUME, WEIGHT, Unit, unit_named
from engine.formats.values.words import fold

_WORD = re.compile(r"[^\W\d]\w*|\d[\d.,]*|[(\[]")
_BEFORE_A_UNIT = ("in", "en", "в", "(", "[", "unit", "units", "einheit", "unite", "unidad")
_DECLINED = {"тоннах": "t", "килограммах": "kg", "граммах": "g", "литрах": "l", "кубометрах": "m3"}
_LONGEST = 300


def apply_title_units(lines: Sequence[Line], columns: Sequence[Column]) -> None:
    """`lines` are those above the header. A column's own unit comes first."""
    texts = (" ".join(dict.fromkeys(line.cells))[:_LONGEST] for line in lines)
    units = list(dict.fromkeys(unit for text in texts for unit in _units_in(text)))
    amounts = [c for c in columns if c.field.startswith(("demand", "capacity", "collect"))]
    measured = {column.measure for column in amounts}
    for column in amounts:
        fitting = [
            unit
            for unit in units
            if unit.measure == column.measure or not (column.measure or unit.measure in measured)
        ]
        if column.title.unit or not fitting or not any(t[-1].isdigit() for t in column.cells):
            continue
        if len(fitting) > 1:
            names = " and ".join(unit.name for unit in fitting)
            column.refuse(f"the title above the header names {names}; add its unit to its header")
        else:
            column.unit, column.measure = fitting[0], fitting[0].measure
            column.remark = f"is read in {fitting[0].name}, as the title above the header says"


def _units_in(text: str) -> Iterator[Unit]:
    """Not those of `3.5 t vans` or `Tons of Fun Ltd`."""
    words = [word for word in _WORD.findall(fold(text)) if word not in ("metric", "are", "is")]
    for index, word in enumerate(words[1:], 1):
        unit = unit_named("".join(words[index : index + 2])) if word == "cubic" else None
        unit = unit or unit_named(_DECLINED.get(word, word))
        if unit and unit.measure in (WEIGHT, VOLUME):
            before = words[index - 1]
            if before in _BEFORE_A_UNIT or read_title(before).has(Word.WEIGHT | Word.VOLUME):
                yield unit
