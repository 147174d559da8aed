"""Keys that can be searched for those that are spelled nearly alike."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

_LEAST_SIMILARITY = 65


class KeySet:
    def __init__(self, keys: Iterable[str]) -> None:
        self._keys = list(keys)

    def one_edit_from(self, key: str) -> list[str]:
        """The keys that one added, dropped, changed or swapped letter makes of this one."""
        from rapidfuzz.distance import OSA
        from rapidfuzz.process import extract

        # Wherever the edit is, what stands before the middle letter or after it is untouched.
        middle = len(key) // 2
        head, tail = key[:middle], key[:middle:-1]
        found: set[str] = set()
        for size in (len(key) - 1, len(key), len(key) + 1):
            forward, backward = self._by_size.get(size, ([], []))
            for keys, start, step in ((forward, head, 1), (backward, tail, -1)):
                near = _beginning(keys, start)
                hits = extract(key[::step], near, scorer=OSA.distance, score_cutoff=1, limit=None)
                found.update(hit[::step] for hit, *_ in hits)
        return sorted(found - {key})

    def similar(self, key: str, limit: int) -> list[tuple[float, str]]:
        from rapidfuzz.fuzz import ratio
        from rapidfuzz.process import extract

        hits = extract(key, self._keys, scorer=ratio, score_cutoff=_LEAST_SIMILARITY, limit=limit)
        return [(score, hit) for hit, score, _ in hits]

    @cached_property
    def _by_size(self) -> dict[int, tuple[list[str], list[str]]]:
        """The keys of each length in order, and the same spelled backwards."""
        groups: dict[int, list[str]] = defaultdict(list)
        for key in self._keys:
            groups[len(key)].append(key)
        return {
            size: (sorted(keys), sorted(key[::-1] for key in keys)) for size, keys in groups.items()
        }


def _beginning(keys: list[str], start: str) -> list[str]:
    return keys[bisect_left(keys, start) : bisect_left(keys, f"{start}\U0010ffff")]
