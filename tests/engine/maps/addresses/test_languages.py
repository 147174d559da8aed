import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.maps.addresses import Address, Grade

STREETS = {
    ("Oakham", "LE15 6AB"): {
        "High Street": "9|9c|12", "High Road": "12|14", "Mill Lane": "3", "St Mary's Road": "7",
        "North Main Street": "100", "5th Avenue": "350", "12th Street": "4", "Avenue B": "2",
        "Wellington Crescent": "21",
    },
    ("Neustadt an der Aisch", "91413"): {
        "Hauptstraße": "5|9c|12", "Mühlenweg": "2", "Albrecht-Dürer-Straße": "14",
        "Am Steinkreuz": "5", "Birkenweg": "1", "Marktplatz": "3", "Dr.-Müller-Straße": "8",
    },
    ("Тверь", "170100"): {
        "улица Ленина": "5|5 к2|5А|7/2|9 с1", "проспект Мира": "3", "улица Мира": "4",
        "Берёзовая улица": "10", "улица 8 Марта": "6", "1-я Садовая улица": "2",
        "Большая Полевая улица": "1",
    },
    ("Saint-Étienne", "42000"): {
        "Rue de l'Église": "12|12 bis", "Boulevard Victor Hugo": "8", "Rue du 8 Mai 1945": "3",
        "Avenue du Général Leclerc": "40",
    },
    ("A Coruña", "15001"): {
        "Calle de Alcalá": "5|5A|9", "Avenida de la Constitución": "20", "Plaza Mayor": "1",
        "Calle Mayor": "2",
    },
}  # fmt: skip

FOUND = {
    "High Street 9c": [
        "9c High Street, Oakham", "9 C HIGH ST OAKHAM LE15 6AB", "high st. 9-c", "9c HighSt",
        "Flat 3, 9c High Street, Oakham, UK", "Flat 3 9c High Street", "9c High St #4",
        "Acme Ltd, 9c High Street, 2nd floor", "Jo Smith, 9c High Street, Oakham, le156ab",
        "9c High Street, Oakahm", "9c Hihg Street", "9c High Stret", "9c High St Apt 4B Oakham",
    ],
    "High Road 12": ["12 High Rd"],
    "St Mary's Road 7": ["7 Saint Marys Rd", "7 St Mayr's Rd", "7 st. mary’s road"],
    "North Main Street 100": ["100 N Main St", "100 N. Main St., Suite 200, Oakham"],
    "5th Avenue 350": ["350 Fifth Ave", "350 5th Av"],
    "Wellington Crescent 21": ["21 Welington Cres", "21 Wellingtom Crescent Oakham"],
    "Hauptstraße 9c": [
        "Hauptstr. 9 c, 91413 Neustadt a.d. Aisch", "HAUPTSTRASSE 9C NEUSTADT", "Hauptstr.9c",
        "Hauptstraeß 9c", "Hauptstrae 9c",
        "Haupt Straße Nr. 9c, D-91413 Neustadt/Aisch, Deutschland", "9 c Hauptsrt.",
        "Meier GmbH & Co. KG Hauptstr. 9c 2. OG links", "Hauptstr. 9c c/o Meier, 91413 Neustadt",
    ],
    "Mühlenweg 2": ["Muehlenweg 2", "Mhuelenweg 2",
        "muhlenweg 2", "Mühlen-Weg 2", "Mu\u0308hlenweg\u00a02"],
    "Albrecht-Dürer-Straße 14": ["Albercht Duerer Str 14", "albrechtdürerstr 14"],
    "Am Steinkreuz 5": ["5 AmS teinkreuz"],
    "Marktplatz 3": ["Marktpl. 3"],
    "Dr.-Müller-Straße 8": ["Doktor-Mueller-Str. 8"],
    "улица Ленина 5": ["г. Тверь, ул. Ленина, д. 5, кв. 12", "Ленина ул 5", "Ленина 5 г. Тверь"],
    "улица Ленина 5 к2": [
        "170100, Россия, Тверская обл., г Тверь, ул Ленина, д. 5, корп. 2", "ул.Ленина д.5к2",
        "ООО Ромашка, Тверь, улица Ленниа 5 корпус 2, офис 3",
    ],
    "улица Ленина 5А": ["ул. Ленина, 5а", "ул. Ленина 5 A", "Ленина, дом 5, лит. А"],
    "улица Ленина 7/2": ["ул Ленина 7/2"],
    "улица Ленина 9 с1": ["ул Ленина 9 стр. 1"],
    "проспект Мира 3": ["пр-т Мира 3", "Мира просп., 3"],
    "Берёзовая улица 10": ["ул. Березовая 10"],
    "улица 8 Марта 6": ["ул. 8 Марта, 6", "8-го Марта 6"],
    "1-я Садовая улица 2": ["ул. 1-я Садовая, д. 2", "1-я Садоавя улица 2"],
    "Большая Полевая улица 1": ["Б. Полевая ул., 1"],
    "Rue de l'Église 12 bis": [
        "12bis rue de l'eglise 42000 St Etienne", "12 BIS, R. DE L EGLISE, SAINT-ETIENNE CEDEX 1",
        "Chez Mme Roux, 12 bis rue Eglise, 3ème étage, France",
    ],
    "Boulevard Victor Hugo 8": ["8 bd Victor-Hugo", "8, boulevard Vicotr Hugo, Appt 12"],
    "Rue du 8 Mai 1945 3": ["3 rue du 8 mai 1945, 42000 Saint-Étienne"],
    "Avenue du Général Leclerc 40": ["40 av. du Gal Leclerc"],
    "Calle de Alcalá 5": [
        "C/ Alcalá, 5, 3º B, 15001 A Coruña", "calle de alcala nº 5", "Alcalá 5 A Coruña",
        "Panadería Sol Calle Alcalá 5, 2º izq., A Coruña, España",
    ],
    "Avenida de la Constitución 20": ["Avda. Constitucion 20", "Av de la Constitucón, 20"],
    "Plaza Mayor 1": ["Pza. Mayor 1"],
}  # fmt: skip

ABSENT = [
    "14 High Street", "9b High Street", "12 High Lane", "12 Upper High Street", "3 Hill Lane",
    "12 High Street North", "12 High Street, Leeds", "12 High Street, Oakham, LE16 7ZZ",
    "3/12 High Street", "100 S Main St", "350 6th Avenue", "2 Avenue C",
    "1 2nd Street 4", "3 Mills Lane", "12 N High Street", "A12 High Street",
    "21aWellington Crescent", "Hauptstraße 5aNeustadt",
    "Hauptstraße 9", "Hauptstraße 5a", "Hauptweg 5", "Alte Hauptstraße 5", "Hauptstraße 1 2",
    "Kasseler Hauptstraße 5, Neustadt", "Birnenweg 1", "Mühlenstraße 2", "Hauptstraße 5-7",
    "Hauptstraße 5, 91413 Hamburg", "Hauptstraße 5, 42000 Neustadt", "Hauptstraße 5, Oakham",
    "Hauptstraße 5, Neustadt an der Donau", "Hamburg, Hauptstraße 5", "Hauptstraße 5 ab, Neustadt",
    "Hauptstraße 5, Hamburg, c/o Meier", "Hauptstraße 5 c/o Meier Hamburg, Deutschland",
    "ул. Ленина 5 корп. 3", "ул. Ленина 7", "ул. Ленина 9", "пер. Ленина 5", "ул. Мира 3",
    "Москва, ул. Ленина 5", "г. Москва ул. Ленина 5", "ул. 9 Марта 6", "2-я Садовая улица 2",
    "Малая Полевая улица 1", "ул. Ленина 5б", "ООО Ромашка Москва, ул. Ленина 5",
    "12 ter rue de l'Église", "8 rue Victor Hugo", "3 rue du 8 Mai 1946",
    "Calle Mayor 1", "Antigua Calle Mayor 2, A Coruña",
    "Calle de Alcalá 9c", "9c Alcalá", "Calle Alcalá 5, Madrid", "", "?", "12",
]  # fmt: skip


@pytest.fixture(scope="module")
def index(new_map):
    small = new_map()
    for (town, postcode), streets in STREETS.items():
        for name, numbers in streets.items():
            small.street(name, numbers, town, postcode)
    return small.open()


@pytest.mark.parametrize(
    ("text", "house"), [(text, house) for house, texts in FOUND.items() for text in texts]
)
def test_an_address_is_found(index, text, house):
    match = index.locate(Address(text))
    assert match.found.split(",")[0] == house, match
    assert match.grade in (Grade.EXACT, Grade.CORRECTED)


@pytest.mark.parametrize("text", ABSENT)
def test_an_absent_address_is_not_placed(index, text):
    match = index.locate(Address(text))
    assert (match.grade, match.lat, match.lon) == (Grade.NONE, None, None), match
    assert match.reason


def test_only_a_change_of_the_text_is_a_correction(index):
    assert index.locate(Address("HAUPTSTR 5 neustadt")).grade is Grade.EXACT
    match = index.locate(Address("Huaptstraße 5"))
    assert (match.grade, match.reason) == ("corrected", '"huaptstrasse" was read as Hauptstraße')


def test_a_name_without_its_kind_is_ambiguous_even_if_one_street_has_the_number(index):
    match = index.locate(Address("Мира 3"))
    assert match.grade is Grade.AMBIGUOUS
    assert match.candidates == ("проспект Мира 3, 170100 Тверь", "улица Мира 4, 170100 Тверь")


def test_a_flat_is_not_a_house(index):
    assert index.locate(Address("Flat 12 High Street")).grade is Grade.STREET


def test_an_address_may_come_in_parts(index):
    parts = Address(street="улица 8 Марта", number="6", postcode="170100", town="Тверь")
    assert index.locate(parts).found == "улица 8 Марта 6, 170100 Тверь"
    assert index.locate(Address("High St 12", town="Leeds")).grade is Grade.NONE


def test_the_nearest_candidates_are_listed(index):
    assert index.locate(Address("11 High St")).candidates[0] == "High Street 12, LE15 6AB Oakham"
    assert index.locate(Address("21 Welingtn Cresent")).candidates[0].startswith("Wellington")


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("welli", "Wellington Crescent"),
        ("Hauptstr. 1", "Hauptstraße 12"),
        ("14 high r", "High Road 14"),
        ("ленина 7", "улица Ленина 7/2"),
        ("Hauptstraße 5, Neu", "Hauptstraße 5"),
    ],
)
def test_suggestions_complete_the_text_and_are_found_again(index, text, first):
    suggested = index.suggest(text)[0]
    assert suggested.split(",")[0] == first
    assert index.locate(Address(suggested)).found == suggested


_WORDS = "5 9 c к д no flat high street ул ленина Oakham 91413 , - / ; # º ½ ² ß İ ' ٣ c/o gmbh"
_PIECES = [*_WORDS.split(), " "]


@given(
    st.lists(st.sampled_from(_PIECES) | st.text(max_size=3), max_size=9), st.sampled_from(["", " "])
)
def test_any_text_gets_an_answer(index, pieces, gap):
    match = index.locate(Address(gap.join(pieces)))
    assert (match.lat is None) == (match.grade in (Grade.NONE, Grade.AMBIGUOUS))
    assert len(index.suggest(gap.join(pieces), limit=3)) <= 3
