"""The watcher, scan by scan on a clock of the test's own."""

import os
import shutil
import sys
from concurrent.futures import Future
from itertools import repeat

import pytest

from engine.dispatch.inbox import request_file
from engine.dispatch.inbox.archive import InboxArchive
from engine.dispatch.inbox.file_stability import QuietPeriods
from engine.dispatch.inbox.other_days import DayIdentity
from engine.dispatch.inbox.watcher import Inbox
from engine.dispatch.requests.types import Answer
from engine.dispatch.storage.lock import FolderLock

HEADER = "id,x,y\n"


class Watch:
    def __init__(self, folder, problem):
        self.folder = folder
        self.lock = FolderLock(folder, "inbox", "--inbox")
        self.lock.acquire()
        self.problem = problem
        self.restart()
        self.time, self.rows, self.reports, self.available = 0.0, [], {}, True

    def restart(self):
        day, inputs = DayIdentity("day", self.folder.parent / "day"), [self.folder / "orders.csv"]
        self.inbox = Inbox(self.lock, day, self.problem, {}, inputs, QuietPeriods())
        self.inbox.accept(True)

    def submit(self, files):
        for claim, file in files.items():
            if self.available and claim not in self.reports:
                self.rows += [dict(request.cells) for request in file.requests]
                self.reports[claim] = file.report(repeat(Answer(True, "fine")))
        future = Future()
        future.set_result(self.reports)
        return future

    def wait(self, seconds=1.0):
        for _ in range(round(seconds * 10)):
            self.state = self.inbox.scan(self.submit, lambda: self.time)
            self.time += 0.1
        return [row["id"] for row in self.rows]

    def write(self, name, text):
        with (self.folder / name).open("a") as file:
            file.write(text)

    def listing(self, name):
        return sorted(path.name for path in (self.folder / name).iterdir())


@pytest.fixture
def watch(tmp_path, line):
    watch = Watch(tmp_path / "inbox", line.problem([]))
    yield watch
    watch.lock.release()


def test_a_file_is_applied_and_kept_with_its_report(watch):
    watch.write("new.csv", f"{HEADER}a,1,2\n")
    assert watch.wait() == ["a"]
    assert watch.listing("done") == ["new.csv", "new.csv.report.txt"]
    assert (
        watch.folder / "done/new.csv.report.txt"
    ).read_text() == "new.csv: 1 applied\nrow 2: fine\n"


def test_a_file_written_in_pieces_is_read_once_and_whole(watch):
    for piece, pause in [("id,x", 2), (",y\n", 2), ("a,1,2", 1.5), ("5\n", 1.5), ("b,3,4\n", 3)]:
        watch.write("slow.csv", piece)
        watch.wait(pause)
    assert [(row["id"], row["y"]) for row in watch.rows] == [("a", "25"), ("b", "4")]


def test_an_empty_file_keeps_its_place_until_it_fails(watch):
    watch.write("empty.csv", "")
    watch.write("never.csv", "")
    watch.write("other.csv", f"{HEADER}b,1,2\n")
    assert watch.wait(3) == []
    watch.write("empty.csv", f"{HEADER}a,1,2\n")
    assert watch.wait() == ["a"]
    assert (watch.wait(2), watch.listing("failed")[0]) == (["a", "b"], "never.csv")


@pytest.mark.parametrize("restart", [False, True])
def test_a_file_written_in_two_pieces_is_not_overtaken(watch, restart):
    watch.write("z.csv", f"{HEADER}first,1,2\n")
    watch.wait(0.3)
    watch.write("a.csv", f"{HEADER}third,1,2\n")
    watch.wait(0.1)
    watch.write("z.csv", "second,1,2\n")
    os.utime(watch.folder / "a.csv", (1000, 1000))
    if restart:
        watch.restart()
    assert watch.wait(3) == ["first", "second", "third"]


def test_a_file_that_never_ends_is_passed_with_one_warning(watch):
    watch.write("endless.csv", HEADER)
    watch.wait(0.1)
    for name in "ab":
        watch.write(f"{name}.csv", f"{HEADER}{name},1,2\n")
    for second in range(1, 33):
        watch.write("endless.csv", "e,1,2\n")
        applied = watch.wait(0.4)
        watch.time += 0.6
        assert applied == (["a", "b"] if second > 30 else []) or second == 30
    (warning,) = watch.inbox.warnings
    assert warning.startswith("endless.csv still cannot be taken after 30 s")


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells that a file is open")
def test_a_file_is_not_taken_while_its_writer_has_it_open(watch):
    with (watch.folder / "open.csv").open("w") as file:
        print(f"{HEADER}a,1,2", file=file, flush=True)
        assert watch.wait(10) == []
        print("b,1,2", file=file)
    assert watch.wait(3) == ["a", "b"]


@pytest.mark.parametrize(
    "name",
    [
        "a.csv.tmp",
        "a.part",
        "a.crdownload",
        "~$orders.xlsx",
        ".a.csv",
        "README.md",
        "sub/a.csv",
        "a.pdf",
        "orders.csv",
    ],
)
def test_what_is_no_request_is_left_alone_until_it_is_renamed(watch, name):
    (watch.folder / "sub").mkdir()
    watch.write(name, f"{HEADER}a,1,2\n")
    assert watch.wait(8) == []
    assert watch.state.ignored == (("a.pdf",) if name == "a.pdf" else ())
    (watch.folder / name).rename(watch.folder / "A.CSV")
    assert watch.wait() == ["a"]


def test_files_are_applied_oldest_first_and_then_by_their_numbers(watch):
    for name, age, end in [("a", 1, "\n"), ("n10", 5, "\n"), ("n9", 5, "\n"), ("z", 9, "")]:
        watch.write(f"{name}.csv", f"{HEADER}{name},1,2{end}")
        os.utime(watch.folder / f"{name}.csv", (1000 - age, 1000 - age))
    assert watch.wait() == ["z", "n9", "n10", "a"]


def test_the_same_name_twice_is_applied_and_kept_twice(watch):
    for _ in range(2):
        watch.write("a.csv", f"{HEADER}a,1,2\n")
        watch.wait()
    assert watch.wait() == ["a", "a"]
    assert watch.listing("done") == ["a-2.csv", "a-2.csv.report.txt", "a.csv", "a.csv.report.txt"]


def test_a_name_too_long_for_a_report_is_shortened(watch):
    watch.write("n" * 250 + ".csv", f"{HEADER}a,1,2\n")
    assert (watch.wait(), len(watch.listing("done"))) == (["a"], 2)


def test_watching_goes_on_when_the_folder_comes_back(watch):
    watch.lock.release()  # Windows cannot remove a folder with an open file in it.
    shutil.rmtree(watch.folder)
    watch.wait()
    assert "is gone" in watch.state.fault
    watch.folder.mkdir()
    watch.write("a.csv", f"{HEADER}a,1,2\n")
    assert (watch.wait(), watch.state.fault) == (["a"], "")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "the file is empty"),
        (HEADER.encode(), "no row below the header"),
        (bytes(range(256)), "neither text nor a workbook"),
        (b"x" * (request_file.MAX_BYTES + 1), "larger than the limit of 5 MB"),
        (HEADER.encode() + b"a,1,2\n" * 5001, "more than the limit of 5,000"),
    ],
    ids=["empty", "header", "binary", "bytes", "rows"],
)
def test_an_unusable_file_is_kept_in_failed_with_the_cause(watch, content, cause):
    (watch.folder / "bad.csv").write_bytes(content)
    assert watch.wait(1 if "limit" in cause else 6) == []
    assert (watch.folder / "failed/bad.csv").read_bytes() == content
    assert cause in (watch.folder / "failed/bad.csv.report.txt").read_text()


def test_a_file_that_cannot_be_moved_is_named_and_then_passed(watch, monkeypatch):
    claim = InboxArchive.claim

    def refuse_a(self, path):
        if path.name == "a.csv":
            raise PermissionError(1, "Operation not permitted")
        return claim(self, path)

    monkeypatch.setattr(InboxArchive, "claim", refuse_a)
    for name in "ab":
        watch.write(f"{name}.csv", f"{HEADER}{name},1,2\n")
    assert watch.wait() == []
    assert "a.csv cannot be taken" in watch.state.fault
    watch.time += 30
    assert watch.wait() == ["b"]


@pytest.mark.skipif(os.name != "posix", reason="links need a privilege on Windows")
def test_a_link_that_breaks_when_it_is_moved_holds_up_nothing(watch):
    watch.write("../a.csv", f"{HEADER}a,1,2\n")
    (watch.folder / "a.csv").symlink_to("../a.csv")
    watch.write("b.csv", f"{HEADER}b,1,2\n")
    assert (watch.wait(), watch.listing("failed")[0]) == (["b"], "a.csv")


def test_files_wait_while_the_day_cannot_take_them(watch):
    watch.available = False
    watch.write("a.csv", f"{HEADER}a,1,2\n")
    assert watch.wait(2) == []
    watch.available = True
    assert watch.wait() == ["a"]


def test_a_file_that_cannot_be_put_away_is_not_applied_again(watch):
    watch.write("done", "a file where the folder should be")
    watch.write("a.csv", f"{HEADER}a,1,2\n")
    assert watch.wait(2) == ["a"]
    assert "cannot be used" in watch.state.fault
    (watch.folder / "done").unlink()
    assert (watch.wait(), len(watch.listing("done"))) == (["a"], 2)
    assert InboxArchive(watch.folder, "day").claimed() == []
