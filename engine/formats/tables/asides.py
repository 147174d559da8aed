"""Leaves out what people put among a table's rows: comments, headings, units, totals and so on."""

from engine.formats.columns.recognise import Recogniser
from engine.formats.columns.vocabulary import KIND_WORDS
from engine.formats.files.location import Location
from engine.formats.sheets.sheet import Line, Sheet
from engine.formats.tables.lines import ROWS_NAMED, at, tell_rows
from engine.formats.tables.sections import Says, find_headings, meaning_of, read_sections
from engine.formats.tables.totals import find_totals, tell_totals
from engine.formats.values.words import word_key
from engine.model.problem import Kind
from engine.model.text import Warn, quote


def without_asides(
    sheet: Sheet,
    position: int,
    titles: list[str],
    recogniser: Recogniser,
    where: Location,
    warn: Warn,
) -> tuple[list[Line], list[str]]:
    """The lines below the header that hold data, and the titles with the units from below them."""
    header = sheet.rows[position].cells
    lines = [line for line in sheet.rows[position + 1 :] if not _is_comment(line, header)]
    fields = [next(iter(recogniser.fields_of(title)), "") for title in titles]
    place = next(
        (fields.index(name) for name in ("lat", "x", "coordinates") if name in fields), None
    )
    if not sheet.keyed and "action" not in fields:
        is_fleet = recogniser.vocabulary.is_fleet
        headings = find_headings(sheet, lines, fields, is_fleet)
        if (
            len(lines) > 1
            and lines[0].number not in headings
            and _gives_units(lines[0], fields, place)
        ):
            units = lines.pop(0)
            warn(f"{where}, row {units.number}: is read as the units of the columns")
            titles = [
                f"{title} ({unit})" if (unit := at(units, index).strip("()[]")) and field else title
                for index, (title, field) in enumerate(zip(titles, fields, strict=True))
            ]
        totals = find_totals([line for line in lines if line.number not in headings], fields, place)
        tell_totals(where, totals, warn)
        lines = [line for line in lines if line.number not in totals] if totals else lines
        if headings:
            above = [line for line in sheet.rows[:position][-1:] if _heads_pickups(line)]
            if above and any(
                meaning_of(text, is_fleet) == Says.DELIVERIES for text in headings.values()
            ):
                headings = {above[0].number: "".join(above[0].cells), **headings}
                lines = above + lines
            sections = read_sections(lines, headings, is_fleet, where)
            lines = _without_headings(lines, headings, sections, where, warn)
            lines, titles = _with_kinds(lines, titles, fields, sections, where, warn)
    lines = _without_struck(sheet, lines, where, warn)
    if hidden := [line.number for line in lines if line.number in sheet.hidden]:
        remedy = "left out; unhide {} to plan {}"
        one, many = remedy.format("it", "it"), remedy.format("them", "them")
        tell_rows(where, hidden, f"is hidden, and is {one}", f"are hidden, and are {many}", warn)
        lines = [line for line in lines if line.number not in sheet.hidden]
    return lines, titles


def _heads_pickups(line: Line) -> bool:
    texts = list(filter(None, line.cells))
    return len(texts) == 1 and meaning_of(texts[0], False) == Says.PICKUPS


def _without_headings(
    lines: list[Line],
    headings: dict[int, str],
    sections: dict[int, tuple[Says, str]],
    where: Location,
    warn: Warn,
) -> list[Line]:
    texts = ", ".join(map(quote, list(headings.values())[:ROWS_NAMED]))
    one, many = "is a heading, and is left out", "are headings, and are left out"
    tell_rows(where, list(headings), f"{one}: {texts}", f"{many}: {texts}", warn)
    off = {number: text for number, (says, text) in sections.items() if says == Says.LEFT_OUT}
    for heading in dict.fromkeys(off.values()):
        numbers = [number for number, text in off.items() if text == heading]
        cause = f"left out, being under the heading {quote(heading)}"
        tell_rows(where, numbers, f"is {cause}", f"are {cause}", warn)
    return [line for line in lines if line.number not in headings and line.number not in off]


def _with_kinds(
    lines: list[Line],
    titles: list[str],
    fields: list[str],
    sections: dict[int, tuple[Says, str]],
    where: Location,
    warn: Warn,
) -> tuple[list[Line], list[str]]:
    """Headings that name pickups become a column, unless the table has one that agrees."""
    pickups = {number: text for number, (says, text) in sections.items() if says == Says.PICKUPS}
    if not pickups:
        return lines, titles
    if "kind" in fields:
        index = fields.index("kind")
        for line in lines:
            if line.number in pickups and KIND_WORDS.get(word_key(at(line, index))) != Kind.PICKUP:
                raise where.at(f"row {line.number}").error(
                    f"is under the heading {quote(pickups[line.number])}, but its "
                    f"{quote(titles[index])} does not say pickup. Make it so, or remove the heading"
                )
        return lines, titles
    one, many = "is a pickup, as its heading says", "are pickups, as their heading says"
    tell_rows(where, list(pickups), one, many, warn)
    width, marked = len(titles), []
    for number, cells in lines:
        kind = "pickup" if number in pickups else "delivery"
        marked.append(Line(number, [*(cells + [""] * width)[:width], kind, *cells[width:]]))
    return marked, [*titles, "kind"]


def _without_struck(sheet: Sheet, lines: list[Line], where: Location, warn: Warn) -> list[Line]:
    whole = [line.number for line in lines if line.number in sheet.struck]
    one, many = "is struck through, and is left out", "are struck through, and are left out"
    tell_rows(where, whole, one, many, warn)
    partly = [line.number for line in lines if line.number in sheet.partly_struck]
    cause = "cells that are struck through, which are read all the same"
    tell_rows(where, partly, f"has {cause}", f"have {cause}", warn)
    return [line for line in lines if line.number not in sheet.struck] if whole else lines


def _is_comment(line: Line, titles: list[str]) -> bool:
    """Or the header again, at the top of a further page."""
    return line.cells == titles or (line.cells[0].startswith("# ") and not any(line.cells[2:]))


def _gives_units(line: Line, fields: list[str], place: int | None) -> bool:
    if "id" in fields and at(line, fields.index("id")):
        return False
    is_text = not any(character.isdigit() for character in "".join(line.cells).replace("m3", ""))
    return is_text and ("id" in fields or (place is not None and len(at(line, place)) < 12))
