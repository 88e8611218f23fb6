import pytest

from mappings.normal.udc import udc_warning


@pytest.mark.parametrize(
    "number",
    [
        "0", "94(477)", "004.738.5:025.3", "821.161.2-31", "811.161.2'373", '94(477)"1941/1945"',
        "94(477.44)«18/19»", "821.161.2.09Шевченко", "929 Франко І. Я.", "908(477-25Київ)", "[622+669](485)",
        "617.51/.53", "398(=161.2)", "(075.8)", "37.016::51", "616-006.6-089", "53(075.8)=111", "630*18",
        "331.5 : 316.3", "27-523.42", "94 (477)", "159.922.7-053.4", "658.5.012.2",
        "929 Бойко, Т.Г.(092)", "811(Англ)", "338(-21)",
    ],
)  # fmt: skip
def test_a_sound_number_gets_no_warning(number):
    assert udc_warning(number) is None


@pytest.mark.parametrize(
    "number",
    [
        "",
        "історія",
        "94(477",
        "94)477(",
        "94()",
        "9477",
        "94..1",
        "94.",
        "94:",
        "94,5",
        '94"19',
        "9О8.1",
        "УДК 94",
        "#",
    ],
)
def test_a_malformed_number_is_named(number):
    assert udc_warning(number) == f'"{number}" is no well-formed UDC number'
