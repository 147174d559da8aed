"""Applies inbox files to the day: together if that works, and otherwise one by one."""

from collections.abc import Mapping

from engine.dispatch.inbox.request_file import RequestFile
from engine.dispatch.requests.types import FileReport
from engine.dispatch.service.session import DaySession
from engine.dispatch.snapshot.types import Level
from engine.dispatch.storage.database import JournalError
from engine.model.errors import describe
from engine.model.units import show_time


def answer_files(session: DaySession, files: Mapping[str, RequestFile]) -> dict[str, FileReport]:
    """Reports by claim. A file that the journal knows is not applied again."""
    reports = session.journal.reports(files)
    new = {claim: file for claim, file in files.items() if claim not in reports}
    if not new:
        return reports
    try:
        return reports | _apply(session, new)
    except JournalError:
        raise
    except Exception as error:
        fault = f"internal error: {describe(error)}"
    session.search.resume(None)
    if recorded := session.journal.reports(new):
        session.log(f"{fault}; the requests were applied", Level.ERROR)
        return reports | recorded
    for claim, file in new.items():
        if len(new) > 1:
            reports |= answer_files(session, {claim: file})
        else:
            refused = RequestFile(file.name, fault=fault, was_read=True)
            reports[claim] = refused.report(iter(()))
            session.journal.save(session.day, reports={claim: reports[claim]})
            session.log_file(refused, reports[claim])
    return reports


def _apply(session: DaySession, files: Mapping[str, RequestFile]) -> dict[str, FileReport]:
    repeats, now = session.repeats.copy(), show_time(session.day.base_problem, session.day.now)
    files = {claim: repeats.note(file, now) for claim, file in files.items()}
    outcome = session.apply([request for file in files.values() for request in file.requests])
    answers = iter(outcome.answers)
    reports = {claim: file.report(answers) for claim, file in files.items()}
    session.record(outcome, reports)
    session.repeats = repeats
    for claim, file in files.items():
        session.log_file(file, reports[claim])
    return reports
