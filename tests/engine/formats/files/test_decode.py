import pytest

from engine.formats.files.decode import decode


@pytest.mark.parametrize(
    ("name", "code_page"),
    [
        ("Café", "cp1252"),
        ("Bäckerei Müller, Straße", "cp1252"),
        ("McDonald’s", "cp1252"),
        ("ООО «Ромашка»", "cp1251"),
        ("Пекарня у моста", "cp1251"),
        ("Пекарня у моста", "koi8_r"),
        ("Пекарня у моста", "cp866"),
        ("東京のパン屋さん", "cp932"),
        ("北京市朝阳区面包店", "gbk"),
        ("서울특별시 강남구 빵집", "cp949"),
    ],
)
def test_a_code_page_is_found_and_told(name, code_page):
    text, warnings = f"id;name\n1;{name}\n", []
    assert decode(text.encode(code_page), "a.csv", warnings.append) == text
    assert "not UTF-8" in warnings[0]


def test_a_stray_byte_does_not_spoil_the_rest():
    assert decode("Müller Straße Köln, ".encode() + b"Caf\xe9", "a") == "Müller Straße Köln, Café"
