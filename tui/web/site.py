"""The addresses below a driver's link, and what each answers."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress

from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import HTMLResponse, JSONResponse, PlainTextResponse, Response
from starlette.routing import Route

from engine.dispatch.service.dispatcher import Dispatcher
from engine.dispatch.snapshot.types import Level
from engine.model.errors import describe
from tui.web import limits, taps
from tui.web.day_times import DayTimes
from tui.web.driver import Driver
from tui.web.limits import RefusalError
from tui.web.page import STATIC

_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "worker-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
HEADERS = [
    ("Content-Security-Policy", _POLICY),
    ("Referrer-Policy", "no-referrer"),
    ("Cache-Control", "no-store"),
    ("X-Content-Type-Options", "nosniff"),
    ("X-Robots-Tag", "noindex"),
]
"""For every answer."""
_WRONG_LINK = "This link is not valid. Ask the office for today's."
_FORM = "application/x-www-form-urlencoded"
_WORKER = "worker.js"
_FAULTS_TOLD = 20

Handler = Callable[[Request, Driver], Awaitable[Response]]


class Site:
    """The pages of one day."""

    def __init__(self, dispatcher: Dispatcher) -> None:
        self.dispatcher, self.times = dispatcher, DayTimes()
        self._drivers: dict[str, Driver] = {}
        self._faults: set[str] = set()

    async def answer(self, request: Request, handler: Handler) -> Response:
        token = request.path_params["token"]
        try:
            return await handler(request, self._admit(request, token))
        except RefusalError as refusal:
            await asyncio.sleep(limits.REFUSAL_SECONDS)
            return _bare(request, refusal.status, refusal.message)
        except Exception as error:
            fault = describe(error).replace(token, "LINK")
            if fault not in self._faults and len(self._faults) < _FAULTS_TOLD:
                self._faults.add(fault)
                self.dispatcher.announce(f"internal error in a driver's page: {fault}", Level.ERROR)
            return _bare(request, 503, "Something has gone wrong. Call the office.")

    def _admit(self, request: Request, token: str) -> Driver:
        if (vehicle_id := self.dispatcher.links.vehicle_of(token)) is None:
            raise RefusalError(404, _WRONG_LINK)
        driver = self._drivers.get(vehicle_id)
        if driver is None or driver.token != token:
            driver = Driver(self.dispatcher, vehicle_id, token, self.times)
            self._drivers[vehicle_id] = driver
        if not (driver.taps if request.method == "POST" else driver.reads).take():
            raise RefusalError(429, "Too many requests. Wait a moment, and send it again.")
        self.dispatcher.contacts.heard(vehicle_id)
        return driver


def application(current: Callable[[], Site]) -> Starlette:
    def route(path: str, handler: Handler, method: str = "GET") -> Route:
        async def endpoint(request: Request) -> Response:
            return await current().answer(request, handler)

        return Route("/d/{token}" + path, endpoint, methods=[method])

    routes = [
        route("/sheet", _sheet),
        route("", _page),
        route("", _tap, "POST"),
        route("/static/{name}", _static),
        route(f"/{_WORKER}", _static),
    ]
    app = Starlette(routes=routes, exception_handlers={HTTPException: _no_route})
    app.router.redirect_slashes = False  # Behind a proxy, it would name the wrong host.
    return app


async def _no_route(request: Request, error: Exception) -> Response:
    await asyncio.sleep(limits.REFUSAL_SECONDS)
    if isinstance(error, HTTPException) and error.status_code != 404:
        return _bare(request, error.status_code, error.detail)
    return _bare(request, 404, _WRONG_LINK)


async def _page(request: Request, driver: Driver) -> Response:
    return HTMLResponse(driver.page())


async def _sheet(request: Request, driver: Driver) -> Response:
    html, tag = driver.sheet()
    if tag in request.headers.get("if-none-match", ""):  # A proxy may have marked it as weak.
        return Response(status_code=304, headers={"ETag": tag})
    return HTMLResponse(html, headers={"ETag": tag})


async def _static(request: Request, driver: Driver) -> Response:
    if (name := request.path_params.get("name", _WORKER)) not in STATIC:
        raise RefusalError(404, "There is no such file.")
    content, media_type = STATIC[name]
    # The page itself is not below the worker's folder.
    scope = {"Service-Worker-Allowed": f"../{driver.token}"} if name == _WORKER else {}
    return Response(content, headers=scope, media_type=media_type)


async def _tap(request: Request, driver: Driver) -> Response:
    body = await _body(request)
    try:
        status, message = 200, await driver.tap(taps.read_form(body))
    except RefusalError as refusal:
        status, message = refusal.status, refusal.message
    if not _wants_json(request):
        with suppress(RefusalError):
            return HTMLResponse(driver.page(message, status == 200), status)
    return _bare(request, status, message)


async def _body(request: Request) -> bytes:
    too_large = RefusalError(413, f"A form can have {limits.BODY_BYTES:,} bytes at most.")
    if int(request.headers.get("content-length", 0)) > limits.BODY_BYTES:
        raise too_large
    body = b""
    try:
        async with asyncio.timeout(limits.BODY_SECONDS):
            async for chunk in request.stream():
                if len(body := body + chunk) > limits.BODY_BYTES:
                    raise too_large
    except (TimeoutError, ClientDisconnect):
        raise RefusalError(503, "The form did not arrive whole. Send it again.") from None
    if not request.headers.get("content-type", _FORM).lower().startswith(_FORM):
        raise RefusalError(400, f"Send the fields as {_FORM}.")
    return body


def _wants_json(request: Request) -> bool:
    return "application/json" in request.headers.get("accept", "")


def _bare(request: Request, status: int, message: str) -> Response:
    headers = {"Retry-After": "1"} if status in (429, 503) else {}
    if _wants_json(request):
        return JSONResponse({"accepted": status == 200, "message": message}, status, headers)
    return PlainTextResponse(message, status, headers)
