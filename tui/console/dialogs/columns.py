"""The dialog in which the operator says what a table's columns are."""

import asyncio
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import replace
from typing import ClassVar

from textual import work
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.widgets import Static

from engine.formats.columns.column import Column, State
from engine.formats.columns.contents import NUMERIC, Content
from engine.formats.columns.vocabulary import NOTES
from engine.formats.read_options import ReadOptions
from engine.formats.survey.assign import all_as_notes, assign
from engine.formats.survey.fields import missing_place, offers, plain_words
from engine.formats.survey.report import explanation
from engine.formats.survey.survey import Survey
from engine.formats.tables.header import Header
from engine.formats.tables.summary import title_of
from engine.model.text import counted
from tui.console.base_app import ConsoleApp
from tui.console.dialogs.dialog import Dialog, frame, note, paragraphs
from tui.console.dialogs.pick import Option, Pick
from tui.console.widgets import table
from tui.console.widgets.table import Cell, Table

_GO, _ALL_NOTES, _DATE = "go", "notes", "date"
_HEADINGS = (
    table.Column("", 1),
    table.Column("Column", 18, grow=1, most=30),
    table.Column("Read as", 28, grow=1, most=36),
    table.Column("Cells", 20, grow=2),
)


class ColumnsDialog(Dialog[Survey]):
    """Its result is the reading that the operator goes on with."""

    AUTO_FOCUS = "Table"
    DEFAULT_CSS = """
    ColumnsDialog Table { height: 1fr; }
    ColumnsDialog #about { height: 3; margin-top: 1; }
    ColumnsDialog #result { height: 3; color: $success; }
    ColumnsDialog #result.failed { color: $error; }
    """
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("g", "go_on", show=False),
        Binding("n", "keep_as_note", show=False),
    ]

    def __init__(self, survey: Survey, read: Callable[[ReadOptions], Survey]) -> None:
        super().__init__()
        self.survey, self._read = survey, read
        self.table = Table("", _HEADINGS)
        self._about, self._result = Static(id="about"), Static(id="result")
        self._columns: dict[str, tuple[Header, Column]] = {}
        self.is_reading = False

    def compose(self) -> ComposeResult:
        advice = note("Choose a column to say what it is; ! marks a doubt. Choices are saved.")
        keys = "↑ ↓ enter: choose · n: note · g: go on · esc: cancel"
        title = f"The columns of {self.survey.path.name}"
        yield frame(title, keys, advice, self.table, self._about, self._result)

    def on_mount(self) -> None:
        self._show()

    def on_table_moved(self, message: Table.Moved) -> None:
        message.stop()
        self._describe()

    def on_table_chosen(self, message: Table.Chosen) -> None:
        message.stop()
        if self.is_reading or not self.is_active:
            return
        if message.key == _GO:
            self.action_go_on()
        elif message.key == _ALL_NOTES:
            self._change(replace(self.survey.options, columns=all_as_notes(self.survey)))
        elif message.key == _DATE:
            days = [Option(day, day, counted(n, "row")) for day, n in self.survey.dates.items()]
            self.app.push_screen(Pick("Which day is to be planned?", "", days), self._set_date)
        else:
            self.app.push_screen(self._fields(*self._columns[message.key]), self._assign)

    def action_go_on(self) -> None:
        if self.is_reading or not self.is_active:
            return
        if self.survey.has_open_error:
            self._about.update("The table cannot be read yet. Settle it, or cancel with esc.")
        else:
            self.dismiss(self.survey)

    def action_keep_as_note(self) -> None:
        self._assign(NOTES)

    def _fields(self, header: Header, column: Column) -> Pick:
        found = offers(self.survey, header, column)
        options = [Option(offer.field, offer.words, offer.field, offer.suits) for offer in found]
        others = [Option(NOTES, "A note: no effect on the plan"), Option("", "Leave it as it is")]
        # Numbers and words suit so many fields that a note is likelier than most of them.
        is_vague = column.state != State.READ and column.holds(NUMERIC | Content.TEXT)
        first = sum(offer.is_hinted if is_vague else offer.suits for offer in found)
        options[first:first] = others
        cells = " | ".join(sample.typed for sample in self.survey.samples[column])
        return Pick(f"What is {title_of(column)}?", f"Cells: {cells[:120]}", options)

    def _assign(self, field: str | None) -> None:
        if field and not self.is_reading and (chosen := self._columns.get(self._selected)):
            options = self.survey.options
            mapping = assign(self.survey, options.columns, *chosen, field)
            self._change(replace(options, columns=mapping))

    def _set_date(self, date: str | None) -> None:
        if date:
            self._change(replace(self.survey.options, date=date))

    def _change(self, options: ReadOptions) -> None:
        self.is_reading = True
        self._result.update("Reading…")
        assert isinstance(self.app, ConsoleApp)
        hold = ExitStack()  # Taken at once, so that the next key waits for the new reading.
        hold.enter_context(self.app.key_queue.held())
        self._read_again(options, hold)

    @work
    async def _read_again(self, options: ReadOptions, hold: ExitStack) -> None:
        with hold:
            survey = await asyncio.to_thread(self._read, options)
        self.is_reading = False
        if survey.headers:
            self.survey = survey
            self._show()
        else:  # The file has gone or changed, and the choices so far are kept.
            self._tell_result(survey)

    @property
    def _selected(self) -> str:
        return self.table.selected or ""

    def _show(self) -> None:
        survey = self.survey
        self._columns = {
            f"{number} {column.index}": (header, column)
            for number, header in enumerate(survey.headers)
            for column in header.columns
            if column.title.text or column.cells
        }
        unsettled = [key for key, (_, c) in self._columns.items() if c in survey.unsettled]
        actions = [_GO, *[_ALL_NOTES] * bool(unsettled), *[_DATE] * bool(survey.dates)]
        self.table.show([*actions, *self._columns], self._cells)
        unread = [key for key, (_, c) in self._columns.items() if c.state != State.READ]
        first = [*[_DATE] * survey.needs_date, *unsettled, *unread * survey.has_open_error, _GO]
        self.table.select(first[0])
        # Only once the table has its size can it scroll.
        self.call_after_refresh(lambda: self.table.select(self._selected, ahead=2))
        self._describe()
        self._tell_result(survey)

    def _tell_result(self, survey: Survey) -> None:
        text = f"✗ {survey.error}" if survey.error else f"✓ {survey.outcome}"
        lacking = missing_place(survey.headers[0]) if survey.headers else []
        if survey.error and survey.needs_date:
            text = "✗ The table has several dates. Choose the day."
        elif survey.has_open_error and lacking and not survey.headers[0].has("action"):
            names = " and the ".join(plain_words(name).lower() for name in lacking)
            text = f"✗ The place is missing. Say which column holds the {names}."
        elif survey.has_open_error and (refused := survey.refused):
            text = f"✗ The table cannot be read until {title_of(refused[0])} is settled."
        elif not survey.error and survey.unsettled:
            text += f" Without effect, and in doubt: {counted(len(survey.unsettled), 'column')}."
        self._result.set_class(bool(survey.error), "failed")
        self._result.update(paragraphs(text))

    def _describe(self) -> None:
        text = {
            _GO: "Saves your choices. A column still in doubt has no effect on the plan.",
            _ALL_NOTES: "They have no effect on the plan, and are not asked about again.",
            _DATE: "Only the rows of this day are planned. The date is not saved.",
        }.get(self._selected)
        if text is None:
            header, column = self._columns[self._selected]
            faults = [sample.fault for sample in self.survey.samples[column] if sample.fault]
            remark = faults[0] if faults else explanation(self.survey, column)
            text = f"{header.where}: {title_of(column)}" + f": {remark}" * bool(remark)
        self._about.update(paragraphs(text))

    def _cells(self, key: str) -> Sequence[Cell]:
        survey = self.survey
        if key == _GO:
            words = "as it is" if survey.unsettled else ""
            return "", [("Go on", "bold accent")], words, ""
        if key == _ALL_NOTES:
            return "", [("Keep all marked !", "accent")], "as notes", ""
        if key == _DATE:
            day = "Choose one" if survey.needs_date else survey.options.date or ""
            mark = [("!" * survey.needs_date, "bold warn")]
            return mark, [("The day to plan", "accent")], day, " | ".join(survey.dates)
        header, column = self._columns[key]
        is_open, is_read = column in survey.unsettled, column.state == State.READ
        words = plain_words(column.field) if is_read else column.state.capitalize()
        owner = [("fleet: " * (header.kind == "fleet"), "dim")]
        return (
            [("!" * is_open, "bold warn")],
            [*owner, (title_of(column), "")],
            [(words, "warn" if is_open else "" if is_read else "dim")],
            " | ".join(sample.understood or sample.typed for sample in survey.samples[column]),
        )
