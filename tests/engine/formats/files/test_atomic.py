import os

import pytest

from engine.formats.files.atomic import check_target, replace_file
from engine.model.errors import InputError


def test_a_failed_write_leaves_the_old_file_and_no_draft(tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    path = tmp_path / "plan.json"
    path.write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(OSError, match=r"plan\.json"):
        replace_file(path, b"new")
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("plan.json", "old")]


@pytest.mark.skipif(os.name == "nt", reason="links and modes differ")
def test_a_link_and_a_mode_survive(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.touch(0o600)
    link.symlink_to(real)
    replace_file(link, b"new")
    assert (link.is_symlink(), real.read_text(), real.stat().st_mode & 0o777) == (
        True,
        "new",
        0o600,
    )
    with pytest.raises(InputError, match="is an input"):
        check_target(link, [None, real])


def test_a_folder_is_no_target(tmp_path):
    with pytest.raises(InputError, match="is a folder"):
        check_target(tmp_path)
