import pytest

from engine.formats.settings_file import read_settings, save_settings
from engine.genetic.settings import SearchSettings
from engine.model.errors import InputError


def search_of(path):
    return read_settings(path).apply("search", SearchSettings())


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_reads_what_notepad_saves(tmp_path, encoding):
    path = tmp_path / "a.toml"
    path.write_bytes('[search]\r\nselection = "Roulette"\r\npopulation = 7\r\n'.encode(encoding))
    assert search_of(path) == SearchSettings(selection="roulette", population=7)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[search]\npopulaton = 3", r"a.toml, \[search\]: there is no setting populaton; try pop"),
        ("[search]\nmutation = 3", "mutation must be a number from 0 to 1"),
        ("[search]\nseed = true", "seed must be a whole number"),
        ("seed = 3", "seed is not a section"),
        ("[search]\nselection = elite", "not valid TOML.*line 2"),
        ("a = " + "[" * 5000, "not valid TOML"),
        ("#" * 200_000, "at most"),
    ],
    ids=range(7),
)
def test_mistakes_are_named(tmp_path, text, message):
    (tmp_path / "a.toml").write_text(text)
    with pytest.raises(InputError, match=message):
        search_of(tmp_path / "a.toml")


def test_saving_keeps_comments_and_other_sections(tmp_path):
    path = tmp_path / "a.toml"
    path.write_text("# Ours\n[travel]\nspeed = 25\n")
    settings = SearchSettings(preset="classic", mutation=0.25)
    save_settings(path, "search", settings)
    assert search_of(path) == settings
    assert path.read_text().startswith("# Ours\n[travel]\nspeed = 25\n")
