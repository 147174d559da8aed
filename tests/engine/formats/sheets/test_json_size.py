import json

import pytest

from engine.formats.sheets import json_size
from engine.formats.sheets.json_rows import load_json
from engine.model.errors import InputError


@pytest.fixture(autouse=True)
def small_limit(monkeypatch):
    monkeypatch.setattr(json_size, "MAX_CELLS", 1000)


@pytest.mark.parametrize("value", [[1] * 2000, {"jobs": [1] * 2000}, [[1] * 4] * 500, ["a"] * 2000])
def test_too_many_values_are_refused(value):
    with pytest.raises(InputError, match="1,000 values"):
        load_json(json.dumps(value), "a.json")


def test_square_matrices_do_not_count():
    matrix = [[1] * 50] * 50
    value = {"jobs": [{"id": 1}], "matrices": {"car": {"durations": matrix, "distances": matrix}}}
    assert load_json(json.dumps(value), "a.json") == [(1, value)]
