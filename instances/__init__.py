"""The demo day and small generated problems, which ship with the program."""

from pathlib import Path

_FOLDER = Path(__file__).resolve().parent


def demo_orders() -> Path:
    return _FOLDER / "demo" / "orders.csv"


def demo_fleet() -> Path:
    return _FOLDER / "demo" / "fleet.csv"


def demo_requests() -> Path:
    """The folder of example requests: a wheel holds a copy of the checkout's `inbox/examples`."""
    packed = _FOLDER / "requests"
    return packed if packed.is_dir() else _FOLDER.parent / "inbox" / "examples"


def generated() -> list[Path]:
    return sorted((_FOLDER / "generated").glob("*.txt"))
