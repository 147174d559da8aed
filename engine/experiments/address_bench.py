"""Measures how many carelessly typed addresses of a map are found, and how many absent ones.

    python -m engine.experiments.address_bench MAP [CASES_A_KIND] [SEED]

The truth is read from the map's tags here, and not through the index.
"""

import re
import sys
import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from random import Random

from engine.experiments.address_mangling import (
    ABSENT,
    CARELESS,
    UNFORESEEN,
    Mangling,
    Written,
    plain,
)
from engine.maps.addresses import Address, open_addresses
from engine.maps.addresses.geometry import Point, km_between
from engine.maps.extract import Extract

_RIGHT_WITHIN_KM = 0.06
_SPREAD_KM = 0.2


@dataclass
class Tally:
    right: int = 0
    refused: int = 0
    wrong: list[str] = field(default_factory=list)
    missed: list[str] = field(default_factory=list)

    @property
    def cases(self) -> int:
        return self.right + self.refused + len(self.wrong)


class Truth:
    def __init__(self, path: Path) -> None:
        self.points: dict[tuple[str, str], list[tuple[Written, Point]]] = defaultdict(list)
        self.streets: set[str] = set()
        for tags, point in _tagged(path):
            street = tags.get("addr:street") or tags.get("addr:place", "")
            self.streets |= {plain(street), plain(tags.get("name", ""))}
            if street and re.search(r"\d", number := tags.get("addr:housenumber", "")):
                place = tags.get("addr:postcode", ""), tags.get("addr:city", "")
                for part in _numbers(number):
                    self.points[plain(street), part].append(
                        (Written(street, number, *place), point)
                    )
        self.addresses = sorted({each for same in self.points.values() for each, _ in same})
        self.places = sorted({(each.postcode, each.town) for each in self.addresses if each.town})

    def where(self, address: Written) -> list[Point]:
        """The objects that it may mean; those with no town may be in any."""
        same = self.points.get((plain(address.street), plain(address.number)), [])
        return [
            point
            for other, point in same
            if not (address.town and other.town) or _town(other) == _town(address)
        ]

    def is_unique(self, address: Written) -> bool:
        points = self.where(address)
        return all(km_between(points[0], point) < _SPREAD_KM for point in points)


def measure(path: Path, cases: int, seed: int) -> dict[str, dict[str, Tally]]:
    truth, index = Truth(path), open_addresses(path)
    groups = {"careless": CARELESS, "unforeseen": UNFORESEEN, "absent": ABSENT}
    tallies = {group: {kind: Tally() for kind in kinds} for group, kinds in groups.items()}
    for group, kinds in groups.items():
        for kind, mangle in kinds.items():
            random, tally = Random(f"{seed} {kind}"), tallies[group][kind]
            for text, points in _cases(truth, mangle, group == "absent", cases, random):
                match = index.locate(Address(text))
                if match.lat is None or match.lon is None:
                    tally.refused += 1
                    tally.missed.append(f"{text}: {match.reason}")
                elif any(km_between((match.lat, match.lon), p) < _RIGHT_WITHIN_KM for p in points):
                    tally.right += 1
                else:
                    tally.wrong.append(f"{text} -> {match.found} ({match.grade})")
    return tallies


def _cases(
    truth: Truth, mangle: Mangling, absent: bool, count: int, random: Random
) -> Iterator[tuple[str, list[Point]]]:
    made = 0
    for _ in range(20 * count if truth.addresses else 0):
        address = random.choice(truth.addresses)
        text, meant = mangle(address, random, truth.places)
        if absent:
            is_new_street = meant.street != address.street
            # The street itself is a fair answer where the map has it with no numbers.
            is_fit = not (
                truth.where(meant) or (is_new_street and plain(meant.street) in truth.streets)
            )
        else:
            is_fit = truth.is_unique(meant)
        if is_fit:
            yield text, [] if absent else truth.where(meant)
            if (made := made + 1) == count:
                return


def _town(address: Written) -> list[str]:
    """The first and last word, as one map may have "Lauf a.d.Pegnitz" and "Lauf an der Pegnitz"."""
    words = re.findall(r"\w+", address.town.casefold())
    return words[:1] + words[-1:]


def _numbers(label: str) -> set[str]:
    numbers = {plain(part) for part in (label, *re.split("[;,]", label))}
    if pair := re.fullmatch(r"(\d{1,4}) ?- ?(\d{1,4})", label):
        numbers |= set(map(str, range(int(pair[1]), int(pair[2]) + 1)))
    return numbers


def _tagged(path: Path) -> Iterator[tuple[dict[str, str], Point]]:
    import osmium

    wanted = osmium.filter.KeyFilter("addr:housenumber", "highway")
    for thing in osmium.FileProcessor(Extract.open(path).file()).with_areas().with_filter(wanted):
        if isinstance(thing, osmium.osm.Node):
            nodes = [thing.location]
        elif isinstance(thing, osmium.osm.Way):
            nodes = [node.location for node in thing.nodes]
        elif isinstance(thing, osmium.osm.Area) and not thing.from_way():
            nodes = [node.location for ring in thing.outer_rings() for node in ring]
        else:
            continue
        if points := {(node.lat, node.lon) for node in nodes if node.valid()}:
            lat, lon = (sum(axis) / len(points) for axis in zip(*points, strict=True))
            yield dict(thing.tags), (lat, lon)


def main(path: str, cases: str = "200", seed: str = "1") -> None:
    started = time.perf_counter()
    for group, tallies in measure(Path(path), int(cases), int(seed)).items():
        print(f"\n{group:34} cases  right  refused  wrong")
        total: Counter[str] = Counter()
        for kind, tally in tallies.items():
            row = {"cases": tally.cases, "right": tally.right, "refused": tally.refused}
            total.update(row, wrong=len(tally.wrong))
            print(f"  {kind:32}{tally.cases:6}{tally.right:7}{tally.refused:9}{len(tally.wrong):7}")
            for line in tally.wrong[:3]:
                print(f"      {line}")
        print("  {:32}{cases:6}{right:7}{refused:9}{wrong:7}".format("all", **total))
    print(f"\n{time.perf_counter() - started:.1f} s")


if __name__ == "__main__":
    main(*sys.argv[1:])
