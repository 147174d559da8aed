from threading import Event, current_thread, main_thread

import numpy as np
import pytest

from engine.dispatch.handouts.sheets import export_day
from engine.formats.read_options import ReadOptions
from engine.formats.read_problem import read_problem
from engine.maps.extract import CREDIT
from engine.model.travel import Place
from engine.travel.client import OsrmClient, OsrmError
from engine.travel.lines import Stretch
from tui.console.panels import map_roads
from tui.console.panels.map_lines import split_line


@pytest.fixture
def across_the_river(tmp_path, river_map):
    """The van must go east to a bridge, though the order is due north."""
    (tmp_path / "orders.csv").write_text("id,lat,lon,demand\nA,48.105,11.6,1\nB,48.1,11.615,1\n")
    fleet = {"depot": "48.1,11.6", "vehicles": 1, "capacity": 9, "shift": "07:00-18:00"}
    return read_problem(tmp_path / "orders.csv", ReadOptions(map=river_map, **fleet))


def dots(panel, faint=False):
    spans = (text for line in panel.lines for text, tone in line if (tone == "faint") == faint)
    return sum((ord(c) - 0x2800).bit_count() for text in spans for c in text if "⠀" <= c <= "⣿")


async def test_roads_replace_dotted_lines_when_they_come(
    console, across_the_river, monkeypatch, until
):
    want = map_roads.MapRoads.want
    ask, may_answer = OsrmClient.get, Event()

    def get(client, service, *arguments):
        assert current_thread() is not main_thread()
        if service == "route" and not may_answer.is_set():
            raise OsrmError("it is [busy]")
        return ask(client, service, *arguments)

    def answer_while_drawing(roads, legs):
        want(roads, legs)
        may_answer.set()
        until(lambda: roads.poll() and not roads.trouble)

    monkeypatch.setattr(map_roads, "_SECONDS_BETWEEN_TRIES", 0.0)
    monkeypatch.setattr(OsrmClient, "get", get)
    async with console(across_the_river) as seat:
        await seat.press("2")
        panel = seat.app.query_one("MapView").map
        await seat.until(lambda: "are not roads: it is" in panel.border_title)
        await seat.until(lambda: dots(panel, faint=True))
        assert CREDIT in panel.border_subtitle
        dotted = dots(panel)
        monkeypatch.setattr(map_roads.MapRoads, "want", answer_while_drawing)
        await seat.until(lambda: panel.border_title == "Map")
        assert dots(panel) > 3 * dotted > 0


async def test_a_stored_day_is_exported_on_roads(console, across_the_river, tmp_path):
    async with console(across_the_river) as seat:
        folder = seat.day.folder
    export_day(folder, tmp_path / "day.geojson")
    assert '"line": "roads"' in (tmp_path / "day.geojson").read_text()


def test_a_vehicle_moves_along_its_road_unless_it_was_reported_elsewhere():
    origin, goal = Place(0, 0), Place(2, 2)
    corner = np.array([(0.0, 0), (2, 0), (2, 2)])
    line = (Stretch(corner, on_road=True),)
    (driven,), (ahead,) = split_line(line, origin, Place(1.5, 1.5), goal)
    assert driven.points.round(6).tolist() == [[0, 0], [2, 0], [2, 1]]
    assert ahead.points.round(6).tolist() == [[2, 1], [2, 2]] and ahead.on_road
    (driven,), (ahead,) = split_line(line, origin, Place(0, 1), goal)
    assert ahead.points.tolist() == [[0, 1], [2, 2]] and not (driven.on_road or ahead.on_road)
