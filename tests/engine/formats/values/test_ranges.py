import pytest

from engine.formats.columns.contents import Content, content_of
from engine.formats.values.ranges import split_range
from engine.formats.values.times import parse_clock
from engine.model.errors import InputError

RANGES = {
    (
        8,
        12,
    ): "8-12|с 8-00 до 12-00|Morning (8-12)"
    "|0800-1200|8 bis 12 Uhr|von 8 bis 12|de 8 à 12h|с 8 до 12|8am-noon|8-12pm|8h-midi"
    "|de 8 a 12|entre las 8 y las 12|8a-12p|08:00/12:00|8 – 12 ч.|zwischen 8 und 12 Uhr"
    "|Wed 23/12/2026 08:00-12:00|2026-12-23T08:00/2026-12-23T12:00|23.12.2026 8:00 - 12:00",
    (8.5, 14.5): "8.30-14.30|8.30am-2.30pm|8h30-14h30|830-1430|8:30am to 2:30|8 h 30 à 14 h 30",
    (14, 16): "2-4pm|2:00 - 4:00 P.M.|14h-16h|between 2 and 4pm|2pm-4|с 2 до 4 дня|02:00-04:00 PM"
    "|PM 2-4|Evening: 14:00-16:00|de 2 a 4 de la tarde|1400-1600 hrs",
    (9, 17): "9-5pm|9am till 5|from 9 until 17|с 9 утра до 5 вечера",
    (11, 13): "11-1pm",
    (12, 14): "12-2pm|noon-2",
    (22, 25): "10pm-1:00am (+1)|22:00-01:00+1|23/12/2026 22:00-01:00",
    (None, 12): "before noon|by 12pm|until 12|bis 12 Uhr|avant midi|до полудня|antes de las 12",
    (14, None): "after 14:00|ab 14 Uhr|à partir de 14h|после 14|2pm onwards|not before 2pm|14:00-",
}


@pytest.mark.parametrize(
    ("text", "hours"), [(text, ends) for ends, texts in RANGES.items() for text in texts.split("|")]
)
def test_a_range_is_read_and_known_as_one(text, hours):
    ends = split_range(text, True)
    assert tuple(parse_clock(end).seconds / 3600 if end else None for end in ends) == hours
    assert Content.RANGE in content_of([text])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        *[(text, "names no hours") for text in ("morning", "PM", "vormittags", "утром")],
        *[(text, "several ranges") for text in ("8-12, 14-16", "08:00-10:00 / 14:00-16:00")],
        *[
            (text, "not a range")
            for text in ("10:00", "480-720", "8-30", "8.5-12", "Mon-Fri 9-5", "8/12")
        ],
        ("8-12am", "noon or at midnight"),
    ],
)
def test_no_range_is_guessed(text, cause):
    with pytest.raises(InputError, match=cause):
        split_range(text, True)


@pytest.mark.parametrize(
    "text", ["35-40", "-5", "A1", "A-1", "DE12", "K9", "12A", "2026-03-02", "12-10-15"]
)
def test_other_cells_are_not_taken_for_times(text):
    assert not content_of([text]) & (Content.RANGE | Content.TIME)
