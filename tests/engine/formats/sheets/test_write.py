import openpyxl
import pytest

from engine.formats.sheets.write import csv_text, write_xlsx


@pytest.mark.parametrize(
    ("wishes", "names"),
    [
        (["🚚" + "x" * 30], ["🚚" + "x" * 29]),
        (["x" * 30 + "🚚"], ["x" * 30]),
        (["𠮷" * 20, "𠮷" * 21], ["𠮷" * 15, "𠮷" * 13 + " (2)"]),
        (["x" * 29 + "'🚚"], ["x" * 29]),
        (["van \ud83d"], ["van \ufffd"]),
    ],
)
def test_a_sheet_name_is_cut_to_31_utf16_units(tmp_path, wishes, names):
    write_xlsx(tmp_path / "a.xlsx", [(wish, [["id"]]) for wish in wishes])
    assert openpyxl.load_workbook(tmp_path / "a.xlsx").sheetnames == names


def test_a_cell_that_another_separator_would_split_is_quoted():
    assert csv_text([["x;=1+1", "x\t=1", "plain", 2]]) == '"x;=1+1","x\t=1",plain,2\r\n'
