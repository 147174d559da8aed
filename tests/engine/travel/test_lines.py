"""Lines from a stand-in for the route service, whose roads go east or west and then north."""

from itertools import pairwise
from types import SimpleNamespace

import pytest

from engine.model.travel import Place
from engine.travel import lines
from engine.travel.client import OsrmError, TooBigError
from engine.travel.lines import RoadLines

PLACES = [Place(11 + step / 100, 48 + step / 100) for step in range(60)]
LEGS = list(pairwise(PLACES))


class Server:
    def __init__(self, most=100, island=None, snapped=None):
        self.most, self.island, self.snapped, self.requests = most, island, snapped or {}, []
        self.lines = RoadLines(SimpleNamespace(client=lambda: self))

    def get(self, service, places, query):
        self.requests.append(places)
        if len(places) > self.most:
            raise TooBigError("too many")
        if self.island in places:
            error = OsrmError("no route")
            error.code = "NoRoute"
            raise error
        ends = pairwise(self.snapped.get(place, place) for place in places)
        roads = ([a[:2], (b.x, a.y), b[:2]] for a, b in ends)
        return {
            "routes": [{"legs": [{"steps": [{"geometry": {"coordinates": r}}]} for r in roads]}]
        }

    def kinds(self, legs):
        found = dict(self.lines.fetch(legs))
        return [[stretch.on_road for stretch in found[leg]] for leg in legs]


def test_a_long_route_is_asked_for_in_pieces_and_each_leg_once():
    server = Server()
    assert server.lines.known(LEGS[0]) is None
    assert server.kinds(LEGS) == [[True]] * 59
    assert [len(places) for places in server.requests] == [25, 25, 12]
    assert server.lines.known(LEGS[0])[0].points.tolist() == [[11, 48], [11.01, 48], [11.01, 48.01]]
    server.kinds([*LEGS, (PLACES[9], PLACES[2])])
    assert server.requests[3:] == [[PLACES[9], PLACES[2]]]


def test_a_server_with_a_lower_limit_gets_smaller_pieces():
    assert Server(most=3).kinds(LEGS) == [[True]] * 59


def test_only_the_legs_that_have_no_road_stay_straight():
    assert Server(island=PLACES[3]).kinds(LEGS[:5]) == [[True], [True], [False], [False], [True]]


@pytest.mark.parametrize(
    ("north", "kinds"), [(0.001, [True]), (0.005, [True, False]), (0.05, [False])]
)
def test_the_way_from_a_road_to_a_place_far_from_it_is_no_road(north, kinds):
    goal = PLACES[1]
    server = Server(snapped={goal: Place(goal.x, goal.y + north)})
    assert server.kinds(LEGS[:1]) == [kinds]
    assert tuple(server.lines.known(LEGS[0])[-1].points[-1]) == goal[:2]


@pytest.mark.parametrize("legs", [None, [], [{"steps": []}], [{"steps": [{"geometry": "_p~iF"}]}]])
def test_an_answer_without_lines_is_an_error_and_is_not_kept(legs):
    server = Server()
    server.get = lambda *_: {"routes": [{"legs": legs}]}
    with pytest.raises(OsrmError, match="did not answer with the lines"):
        server.kinds(LEGS[:1])
    assert server.lines.known(LEGS[0]) is None


def test_lines_that_are_no_longer_wanted_make_room(monkeypatch):
    monkeypatch.setattr(lines, "_MOST_POINTS_KEPT", 20)
    server = Server()
    server.kinds(LEGS[:10])
    server.kinds(LEGS[9:11])
    assert [leg for leg in LEGS if server.lines.known(leg)] == LEGS[9:11]
