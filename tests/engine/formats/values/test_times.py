import pytest

from engine.formats.values.durations import parse_minutes
from engine.formats.values.times import day_numbers, parse_clock
from engine.model.errors import InputError


@pytest.mark.parametrize(
    "text",
    [
        *(
            "8:30",
            "08:30:00",
            "8:30 AM",
            "8:30 a.m.",
            "8:30\u202fam",
            "8h30",
            "08:30 Uhr",
            "0.3541666667",
        ),
        *("2026-03-02 08:30", "2026-03-02T08:30:00+01:00", "02.03.2026 8:30", "3/2/26 8:30 AM"),
        *("2 Mar 2026 08:30", "1899-12-30 08:30:00"),
    ],
)
def test_half_past_eight(text):
    assert parse_clock(text).seconds == 8.5 * 3600


@pytest.mark.parametrize(
    ("text", "hours"),
    [
        ("25:00", 25),
        ("1900-01-01 01:00:00", 25),
        ("12:00 AM", 0),
        ("12 pm", 12),
        ("5pm", 17),
        ("0", 0),
    ],
)
def test_around_noon_and_midnight(text, hours):
    assert parse_clock(text).seconds == hours * 3600


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        *[(text, "bare number") for text in ("8", "830", "8.30", "30600")],
        *[(text, "no time of day") for text in ("8:75", "13:00 PM", "99:00")],
        ("1772440200", "epoch seconds"),
        ("2026-03-02", "date without a time"),
        ("08:00-10:00", "range"),
        ("noonish", "not a clock time"),
    ],
)
def test_no_time_is_guessed(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_clock(text)


@pytest.mark.parametrize("text", ["90", "90 min", "1,5 h", "1h 30m", "1:30", "01:30:00", "5400 s"])
def test_an_hour_and_a_half(text):
    assert parse_minutes(text) == 5400


@pytest.mark.parametrize("text", ["10:00", "-5", "5 kg"])
def test_no_duration_is_guessed(text):
    with pytest.raises(InputError):
        parse_minutes(text)


@pytest.mark.parametrize(
    "dates", [("3/2/2026", "3/3/2026"), ("2/3/2026", "3/3/2026"), ("28.02.26", "2026-03-01")]
)
def test_dates_are_read_so_that_they_lie_close(dates):
    assert day_numbers(dates) == {dates[0]: 0, dates[1]: 1}
