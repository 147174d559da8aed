"""Chooses among the columns that claim one field."""

from collections.abc import Sequence

from engine.formats.columns.column import Column, Sureness
from engine.model.text import quote

_PLACES = ("lat", "lon", "x", "y", "coordinates")


def choose(rivals: Sequence[Column], field: str) -> Column | None:
    """The first that has cells, unless another is as likely. The others lose their claim."""
    filled = [column for column in rivals if column.cells] or list(rivals[:1])
    for column in rivals:
        if column not in filled:
            column.field = ""
    if not filled:
        return None
    best, *others = filled
    is_label = field in ("name", "from_name") or (field == "id" and best.sureness > Sureness.USUAL)
    is_place = field.removeprefix("from_") in _PLACES
    remedy = f'rename one, or set {field} = "..." under [columns] in the settings file'
    for other in others:
        other.field = ""
        is_as_likely = (
            other.sureness == best.sureness and len({other.measure, best.measure} - {""}) < 2
        )
        if other.cells == best.cells or best.sureness == Sureness.MAPPED or is_label:
            continue
        both = f"{quote(best.title.text)} and {quote(other.title.text)} may both be the column"
        if not is_as_likely:
            if field != "id":
                other.doubt(f"could be the column {field}, but {quote(best.title.text)} is")
        elif best.sureness in (Sureness.WORDS, Sureness.GUESS) and not is_place:
            for one, rival in ((other, best), (best, other)):
                one.doubt(
                    f"could be the column {field}, as could {quote(rival.title.text)}; {remedy}"
                )
        else:
            other.refuse(f"{both} {field}; {remedy}")
    return best if best.field else None
