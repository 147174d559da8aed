"""The real process is killed, and the check is shown to fail where the guarantee is broken."""

import sys

import pytest

from engine.dispatch.inbox import arrivals
from engine.dispatch.inbox.archive import InboxArchive
from engine.dispatch.storage.journal import Journal
from engine.experiments.kill_bench import KilledDay, kill_days
from engine.routing.warm_up import warm_up

forks = pytest.mark.skipif(sys.platform != "linux", reason="only a fork inherits the patch")


@pytest.fixture
def day(tmp_path):
    warm_up()
    day = KilledDay(tmp_path)
    for _ in range(6):
        day.drop()
    return day


def test_nothing_is_lost_or_doubled_by_kills():
    report = kill_days(6, seed=3)
    assert (report.faults, report.phases.total()) == ([], 6)
    assert report.files > 0


@forks
def test_a_journal_that_forgets_its_files_is_caught(day, monkeypatch):
    archive, skipped = InboxArchive.archive, []

    def archive_late(self, claim, report):
        if claim.path.name == "1.csv" and not skipped:
            skipped.append(claim)
        else:
            archive(self, claim, report)

    monkeypatch.setattr(InboxArchive, "archive", archive_late)
    monkeypatch.setattr(Journal, "reports", lambda *_: {})
    day.finish()
    assert "1 doubled, such as 1.csv" in day.faults()
    assert "1 wrong in the plan, such as a start at 6 after delays of 5" in day.faults()


def test_a_lost_file_is_caught(day):
    (day.inbox / "4.csv").unlink()
    day.finish()
    assert "1 lost, such as 4.csv" in day.faults()


@forks
def test_files_out_of_order_are_caught(day, monkeypatch):
    monkeypatch.setattr(arrivals, "_age", lambda name, _: -int(name[0]))
    day.finish()
    assert any("out of order" in fault for fault in day.faults())
