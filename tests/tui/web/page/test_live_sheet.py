import re

import pytest

from engine.dispatch.requests.types import Request
from tui.web.page import render_page, render_sheet
from tui.web.page.live_sheet import Interlude, live_sheet
from tui.web.page.stop_card import StopCard, phone_numbers


def sheet_of(day):
    return live_sheet(day.snapshot, "Van 1", day.contacts)


def test_a_stop_that_only_the_clock_has_served_is_still_to_report(day, until):
    day.advance(11 * 3600).result()
    until(lambda: day.snapshot.counts.served == 2)
    sheet = sheet_of(day)
    assert (sheet.next.id, sheet.next.is_assumed, sheet.reported) == ("1", True, [])
    assert day.submit(Request.done("2", "09:45")).result().accepted
    until(lambda: day.snapshot.counts.reported)
    sheet = sheet_of(day)
    assert (sheet.next.id, [stop.id for stop in sheet.passed]) == ("3", ["1"])
    assert sheet.reported == [(2, "Lock Hardware", "09:45", "Order 2 done")]
    assert sheet.summary.startswith("3 of 4 stops left")


def test_each_stop_of_a_shipment_has_its_own_address_and_number(open_van):
    day = open_van(
        "id,lat,lon,demand,address,phone,pickup lat,pickup lon,pickup address,pickup phone\n"
        "s,52.49,-1.9,5,1 Elm Row,0121 496 0001,52.5,-1.9,2 Mill Lane,0121 496 0002\n"
    )
    cards = [step for step in sheet_of(day).ahead if isinstance(step, StopCard)]
    assert [(card.part, card.address, card.phones, card.coordinates) for card in cards] == [
        ("pickup", "2 Mill Lane", ["01214960002"], "52.500000,-1.900000"),
        ("delivery", "1 Elm Row", ["01214960001"], "52.490000,-1.900000"),
    ]
    assert cards[0].anchor != cards[1].anchor


def test_breaks_and_reloads_stand_between_the_stops(open_van):
    day = open_van(
        "id,lat,lon,demand,ready,due\na,52.49,-1.9,8,09:00,10:00\nb,52.5,-1.9,8,14:00,15:00\n",
        "id,lat,lon,capacity,shift_start,shift_end,reload,break,break_window\n"
        "Van 1,52.48,-1.9,10,08:00,18:00,15,30,12:00-13:00\n",
    )
    between = [step for step in sheet_of(day).ahead if isinstance(step, Interlude)]
    texts = [step.text for step in between]
    assert "Back at the depot to reload" in texts
    assert any(text.startswith("Break of 30 min") for text in texts)
    assert [step.goods for step in between if step.trip == 2] == [("Stop 2: b (8)",)]


def test_a_day_in_the_plane_and_a_van_with_nothing_to_do(open_van):
    day = open_van("id,x,y,demand\na,3,4,8\n", "id,x,y,capacity\nVan 1,0,0,10\nSpare,0,0,1\n")
    page = render_page(day.snapshot, "Van 1", day.contacts, base="t")
    assert "x 3, y 4" in page
    assert not any(word in page for word in ("geo:", "Position", "OpenStreetMap", "Spare"))
    spare = live_sheet(day.snapshot, "Spare", day.contacts)
    assert (spare.notice, spare.news, spare.ahead) == ("No stops to make at present.", None, [])


def test_a_day_with_a_map_gives_the_credit(open_van, river_map):
    day = open_van(
        "id,lat,lon,demand\na,48.1,11.61,1\n",
        "id,lat,lon,capacity\nVan 1,48.1,11.6,10\n",
        map=river_map,
    )
    assert "OpenStreetMap" in render_sheet(day.snapshot, "Van 1", day.contacts, base="t")


def test_a_pages_forms_have_keys_of_their_own_and_its_sheet_is_steady(day):
    facts = day.snapshot, "Van 1", day.contacts
    pages = render_page(*facts, "<b>", base="t") + render_page(*facts, base="t")
    keys = re.findall(r'name="key" value="(\w+)"', pages)
    assert len(set(keys)) == pages.count("<form") > 0
    assert "<b>" not in pages and "<img" not in pages
    assert render_sheet(*facts, base="t") == render_sheet(*facts, base="t")


@pytest.mark.parametrize(
    ("title", "text", "numbers"),
    [
        ("Tel.", "+44 (0)121 496-0421", ["+441214960421"]),
        ("Telefon", "030/123456, 0171 5550123", ["030123456", "01715550123"]),
        ("Contact", "Reception, (0121) 496 0421 ext 12", ["01214960421"]),
        ("phone", "none", []),
        ("Invoice", "20260412", []),
    ],
)
def test_numbers_to_call(title, text, numbers):
    assert phone_numbers([(title, text)]) == numbers


@pytest.mark.parametrize("column", ["address", "phone", "notes", "name"])
def test_a_changed_detail_is_marked_until_it_is_acknowledged(day, until, column):
    assert day.contacts.acknowledge("Van 1", sheet_of(day).news.version)
    assert sheet_of(day).news is None
    assert day.submit(Request.of("update", id="2", **{column: "Other"})).result().accepted
    until(lambda: not day.contacts.has_seen(day.snapshot, "Van 1"))
    sheet = sheet_of(day)
    assert sheet.news.title == "Your route has changed"
    assert [s.id for s in sheet.ahead if isinstance(s, StopCard) and s.is_changed] == ["2"]
    assert day.contacts.acknowledge("Van 1", sheet.news.version)
    assert sheet_of(day).news is None


def test_the_unreported_pickup_of_a_delivered_shipment_is_assumed_and_not_left(open_van, until):
    day = open_van("id,lat,lon,demand,pickup lat,pickup lon\ns,52.49,-1.9,5,52.5,-1.9\n")
    day.advance(9 * 3600).result()
    assert day.submit(Request.of("done", id="s", part="delivery")).result().accepted
    until(lambda: sheet_of(day).reported)
    sheet = sheet_of(day)
    assert sheet.passed[0].time.startswith("assumed 08:")
    assert sheet.summary.startswith("0 of 2 stops left")
