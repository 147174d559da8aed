"""Drivers' phones, for another process: each polls its sheet, and now and then reports."""

import re
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from http.client import HTTPConnection, HTTPException
from random import Random
from typing import NamedTuple
from urllib.parse import urlencode, urlsplit

_PATIENCE_SECONDS = 60
_NEXT_STOP = re.compile(r'name="action" value="done".*?name="id" value="([^"]+)"', re.DOTALL)
_HEADERS = {"Accept": "application/json", "Content-Type": "application/x-www-form-urlencoded"}


class Exchange(NamedTuple):
    status: int
    """0 where no answer came."""
    seconds: float
    key: str = ""
    """Of a tap."""


def drive(links: list[str], seconds: float, every: float) -> list[Exchange]:
    with ThreadPoolExecutor(len(links)) as pool:
        phones = pool.map(partial(_phone, seconds, every), range(len(links)), links)
        return [exchange for phone in phones for exchange in phone]


def _phone(seconds: float, every: float, number: int, link: str) -> list[Exchange]:
    """Its reports come at random, so that those of different drivers can collide."""
    url, chance, exchanges = urlsplit(link), Random(number), list[Exchange]()
    connection = HTTPConnection(url.netloc, timeout=_PATIENCE_SECONDS)
    end, sheet, tag = time.monotonic() + seconds, "", ""
    due = time.monotonic() + chance.expovariate(1 / every)
    time.sleep(chance.random())

    def ask(path: str, headers: dict[str, str], form: dict[str, str]) -> tuple[str, str] | None:
        began, status, answer = time.perf_counter(), 0, None
        try:
            connection.request("POST" if form else "GET", path, urlencode(form) or None, headers)
            response = connection.getresponse()
            answer = response.read().decode(), response.getheader("ETag", "")
            status = response.status
        except (OSError, HTTPException):
            connection.close()
        exchanges.append(Exchange(status, time.perf_counter() - began, form.get("key", "")))
        return answer if status == 200 else None

    while (began := time.monotonic()) < end:
        sheet, tag = ask(f"{url.path}/sheet", {"If-None-Match": tag}, {}) or (sheet, tag)
        if began >= due:
            stop = _NEXT_STOP.search(sheet)
            form = (
                {"action": "done", "id": stop[1]} if stop else {"action": "delay", "minutes": "1"}
            )
            ask(url.path, _HEADERS, form | {"key": f"{number}-{len(exchanges)}"})
            due += chance.expovariate(1 / every)
        time.sleep(max(0.0, began + 1 - time.monotonic()))
    connection.close()
    return exchanges
