from dataclasses import replace
from pathlib import Path

import pytest

from mappings.errors import HarvesterError
from mappings.exports import with_profile
from mappings.marc.profiles import check_profiles
from tests.support.catalogue import CHAPTER, UKRAINIAN, marc21, unimarc, with_rules
from tests.support.records import record, statement


def own(rows, base="ukrmarc", encoding="utf-8"):
    Path("own.toml").write_text(f'base = "{base}"\n{rows}', encoding=encoding)
    return with_profile(UKRAINIAN, "marc21" if base.startswith("marc21") else "unimarc", "own.toml")


def changes(cataloguing, one=CHAPTER):
    before, after = unimarc(one)[1:], unimarc(one, cataloguing=cataloguing)[1:]
    return [f"-{line}" for line in before if line not in after] + [
        line for line in after if line not in before
    ]


@pytest.mark.parametrize("tag", ['"964"', "964"])
def test_a_tag_alone_moves_a_row(tag):
    assert changes(own(f"[subject]\nkeywords = {tag}")) == [
        "-610 0#$aмлини$aПоділля",
        "964 0#$aмлини$aПоділля",
    ]


def test_false_drops_a_row_and_no_other_row_takes_its_value():
    assert changes(own("[coverage]\ntemporal = false")) == ["-300 ##$aКоординати часові: XIX ст."]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1251"])
def test_local_fields_are_constant_or_take_the_record_s_values(encoding):
    rows = '[local]\nmatch = "009 {id}"\nkind = ["942 ##$cІнтернет", "990 1#$a{agency_name}$b{source}"]'
    assert changes(own(rows, encoding=encoding)) == [
        "009 0123456789abcdef",
        "942 ##$cІнтернет",
        "990 1#$aМіська бібліотека",
    ]


def test_a_field_whose_values_are_all_missing_is_left_out():
    cataloguing = own('[local]\nsource = "991 ##$a{words.source}: {source}$2local"')
    assert changes(cataloguing) == []
    assert changes(cataloguing, replace(CHAPTER, source_name="mills")) == ["991 ##$aДжерело: mills$2local"]


def test_the_record_s_values_alone_do_not_make_a_row_s_field():
    cataloguing = own('[subject]\nkeywords = "610 0#$a{value}$5{agency}"')
    assert unimarc(CHAPTER, "610", cataloguing=cataloguing) == ["610 0#$aмлини$aПоділля$5UA-MB"]
    assert unimarc(record(), "610", cataloguing=cataloguing) == []


def test_a_new_scheme_gets_a_row_of_its_own():
    one = record(statement("subject", "03.23", scheme="GRNTI"))
    assert changes(own('[subject]\nGRNTI = "964 ##$a{value}"'), one) == [
        "-686 ##$a03.23$2rugasnti",
        "964 ##$a03.23",
    ]


def test_a_profile_keeps_the_changes_of_its_base():
    assert len(unimarc(CHAPTER, "304", "942", cataloguing=own('local.kind = "942 ##$cWEB"', "ifla"))) == 2


def test_the_format_tells_which_setting_a_profile_replaces():
    cataloguing = own('[local]\nkind = "942 ##$cWEB"', "marc21-264")
    assert (cataloguing.rules.profile, cataloguing.rules.marc21_profile) == (
        "ukrmarc",
        str(Path("own.toml").resolve()),
    )
    assert [line[:3] for line in marc21(CHAPTER, "26", "9", cataloguing=cataloguing)] == ["264", "942"]


def test_a_corrected_file_is_read_again():
    assert changes(own('local.kind = "942 ##$cWEB"')) == ["942 ##$cWEB"]
    assert changes(own('local.kind = "942 ##$cONLINE"')) == ["942 ##$cONLINE"]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ('[subjects]\nkeywords = "653"', "subjects.keywords: there is no section .* did you mean subject"),
        ('[subject]\nkeyword = "653"', "subject.keyword: there is no such row; did you mean keywords"),
        ('[subject]\nudc = "653"', "did you mean UDC"),
        ('[title]\nzzz = "653"', "there is no such row; try origin, parallel"),
        ('keywords = "653"', "keywords: a row needs a section"),
        ('[subject]\nUDC = "675 $a{value}"', "it is no field; write a tag, two indicators"),
        ('[subject]\nUDC = "675 ##$a{valeu}"', "{valeu} is no value of this row; did you mean value"),
        ('[subject]\nUDC = "675 ##$a{value"', "a brace is not closed"),
        ('[subject]\nUDC = "675 ##$a $b1"', r"\$a is empty"),
        ('[subject]\nUDC = "675 ##$*x{value}"', "takes one value"),
        ('[subject]\nUDC = "675 ##$a\\u001fx"', "control character"),
        ('[subject]\nUDC = "675 ##$а{value}"', "is no Latin letter"),
        ('[subject]\nkeywords = "610 ##$a{scheme}"', "no value of this row"),
        ('[subject]\nUDC = "005"', "675 cannot move to 005"),
        ("[subject]\nUDC = true", "write a field in quotes"),
        ('[local]\nkind = "942"', "write this one in full"),
        ("[title]\nproper = false", "cannot be dropped"),
        ('[record]\ncoded = "101"', "cannot be changed"),
        ("[subject\n", "is not valid TOML"),
    ],
)
def test_a_broken_profile_names_the_row_and_the_cure(rows, message):
    with pytest.raises(HarvesterError, match=f"own.toml.*{message}"):
        own(rows)


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ({"profile": "rusmarc"}, '"rusmarc" is no profile; try ukrmarc'),
        ({"profile": "marc21"}, "marc21 is no UNIMARC profile; try ukrmarc, ifla, koha"),
        ({"marc21_profile": "ifla"}, "ifla is no MARC 21 profile"),
        ({"profile": "absent.toml"}, "absent.toml cannot be read"),
        ({"profile": "empty.toml"}, "empty.toml names no base"),
    ],
)
def test_the_settings_are_checked_before_any_record(rules, message):
    Path("empty.toml").touch()
    with pytest.raises(HarvesterError, match=message):
        check_profiles(with_rules(**rules))


@pytest.mark.parametrize("page", ["exports.md", "koha-and-irbis.md"])
def test_the_manual_s_example_works(page):
    text = (Path(__file__).parents[3] / "docs" / page).read_text(encoding="utf-8")
    rows = text.partition('\nbase = "')[2].partition("\n")[2].partition("```")[0]
    assert "942 ##$cWEB" in changes(own(rows))


def test_a_misspelt_base():
    with pytest.raises(HarvesterError, match='base: "ukrmark" is no profile; did you mean ukrmarc'):
        own("", "ukrmark")


def test_the_name_of_a_profile_counts_in_any_case():
    assert changes(own("", "UKRMARC")) == changes(with_rules(UKRAINIAN, profile="UkrMarc")) == []


def test_a_no_break_space_is_a_space():
    assert changes(own('local.kind = "942\xa0##$cWEB"')) == ["942 ##$cWEB"]


def test_a_format_with_no_profiles_says_so():
    with pytest.raises(HarvesterError, match="card has no profiles"):
        with_profile(UKRAINIAN, "card", "ifla")
    with pytest.raises(HarvesterError, match='"ifla" is no RDF profile; try dcterms'):
        with_profile(UKRAINIAN, "turtle", "ifla")
