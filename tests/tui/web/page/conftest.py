"""A day of one van behind the real server, and a phone's browser to open it in."""

import os
import shutil

import pytest

from engine.dispatch.inbox.file_stability import QuietPeriods
from engine.dispatch.service.open import open_day
from engine.dispatch.service.options import DayOptions
from engine.formats.read_options import ReadOptions
from engine.genetic.settings import SearchSettings
from tui.web.server import DriverServer

# The windows leave one sequence, so no search can change it.
ORDERS = """\
id,name,lat,lon,demand,ready,due,service,address,phone,notes
1,Elm Bakery,52.481,-1.90,12,08:30,09:00,10,56 Elm Row,0121 496 0421,Side door
2,Lock Hardware,52.482,-1.90,30,09:30,10:00,10,113 Lock Street,,<img src=x onerror=alert(1)>
3,Mill Cafe,52.483,-1.90,8,11:30,12:00,10,7 Mill Lane,,
4,Quarry Books,52.484,-1.90,5,12:30,13:00,10,2 Quarry Walk,,
"""
FLEET = "id,lat,lon,capacity,shift_start,shift_end\nVan 1,52.48,-1.90,100,08:00,18:00\n"
QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
]


@pytest.fixture
def open_van(tmp_path, until):
    opened = []

    def start(orders=ORDERS, fleet=FLEET, **reading):
        (tmp_path / "orders.csv").write_text(orders)
        (tmp_path / "fleet.csv").write_text(fleet)
        options = DayOptions(
            read=ReadOptions(fleet=tmp_path / "fleet.csv", **reading),
            search=SearchSettings(workers=1),
            inbox=tmp_path / "inbox",
            folder=tmp_path / "day",
            pace=0,
            quiet_periods=QuietPeriods(whole=0.02, unended=0.02, growing=0.02),
        )
        opened.append(day := open_day(tmp_path / "orders.csv", options))
        day.pause_search(True)
        day.start()
        until(lambda: day.snapshot.history)
        return day

    yield start
    for day in opened:
        day.stop(None)


@pytest.fixture
def day(open_van):
    return open_van()


@pytest.fixture
def link(day):
    with DriverServer("127.0.0.1:0") as server:
        server.serve(day)
        yield day.links.link("Van 1")


@pytest.fixture(scope="module")
def browser():
    """For a module only: Playwright's event loop must be gone before the async tests."""
    names = (os.environ.get("ROUTEDESK_CHROMIUM"), "chromium", "chromium-browser", "google-chrome")
    program = next(filter(None, map(shutil.which, filter(None, names))), None)
    if program is None:
        pytest.skip("no chromium is on the PATH, and ROUTEDESK_CHROMIUM names none")
    playwright = pytest.importorskip("playwright.sync_api")
    playwright.expect.set_options(timeout=30_000)
    with playwright.sync_playwright() as driver:
        chromium = driver.chromium.launch(executable_path=program, args=QUIET)
        yield chromium
        chromium.close()


@pytest.fixture
def phone(browser, link):
    """Opens the link. No page may raise an error, break its policy, or ask another host."""
    contexts, faults = [], []

    def open_link(**options):
        size = {"width": 375, "height": 700}
        contexts.append(browser.new_context(viewport=size, is_mobile=True, **options))
        page = contexts[-1].new_page()
        page.on("pageerror", faults.append)
        page.on("console", lambda line: "Content Security" in line.text and faults.append(line))
        page.on("request", lambda sent: sent.url.startswith(link) or faults.append(sent.url))
        page.goto(link)
        return page

    yield open_link
    for context in contexts:
        context.close()
    assert not faults
