import pytest

from engine.formats.settings_file import read_settings
from engine.model.errors import InputError
from engine.model.travel import EarthTravel
from tui.cli.options.problem import ProblemFlags


@pytest.fixture
def settings(tmp_path):
    def read(text):
        (tmp_path / "s.toml").write_text(text)
        return read_settings(tmp_path / "s.toml")

    return read


def test_flags_win_over_the_settings_file(settings, tmp_path):
    file = settings(
        '[travel]\nspeed = 50\ndetour = 1.1\nosrm = "u"\n[columns]\nid = "A"\nfleet.id = "B"'
    )
    options = ProblemFlags(speed=20, matrix=tmp_path).options(file)
    assert (options.estimate, options.osrm) == (EarthTravel(1.1, 20), None)
    assert options.columns == {"id": "A", "fleet.id": "B"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[travel]\nsped = 5", "no setting sped"),
        ("[travel]\nspeed = 0", "speed must be a number from"),
        ('[travel]\nspeed = "fast"', "speed must be a number"),
        ("[columns]\nid = 3", "write it like id ="),
    ],
)
def test_a_bad_setting_names_its_file(settings, text, message):
    with pytest.raises(InputError, match=rf"s\.toml, .*{message}"):
        ProblemFlags().options(settings(text))
