from functools import cache

import pytest

from engine.jit.cache import cache_folder, is_compiled
from engine.routing import warm_up as routing_warm_up
from engine.transport import warm_up as transport_warm_up


def test_a_change_to_any_kernel_source_gets_a_new_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("ROUTEDESK_CACHE", str(tmp_path / "cache"))
    (tmp_path / "caller.py").write_text("unchanged")
    folders = set()
    for text in ("one", "another", "one"):
        (tmp_path / "callee.py").write_text(text)
        folders.add(cache_folder.__wrapped__(tmp_path))
    assert len(folders) == 2
    assert not is_compiled(cache(print), tmp_path / "caller.py", "step")


def test_kernels_go_uncached_where_nothing_can_be_written(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("ROUTEDESK_CACHE", str(tmp_path / "file"))
    assert cache_folder(tmp_path) is None


@pytest.mark.parametrize("search", [routing_warm_up, transport_warm_up])
def test_a_search_that_was_warmed_up_counts_as_compiled(search):
    search.warm_up()
    search.warm_up.cache_clear()  # As in a later process, only the files can tell.
    assert search.is_compiled()
