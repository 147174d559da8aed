"""Cells of which a workbook or JSON tells more than their text."""


class Number(str):
    """Stored as a number, so its point is a decimal point whatever the table's text uses."""

    __slots__ = ()


class Quantity(Number):
    """A number whose format shows a unit or a currency beside it."""

    shown: str


class BadCell(str):
    """Stands where a spreadsheet has no value to give. It must not pass for an empty cell."""

    __slots__ = ()

    @property
    def cause(self) -> str:
        if self == NO_VALUE:
            return "the formula has no stored value; open the workbook in a spreadsheet and save it"
        return f"the cell shows the error {self}; correct its formula, or type the value"


NO_VALUE = BadCell("#formula: open and save the workbook")


def as_shown(text: str) -> str:
    return Number(text.shown) if isinstance(text, Quantity) else text
