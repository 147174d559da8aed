import pytest

from engine.genetic.settings import SearchSettings, Selection
from engine.model.errors import InputError


def test_text_becomes_the_type_of_the_setting():
    changes = {"population": " 20 ", "crossover": "0.5", "selection": "Roulette", "seed": None}
    assert SearchSettings(seed=7).changed(changes) == SearchSettings(
        population=20, crossover=0.5, selection=Selection.ROULETTE, seed=7
    )


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("crossover", 1.5, "crossover must be a number from 0 to 1, not 1.5"),
        ("crossover", "nan", "crossover must be a number from 0 to 1, not nan"),
        ("population", 2.5, "population must be a whole number from 0 to 5000, not 2.5"),
        ("population", True, "population must be a whole number from 0 to 5000, not True"),
        ("selection", "best", "selection must be elite or roulette, not best"),
        ("populaton", 5, "there is no setting populaton; try population"),
    ],
)
def test_a_bad_setting_is_told_with_what_is_allowed(name, value, message):
    with pytest.raises(InputError) as refusal:
        SearchSettings().changed({name: value})
    assert str(refusal.value) == message


def test_the_constructor_checks_too():
    with pytest.raises(InputError, match="workers must be"):
        SearchSettings(workers=-1)
