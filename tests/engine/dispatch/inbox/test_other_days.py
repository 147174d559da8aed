"""Files that one day took, met by another day on the same inbox."""

import shutil

import pytest

from engine.dispatch.inbox.archive import InboxArchive
from engine.dispatch.service import dispatcher

DELAY = "action,vehicle,minutes\ndelay,A,7\n"


def delay_of(day):
    return day.snapshot.vehicles[0].next_stop.set_off


@pytest.fixture
def leave_claim(running, options, until, monkeypatch):
    """Stops a day with late.csv still in `.taken/`."""

    def leave(applied):
        with monkeypatch.context() as patch:
            patch.setattr(InboxArchive, "archive", lambda *_: None)
            if not applied:
                patch.setattr(dispatcher, "answer_files", lambda *_: {})
            day = running()
            (options.inbox / "late.csv").write_text(DELAY)
            claim = until(lambda: list(options.inbox.glob(".taken/*/late.csv")))[0]
            until(lambda: delay_of(day) == 7 * applied)
            day.stop(None)
        return claim.parent

    return leave


@pytest.mark.parametrize("applied", [True, False])
@pytest.mark.parametrize("new", [True, False])
def test_a_file_counts_in_one_of_two_days(
    leave_claim, running, options, until, tmp_path, applied, new
):
    leave_claim(applied)
    day = running(new=True) if new else running(folder=tmp_path / "far/away")
    until((options.inbox / "done/late.csv").exists)
    assert delay_of(day) == (0 if applied else 7)
    report = (options.inbox / "done/late.csv.report.txt").read_text()
    assert ("in the day in" in report) == applied


def test_a_file_whose_day_is_gone_is_kept_and_not_applied(leave_claim, running, options, until):
    leave_claim(applied=True)
    shutil.rmtree(options.folder)
    day = running()
    until((options.inbox / "failed/late.csv").exists)
    until(lambda: any("may have applied it" in event.text for event in day.snapshot.events))
    assert delay_of(day) == 0


@pytest.mark.parametrize(("applied", "place"), [(True, "done"), (False, "failed")])
@pytest.mark.parametrize("new", [True, False])
def test_a_claim_that_names_no_day_is_never_applied_again(
    leave_claim, running, options, until, applied, place, new
):
    claim = leave_claim(applied)
    claim.rename(claim.with_suffix(""))
    day = running(new=new)
    until((options.inbox / place / "late.csv").exists)
    assert delay_of(day) == (7 if applied and not new else 0)


def test_a_clean_stop_archives_every_file_that_was_answered(running, options, until):
    options.inbox.mkdir()
    for number in range(30):
        (options.inbox / f"{number}.csv").write_text(DELAY)
    day = running()
    until(lambda: delay_of(day))
    day.stop(None)
    assert delay_of(day) == 7 * len(list(options.inbox.glob("done/*.csv")))
