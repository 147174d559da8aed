"""Columns that single rows out, and notes whose words state a rule."""

import pytest

from engine.formats.orders.request_table import read_requests
from engine.formats.read_options import ReadOptions
from engine.formats.survey.assign import settling_lines
from engine.formats.survey.read import survey_orders
from engine.formats.survey.report import dump_survey
from engine.formats.tables.header import ColumnError


def table(title, first, second):
    return f"id,lat,lon,{title}\na,48,11,{first}\nb,48,11,{second}\n"


@pytest.mark.parametrize(
    "column",
    [
        ("Löschkennzeichen", "", "X"),
        ("Liefersperre", "", "02"),
        ("On hold?", "0", "1"),
        ("Will Call", "N", "Y"),
        ("Anulado", "N", "S"),
        ("Annulée", "N", "O"),
        ("Cancelled on", "", "2026-03-02"),
        ("Способ доставки", "Курьер", "Самовывоз"),
        ("Comment", "ring twice", "CANCELLED"),
        ("Status,Deleted", "Picked,no", "Ready to ship,yes"),
    ],
)
def test_a_marked_order_is_left_out(inputs, column):
    assert list(inputs.read(table(*column)).order_by_id) == ["a"]
    assert inputs.warned("row 3", "left out")
    assert not inputs.warned("no effect") and not inputs.warned("like any other")


@pytest.mark.parametrize("title", ["Out of service", "VOR", "Werkstatt", "Immobilisé", "В ремонте"])
@pytest.mark.parametrize("marks", [("no", "yes"), ("", "✓"), ("0", "1")])
def test_a_vehicle_off_the_road_is_left_out(inputs, title, marks):
    assert list(inputs.read("id,lat,lon", table(title, *marks)).vehicle_by_id) == ["a"]


@pytest.mark.parametrize(
    ("column", "is_doubtful"),
    [
        (("Wstrzymane", "", "x"), True),
        (("Quarantine", "no", "yes"), True),
        (("Quarantine", "no", "no"), False),
        (("Fragile", "no", "yes"), False),
        (("Cancellation reason", "", "moved"), True),
        (("Notes", "", "cancelled - rang at noon"), True),
        (("Notes", "", "ring if it is cancelled again"), False),
        (("Delivery Day", "Monday", "Tue"), True),
        (("Run", "Van", "Van"), True),
        (("Product", "Pre 10", "Economy"), True),
        (("Temp", "Frozen", "Ambient"), True),
        (("Shipping method", "Delivery", "Pickup"), True),
    ],
)
def test_what_may_single_rows_out_is_doubtful(inputs, column, is_doubtful):
    assert len(inputs.read(table(*column)).orders) == 2
    assert inputs.warned(column[0], "no effect") == is_doubtful


def test_marks_that_are_listed_as_notes_have_no_effect(inputs):
    assert len(inputs.read(table("On hold", "", "x"), columns={"notes": "On hold"}).orders) == 2
    assert not inputs.warned("On hold")


@pytest.mark.parametrize("column", [("Del/Col", "D", "C"), ("Ruch", "Livraison", "Enlèvement")])
def test_a_column_of_kinds_is_read(inputs, column):
    assert [order.kind for order in inputs.read(table(*column)).orders] == ["delivery", "pickup"]


@pytest.mark.parametrize("title", ["Closed", "Closed for lunch", "No delivery window"])
def test_hours_that_are_closed_are_not_offered_as_the_window(inputs, title):
    inputs.read(table(title, "12:00-13:00", "13:00-14:00"))
    assert inputs.warned(title, "no effect") and not inputs.warned("set window")


def test_our_own_name_comes_before_a_header_known_by_its_words(inputs):
    fleet = "id,lat,lon,Daily rate,Cost\nVan,48,11,90,40\n"
    assert inputs.read("id,lat,lon", fleet).vehicles[0].fixed_cost == 40


def test_the_survey_shows_what_a_mark_does_and_offers_no_wrong_field(inputs):
    path = inputs.write("o.csv", table("Deleted,Closed", "no,12:00-13:00", "yes,13:00-14:00"))
    survey = survey_orders(path, ReadOptions(depot="48,11", vehicles=1))
    assert "left out" in str(dump_survey(survey)["tables"][0]["columns"][3])
    assert settling_lines(survey) == ["[columns]", 'notes = ["Closed"]']


def requests(inputs, text):
    problem = inputs.read("id,lat,lon")
    return read_requests(inputs.write("r.csv", text), problem, warn=inputs.warnings.append)


@pytest.mark.parametrize("title", ["Reason for cancellation", "Stornogrund", "Motivo de anulación"])
def test_requests_that_speak_of_cancelling_need_an_action(inputs, title):
    with pytest.raises(ColumnError, match="column action"):
        requests(inputs, table(title, "moved", "ill"))


@pytest.mark.parametrize("text", ["Aktion\n1,stornieren", "Acción\n1,Anular", "Action\n1,annuler"])
def test_actions_are_read_in_each_language(inputs, text):
    assert requests(inputs, f"id,{text}\n")[0].cells == {"id": "1", "action": "cancel"}


def test_a_request_of_another_date_is_told_in_a_day_without_one(inputs):
    requests(inputs, table("Delivery Date", "2020-03-02", "2020-03-02"))
    assert inputs.warned("2020-03-02", "not today")
