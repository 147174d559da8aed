import pytest

from engine.maps.addresses import Address, Grade


@pytest.fixture(scope="module")
def locate(new_map):
    small = new_map()
    small.street("High Street", "5|9", "Oakham", "LE15 6AB", at=(0, 0))
    small.street("High Street", "5", "Ashby", at=(9, 0))
    small.street("улица Ленина", "5", "Тверь", "170100", at=(18, 0))
    small.street("Calle Mayor", "5", "Soria", "42001", at=(27, 0))
    small.street("Marktplatz", "2", "Lauf a.d.Pegnitz", "91207", at=(36, 0))
    small.street("Ringweg", "1", "Aurach", at=(45, 0))
    small.street("Ringweg", "1", "Aurach", at=(49, 0))
    index = small.open()
    return lambda text: index.locate(Address(text))


@pytest.mark.parametrize(
    "name",
    ["c/o Mr Ashby", "c/o John Ashby", "Mrs J Ashby", "Ashby Ltd", "Acme Ltd Ashby", "Fa. Ashby"],
)
def test_a_name_never_chooses_the_town(locate, name):
    for text in (f"{name}, 5 High Street", f"{name} 5 High Street", f"5 High Street, {name}"):
        assert locate(text).lat is None, text
    match = locate(f"{name}, 5 High Street, Oakham")
    assert (match.grade, match.found) == (Grade.EXACT, "High Street 5, LE15 6AB Oakham")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Тверь, пос. Химинститута, ул. Ленина 5", "химинститута"),
        ("170100, Тверь, д. Бурашево, ул. Ленина 5", "бурашево"),
        ("170100, с. Бурашево, ул. Ленина 5", "бурашево"),
        ("170100, Тверь, Эммаус п, ул. Ленина 5", "эммаус п"),
        ("ул. Ленина 5, Тверь, хутор Веселое", "веселое"),
        ("Тверь, Эммаус, ул. Ленина 5", "эммаус"),
        ("Тверская обл. Торжок, ул. Ленина 5", "торжок"),
        ("Торжок Тверская обл., ул. Ленина 5", "торжок"),
        ("Calle Mayor 5, Almazán (Soria)", "almazan"),
        ("Almazán (Soria), Calle Mayor 5", "almazan"),
        ("Calle Mayor 5, Almazán provincia de Soria", "almazan"),
        ("9 High Street, Langham, Oakham", "langham"),
        ("9 High Street, Oakham (Dudley)", "dudley"),
        ("Marktplatz 2, Hersbruck bei Lauf", "hersbruck"),
        ("Hersbruck bei Lauf, Marktplatz 2", "hersbruck"),
        ("Marktplatz 2, Schnaittach Landkreis Lauf", "schnaittach"),
        ("Marktplatz 2, Lauf (Baden)", "baden"),
        ("Marktplatz 2, Lauf, Baden", "baden"),
        ("Marktplatz 2, 91207 Lauf OT Simonshofen", "simonshofen"),
        ("Marktplatz 02. Apr, 91207 Lauf", "apr"),
        ("Marktplatz 2 Lauf Tel 09123 4455", "tel 09123 4455"),
    ],
)
def test_what_may_be_another_place_is_refused_and_named(locate, text, words):
    match = locate(text)
    assert match.grade is Grade.NONE
    assert f'"{words}"' in match.reason


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("9 High Street, Langham, Oakham LE15 6AB", '"langham" was passed over'),
        ("9 High Street, Oakham, Rutland", '"rutland" was passed over'),
        ("Иванов С. П., Тверь, ул. Ленина 5", '"иванов с п" was passed over'),
        ("Marktplatz 2, Lauf a. d. Peg.", '"lauf a d peg" was read as Lauf a.d.Pegnitz'),
        ("Marktplatz 2, Lauf (Peg.)", '"lauf peg" was read as Lauf a.d.Pegnitz'),
    ],
)
def test_a_correction_names_its_words(locate, text, reason):
    match = locate(text)
    assert (match.grade, match.reason) == (Grade.CORRECTED, reason)


def test_an_unmarked_name_needs_the_town(locate):
    assert "the town or postcode is needed" in locate("Bäckerei Müller, Marktplatz 2").reason
    assert locate("Bäckerei Müller, Marktplatz 2, Lauf").grade is Grade.EXACT


def test_each_of_two_like_candidates_has_its_coordinates(locate):
    assert [each.endswith(")") for each in locate("Ringweg 1").candidates] == [True, True]
