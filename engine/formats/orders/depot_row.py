"""Finds the row that many tables of orders have for the depot itself."""

from contextlib import suppress
from dataclasses import replace

from engine.formats.orders.fleet import parse_depot
from engine.formats.read_options import ReadOptions
from engine.formats.tables.lines import tell_rows
from engine.formats.tables.table import Row, Table
from engine.formats.values.cells import FROM_PLACES
from engine.formats.values.places import place_cells
from engine.formats.values.words import by_word, word_key
from engine.model.errors import InputError
from engine.model.problem import Geometry
from engine.model.text import Warn
from engine.model.travel import Place, great_circle

_DEPOT_WORDS = by_word(
    {True: "depot, warehouse, lager, betriebshof, entrepot, deposito, almacen, склад, депо, база"}
).keys()
_ALSO_AT_THE_DEPOT = frozenset(("hub", "base", "dc", "start", "origin", "home", "0"))
_SAME_PLACE_KM = 0.2


def without_depot_rows(
    table: Table, fleet: Table | None, geometry: Geometry, options: ReadOptions, warn: Warn
) -> tuple[Table, ReadOptions]:
    """Where nothing else gives the depot, its row does, and its window is then the shift."""
    depots = {parse_depot(options.depot, geometry)}
    for row in fleet.rows if fleet else ():
        with suppress(InputError):
            depots.add(place_cells(row.cells, geometry))
    found = _depot_rows(table.rows, geometry, set(filter(None, depots)))
    if len(found) == 1 and not any(depots):
        row, (x, y, _) = found[0]
        options = replace(
            options, depot=f"{y!r};{x!r}" if geometry == Geometry.EARTH else f"{x!r};{y!r}"
        )
        ready, due = (row.cells.get(name, "") for name in ("ready", "due"))
        if gives_shift := options.shift is None and ready != due and bool(due):
            options = replace(options, shift=f"{ready} – {due}")
        warn(f"{row.where}: is read as the depot{', and its window as the shift' * gives_shift}")
    else:
        numbers = [row.number for row, _ in found]
        tell_rows(
            table.where,
            numbers,
            "is the depot, and is left out",
            "are depots, and are left out",
            warn,
        )
    gone = {row.number for row, _ in found}
    for row in table.rows[:1]:
        if row.number not in gone and _has_goods(row) and _is_called_a_depot(row):
            warn(f"{row.where}: looks like the depot, but has goods, so it is planned as an order")
    return replace(table, rows=[row for row in table.rows if row.number not in gone]), options


def _depot_rows(rows: list[Row], geometry: Geometry, depots: set[Place]) -> list[tuple[Row, Place]]:
    """Rows that are named as a depot and have no goods. `depots` are the fleet's, if it has any."""
    found = []
    has_goods = any(map(_has_goods, rows))
    for row in rows:
        if _has_goods(row) or not row.cells.keys().isdisjoint(FROM_PLACES):
            continue
        keys = {word_key(text) for text in row.cells.values() if len(text) < 30}
        label = {word_key(row.cells.get(name, "")) for name in ("id", "name")}
        is_named = any(
            key.rstrip("0123456789").removeprefix("main") in _DEPOT_WORDS for key in label
        )
        is_named = is_named or (bool(keys & _DEPOT_WORDS) and _is_only_one(row, rows))
        is_hinted = bool(label & _ALSO_AT_THE_DEPOT) and row is rows[0] and has_goods
        # A customer may be called a warehouse too, so the place must then bear it out.
        words = {
            word_key(word) for name in ("id", "name") for word in row.cells.get(name, "").split()
        }
        is_hinted = is_hinted or bool(depots and has_goods and words & _DEPOT_WORDS)
        if is_named or is_hinted:
            with suppress(InputError):
                place = place_cells(row.cells, geometry)
                if place and (not depots or any(_is_near(place, d, geometry) for d in depots)):
                    found.append((row, place))
    return found if len(found) < len(rows) else []


def _is_called_a_depot(row: Row) -> bool:
    """A customer's name may hold such a word too, so its id must agree."""
    key = word_key(row.cells.get("id", ""))
    words = {word_key(word) for text in row.cells.values() for word in text.split()}
    return key in _DEPOT_WORDS or (key in _ALSO_AT_THE_DEPOT and bool(words & _DEPOT_WORDS))


def _has_goods(row: Row) -> bool:
    amounts = (text for name, text in row.cells.items() if name.partition("_")[0] == "demand")
    return any(text.partition(" ")[0].strip("0.,-") for text in amounts)


def _is_only_one(row: Row, rows: list[Row]) -> bool:
    """A type of `depot` marks one row; a column that names each order's warehouse marks all."""
    columns = [name for name, text in row.cells.items() if word_key(text) in _DEPOT_WORDS]
    return any(
        2 * sum(other.cells.get(name) == row.cells[name] for other in rows[:200]) <= len(rows[:200])
        for name in columns
    )


def _is_near(one: Place, other: Place, geometry: Geometry) -> bool:
    return great_circle(one, other) < _SAME_PLACE_KM if geometry == Geometry.EARTH else one == other
