from math import inf

import pytest

from engine.dispatch.requests.lookup import with_plain_cells
from engine.dispatch.requests.types import Request
from engine.formats.orders.orders import parse_order
from engine.model.errors import InputError

HOUR = 3600


@pytest.mark.parametrize(
    ("cells", "hours", "warning"),
    [
        ({"window": "1:00-3:00 PM"}, (13, 15), ""),
        ({"window": "9-5"}, (9, 17), ""),
        ({"window": "08:00-00:00"}, (8, 24), ""),
        ({"window": "6pm-midnight"}, (18, 24), ""),
        ({"window": "02:00-04:00"}, (2, 4), ""),
        ({"window": "5:00-9:00"}, (5, 9), ""),
        *[({"window": text}, (0, inf), "") for text in ("all day", "N/A", "ganztägig")],
        ({"window": "2:00-4:00"}, (14, 16), "read as 14:00-16:00"),
        ({"window": "after 2"}, (14, inf), "read as 14:00"),
        ({"window": "00:00-00:00"}, (0, inf), "any time"),
        ({"window (min)": "600-900"}, (10, 15), ""),
        ({"ready": "after 14:00", "due": "by 5.30pm"}, (14, 17.5), ""),
        ({"ready": "0800", "due": "1400"}, (8, 14), ""),
        ({"ready": "n/a", "due": "1400"}, (0, 14), "1400 is 14:00"),
        ({"ready": "8.30", "due": "12"}, (8.5, 12), "read as clock times"),
        ({"ready (min)": "600", "due (min)": "900"}, (10, 15), ""),
        ({"ready (h)": "8.5"}, (8.5, inf), ""),
        ({"ready": "Wed 23/12/2026 08:00"}, (8, inf), ""),
    ],
)
def test_windows_on_a_day_shift(inputs, cells, hours, warning):
    order = inputs.order(**cells)
    assert (order.ready / HOUR, order.due / HOUR) == hours
    assert inputs.warned(warning) == bool(warning)


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ({"ready": "600", "due": "900"}, r"put the unit in the header, like \(min\)"),
        ({"ready": "8.50"}, "bare number"),
        ({"ready": "before 10:00"}, "is the latest time"),
        ({"due": "AM"}, "names no hour"),
        ({"due": "#N/A"}, "#N/A"),
        ({"priority": "soon"}, "write low, normal, high or urgent"),
        ({"priority": "P1"}, "where higher is left out last"),
        ({"service": "10-15 min"}, "not a number of minutes"),
    ],
)
def test_what_is_ambiguous_gets_a_remedy(inputs, cells, cause):
    with pytest.raises(InputError, match=cause):
        inputs.order(**cells)


@pytest.mark.parametrize(
    ("shift", "hours", "warning"),
    [
        ("9-5", (9, 17), "ending at 17:00"),
        ("9:00-5:00", (9, 17), "ending at 17:00"),
        ("09:00-05:00", (9, 29), "is 17:00 meant?"),
        ("22:00-6:00", (22, 30), ""),
        ("8am-midnight", (8, 24), ""),
        ("с 9 до 18", (9, 18), ""),
    ],
)
def test_shifts(inputs, shift, hours, warning):
    [van] = inputs.read("id,lat,lon", "id,lat,lon\nVan,48,11", shift=shift).vehicles
    assert (van.shift_start / HOUR, van.shift_end / HOUR) == hours
    assert inputs.warned(warning) == bool(warning)


@pytest.mark.parametrize(
    "words",
    [
        ("Low", "", "High priority", "URGENT"),
        ("низкий", "обычный", "высокий", "срочно"),
        ("niedrig", "mittel", "hoch", "sehr hoch"),
        ("basse", "non urgent", "élevée", "urgente"),
        ("baja", "N/A", "sí", "muy alta"),
    ],
)
def test_priorities_in_words(inputs, words):
    assert [inputs.order(priority=word).priority for word in words] == [-1, 0, 1, 2]


@pytest.mark.parametrize(
    ("text", "cost"), [("£4.50", 4.5), ("$10.5", 10.5), ("4,50 €", 4.5), ("£1,200", 1200)]
)
def test_money(inputs, text, cost):
    fleet = f'id,lat,lon,fixed_cost\nVan,48.1,11.6,"{text}"'
    assert inputs.read("id,lat,lon", fleet).vehicles[0].fixed_cost == cost


@pytest.mark.parametrize("text", ["90 mins", "1h30", "1 Std. 30 Min.", "1,5 часа", "PT1H30M"])
def test_durations(inputs, text):
    assert inputs.order(service=text).service == 1.5 * HOUR


def test_na_is_empty_except_as_a_name(inputs):
    fleet = "id,lat,lon,capacity\nNA,48.1,11.6,N/A"
    problem = inputs.read("id,name,lat,lon,vehicle\nN/A,NA,48.2,11.5,NA", fleet, capacity="7")
    [order] = problem.orders
    assert (order.id, order.name, order.vehicle) == ("N/A", "NA", "NA")
    assert problem.vehicles[0].capacity == (7,)


def test_a_request_takes_what_a_form_takes(inputs):
    problem = inputs.read("id,lat,lon")

    def order(**cells):
        request = Request.add({"id": "1", "lat": "48°12'N 11°30'E", **cells})
        return parse_order(with_plain_cells(request, problem).cells, problem)

    assert order(due="1400") == order(window="before 2pm")
    assert (order(due="1400").due, order().place[:2]) == (14 * HOUR, (11.5, 48.2))
    with pytest.raises(InputError, match="for the afternoon, write 14:00-16:00"):
        order(window="2-4")
