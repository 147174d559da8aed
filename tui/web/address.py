"""Where the server listens, and the address that goes into links."""

import errno
import ipaddress
import os
import re
import socket

from engine.dispatch.drivers.links import checked_url
from engine.model.errors import InputError
from engine.model.text import quote
from tui.web.limits import BACKLOG

_LOOPBACK = "127.0.0.1"
_PLACE = re.compile(r"(?:(?:\[(?P<six>[^\]]+)\]|(?P<host>[^:/\s]*)):)?(?P<port>[0-9]{1,5})")


class Listener:
    """Holds the port from the moment it is made, so that a fault shows before a day is opened."""

    def __init__(self, place: str, public_url: str | None = None) -> None:
        named = _PLACE.fullmatch(place.strip())
        if not named or int(named["port"]) > 65_535:
            raise InputError(
                f"--serve takes a port up to 65535, or a host and a port, such as 8080 or "
                f"0.0.0.0:8080, not {quote(place)}"
            )
        public_url = None if public_url is None else checked_url(public_url)
        host = named["six"] or named["host"] or _LOOPBACK
        self.socket = _listen(host, int(named["port"]))
        bound, port = self.socket.getsockname()[:2]
        address = ipaddress.ip_address(bound)
        self.place = _joined(host, port)
        reached = socket.gethostname() if address.is_unspecified else host
        self.url = public_url or f"http://{_joined(reached, port)}"
        self.caution = ""
        """What the operator should know about the links, if anything."""
        if address.is_loopback and not public_url:
            self.caution = "only this machine can open them; see --serve and --public-url"
        elif address.is_unspecified and not public_url:
            self.caution = "they are not encrypted, and if phones do not know this name, "
            self.caution += "give --public-url"
        elif not self.url.startswith("https:"):
            self.caution = "they are not encrypted, and phones share no position without HTTPS"


def _joined(host: str, port: int) -> str:
    return f"[{host}]:{port}" if ":" in host else f"{host}:{port}"


def _listen(host: str, port: int) -> socket.socket:
    try:
        found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
        family, *_, address = min(found, key=lambda entry: entry[0] != socket.AF_INET)
        listener = socket.create_server(address, family=family, backlog=BACKLOG)
    except (socket.gaierror, UnicodeError):
        cause = f"no host is known as {quote(host)}"
    except OSError as error:
        cause = {
            errno.EADDRINUSE: f"port {port} is in use; stop what uses it, or name another",
            errno.EADDRNOTAVAIL: f"{host} is not an address of this machine",
        }.get(error.errno or 0, os.strerror(error.errno or 0))
    else:
        # Connections inherit this. Without it, an answer's body waits for its head's receipt.
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        return listener
    raise InputError(f"cannot serve on {_joined(host, port)}: {cause}")
