import gzip

import pytest

from engine.experiments.city_map import write_city
from engine.maps.extract import Extract
from engine.model.errors import InputError

pytestmark = pytest.mark.usefixtures("map_cache")
XML = b'<?xml version="1.0"?>\n<osm version="0.6"><node id="1" lat="1" lon="2"/></osm>'


def test_a_map_is_known_by_its_content_and_a_cut_one_is_refused(tmp_path):
    write_city(path := tmp_path / "city.osm.pbf", 100, 10)
    (copy := tmp_path / "download").write_bytes(path.read_bytes())
    renamed = Extract.open(copy)
    assert (renamed.digest, renamed.format) == (Extract.open(path).digest, "osm.pbf")
    copy.write_bytes(path.read_bytes()[:-50])
    with pytest.raises(InputError, match="download: the map is cut short or damaged"):
        Extract.open(copy)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"<html>404</html>", "not a map"),
        (XML[:-3], "cut short"),
        (gzip.compress(XML, mtime=0)[:-20], "cut short"),
    ],
)
def test_what_is_no_whole_map(tmp_path, content, cause):
    (path := tmp_path / "town.osm.pbf").write_bytes(content)
    with pytest.raises(InputError, match=cause):
        Extract.open(path)


def test_a_folder_or_a_missing_file(tmp_path):
    for path, cause in ((tmp_path, "not an ordinary file"), (tmp_path / "x", "no such file")):
        with pytest.raises(InputError, match=cause):
            Extract.open(path)
