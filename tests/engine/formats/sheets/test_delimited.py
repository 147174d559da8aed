import pytest

from engine.formats.orders.request_table import read_requests

HEAD = "id,lat,lon,demand,notes\n"


@pytest.mark.parametrize(
    "notes", [("x", '"', '"', "y"), ('"Big door', "x", 'TV 55"', "y"), ('"Big', "x", '"a, b"', "")]
)
def test_rows_between_stray_quotes_are_read(inputs, notes):
    rows = "".join(f"{at},48.2,11.5,{at},{note}\n" for at, note in enumerate(notes, 1))
    assert [order.demand[0] for order in inputs.read(HEAD + rows).orders] == [1, 2, 3, 4]
    assert inputs.warned("stray quote", "rows of their own")


def test_rows_after_stray_quotes_keep_their_numbers(inputs):
    assert "row 4" in inputs.refusal(HEAD + 'A,48,11,1,"\nB,48,11,1,"\nC,48,11,-1,\n')


def test_an_address_of_several_lines_stays_one_cell(inputs):
    assert len(inputs.read(HEAD + 'A,48.2,11.5,1,"Flat 2\n5, Elm Row"\n').orders) == 1
    assert not inputs.warnings


def test_a_line_that_only_may_be_a_row_is_warned_of(inputs):
    assert len(inputs.read(HEAD + 'A,48.2,11.5,1,"Bring\nnuts,bolts,tape,glue,saw"\n').orders) == 1
    assert inputs.warned("row 2", "looks like a row")


def test_a_short_unended_row_is_warned_of_even_if_it_is_alone(inputs):
    inputs.read(HEAD + "A,48.2,11.5,1,x")
    assert not inputs.warnings
    inputs.read(HEAD + "A,48.2,11.5,1")
    assert inputs.warned("row 2", "fewer cells", "cut short")


@pytest.mark.parametrize(("end", "is_warned"), [("", True), ("\n", False)])
def test_any_unended_request_is_warned_of(inputs, end, is_warned):
    problem = inputs.read(HEAD + "A,48.2,11.5,1,x\n")
    path = inputs.write("new.csv", "id,demand,lat,lon\nB,5,48.2,11" + end)
    read_requests(path, problem, warn=inputs.warnings.append)
    assert inputs.warned("row 2", "cut short") == is_warned
