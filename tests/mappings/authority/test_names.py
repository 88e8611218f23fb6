import pytest
from hypothesis import given
from hypothesis import strategies as st

from mappings.authority.fields import Field, Name
from mappings.authority.keys import name_key


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("Степовий музей", "СТЕПОВИЙ  МУЗЕЙ."),
        ('Видавництво "Обрій"', "Видавництво «Обрій»"),
        ("Об'єднання", "Обʼєднання"),
        ("Об’єднання", "Об`єднання"),
        ("музей ім.О.І.Лугового", "музей імені О. І. Лугового"),
        ("музей им. Лугового", "музей имени Лугового"),
        ("Бiблioтeкa О. I. Лугового", "Бібліотека О. І. Лугового"),
        ("ACH Укpaїни", "АСН України"),
        ("Лікарня № 3", "Лікарня N3"),
        ("Лікарня №3", "Лікарня No. 3"),
        ("Біблі\u00adоте\u0301ка", "Бібліотека"),
        ("Киі\u0308вськии\u0306 музеи\u0306", "Київський музей"),
        ("Объединённый архив", "Объединенный архив"),
    ],
)
def test_spellings_of_one_name(one, other):
    assert name_key(one) == name_key(other)


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("Лікарня №3", "Лікарня №4"),
        ("Школа 1-2", "Школа 12"),
        ("музей О. І. Лугового", "музей О. П. Лугового"),
        ("PAH", "РАН"),
        ("C++ Society", "C Society"),
    ],
)
def test_different_names(one, other):
    assert name_key(one) != name_key(other)


@given(st.text())
def test_any_text_has_a_key_of_single_spaced_words(text):
    assert name_key(text) == " ".join(name_key(text).split())


@pytest.mark.parametrize(
    ("text", "display"),
    [
        ("^BВідділ карт^cЗарічне^aБібліотека", "Бібліотека (Зарічне). Відділ карт"),
        ("^AУніверситет^3Кафедра^BФакультет", "Університет. Факультет. Кафедра"),
        ('^A"Степ", виставка^EЗарічне^F2011^D4', '"Степ", виставка (4 ; 2011 ; Зарічне)'),
        ("^AЛікарня^N3^CЗарічне", "Лікарня №3 (Зарічне)"),
        ("^AMuseum Inc.^BPress", "Museum Inc. Press"),
        ("^ACongress^D(4 ;^F2011 ;^ELyon)", "Congress (4 ; 2011 ; Lyon)"),
        ("^RЯк на документі", "Як на документі"),
    ],
)
def test_display(text, display):
    assert Name.read(Field(210, text)).display == display


def test_a_change_keeps_the_other_subfields():
    changed = Field(210, "^aСтара^CМісто^xінше").changed({"A": "Нова^2", "C": "", "9": "0"})
    assert changed.text == "^aНоваˆ2^xінше^90"
