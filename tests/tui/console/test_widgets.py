import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from rich.cells import cell_len

from engine.genetic.settings import SearchSettings
from engine.model.problem import Geometry, Order, Problem
from engine.model.travel import EarthTravel, Place
from tui.console.base_app import ConsoleApp
from tui.console.itinerary import Interval, Phase
from tui.console.panels.map_projection import Projection, Viewpoint
from tui.console.panels.timeline_bars import TimeRange, bar
from tui.console.text import fit, sparkline, wrap
from tui.console.widgets.braille import Canvas
from tui.console.widgets.chart import Curve, Mark, chart_lines
from tui.console.widgets.settings_panel import stepped
from tui.console.widgets.table import Column, Table, column_widths


def text_of(lines):
    return ["".join(text for text, _ in line) for line in lines]


@given(st.text("ab Ж東\x1b\n\t\x9b\u202e[/"), st.integers(2, 12))
def test_any_text_fits_its_cells_and_holds_no_control_character(text, width):
    assert cell_len(fit(text, width)) == width
    for line in (fit(text, width), *wrap(text, width)):
        assert cell_len(line) <= width
        assert line.isprintable()


def test_a_sparkline_spans_its_rows():
    assert sparkline([9, 5, 1], 3) == ["█▅▁"]
    assert sparkline([9, 1], 2, height=2) == ["█ ", "█▁"]


def test_the_canvas_clips_a_line_that_is_far_longer_than_it():
    canvas = Canvas(3, 2)
    canvas.lines(
        np.array([[-1e9, 0, 1e9, 0], [50, 50, 60, 60]]), np.array([canvas.tone_number("good")] * 2)
    )
    assert text_of(canvas.finish()) == ["⠉⠉⠉", "   "]


def test_a_wide_label_keeps_the_canvas_straight():
    canvas = Canvas(8, 1)
    canvas.label((0, 0), "東京", "text")
    assert text_of(canvas.finish()) == [" 東京   "]


@pytest.mark.parametrize("longitude", [10, 179.95])
def test_a_square_on_the_earth_is_a_square_on_the_map(longitude):
    east = (longitude + 0.2 + 180) % 360 - 180
    corners = [Place(longitude, 59.95), Place(east, 60.05)]
    orders = tuple(Order(str(number), place) for number, place in enumerate(corners))
    problem = Problem("north", orders, (), EarthTravel(), Geometry.EARTH)
    first, second = Projection(problem, Viewpoint(), 100, 20).dots(corners)
    assert second - first == pytest.approx([73, -73], abs=0.1)


def test_a_bar_tells_each_activity_without_colour():
    here = Place()
    times = [
        (Phase.DRIVING, 0, 3),
        (Phase.SERVING, 3, 5),
        (Phase.DRIVING, 8, 9),
        (Phase.LATE, 9, 11),
    ]
    intervals = tuple(Interval(*interval, here, here) for interval in times)
    assert text_of([bar(intervals, "accent", TimeRange(0, 12), 6, 13)]) == ["━━━▇▇·│·━!!  "]


@pytest.mark.parametrize("costs", [[9, 4, 3], [5, 5, 5], [float("inf"), 1e15, 1e15]])
def test_a_chart_fills_its_room_and_explains_its_marks(costs):
    rows = text_of(
        chart_lines([Curve("best", [0, 1, 5], costs)], [Mark(2, "R", "re-plan")], "s", 60, 12)
    )
    assert [cell_len(row) for row in rows] == [60] * 12
    assert rows[0].endswith("━ best  R re-plan")
    assert "R" in rows[2]


def test_steps_stay_in_range_and_start_from_the_automatic_value():
    settings = SearchSettings()
    assert stepped(settings, "mutation", 1).mutation == 1
    assert stepped(settings, "crossover", -1).crossover == 0.85
    assert stepped(settings, "population", 1, automatic=12).population == 15
    assert stepped(settings, "selection", -1).selection == "roulette"


def test_spare_columns_go_first_and_the_rest_fill_the_room():
    columns = [Column("a", 5, grow=1), Column("b", 5, spare=1), Column("c", 5, spare=2)]
    assert column_widths(columns, 20) == [8, 5, 5]
    assert column_widths(columns, 12) == [6, 5, 0]


async def test_a_table_holds_its_place_and_builds_only_rows_in_sight():
    table, built = Table("", [Column("Key", 8)]), set()

    def cells(key):
        built.add(key)
        return [key]

    class Host(ConsoleApp):
        def compose(self):
            yield table

    keys = [f"k{number}" for number in range(1000)]
    async with Host().run_test(size=(30, 10)) as pilot:
        table.show(keys, cells)
        await pilot.press("pagedown", "pagedown", "up")
        before = table.text
        table.show(["first", "second", *keys], cells)
        await pilot.pause()
        assert (table.selected, table.text) == ("k17", before)
        assert len(built) < 30

        table.show([key for key in table.keys if key != "k17"], cells)
        assert table.selected == "k18"
        await pilot.click(table, offset=(3, 1))
        assert table.selected == "k10"
