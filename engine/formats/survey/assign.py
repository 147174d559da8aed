"""Turns the user's word on a column into entries of `[columns]`."""

from collections.abc import Iterator

from engine.formats.columns.column import Column, State
from engine.formats.columns.contents import NUMERIC, Content
from engine.formats.columns.vocabulary import NOTES, ColumnMapping
from engine.formats.settings_file import column_line, header_lists
from engine.formats.survey.fields import misleads, missing_place, offers, plain_words
from engine.formats.survey.survey import Survey
from engine.formats.tables.header import Header
from engine.formats.values.words import word_key

_ALTERNATIVES = 3


def assign(
    survey: Survey, mapping: ColumnMapping, header: Header, column: Column, field: str
) -> dict[str, list[str]]:
    """The mapping with the column as `field`, or as a note. Other files' headers stay in it."""
    lists, is_fleet = header_lists(mapping), header.recogniser.vocabulary.is_fleet
    entry = _entry(header, field)
    if is_fleet and entry not in lists and field not in ("id", NOTES):
        lists[entry] = list(lists.get(field, ()))  # The fleet's own entry overrules the shared one.
    for name, titles in lists.items():
        if name.startswith("fleet.") == is_fleet:
            # A field has one column, so it loses any other header of this table.
            losers = header.columns if name == entry and field != NOTES else [column]
            titles[:] = [text for text in titles if not any(_names(text, c) for c in losers)]
    lists.setdefault(entry, []).append(column.title.text)
    for fleet in () if is_fleet else survey.headers[1:]:
        # A plain entry holds for the fleet too, whose column of that name must stay as it is.
        for own, twin in fleet.read.items():
            if own != field and _names(column.title.text, twin):
                lists = assign(survey, lists, fleet, twin, own)
    return {name: titles for name, titles in lists.items() if titles}


def all_as_notes(survey: Survey) -> dict[str, list[str]]:
    mapping = header_lists(survey.options.columns)
    for header, column in _unsettled(survey):
        mapping = assign(survey, mapping, header, column, NOTES)
    return mapping


def settling_lines(survey: Survey) -> list[str]:
    """TOML that keeps each open column as a note, with other readings as comments."""
    before, lines = header_lists(survey.options.columns), []
    for header, column in _unsettled(survey):
        suited = [offer for offer in offers(survey, header, column) if offer.suits]
        suited = [offer for offer in suited if offer.field != column.field]
        # Numbers and words suit so many fields that only the header can point to one.
        by_cells = (
            [] if column.holds(NUMERIC | Content.TEXT) or misleads(column, header) else suited
        )
        for offer in ([offer for offer in suited if offer.is_hinted] or by_cells)[:_ALTERNATIVES]:
            entry = _entry(header, offer.field)
            titles = assign(survey, before, header, column, offer.field)[entry]
            lines.append(f"# {column_line(entry, titles)}  # {offer.words}")
    for field in missing_place(survey.headers[0]) if survey.format == "orders" else ():
        lines.append(f"# {column_line(field, ['Your header'])}  # {plain_words(field)}: needed")
    after = all_as_notes(survey)
    changed = [name for name in {**before, **after} if before.get(name) != after.get(name)]
    lines = [*(column_line(name, after.get(name, [])) for name in changed), *lines]
    return ["[columns]", *lines] if lines else []


def unused_entries(survey: Survey) -> list[tuple[str, str]]:
    """The entries and headers of the mapping that name no column of these tables."""
    columns = [column for header in survey.headers for column in header.columns]
    return [
        (name, title)
        for name, titles in header_lists(survey.options.columns).items()
        for title in titles
        if columns and not any(_names(title, column) for column in columns)
    ]


def _unsettled(survey: Survey) -> Iterator[tuple[Header, Column]]:
    for header in survey.headers:
        for column in header.columns:
            if column.state != State.NOTE and column in survey.unsettled:
                yield header, column


def _entry(header: Header, field: str) -> str:
    return f"fleet.{field}" if header.recogniser.vocabulary.is_fleet else field


def _names(text: str, column: Column) -> bool:
    title = column.title
    keys = {word_key(title.text), word_key(title.bare)} - {""}
    return text.strip().casefold() == title.text.casefold() or word_key(text) in keys
