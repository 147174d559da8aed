"""Everything that works without a screen. The names in `__all__` are the public interface."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from engine.api import *  # noqa: F403

__all__ = [  # noqa: F405
    "Answer",
    "InputError",
    "LocatedAddress",
    "Plan",
    "Problem",
    "RunningDay",
    "Verdict",
    "check",
    "locate",
    "open_day",
    "read",
    "read_day",
    "solve",
    "solve_vroom",
    "write",
]


def __getattr__(name: str) -> Any:
    # On first use, so that importing one module of the engine does not load numpy and numba.
    if name in __all__:
        return getattr(import_module("engine.api"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
