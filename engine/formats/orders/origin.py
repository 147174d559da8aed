"""A shipment's pickup from the `from_` cells of its row."""

from collections.abc import Callable
from functools import partial

from engine.formats.columns.vocabulary import FROM_CELLS
from engine.formats.orders.windows import ANY_TIME, WindowReader
from engine.formats.values.cells import (
    FROM,
    FROM_PLACES,
    NOT_STATED,
    NOTHING,
    Cells,
    cell,
    parse_duration,
)
from engine.formats.values.places import axes, place_error
from engine.model.errors import InputError
from engine.model.problem import Geometry, Kind, Order, Origin, Problem
from engine.model.text import clean_text
from engine.model.travel import Place
from engine.model.units import show_time

ReadPlace = Callable[[Cells, Place | None], Place]


def read_origin(
    cells: Cells, problem: Problem, kept: Origin | None, place: ReadPlace, times: WindowReader
) -> Origin | None:
    """The cells are changes to `kept`, and `-` for its place makes the order an ordinary one."""
    own = {
        name.removeprefix(FROM): text
        for name, text in cells.items()
        if name in FROM_CELLS and text and text.lower() not in NOT_STATED
    }
    stated = [text for name, text in own.items() if FROM + name in FROM_PLACES]
    has_place = any(text.lower() not in NOTHING for text in stated)
    if stated and not has_place:
        kept = None
    base, length = kept or Origin(Place()), partial(parse_duration, clock_times=problem.clock_times)
    try:
        origin = Origin(
            place(own, kept.place if kept else None) if has_place else base.place,
            Order("", base.place).with_windows(times.all(own, base.windows)).time_windows,
            cell(own, "service", length, 0.0, base.service),
            cell(own, "setup", length, 0.0, base.setup),
            cell(own, "name", clean_text, "", base.name),
            base.by_type if own.keys().isdisjoint(("service", "setup")) else (),
        )
    except InputError as error:
        names = " and ".join(FROM + name for name in error.column.split(" and "))
        if " and " in names:
            raise place_error(names, error.cause) from None
        raise InputError(error.cause, column=names) from None
    if has_place or kept:
        return origin
    if origin.windows != (ANY_TIME,) or origin.service or origin.setup:
        raise lacking_place(problem, "the row has times for a pickup")
    if cells.get("from_address", "-").lower() not in NOTHING:
        raise lacking_place(problem, "from_address cannot be looked up without --map")
    return None


def lacking_place(problem: Problem, reason: str) -> InputError:
    names = axes(problem.geometry, FROM)
    columns = " and ".join(names[::-1] if problem.geometry == Geometry.EARTH else names)
    return place_error(columns, f"are empty, and {reason}; give the pickup's place")


def check_shipment(order: Order, problem: Problem) -> None:
    if order.origin is None:
        return
    if order.kind == Kind.PICKUP:
        cause = "a row with a from_ place is a shipment, and is delivered; write delivery"
        raise InputError(cause, column="kind")
    if order.on_board:
        return
    opens, closes = order.origin.windows[0][0], order.origin.windows[-1][1]
    show = partial(show_time, problem)
    if opens > order.due:
        cause = f"the pickup opens at {show(opens)}, after the delivery closes at {show(order.due)}"
        raise InputError(cause, column="from_ready")
    if order.release > closes:
        cause = f"the goods are released at {show(order.release)}, after the pickup closes"
        raise InputError(f"{cause} at {show(closes)}", column="release")
