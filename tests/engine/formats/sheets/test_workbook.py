import io
import re
import zipfile
from datetime import date, datetime, time

import openpyxl
import pytest
import xlsxwriter
import xlwt

from engine.formats.sheets.workbook import read_workbook
from engine.model.errors import InputError

HEAD = ["id", "lat", "lon", "demand", "window"]
A, B = ["A", 48.2, 11.5], ["B", 48.3, 11.4]
HOUR = 3600


def saved(book):
    book.save(content := io.BytesIO())
    return content.getvalue()


def xlsx(rows, merged=(), hidden=(), hidden_columns=()):
    """A cell is a value, or a value and its format. All positions count from 0."""
    sheet = (book := openpyxl.Workbook()).active
    for row, cells in enumerate(rows, 1):
        for column, cell in enumerate(cells, 1):
            value, code = cell if isinstance(cell, tuple) else (cell, "General")
            sheet.cell(row, column, value).number_format = code
    for top, bottom, left, right in merged:
        sheet.merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
    for row in hidden:
        sheet.row_dimensions[row + 1].hidden = True
    for column in hidden_columns:
        sheet.column_dimensions[chr(ord("A") + column)].hidden = True
    return saved(book)


def xls(rows, merged=(), hidden=(), hidden_columns=()):
    sheet = (book := xlwt.Workbook()).add_sheet("Sheet", cell_overwrite_ok=True)
    for area in merged:
        sheet.merge(*area)
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            if cell == "#N/A":
                sheet.row(row).set_cell_error(column, "#N/A!")
            elif isinstance(cell, tuple):
                sheet.write(row, column, cell[0], xlwt.easyxf(num_format_str=cell[1]))
            elif cell is not None:
                sheet.write(row, column, cell)
    for row in hidden:
        sheet.row(row).hidden = True
    for column in hidden_columns:
        sheet.col(column).hidden = True
    return saved(book)


def zipped(parts):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return content.getvalue()


def ods_of(rows):
    return zipped({"content.xml": f'<o:body><t:table t:name="Sheet">{rows}</t:table></o:body>'})


def ods(rows, merged=(), hidden=(), hidden_columns=()):
    spans = {
        (top, left): f' t:number-rows-spanned="{bottom - top + 1}"'
        f' t:number-columns-spanned="{right - left + 1}"'
        for top, bottom, left, right in merged
    }
    collapsed = ' t:visibility="collapse"'
    xml = "".join(f"<t:table-column{collapsed * (at in hidden_columns)}/>" for at in range(9))
    for row, cells in enumerate(rows):
        xml += f"<t:table-row{collapsed * (row in hidden)}>"
        for column, cell in enumerate(cells):
            kind = ' t:formula="of:=NA()"' * (cell == "#N/A")
            if isinstance(cell, int | float):
                kind = f' o:value-type="float" o:value="{cell}"'
            xml += f"<t:table-cell{kind}{spans.get((row, column), '')}>"
            xml += f"<x:p>{'' if cell is None else cell}</x:p></t:table-cell>"
        xml += '<t:table-cell t:number-columns-repeated="16000"/></t:table-row>'
    return ods_of(xml + '<t:table-row t:number-rows-repeated="1000000"/>')


def rewritten(content, change):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    name = "xl/worksheets/sheet1.xml"
    return zipped(parts | {name: change(parts[name])})


def xlsx_of(rows):
    return rewritten(xlsx([]), lambda _: f"<worksheet><sheetData>{rows}</sheetData></worksheet>")


def cells(content):
    return [line.cells for line in read_workbook(content)[0].rows]


every_format = pytest.mark.parametrize("write", [xlsx, xls, ods])


@every_format
def test_a_merged_window_holds_for_each_row(inputs, write):
    content = write([HEAD, [*A, 5, "14:00-16:00"], [*B, 7]], merged=[(1, 2, 4, 4)])
    orders = inputs.read(content).orders
    assert [(*order.demand, order.ready) for order in orders] == [(5, 14 * HOUR), (7, 14 * HOUR)]
    assert not inputs.warnings


@every_format
def test_a_merged_amount_is_warned_of(inputs, write):
    orders = inputs.read(write([HEAD, [*A, 5], B], merged=[(1, 2, 3, 3)])).orders
    assert [order.demand for order in orders] == [(5,), (5,)]
    assert inputs.warned("row 2", '"demand" is merged')


@every_format
def test_a_header_of_two_rows_below_a_merged_title(inputs, write):
    rows = [
        ["Orders by weight"],
        ["Order", "Place", None, "Time window", None, "Weight"],
        [None, "Lat", "Lon", "From", "To"],
        [*A, "09:00", "10:00", 4],
    ]
    merged = [(0, 0, 0, 5), (1, 2, 0, 0), (1, 1, 1, 2), (1, 1, 3, 4), (1, 2, 5, 5)]
    (order,) = inputs.read(write(rows, merged)).orders
    assert (order.id, order.ready, order.due, order.demand) == ("A", 9 * HOUR, 10 * HOUR, (4,))


@every_format
def test_merging_for_the_layout_repeats_no_row_or_column(write):
    merged = [(0, 0, 0, 1), (1, 2, 0, 1), (1, 2, 2, 2)]
    content = write([["id", None, "kg"], ["A", None, 5]], merged)
    assert cells(content) == [["id", "", "kg"], ["A", "", "5"]]


def test_a_range_as_large_as_the_sheet_is_not_filled():
    merge = '</sheetData><mergeCells><mergeCell ref="B2:XFD1048576"/></mergeCells>'
    content = rewritten(xlsx([[1, 2], [3, 4], [5]]), lambda xml: xml.replace("</sheetData>", merge))
    assert cells(content) == [["1", "2"], ["3", "4"], ["5", "4"]]


@every_format
def test_hidden_rows_are_left_out_and_hidden_columns_read(inputs, write):
    content = write([HEAD, [*A, 5], [*B, 7]], hidden=[1], hidden_columns=[3])
    assert [(order.id, order.demand) for order in inputs.read(content).orders] == [("B", (7,))]
    assert inputs.warned("row 2", "is hidden") and inputs.warned('"demand" is hidden')


@every_format
def test_an_error_is_a_bad_cell_even_where_any_text_would_do(inputs, write):
    message = inputs.refusal(write([HEAD, ["#N/A", 48.2, 11.5, 5]]))
    assert "row 2: column id: the cell shows the error #N/A" in message


@every_format
def test_text_follows_the_decimal_mark_and_a_number_does_not(inputs, write):
    rows = [HEAD, [*A, "1.260"], [*B, "84,5"], ["C", 48.1, 11.3, 1.125]]
    assert [order.demand[0] for order in inputs.read(write(rows)).orders] == [1260, 84.5, 1.125]


def test_text_that_reads_either_way_is_warned_of(inputs):
    assert inputs.read(xlsx([HEAD, [*A, "1.260"]])).orders[0].demand == (1.26,)
    assert inputs.warned("if it means 1260")


@pytest.mark.parametrize(
    "change",
    [
        lambda xml: re.sub(r"<(/?)(?=\w)", r"<\1x:", xml).replace("xmlns=", "xmlns:x="),
        lambda xml: xml.replace('"', "'"),
        lambda xml: xml.replace('r="B1" t="e"', 't = "e"\nr="B1"'),
        lambda xml: re.sub(r' r="\w+"', "", xml),
        lambda xml: xml.replace("<v>#N/A</v>", "<is><t>#N/A</t></is>"),
    ],
)
def test_an_error_is_seen_however_the_xml_is_written(change):
    ((first, second),) = cells(rewritten(xlsx([[1, "#N/A"]]), change))
    assert first == "1" and "error #N/A" in second.cause


def test_a_formula_without_a_value_is_a_bad_cell(inputs):
    message = inputs.refusal(xlsx([HEAD, [*A, "=2*500"]]))
    assert "row 2: column demand: the formula has no stored value; open" in message
    bare = ods_of('<t:table-row><t:table-cell t:formula="of:=2*500"/></t:table-row>')
    assert "no stored value" in cells(bare)[0][0].cause


def test_a_zero_that_stands_in_for_every_result_is_no_value():
    def book(*results):
        with xlsxwriter.Workbook(content := io.BytesIO(), {"in_memory": True}) as workbook:
            sheet = workbook.add_worksheet()
            for column, result in enumerate(results):
                sheet.write_formula(0, column, "=Z9", None, result)
        return content.getvalue()

    assert "no stored value" in cells(book(0, 0))[0][0].cause
    assert cells(book(0, 6)) == [["0", "6"]]


def test_a_formula_may_give_empty_text():
    row = '<row><c t="str"><f>""</f><v></v></c><c><v>1</v></c></row>'
    assert cells(xlsx_of(row)) == [["", "1"]]


@pytest.mark.parametrize("write", [xlsx, xls])
def test_a_number_is_read_by_its_format(write):
    expected = {
        (datetime(2026, 3, 2), "dd/mm/yyyy hh:mm"): "2026-03-02 00:00:00",
        (date(2026, 3, 2), "dd/mm/yyyy"): "2026-03-02",
        (datetime(2026, 3, 2, 8, 30), "h:mm"): "2026-03-02 08:30:00",
        (time(0), "hh:mm"): "00:00:00",
        (time(14, 20), "[$-409]h:mm AM/PM;@"): "14:20:00",
        (1, "hh:mm"): "24:00:00",
        (1.25, "[h]:mm"): "30:00:00",
        (17, "0000"): "0017",
        (12345, "0000"): "12345",
        (17, '"SO-"0000'): "SO-0017",
        (830, '00":"00'): "08:30",
        (1200.5, "#,##0.00;[Red]-#,##0.00"): "1200.5",
        (3, '0 "days"'): "3",
        (1200, "0.00E+00"): "1200",
    }
    assert cells(write([list(expected)])) == [list(expected.values())]


def test_an_ods_cell_is_read_by_its_type_and_what_it_shows():
    expected = {
        ("date", "date-value", "2026-03-02", "02.03.26"): "2026-03-02",
        ("date", "date-value", "2026-03-02", "02.03.26 00:00"): "2026-03-02 00:00:00",
        ("time", "time-value", "PT24H00M00S", "00:00"): "24:00:00",
        ("float", "value", "17", "0017"): "0017",
        ("float", "value", "0.05", "0,05"): "0.05",
        ("float", "value", "2", "2 t"): "2",
        ("float", "value", "1.5", "1,50 m3"): "1.5",
    }
    row = "".join(
        f'<t:table-cell o:value-type="{kind}" o:{key}="{value}"><o:annotation><x:p>Note</x:p>'
        f"</o:annotation><x:p>{shown}</x:p></t:table-cell>"
        for kind, key, value, shown in expected
    )
    (found,) = cells(ods_of(f"<t:table-row>{row}</t:table-row>"))
    assert found == list(expected.values())
    assert [cell.shown for cell in found[-2:]] == ["2 t", "1.5 m3"]


def test_a_unit_in_the_format_is_converted(inputs):
    fleet = "id,lat,lon,capacity (kg)\nVan,48.1,11.6,3000\n"
    assert inputs.read(xlsx([HEAD, [*A, (1.125, '0.0 "t"')]]), fleet).orders[0].demand == (1125,)


def repeated(rows, columns, text="x"):
    return ods_of(
        f'<t:table-row t:number-rows-repeated="{rows}"><t:table-cell '
        f't:number-columns-repeated="{columns}"><x:p>{text}</x:p></t:table-cell></t:table-row>'
    )


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: xlsx_of("<row><c><v>1</v></c></row>" * 50_001), "50,000 rows"),
        (lambda: xlsx_of('<row r="900000"><c><v>1</v></c></row>'), "50,000 rows.*row 900,000"),
        (lambda: xlsx_of('<row><c r="XFD9000"><v>1</v></c></row>'), "5,000,000 cells"),
        (lambda: xls([["x" * 32_000] * 50] * 30), "40,000,000 characters"),
        (lambda: xls([[]] * 40_000 + [[None] * 200 + [1]]), "5,000,000 cells"),
        (lambda: repeated(10**9, 1), "50,000 rows"),
        (lambda: repeated(1, 10**9), "16,384 cells"),
        (lambda: repeated(40_000, 400), "5,000,000 cells"),
        (lambda: repeated(1000, 100, "x" * 1000), "40,000,000 characters"),
        (lambda: zipped({"content.xml": '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'}), "damaged"),
        (lambda: xls([HEAD])[:700], "damaged"),
    ],
)
def test_limits_count_what_a_workbook_expands_to(make, cause):
    with pytest.raises(InputError, match=cause):
        read_workbook(make())


def test_a_shared_string_counts_each_time_it_is_used():
    with xlsxwriter.Workbook(content := io.BytesIO(), {"in_memory": True}) as book:
        book.add_worksheet().write_column(0, 0, ["x" * 32_000] * 1300)
    with pytest.raises(InputError, match="40,000,000 characters"):
        read_workbook(content.getvalue())


def test_struck_rows_of_xls_and_ods_are_known():
    sheet = (book := xlwt.Workbook()).add_sheet("Sheet")
    sheet.write(0, 0, "kept")
    sheet.write(1, 0, "gone", xlwt.easyxf("font: struck_out on"))
    style = '<s:style s:name="x"><s:text-properties s:text-line-through-style="solid"/></s:style>'
    row = '<t:table-row><t:table-cell t:style-name="{}"><x:p>a</x:p></t:table-cell></t:table-row>'
    for content in (saved(book), ods_of(style + row.format("plain") + row.format("x"))):
        assert read_workbook(content)[0].struck == {2}
