import pytest
from hypothesis import given
from hypothesis import strategies as st

from harvester.extractors.encoding import decode

UKRAINIAN = "Краєзнавчий музей збирає пам'ятки історії, листи й світлини мешканців міста. Їх є понад тисячу."
RUSSIAN = "Краеведческий музей собирает памятники истории, письма и снимки жителей города."
GERMAN = "Größere Bücher für Schüler"


def page(text, declared=None):
    return (
        f"<html><head>{f'<meta charset={declared}>' if declared else ''}<title>{text}</title></head></html>"
    )


@pytest.mark.parametrize("in_header", ["", "utf-8", "iso-8859-1", "windows-1251", "koi8-r", "nonsense"])
@pytest.mark.parametrize("in_page", [None, "utf-8", "windows-1251", "utf-16"])
@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *((UKRAINIAN, name) for name in ("utf-8", "utf-8-sig", "cp1251", "koi8-u", "utf-16", "utf-16-be")),
        *((RUSSIAN, name) for name in ("koi8-r", "cp866", "iso8859-5")),
        (UKRAINIAN.upper(), "cp1251"),
        (GERMAN, "cp1252"),
    ],
)
def test_the_bytes_overrule_any_declaration(text, encoding, in_page, in_header):
    assert decode(page(text, in_page).encode(encoding), f"text/html; charset={in_header}") == page(
        text, in_page
    )


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Příliš žluťoučký kůň", "windows-1250"),
        ("Σπάνια βιβλία", "windows-1253"),
        ("図書館の本", "shift_jis"),
        ("図書館の本", "iso-2022-jp"),
        ("Фах", "cp866"),
        ("Report № 5 – “final”", "windows-1251"),
    ],
)
def test_a_true_declaration_is_believed(text, encoding):
    assert decode(page(text, encoding).encode(encoding), "text/html") == page(text, encoding)


@pytest.mark.parametrize("text", ["Київ", "Про нас"])
def test_a_short_undeclared_title_is_read(text):
    assert decode(page(text).encode("cp1251"), "") == page(text)


def test_a_letter_cut_in_half_does_not_spoil_a_page():
    body = page(UKRAINIAN).encode() + "Далі".encode()[:-1]
    assert decode(body, "text/html; charset=windows-1251") == page(UKRAINIAN) + "Дал\ufffd"


@given(st.binary(), st.text())
def test_any_bytes_give_text(body, label):
    assert isinstance(decode(body, f"text/html; charset={label}"), str)


@pytest.mark.parametrize(
    ("codec", "text"),
    [
        ("cp1250", "Staré mapy řek a měst ležely v archivu přes sto let"),
        ("iso8859-2", "Stare mapy rzek leżały w archiwum przez całe stulecie, zanim ktoś je odnalazł"),
        ("cp1254", "Eski nehir haritaları yüz yıl boyunca arşivde kaldı"),
        ("cp1252", "De gamle søkort over øerne lå længe i købstadens arkiv"),
        ("cp1252", "As informações e as coleções estão à disposição"),
    ],
)
def test_a_latin_1_header_is_only_a_default(codec, text):
    assert decode(f"<p>{text}</p>".encode(codec), "text/html; charset=ISO-8859-1") == f"<p>{text}</p>"
