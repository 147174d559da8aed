from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import SimpleNamespace

import pytest

from engine.maps.cache import cached_folder
from engine.model.errors import InputError

TOWN = SimpleNamespace(path=Path("town.osm.pbf"), digest="a" * 64)


@pytest.fixture
def build(tmp_path, monkeypatch):
    monkeypatch.setattr("engine.maps.cache.maps_folder", lambda: tmp_path / "maps")

    def write(folder):
        write.calls += 1
        (folder / "data").write_text("whole")

    write.calls = 0
    return write


def test_many_at_once_build_once_and_a_new_version_again(build):
    with ThreadPoolExecutor(4) as pool:
        (folder,) = set(pool.map(lambda _: cached_folder(TOWN, "roads", 1, build), range(4)))
    assert build.calls == 1
    assert cached_folder(TOWN, "roads", 2, build) != folder and build.calls == 2


def test_an_interrupted_or_damaged_folder_is_built_again(build):
    def interrupted(folder):
        (folder / "data").write_text("wh")
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        cached_folder(TOWN, "roads", 1, interrupted)
    folder = cached_folder(TOWN, "roads", 1, build)
    (folder / "data").unlink()
    (remains := folder.with_name("roads-1.partial-killed")).mkdir()
    assert (cached_folder(TOWN, "roads", 1, build) / "data").read_text() == "whole"
    assert build.calls == 2 and not remains.exists()


def test_a_cache_that_cannot_be_written_is_told(build, tmp_path):
    (tmp_path / "maps").write_text("a file")
    with pytest.raises(InputError, match="ROUTEDESK_CACHE can name another"):
        cached_folder(TOWN, "roads", 1, build)
