import pytest

from engine.model.transport.units import show_amount, show_bound, show_gap, show_seconds


@pytest.mark.parametrize(
    ("show", "number", "text"),
    [
        (show_amount, 196200.0, "196,200"),
        (show_amount, 0.1 + 0.2, "0.3"),
        (show_amount, -0.0, "0"),
        (show_amount, 2**30 + 0.125, "1,073,741,824.125"),
        (show_bound, 37406.799, "37,406.7"),
        (show_bound, 153.675, "153.675"),
        (show_bound, -1.000001, "-1.00001"),
        (show_gap, 0.0, "0%"),
        (show_gap, 1e-9, "under 0.001%"),
        (show_gap, 0.00123, "0.123%"),
        (show_seconds, 0.00284, "2.84 ms"),
        (show_seconds, 0.9999, "1.0 s"),
    ],
)
def test_numbers_as_people_read_them(show, number, text):
    assert show(number) == text
