import re
import socket

import httpx
import pytest

from engine.dispatch.drivers.links import DriverLinks


def test_a_port_in_use_is_an_error_before_a_day_is_opened(routedesk, square, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        ending = routedesk("run", square, f"--headless --day day --serve {port}")
    assert ending.code == 2 and f"port {port} is in use" in ending.err
    assert list(tmp_path.iterdir()) == [square]


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--serve 70000", "a port up to 65535"),
        ("--serve localhost", "a port up to 65535"),
        ("--serve 0 --public-url vans.example.com", "an address such as"),
        ("--public-url https://vans.example.com", "needs --serve"),
    ],
)
def test_bad_flags(routedesk, square, tmp_path, flags, words):
    ending = routedesk("run", square, "--headless", flags)
    assert ending.code == 2 and words in ending.err
    assert list(tmp_path.iterdir()) == [square]


def test_a_headless_day_serves_on_loopback_and_logs_no_link(launch, square, tmp_path, until):
    day, log = tmp_path / "day", tmp_path / "log"
    places = ["--day", str(day), "--inbox", str(tmp_path / "inbox"), "--pace", "0"]
    served = ["--serve", "0", "--public-url", "https://vans.example.com/"]
    process = launch("run", str(square), "--headless", *places, *served)
    place = until(lambda: re.search(r"served on (127\.0\.0\.1:\d+),", log.read_text()), process)[1]
    until((day / "plan.json").exists, process)
    token = DriverLinks(day).token("1")
    assert DriverLinks(day).link("1") == f"https://vans.example.com/d/{token}"
    form, url = {"action": "delay", "minutes": "1"}, f"http://{place}/d/{token}"
    assert httpx.post(url, data=form, trust_env=False, timeout=60).status_code == 200
    process.terminate()
    assert process.wait(60) == 0
    assert token not in log.read_text() + (day / "plan.json").read_text()
