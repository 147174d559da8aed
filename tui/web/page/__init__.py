"""A driver's page: its HTML, and the files that it loads."""

import secrets
from collections.abc import Callable
from importlib.resources import files
from pathlib import PurePath

from jinja2 import Environment, PackageLoader, StrictUndefined

from engine.dispatch.drivers.contact import Contacts
from engine.dispatch.snapshot.types import Snapshot
from engine.model.text import printable
from tui.web.page.live_sheet import live_sheet

_MEDIA_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
_TEMPLATES = Environment(
    loader=PackageLoader(__name__),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
)

STATIC: dict[str, tuple[bytes, str]] = {
    file.name: (file.read_bytes(), media_type)
    for file in (files(__name__) / "static").iterdir()
    if (media_type := _MEDIA_TYPES.get(PurePath(file.name).suffix))
}
"""By file name: the content and its media type."""


def render_page(
    snapshot: Snapshot,
    vehicle_id: str,
    contacts: Contacts,
    message: str = "",
    accepted: bool = True,
    *,
    base: str,
) -> str:
    """`base` is the link's last segment. Each form has a new key, so that it applies once."""
    sheet = live_sheet(snapshot, vehicle_id, contacts)
    return _render("page.html", _new_key, base, sheet=sheet, message=message, accepted=accepted)


def render_sheet(snapshot: Snapshot, vehicle_id: str, contacts: Contacts, *, base: str) -> str:
    """The part that the script swaps in. That makes its own keys, so an equal day reads equal."""
    return _render("sheet.html", str, base, sheet=live_sheet(snapshot, vehicle_id, contacts))


def _new_key() -> str:
    return secrets.token_hex(16)


def _render(template: str, new_key: Callable[[], str], base: str, **values: object) -> str:
    return printable(_TEMPLATES.get_template(template).render(values, new_key=new_key, base=base))
