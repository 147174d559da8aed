"""A journal that is lost, cut, read-only or being upgraded."""

import multiprocessing
import os
import shutil
import signal
import sqlite3
import sys
from contextlib import closing
from pathlib import Path

import pytest

from engine.dispatch.requests.types import Request
from engine.dispatch.service.open import open_day
from engine.dispatch.storage import database
from engine.dispatch.storage.database import JournalError
from engine.dispatch.storage.day_folder import read_day
from engine.dispatch.storage.journal import FORMAT, NAME, Journal
from engine.dispatch.storage.witness import PLAN_FILE, WITNESS_FILE

LOG = f"{NAME}-wal"
posix = pytest.mark.skipif(os.name != "posix", reason="Windows protects an open file")


def add(day, name):
    return day.submit(Request.add({"id": name, "x": "5", "y": "0"})).result()


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def swap(folder):
    shutil.copy(folder / NAME, folder / "copy")
    (folder / "copy").replace(folder / NAME)


@pytest.fixture
def crashed(running, tmp_path, monkeypatch):
    """A folder as a crash leaves it, with order c only in the write-ahead log."""
    monkeypatch.setattr(database, "SECONDS_BETWEEN_CHECKPOINTS", 1000)
    day = running()
    add(day, "c")
    return shutil.copytree(day.snapshot.folder, tmp_path / "crashed")


@pytest.fixture
def format_1(options):
    options.folder.mkdir()
    with closing(sqlite3.connect(options.folder / NAME)) as connection:
        connection.execute("PRAGMA journal_mode = WAL")
        connection.executescript((Path(__file__).parent / "recorded/format-1.sql").read_text())
    return options.folder


@posix
@pytest.mark.parametrize(
    ("harm", "cause"),
    [
        (shutil.rmtree, "has been deleted or moved"),
        (lambda folder: (folder / LOG).unlink(), "-wal has been deleted"),
        (swap, "has been replaced"),
        (lambda folder: os.truncate(folder / NAME, 0), "sqlite has been cut short"),
        (lambda folder: os.truncate(folder / LOG, 100), "-wal has been cut short"),
    ],
)
def test_a_running_day_names_its_loss_and_answers_nothing(running, options, until, harm, cause):
    day = running()
    add(day, "c")
    harm(options.folder)
    assert not add(day, "d").accepted
    (options.inbox / "e.csv").write_text("id,x,y\ne,5,0\n")
    until(lambda: day.snapshot.files)
    assert [cause in alert for alert in day.snapshot.alerts] == [True]
    day.stop(None)
    assert cause in day.journal_loss
    assert (options.inbox / "e.csv").exists()


@posix
def test_an_idle_day_notices_a_moved_folder_and_its_return(running, options, until, tmp_path):
    day = running()
    options.folder.rename(tmp_path / "aside")
    until(lambda: any("the day's folder" in alert for alert in day.snapshot.alerts))
    (tmp_path / "aside").rename(options.folder)
    until(lambda: not day.snapshot.alerts)
    assert add(day, "c").accepted
    day.stop(None)
    assert "c" in read_day(options.folder)[0].order_by_id


@pytest.mark.parametrize(
    ("harm", "cause"),
    [
        (lambda folder: os.truncate(folder / NAME, 0), "it is empty"),
        (lambda folder: (folder / NAME).unlink(), "it is missing"),
        (lambda folder: (folder / LOG).unlink(), "it lacks the last"),
        (lambda folder: os.truncate(folder / LOG, 100), "it lacks the last"),
        (lambda folder: (folder / WITNESS_FILE).write_text("other 1"), "another day"),
    ],
)
def test_a_journal_that_lacks_answers_is_refused_and_kept(crashed, running, options, harm, cause):
    harm(crashed)
    plan, elsewhere = (crashed / PLAN_FILE).read_bytes(), crashed.with_name("second inbox")
    with pytest.raises(JournalError, match=f"is damaged .*{cause}"):
        running(folder=crashed, inbox=elsewhere)
    assert (crashed / PLAN_FILE).read_bytes() == plan
    running(folder=crashed, inbox=elsewhere, new=True)
    assert (crashed / "earlier/1" / PLAN_FILE).read_bytes() == plan


def test_without_a_witness_the_plan_file_shows_what_is_missing(format_1, options):
    plan = '{"routes": [{"vehicle": "A", "stops": [{"id": "vanished"}]}]}'
    (format_1 / PLAN_FILE).write_text(plan)
    with pytest.raises(JournalError, match="it lacks order vanished"):
        open_day(format_1, options)
    os.truncate(format_1 / NAME, 0)
    with pytest.raises(JournalError, match="it is empty"):
        open_day(format_1, options)


def test_the_main_file_alone_soon_holds_the_day(running, options, until, tmp_path, monkeypatch):
    monkeypatch.setattr(database, "SECONDS_BETWEEN_CHECKPOINTS", 0)
    day = running()
    add(day, "c")
    day.preview(Request.cancel("a")).result()
    (tmp_path / "copy").mkdir()
    shutil.copy(options.folder / NAME, tmp_path / "copy")
    assert "c" in read_day(tmp_path / "copy")[0].order_by_id


def test_reading_a_stopped_day_writes_nothing(format_1):
    before, modified = contents(format_1), format_1.stat().st_mtime_ns
    format_1.chmod(0o555)
    try:
        assert read_day(format_1)[1].routes
    finally:
        format_1.chmod(0o755)
    assert (contents(format_1), format_1.stat().st_mtime_ns) == (before, modified)


def test_a_crashed_day_is_read_whole_from_a_read_only_folder(crashed):
    (crashed / f"{NAME}-shm").unlink()
    crashed.chmod(0o555)
    try:
        assert "c" in read_day(crashed)[0].order_by_id
    finally:
        crashed.chmod(0o755)


def upgrade(folder, interruption=lambda journal: None):
    """Saves the day, with the interruption just before the commit."""
    with closing(Journal(folder)) as journal:
        day, put = journal.load(journal.header().scenario), journal.database.put

        def interrupted_put(table, records):
            put(table, records)
            if table == "files":
                interruption(journal)

        journal.database.put = interrupted_put
        journal.save(day)


def fill_disk(journal):
    journal.database.execute("PRAGMA max_page_count = 1")
    journal.database.put("facts", {"large": "x" * 100_000})


def kill(journal):
    journal.database.execute("PRAGMA cache_size = 1")  # So that pages reach the disk.
    journal.database.put("facts", {"large": "x" * 100_000})
    os.kill(os.getpid(), signal.SIGKILL)


@pytest.mark.parametrize("interruption", [fill_disk, kill])
def test_an_interrupted_upgrade_leaves_format_1_whole(format_1, interruption):
    def dump():
        with closing(sqlite3.connect(format_1 / NAME)) as connection:
            return connection.execute("PRAGMA user_version").fetchone(), list(connection.iterdump())

    before, plan = dump(), read_day(format_1)[1]
    if interruption is fill_disk:
        with pytest.raises(JournalError, match="disk is full"):
            upgrade(format_1, fill_disk)
    elif sys.platform == "linux":
        process = multiprocessing.get_context("fork").Process(target=upgrade, args=(format_1, kill))
        process.start()
        process.join()
        assert process.exitcode == -signal.SIGKILL
    else:
        pytest.skip("the process is forked")
    assert (read_day(format_1)[1], dump()) == (plan, before)
    upgrade(format_1)
    assert (read_day(format_1)[1], dump()[0]) == (plan, (FORMAT,))
