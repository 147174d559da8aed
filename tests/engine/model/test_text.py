from engine.model.text import clean_text, one_line, printable

UNTIDY = "\x1b[32mVan\xa02\nnorth"


def test_input_is_cleaned_to_one_plain_line():
    assert clean_text(UNTIDY + "\x1b[0m") == "Van 2 north"


def test_output_shows_where_a_control_character_stood():
    assert printable(UNTIDY) == "\ufffd[32mVan\xa02\nnorth"
    assert one_line(UNTIDY) == "\ufffd[32mVan\xa02 north"
