from itertools import count
from xml.sax.saxutils import quoteattr

import pytest

from engine.maps.addresses import open_addresses


class SmallMap:
    """Places are given in kilometres north and east of one corner."""

    def __init__(self, folder):
        self._folder, self._ids, self._rows = folder, count(1), count()
        self._xml = {"node": [], "way": [], "relation": []}

    @staticmethod
    def degrees(north, east):
        return 50 + north / 111.2, 10 + east / 71.5

    def _add(self, kind, tags, attributes="", inner=""):
        id = next(self._ids)
        inner += "".join(f"<tag k={quoteattr(k)} v={quoteattr(v)}/>" for k, v in tags.items() if v)
        self._xml[kind].append(f'<{kind} id="{id}" version="1" {attributes}>{inner}</{kind}>')
        return id

    def node(self, north, east, tags=None):
        return self._add("node", tags or {}, 'lat="{}" lon="{}"'.format(*self.degrees(north, east)))

    def way(self, nodes, tags=None):
        return self._add("way", tags or {}, inner="".join(f'<nd ref="{id}"/>' for id in nodes))

    def square(self, north, east, half, tags=None):
        signs = ((-1, -1), (-1, 1), (1, 1), (1, -1))
        nodes = [self.node(north + a * half, east + b * half) for a, b in signs]
        return self.way([*nodes, nodes[0]], tags)

    def relation(self, members, tags):
        inner = "".join('<member type="{}" ref="{}" role="{}"/>'.format(*each) for each in members)
        return self._add("relation", tags, inner=inner)

    def street(self, name, numbers="", town="", postcode="", at=None, tags=None):
        north, east = at or (next(self._rows), 0)
        ends = [self.node(north, east), self.node(north, east + 0.2)]
        self.way(ends, {"highway": "residential", "name": name} | (tags or {}))
        for rank, number in enumerate(filter(None, numbers.split("|"))):
            place = {"addr:city": town, "addr:postcode": postcode}
            house = {"addr:street": name, "addr:housenumber": number} | place
            self.node(north + 0.01, east + 0.02 * rank, house)

    def open(self):
        self.path = self._folder / "small.osm"
        body = "\n".join(line for lines in self._xml.values() for line in lines)
        self.path.write_text(f'<osm version="0.6">\n{body}\n</osm>', encoding="utf-8")
        return open_addresses(self.path)


@pytest.fixture(scope="module")
def new_map(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("ROUTEDESK_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield lambda: SmallMap(tmp_path_factory.mktemp("map"))
