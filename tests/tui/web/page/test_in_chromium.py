"""With ROUTEDESK_SCREENSHOTS naming a folder, these tests leave their pictures there."""

import os
from pathlib import Path

import pytest

from engine.dispatch.requests.types import Request

expect = pytest.importorskip("playwright.sync_api").expect

NEW_ORDER = """\
action,id,name,lat,lon,kind,demand,ready,due,service,address
add,5,Lantern Tea Rooms,52.4825,-1.90,pickup,20,10:30,11:00,10,4 Lantern Yard
"""


def photograph(page, name):
    assert page.evaluate("() => document.documentElement.scrollWidth") <= 375
    if folder := os.environ.get("ROUTEDESK_SCREENSHOTS"):
        page.screenshot(path=Path(folder) / f"{name}.png")


def press(place, name):
    place.get_by_role("button", name=name, exact=True).click()


def done(day):
    stops = (stop for route in day.snapshot.plan.routes for stop in route.stops)
    return {stop.id: stop.finish for stop in stops if stop.reported}


def failed(day):
    return {visit.id: visit.reason for route in day.snapshot.plan.routes for visit in route.failed}


def take_back(page):
    page.get_by_text("Wrong tap").click()
    press(page, "Take back my last report")


def test_a_driver_works_through_a_route(day, phone, until):
    page = phone()
    stop, news, waiting = page.locator(".next"), page.locator("#news"), page.locator("#waiting")
    photograph(page, "morning")
    press(news, "I have seen it")
    until(lambda: day.contacts.has_seen(day.snapshot, "Van 1"))
    expect(stop).to_contain_text("56 Elm Row")
    expect(stop.get_by_role("link", name="Call")).to_have_attribute("href", "tel:01214960421")

    day.advance(8.75 * 3600).result()
    press(stop, "Done")
    expect(page.locator("#reported")).to_contain_text("Elm Bakery")
    expect(stop).to_contain_text("<img src=x onerror=alert(1)>")
    until(lambda: done(day) == {"1": 8.75 * 3600})

    # An order comes while the driver is typing.
    day.advance(9.6 * 3600).result()
    stop.get_by_text("Could not deliver").click()
    stop.get_by_label("Why?").press_sequentially("Shutters")
    (day.snapshot.inbox / "new.csv").write_text(NEW_ORDER)
    expect(news).to_contain_text("Lantern Tea Rooms: new or changed")
    expect(page.locator(".changed")).to_contain_text("4 Lantern Yard")
    page.keyboard.type(" down")
    photograph(page, "typing")
    press(stop, "Report the failure")
    until(lambda: failed(day) == {"2": "Shutters down"})
    expect(page.locator("#reported")).to_contain_text("failed: Shutters down")
    expect(stop.get_by_role("button", name="Done")).to_be_enabled()
    page.locator("#answer").dispatch_event("click")
    page.evaluate("() => scrollTo(0, 0)")
    photograph(page, "changed")
    assert not day.contacts.has_seen(day.snapshot, "Van 1")
    press(news, "I have seen it")
    expect(page.locator(".changed")).to_have_count(0)
    assert day.contacts.has_seen(day.snapshot, "Van 1")

    # Without a signal: two stops, a wrong tap, and the page is loaded anew.
    day.advance(11.75 * 3600).result()
    page.evaluate("() => navigator.serviceWorker.ready")
    expect(waiting).to_be_hidden()
    page.context.set_offline(True)
    for name in ("Lantern Tea Rooms", "Mill Cafe", "Quarry Books"):
        expect(stop).to_contain_text(name)
        press(stop, "Done")
    take_back(page)
    page.reload()
    expect(waiting.locator("li")).to_have_text(["Done: Lantern Tea Rooms", "Done: Mill Cafe"])
    expect(stop).to_contain_text("Quarry Books")
    expect(page.locator("#signal")).to_contain_text("No connection")
    photograph(page, "offline")
    assert list(done(day)) == ["1"]
    page.context.set_offline(False)
    expect(waiting).to_be_hidden()
    until(lambda: list(done(day)) == ["1", "5", "3"])
    expect(page.locator("#refused")).to_be_hidden()
    page.evaluate("() => scrollTo(0, 9999)")
    photograph(page, "afternoon")


def test_a_tap_whose_answer_is_lost_goes_again_with_its_key_and_age(day, link, phone):
    page, sent = phone(service_workers="block"), []

    def lose_the_first_answer(route):
        sent.append(route.request.post_data_json)
        answer = route.fetch()
        if len(sent) > 1:
            return route.fulfill(response=answer)
        page.evaluate("() => { const later = Date.now() + 600000; Date.now = () => later; }")
        return route.abort()

    page.route(link, lose_the_first_answer)
    page.get_by_text("Running late", exact=True).click()
    page.get_by_label("How many minutes").fill("20")
    photograph(page, "late")
    press(page, "Report the delay")
    expect(page.locator("#answer")).to_contain_text("20 min later")
    assert sent[0]["key"] == sent[1]["key"]
    assert float(sent[1]["age"]) >= 600
    assert sum("20 min later" in event.text for event in day.snapshot.events) == 1


def test_a_refusal_stays_until_it_is_read_and_takes_back_nothing_else(day, phone):
    place = {"latitude": 52.4805, "longitude": -1.9}
    page = phone(geolocation=place, permissions=["geolocation"], color_scheme="dark")
    page.get_by_text("Position", exact=True).click()
    press(page, "Share my position")
    expect(page.locator("#answer")).to_contain_text("has told where it was")
    expect(page.locator("#waiting")).to_be_hidden()

    page.route("**/d/*", lambda route: route.abort())
    press(page.locator(".next"), "Done")
    take_back(page)
    assert day.submit(Request.cancel("1")).result().accepted
    page.unroute("**/d/*")
    expect(page.locator("#refused")).to_contain_text("Done: Elm Bakery")
    expect(page.locator("#waiting")).to_be_hidden()
    page.reload()
    expect(page.locator("#refused")).to_be_visible()
    photograph(page, "refused")
    press(page, "OK")
    expect(page.locator("#refused")).to_be_hidden()
    assert day.snapshot.vehicles[0].last_heard is not None


def test_the_buttons_work_without_javascript(day, phone):
    page = phone(java_script_enabled=False)
    day.advance(8.75 * 3600).result()
    press(page.locator(".next"), "Done")
    expect(page.locator("#reported")).to_contain_text("Elm Bakery")
    take_back(page)
    expect(page.locator(".next")).to_contain_text("Elm Bakery")
    assert not done(day)
    page.get_by_text("Breakdown", exact=True).click()
    press(page, "Report a breakdown")
    expect(page.locator("#notice")).to_have_text("Out of service since 08:45.")


def test_a_second_delay_without_a_signal_is_asked_for_on_top_of_the_first(phone):
    page = phone()
    page.context.set_offline(True)
    page.get_by_text("Running late", exact=True).click()
    page.get_by_label("later than this page says").fill("20")
    press(page, "Report the delay")
    expect(page.locator("#late label")).to_contain_text("20 min is waiting to be sent")
    page.context.set_offline(False)
    expect(page.locator("#late label")).to_contain_text("later than this page says")


def test_a_tap_that_waits_under_a_revoked_link_is_told_of_on_both_links(day, link, browser):
    with browser.new_context() as context:
        page = context.new_page()
        page.goto(link)
        context.set_offline(True)
        press(page.locator(".next"), "Done")
        day.links.revoke("Van 1")
        context.set_offline(False)
        expect(page.locator("#waiting")).to_contain_text("These cannot be sent")
        page.goto(day.links.link("Van 1"))
        page.reload()
        expect(page.locator("#refused li")).to_contain_text("Elm Bakery. It was tapped on")
        assert not done(day)
