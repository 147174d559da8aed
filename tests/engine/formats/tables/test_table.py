"""A table as people really save it gives the same orders as a clean one."""

import datetime
import io
import json

import openpyxl
import pytest

from engine.model.problem import Kind, Order
from engine.model.travel import Place

CLEAN = """id,name,lat,lon,demand,ready,due,service
0017,Harbour Café,48.1913,11.55,35.5,08:30,10:00,10
0018,Müller,48.125,11.625,12,13:00,15:00,5
"""
HEADER, *ROWS = CLEAN.splitlines(keepends=True)
BODY = "".join(ROWS)
CONTINENTAL = CLEAN.replace(",", ";").replace(".", ",")
RECORDS = [
    dict(zip(HEADER.strip().split(","), row.strip().split(","), strict=True)) for row in ROWS
]
ORDERS = (
    Order(
        "0017",
        Place(11.55, 48.1913),
        (35.5,),
        Kind.DELIVERY,
        30600,
        36000,
        600,
        name="Harbour Café",
    ),
    Order("0018", Place(11.625, 48.125), (12,), Kind.DELIVERY, 46800, 54000, 300, name="Müller"),
)
SPELLINGS = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-le"),
    "Windows-1252": CLEAN.encode("cp1252"),
    "Windows lines": CLEAN.replace("\n", "\r\n"),
    "old Mac lines": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "decimal commas": CONTINENTAL,
    "sep line": "sep=;\n" + CONTINENTAL,
    "title": "Orders for Monday, north\n\n" + CLEAN,
    "padded title": "Orders,,,,,,,\nprinted by name,,,,,,,\n" + CLEAN,
    "empty rows": CLEAN.replace("\n", "\n\n,,,\n"),
    "header on each page": HEADER + ROWS[0] + HEADER + ROWS[1],
    "comment": CLEAN + "# checked, twice\n",
    "total": CLEAN + "Total,,,,47.5,,,\n",
    "total of every column": CLEAN + "Total,,96.3163,23.175,47.5,,,15\n",
    "row of units": HEADER + ",,deg,deg,kg,hh:mm,hh:mm,min\n" + BODY,
    "Markdown fence": f"```csv\n{CLEAN}```\n",
    "JSON below a comment": "// Monday\n" + json.dumps(RECORDS),
    "a row twice": CLEAN + ROWS[0],
    "forced text": CLEAN.replace("0017", '="0017"').replace("0018", "'0018"),
    "other names": "Order No,Customer,Latitude,Lng,Weight (kg),Ready Time, Due Time ,SERVICE\n"
    + BODY,
    "Russian": '№ заказа,Клиент,Широта,Долгота,"Вес, кг",Время с,Время до,Разгрузка\n' + BODY,
    "reversed": "\n".join(",".join(line.split(",")[::-1]) for line in CLEAN.splitlines()),
    "one window column": CLEAN.replace("ready,due", "Time window")
    .replace("0,10:", "0-10:")
    .replace("0,15:", "0 – 15:"),
    "service in seconds": CLEAN.replace("service", "Service (s)")
    .replace(",10\n", ",600\n")
    .replace(",5\n", ",300\n"),
    "JSON": json.dumps(RECORDS),
    "JSON under a key": json.dumps({"orders": RECORDS}),
    "JSON Lines": "\n".join(map(json.dumps, RECORDS)),
}


def workbook(**sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_every_spelling_gives_the_same_orders(inputs, spelling):
    assert inputs.read(SPELLINGS[spelling], name="orders.dat").orders == ORDERS


def test_a_clean_file_gives_no_warning(inputs):
    inputs.read(CLEAN)
    assert inputs.warnings == []


def test_windows_1251(inputs):
    text = "Номер;Клиент;Широта;Долгота;Вес;Тип\n1;Пекарня у моста;48,1913;11,55;3;забор\n"
    [order] = inputs.read(text.encode("cp1251")).orders
    assert (order.name, order.place.y, order.kind) == ("Пекарня у моста", 48.1913, Kind.PICKUP)


@pytest.mark.parametrize("names", [("Fleet", "Orders"), ("Sheet1", "Sheet2")])
def test_a_workbook_holds_orders_and_fleet(inputs, names):
    time, day = datetime.time, datetime.datetime
    orders = [
        ["Monday"],
        [],
        HEADER.strip().split(","),
        [
            "0017",
            "Harbour Café",
            48.1913,
            11.55,
            35.5,
            time(8, 30),
            day(2026, 3, 2, 10),
            time(0, 10),
        ],
        ["0018", "Müller", 48.125, 11.625, 12, time(13), datetime.timedelta(hours=15), 5],
    ]
    fleet = [
        ["Vehicle", "Lat", "Lon", "Capacity", "Shift end"],
        [7, 48.1, 11.6, 90, datetime.timedelta(hours=25)],
    ]
    content = workbook(Notes=[["Ring first"]], **dict(zip(names, (fleet, orders), strict=True)))
    problem = inputs.read(content, fleet=None)
    assert problem.orders == ORDERS
    assert [(van.id, van.capacity, van.shift_end) for van in problem.vehicles] == [
        ("7", (90,), 90_000)
    ]


def test_of_two_order_sheets_the_one_read_is_named(inputs):
    head = ["id", "lat", "lon"]
    problem = inputs.read(workbook(Mon=[head, ["a", 48, 11]], Tue=[head, ["b", 48, 11]]))
    assert list(problem.order_by_id) == ["a"]
    assert inputs.warned('"Mon" is read', '"Tue"')


def test_a_formula_error_is_not_zero(inputs):
    content = workbook(Orders=[["id", "lat", "lon", "demand"], ["a", 48, 11, "#N/A"]])
    assert "row 2: column demand: the cell shows the error #N/A" in inputs.refusal(content)


@pytest.mark.parametrize(
    ("slip", "meant"), [("demnad", "demand"), ("deu", "due"), ("servise", "service")]
)
def test_a_misspelt_column_is_named(inputs, slip, meant):
    inputs.read(CLEAN.replace(meant, slip))
    assert inputs.warned(f'"{slip}"', f"is it {meant}?")


def test_own_columns_are_carried_without_a_warning(inputs):
    order = inputs.order(Address="4 Elm Row, back", Phone="+44 121", Type="VIP", Date="today")
    assert order.extra == (
        ("Address", "4 Elm Row, back"),
        ("Phone", "+44 121"),
        ("Type", "VIP"),
        ("Date", "today"),
    )
    assert inputs.warnings == []


def test_times_under_an_unknown_header_are_told(inputs):
    inputs.order(Appointment="09:30")
    assert inputs.warned('"Appointment" has no effect', "holds times")


def test_a_customer_may_be_called_total(inputs):
    assert len(inputs.read(CLEAN + "Total,,48.2,11.4,1,,,\n").orders) == 3


def test_two_headers_for_one_column(inputs):
    assert '"Weight" and "Load" may both be' in inputs.refusal(
        "id,lat,lon,Weight,Load\n1,48,11,5,6"
    )
    assert inputs.read("id,lat,lon,Qty,Weight\n1,48,11,5,6").orders[0].demand == (6,)
    assert inputs.warned('"Qty" has no effect', '"Weight" is')


def test_a_mapping_wins_over_any_header(inputs):
    columns = {"id": "Beleg", "demand": "Kolli", "fleet.id": "Plate"}
    fleet = "Plate,Beleg,lat,lon,capacity\nM-1,x,48,11,9"
    problem = inputs.read("Beleg,lat,lon,demand,Kolli\nb7,48,11,5,6", fleet, columns=columns)
    assert (problem.orders[0].id, problem.orders[0].demand, problem.vehicles[0].id) == (
        "b7",
        (6,),
        "M-1",
    )
    assert [text for _, text in problem.orders[0].extra] == ["5"]
    assert "try demand" in inputs.refusal(CLEAN, columns={"demnd": "Kolli"})


def test_a_missing_column_is_told_with_the_header(inputs):
    message = inputs.refusal(CLEAN.replace("lon", "east"))
    assert "no column lon" in message and '"east"' in message and "[columns]" in message


@pytest.mark.parametrize(
    ("header", "rule"),
    [
        ("ready9", "further time window"),
        ("Due 12", "further time window"),
        ("paired_with", "shipment"),
    ],
)
def test_a_rule_that_we_lack_is_refused_by_name(inputs, header, rule):
    message = inputs.refusal(f"id,lat,lon,{header}\n1,48,11,12:00")
    assert header in message and rule in message


def test_the_file_tells_what_1_200_means(inputs):
    assert inputs.order(demand="1,200").demand == (1200,)
    assert inputs.read("id;lat;lon;demand\n1;48,125;11,5;1,200").orders[0].demand == (1.2,)
    assert inputs.read("id;lat;lon;demand\n1;48,125;11,5;1.200").orders[0].demand == (1200,)
    assert "may mean 1200 or 1.200" in inputs.refusal("id;lat;lon;demand\n1;48;11;1,200")


def test_unquoted_decimal_commas_are_not_read_as_columns(inputs):
    assert "row 2: has 5 cells, and the header has 3" in inputs.refusal("id,lat,lon\n1,48,2,11,5")


def test_a_last_row_that_is_cut_short_is_told(inputs):
    inputs.read(CLEAN + "0019,Deli,48.1,11.5")
    assert inputs.warned("row 4", "cut short")


def test_all_bad_rows_are_told_at_once_or_skipped(inputs):
    text = "id,lat,lon,Weight\n1,48,11,x\n\n2,48,11,4\n3,,11,4\n,48,11,4\n"
    assert inputs.refusal(text).splitlines() == [
        'orders.csv, row 2: column demand ("Weight"): "x" is not a number',
        "orders.csv, row 5: column lat: is empty; a place needs both",
        "orders.csv, row 6: column id: is empty; every order needs an id",
        "Correct the file, or leave bad rows out with --skip-bad-rows.",
    ]
    assert list(inputs.read(text, skip_bad_rows=True).order_by_id) == ["2"]
    assert len(inputs.warnings) == 3


def test_one_id_twice_names_both_rows(inputs):
    assert 'row 4: column id: "0017" is also in row 2' in inputs.refusal(
        CLEAN + "0017,x,48,11,1,,,"
    )


@pytest.mark.parametrize("name", ["[/", "[bold]x", "=1+1", "<b>"])
def test_a_name_stays_as_it_is(inputs, name):
    assert inputs.order(name=name).name == name


def test_an_escape_character_reaches_no_name_or_message(inputs):
    order = inputs.order(id="a\x1b[2J", name="b\x1b[31m")
    assert "\x1b" not in order.id + order.name + inputs.refusal("id,lat,lon\n1,\x1b[2J,11")
