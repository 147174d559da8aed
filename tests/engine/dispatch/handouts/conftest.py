from contextlib import closing

import pytest

from engine.dispatch.scenario import Scenario
from engine.dispatch.storage.journal import DayHeader, Journal
from engine.model.problem import Kind


class Stored:
    """A day worked by hand, whose folder is up to date whenever it is asked for."""

    def __init__(self, worked, problem, folder):
        self.worked, self._folder = worked(problem), folder
        self.at, self._scenario = self.worked.at, Scenario(problem, 0.0, {})
        folder.mkdir()
        with closing(Journal(folder)) as journal:
            journal.begin(DayHeader(self._scenario, "", "2026-03-02"))

    def ask(self, action, **cells):
        answer = self.worked.ask(action, **cells)
        assert answer.accepted, answer.text

    @property
    def folder(self):
        with closing(Journal(self._folder)) as journal:
            journal.load(self._scenario)
            journal.save(self.worked.day)
        return self._folder


@pytest.fixture
def stored(worked, tmp_path):
    return lambda problem: Stored(worked, problem, tmp_path / "day")


@pytest.fixture
def day(stored, line):
    """Van 1 delivers a, b and c in that sequence, at 10, 20 and 30, and is back at 60."""
    orders = [
        line.order("a", 10, 1, kind=Kind.DELIVERY, due=12),
        line.order("b", 20, 2, kind=Kind.DELIVERY, due=25, skills=frozenset({"chilled"})),
        line.order("c", 30, 4, kind=Kind.DELIVERY, due=200),
    ]
    van = line.van("Van 1", skills=frozenset({"chilled"}), reload=5)
    return stored(line.problem(orders, [van]))
