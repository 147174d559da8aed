import pytest

from engine.formats.columns.contents import Content, content_of
from engine.formats.values.places import place_cells, split_place
from engine.model.errors import InputError
from engine.model.problem import Geometry


@pytest.mark.parametrize(
    "text",
    [
        *("52.51,-1.91", "(52.51 -1.91)", "52,51; -1,91", "52,51,-1,91", "52.51/-1.91"),
        *("N52.51 W1.91", "1.91W 52.51N", "52.51N1.91W", "52.51° N, 1.91° W", "POINT(-1.91 52.51)"),
        *("52°30'36\"N 1°54'36\"W", "52° 30′ 36″ N, 1° 54′ 36″ W", "52 30.6 N 1 54.6 W"),
        *("N 52° 30.6' W 001° 54.6'", "52,51 с.ш. 1,91 з.д.", "lng: -1.91, lat: 52.51"),
        "geo:52.51,-1.91",
    ],
)
def test_both_coordinates_in_one_cell(text):
    cells = dict(zip(("lat", "lon"), split_place(text), strict=True))
    assert place_cells(cells, Geometry.EARTH)[:2] == pytest.approx((-1.91, 52.51))
    assert content_of([text]) == Content.PLACE


@pytest.mark.parametrize(
    ("lon", "cause"),
    [("1.91 O", "east .* or west"), ("1.91 N", "is a latitude"), ("1°75'W", "not a coordinate")],
)
def test_no_coordinate_is_guessed(lon, cause):
    with pytest.raises(InputError, match=cause):
        place_cells({"lat": "52", "lon": lon}, Geometry.EARTH)


def test_one_coordinate_is_not_two():
    with pytest.raises(InputError, match="not a latitude and a longitude"):
        split_place("52 30.6 N")
