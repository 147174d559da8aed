"""What stands above a header and between the rows is part of what a table says."""

import io

import pytest
import xlsxwriter

from engine.formats.orders.request_table import read_requests
from engine.formats.read_options import ReadOptions
from engine.formats.survey.read import survey_file
from engine.model.errors import InputError
from engine.model.problem import Kind

HEAD = "id,lat,lon,demand\n"
IN_KG = "id,lat,lon,Capacity (kg),shift\nVan,48.1,11.6,900,07:00-18:00\n"
TIMED = "id,lat,lon,demand,From,To,service\nA1,48,11,1,12:00,13:00,5\n"


def workbook(text, merged=(), struck=()):
    """`merged` has a row and two columns for each range, and `struck` has cells; all from 0."""
    file, rows = io.BytesIO(), [line.split(",") for line in text.splitlines()]
    with xlsxwriter.Workbook(file) as book:
        sheet, strike = book.add_worksheet(), book.add_format({"font_strikeout": True})
        for row, left, right in merged:
            sheet.merge_range(row, left, row, right, "")
        for row, cells in enumerate(rows):
            for column, cell in enumerate(cells):
                sheet.write(row, column, cell, strike if (row, column) in struck else None)
    return file.getvalue()


def kinds(problem):
    return {order.id: order.kind for order in problem.orders}


@pytest.mark.parametrize("words", ["Lunch break", "Siesta", "Closed (do not deliver)"])
@pytest.mark.parametrize("form", ["csv", "merged", "divided"])
def test_unknown_words_above_a_window_make_it_doubtful(inputs, words, form):
    text = f",,,,{words},,\n{TIMED}"
    if form == "divided":
        text = f"id,lat,lon,demand,{words},,service\n,,,,From,To,\nA1,48,11,1,12:00,13:00,5\n"
    order = inputs.read(workbook(text, [(0, 4, 5)]) if form == "merged" else text).orders[0]
    assert (order.ready, order.service) == (0, 300)
    assert inputs.warned(f"{words} From", "no effect") and inputs.warned(f"{words} To", "no effect")


@pytest.mark.parametrize(
    "content",
    [
        ",,,,Time window,,\n" + TIMED,
        ",Position,,Order details,Delivery,,\n" + TIMED,
        "Monday's round\n" + TIMED,
        ",Monday's round\n" + TIMED,
        "Acme Ltd,,,Page 1,Printed 23/12/2026\n" + TIMED,
        ",,,Weight,,,\n" + TIMED,
        "Driver:,Kim,,Depot:,North\n" + TIMED,
        workbook("Monday's round\n" + TIMED, [(0, 0, 6)]),
        workbook("Monday's round\n" + TIMED, [(0, 0, 4)]),
    ],
    ids=range(9),
)
def test_titles_and_fitting_words_above_leave_the_meaning(inputs, content):
    order = inputs.read(content).orders[0]
    assert (order.demand, order.ready, order.service, inputs.warnings) == ((1,), 43200, 300, [])


def test_a_column_of_text_under_unknown_words_is_no_silent_note(inputs):
    inputs.read(",,,,Billing\nid,lat,lon,demand,Type\nA1,48,11,1,d\n")
    assert inputs.warned('"Billing Type"', "no effect")


def test_words_above_the_first_pair_of_columns_are_no_title(inputs):
    problem = inputs.read("Siesta\nFrom,To,id,lat,lon\n12:00,13:00,A1,48,11\n")
    assert problem.orders[0].ready == 0 and inputs.warned("Siesta From", "no effect")


def test_a_mapped_header_keeps_its_meaning_under_other_words(inputs):
    problem = inputs.read(",,,,Siesta\n" + TIMED, columns={"ready": "From", "due": "Siesta To"})
    assert (problem.orders[0].ready, problem.orders[0].due) == (43200, 46800)


def test_a_break_is_not_the_shift(inputs):
    fleet = ",,,,Lunch break\nid,lat,lon,capacity,Start,End\nV,48,11,9,12:00,13:00\n"
    assert "looks like a break" in inputs.refusal(HEAD + "A1,48,11,1\n", fleet)


@pytest.mark.parametrize(
    ("title", "column", "kilograms"),
    [
        ("All weights in tonnes", "Weight", 500),
        ("Gewichte in t", "demand", 500),
        ("Вес в тоннах", "Вес", 500),
        ("All weights in tonnes", "Weight (kg)", 0.5),
        ("Volumes in litres", "Weight", 0.5),
        ("Round of the 3.5 t vans", "Weight", 0.5),
    ],
)
def test_a_title_gives_its_unit_to_amounts_without_one(inputs, title, column, kilograms):
    problem = inputs.read(f"{title}\nid,lat,lon,{column}\nA1,48,11,0.5\n", IN_KG)
    assert problem.orders[0].demand == (kilograms,)
    assert inputs.warned("read in t", "title") == (kilograms == 500)


def test_plain_headings_are_left_out_and_subtotals_still_known(inputs):
    rows = "North\nA1,48,11,1\nA2,48,11,2\nSubtotal North,,,3\nRound 2\nA3,48,11,4\n"
    assert list(inputs.read(HEAD + rows).order_by_id) == ["A1", "A2", "A3"]
    assert inputs.warned("rows 2, 6", "headings", '"North"')


@pytest.mark.parametrize("rows", ["A1,48,11,1\nAB7\n", "Elm,48,11,1\nOak\n", "1,48,11,1\n,,,ten\n"])
def test_a_row_with_only_an_id_or_a_value_is_bad(inputs, rows):
    assert "row 3" in inputs.refusal(HEAD + rows)


@pytest.mark.parametrize(
    "words",
    [("DELIVERIES", "COLLECTIONS", "CANCELLED"), ("Lieferungen", "Abholungen", "Storniert")],
)
def test_a_heading_holds_for_the_rows_below_it(inputs, words):
    rows = "{}\na,48,11,1\n{}\nb,48,11,1\n{}\nc,48,11,1\n".format(*words)
    assert kinds(inputs.read(HEAD + rows)) == {"a": Kind.DELIVERY, "b": Kind.PICKUP}
    assert inputs.warned("row 7", "left out", words[2])


def test_the_first_heading_may_stand_above_the_header(inputs):
    text = f"Collections\n{HEAD}A1,48,11,1\nDeliveries\n{HEAD}A2,48,11,1\n"
    assert kinds(inputs.read(text)) == {"A1": Kind.PICKUP, "A2": Kind.DELIVERY}


@pytest.mark.parametrize(
    "text",
    [
        HEAD + "On hold\nA1,48,11,1\n",
        HEAD + "Deliveries and collections\nA1,48,11,1\n",
        HEAD + "Cancelled\nA1,48,11,1\nSouth\nA2,48,11,1\n",
        "id,lat,lon,kind\nCollections\nA1,48,11,delivery\n",
    ],
)
def test_an_unclear_heading_refuses_the_table_even_if_bad_rows_are_skipped(inputs, text):
    assert "emove the heading" in inputs.refusal(text, skip_bad_rows=True)


def test_vehicles_under_a_heading_that_takes_them_off_the_road_are_left_out(inputs):
    fleet = "id,lat,lon,capacity\nV1,48,11,5\nIn repair\nV2,48,11,5\n"
    assert list(inputs.read(HEAD + "A1,48,11,1\n", fleet).vehicle_by_id) == ["V1"]


def test_a_struck_row_is_left_out_and_a_struck_cell_is_told(inputs):
    struck = [(1, 3), *((2, column) for column in range(4))]
    problem = inputs.read(workbook(HEAD + "A1,48,11,1\nA2,48,11,1\nA3,48,11,1", struck=struck))
    assert list(problem.order_by_id) == ["A1", "A3"]
    assert inputs.warned("row 3", "struck through, and is left out")
    assert inputs.warned("row 2", "read all the same")


@pytest.mark.parametrize(("lat", "is_advised"), [(48, True), (48.1, False)])
def test_lines_of_one_order_can_be_added_up(inputs, lat, is_advised):
    assert ("add them up" in inputs.refusal(f"{HEAD}A,48,11,1\nA,{lat},11,2\n")) == is_advised


@pytest.mark.parametrize(("place", "count"), [("48.1,11.6", 1), ("48.3,11.6", 2)])
def test_our_warehouse_is_the_depot_only_at_its_place(inputs, place, count):
    text = f"id,name,lat,lon,demand\nA1,Elm,48,11,1\nD,Our warehouse,{place},\n"
    assert len(inputs.read(text).orders) == count


def test_a_matrix_among_requests_is_named(inputs):
    problem = inputs.read(HEAD + "A1,48,11,1\n")
    with pytest.raises(InputError, match="travel matrix"):
        read_requests(inputs.write("m.csv", "km,depot,A1\ndepot,0,4\nA1,4,0\n"), problem)


def test_a_lone_fleet_with_start_and_end_is_a_fleet(inputs):
    text = "Vehicle,Lat,Lon,Capacity (kg),Start,End\nV,48,11,900,08:00,17:00\n"
    assert survey_file(inputs.write("f.csv", text), ReadOptions()).format == "fleet"


@pytest.mark.parametrize(
    "hints", ["Any text,Degrees,Degrees,Whole number,Clock time", ",,,Whole number,Clock time"]
)
def test_a_templates_descriptions_change_no_column(inputs, hints):
    problem = inputs.read(f"{hints}\nid,lat,lon,demand,due\nA1,48,11,7,12:00\n")
    assert (problem.orders[0].demand, problem.orders[0].due) == ((7,), 12 * 3600)
