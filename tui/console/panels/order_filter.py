"""Which orders a typed query finds."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from engine.dispatch.snapshot.types import OrderView
from tui.console import labels

# Unicode does not part these letters from their strokes.
_STROKES = str.maketrans("øłđħı", "oldhi")


@lru_cache(maxsize=16384)
def _folded(text: str) -> str:
    """Without case, accents or extra spaces."""
    letters = unicodedata.normalize("NFKD", text).casefold().translate(_STROKES)
    return " ".join("".join(c for c in letters if not unicodedata.combining(c)).split())


def _whole(phrase: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![\w.-]){re.escape(phrase)}(?![\w-])")


class OrderFilter:
    """Every word must occur. A vehicle's name counts as one word, and must match whole."""

    def __init__(self, query: str, vehicles: Iterable[str]) -> None:
        self._query = rest = _folded(query)
        self._vehicles: dict[str, re.Pattern[str]] = {}
        for name in sorted(map(_folded, vehicles), key=len, reverse=True):
            if name and f" {name} " in f" {rest} ":
                self._vehicles[name] = _whole(name)
                rest = f" {rest} ".replace(f" {name} ", " ").strip()
        self._words = rest.split()

    def is_id(self, view: OrderView) -> bool:
        return bool(self._query) and _folded(view.order.id) == self._query

    def matches(self, view: OrderView) -> bool:
        """A shipment is asked stop by stop."""
        if not self._query:
            return True
        order = view.order
        texts = [order.id, order.name, view.state, labels.order_state(view)[0], view.reason]
        if order.part:
            texts += ["shipment", order.part]
        own = _folded(" | ".join([*texts, view.failure, *(text for _, text in order.extra)]))
        vehicle = _folded(labels.order_vehicle(view))
        return all(word in own or word in vehicle for word in self._words) and all(
            name == vehicle or pattern.search(own) for name, pattern in self._vehicles.items()
        )
