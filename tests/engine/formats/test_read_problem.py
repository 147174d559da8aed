"""Any bytes give a problem or a clear error, and what is too large is refused."""

import io
import json
import zipfile
from contextlib import suppress

import pytest
import xlsxwriter
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from engine.dispatch.storage.problem_json import problem_to_json
from engine.experiments.routing_instances import generate_problem
from engine.formats.benchmarks.solomon import solomon_text
from engine.formats.benchmarks.vrplib import vrplib_text
from engine.formats.columns.vocabulary import FLEET, REQUESTS
from engine.formats.orders.orders import parse_order
from engine.formats.orders.request_table import read_requests
from engine.formats.read_problem import read_problem
from engine.model.errors import InputError

fuzz = settings(max_examples=60, suppress_health_check=list(HealthCheck))
ORDERS = "id,lat,lon,demand,ready,due\n1,48.2,11.5,5,08:00,09:00\n2,48.3,11.5,1,,\n"
VROOM = {
    "vehicles": [
        {
            "id": 1,
            "start": [1, 2],
            "start_index": 0,
            "capacity": [4],
            "costs": {"fixed": 1},
            "time_window": [0, 9],
        }
    ],
    "jobs": [
        {
            "id": 2,
            "location": [1, 2],
            "location_index": 1,
            "delivery": [1],
            "skills": [1],
            "time_windows": [[0, 9]],
        }
    ],
    "matrices": {"car": {"durations": [[0, 1], [1, 0]], "distances": [[0, 1], [1, 0]]}},
}
MATRIX = {"ids": ["Van", 1, 2], "durations": [[0, 1, 2]] * 3}


def workbook(cells):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for cell, value in cells.items():
            sheet.write(cell, value)
    return content.getvalue()


SAMPLES = [
    workbook({"A1": "id", "B1": "lat", "C1": "lon", "A2": 1, "B2": 48, "C2": 11}),
    *map(str.encode, (ORDERS, json.dumps(VROOM), ",Van,1,2\nVan,0,1,2\n1,1,0,2\n2,1,2,0")),
    *(write(generate_problem(2)).encode() for write in (solomon_text, vrplib_text)),
]
ODD_CELLS = st.sampled_from(
    [
        *(
            "",
            "-",
            "1",
            "0",
            "48.2",
            "11,5",
            "1.200",
            "-1",
            "1e999",
            "nan",
            "inf",
            "9" * 5000,
            "²",
            "٣",
            "[]",
            '=""',
        ),
        *(
            "08:00",
            "25:00",
            "8:00-9:00",
            "2026-03-02 08:00",
            "31.02.2026 09:00",
            "no",
            "pickup",
            "\x1b",
            "5 h",
        ),
    ]
)
JSON_VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.just(10**400) | st.floats() | ODD_CELLS,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(ODD_CELLS, inner, max_size=2),
    max_leaves=4,
)


@st.composite
def damaged(draw):
    data = draw(st.sampled_from(SAMPLES))
    start = draw(st.integers(0, len(data)))
    patch = draw(st.binary(max_size=4) | ODD_CELLS.map(str.encode))
    return data[:start] + patch + data[start + draw(st.sampled_from([0, 1, 4, 10**6])) :]


@st.composite
def odd_tables(draw):
    names = st.sampled_from(sorted({*REQUESTS.aliases, *FLEET.aliases, "demand_a", "capacity_a"}))
    header = draw(st.lists(names, max_size=4, unique=True))
    rows = draw(
        st.lists(st.lists(ODD_CELLS, min_size=len(header), max_size=len(header)), max_size=3)
    )
    lines = [
        ["id", "lat", "lon", *header],
        *([str(n), "48", "11", *row] for n, row in enumerate(rows)),
    ]
    return "\n".join(map(";".join, lines)).encode()


@st.composite
def odd_json(draw):
    def changed(value):
        if not isinstance(value, dict | list) or draw(st.integers(0, 4)) == 4:
            return draw(JSON_VALUES)
        value = value.copy()
        key = draw(st.sampled_from(list(value if isinstance(value, dict) else range(len(value)))))
        value[key] = changed(value[key])
        return value

    return json.dumps(changed(draw(st.sampled_from([VROOM, MATRIX])))).encode()


@pytest.mark.parametrize(
    "files",
    [st.binary(), damaged(), odd_tables(), odd_json()],
    ids=["any", "damaged", "table", "json"],
)
@fuzz
@given(source=st.data())
def test_any_bytes_in_any_role(inputs, files, source):
    data = source.draw(files)

    def as_requests():
        problem = inputs.read(ORDERS)
        for row in read_requests(inputs.write("requests", data), problem):
            with suppress(InputError):
                parse_order(row.cells, problem)
        return problem

    for read in (
        lambda: inputs.read(data, None),
        lambda: inputs.read(data),
        lambda: inputs.read(ORDERS, data or None),
        lambda: inputs.read(ORDERS, matrix=inputs.write("matrix", data)),
        as_requests,
    ):
        try:
            problem = read()
        except InputError as error:
            assert str(error).replace("\n", "").encode() and "\x1b" not in str(error)
        else:
            assert all(order.id and order.ready <= order.due for order in problem.orders)
            json.dumps(problem_to_json(problem), allow_nan=False)


def inflating():
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/workbook.xml", bytes(101_000_000))
    return content.getvalue()


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: "id,lat,lon\n" + "1,48,11\n" * 12_001, "12,001 orders are more than the limit"),
        (lambda: "id,lat,lon\n" + "1,48,11\n" * 60_000, "limit of 50,000 rows"),
        (lambda: "id,lat,lon" + ",c" * 600, "limit of 500 columns"),
        (lambda: "x" * 20_000_001, "limit of 20 MB"),
        (lambda: "[" * 100_000, "nested deeper than the limit"),
        (lambda: 'id,lat,lon\n"1,48,11\n', "never closed"),
        (lambda: '[{"id": 1},\n]', "a comma stands before a closing bracket"),
        (lambda: "[" + "[]," * 500_000, "limit of 500,000 lists"),
        (inflating, "unpacks to more than the limit"),
        (lambda: workbook({"A1": "id", "XFD40000": 1}), "limit of 5,000,000 cells"),
        (lambda: SAMPLES[0][:900], "damaged or cut short"),
        (lambda: b"%PDF\x00\x80\x01" * 50, "neither text nor a workbook"),
        (lambda: "", "the file is empty"),
        (lambda: ",A,supply\nS,1,5\ndemand,5,", "routedesk transport"),
        (lambda: "id,lat,lon,capacity\nVan,48,11,9", "looks like a fleet"),
    ],
)
def test_refusals(inputs, make, message):
    assert message in inputs.refusal(make())


def test_a_missing_file_and_a_folder(tmp_path):
    for path, message in ((tmp_path / "none.csv", "no such file"), (tmp_path, "a folder")):
        with pytest.raises(InputError, match=message):
            read_problem(path)


def test_ten_thousand_orders(inputs):
    rows = "".join(f"{number},48.2,11.5,5,08:00,09:00\n" for number in range(10_000))
    assert len(inputs.read("id,lat,lon,demand,ready,due\n" + rows).orders) == 10_000
