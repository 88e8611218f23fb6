"""The library's own records: coming in, meeting a harvest, and going out again."""

from dataclasses import replace

import pytest

from harvester.config.settings import Settings
from harvester.files.importing import import_marc
from mappings.cataloguing import Cataloguing
from mappings.exports import export
from mappings.marc.profiles import replace_profile
from pipelines.catalogue import editing, intake
from tests.support.marc import MARC21, UNIMARC, iso, line_of, originals
from tests.support.records import capture, harvest, statement, stored

URL = "http://lib.example/mills"
OWN = (
    "001 UA\\7",
    "100 ##$a19990310d1998    m  y0ukry50      ca",
    "101 0#$aukr",
    "200 1#$aМлини Поділля$bЕлектронний ресурс$fО. Коваль$5UA-1",
    "210 ##$aКиїв$cОснови$d1998$gДрукарня",
    "606 0#$3A\\1$aМлини$yПоділля$2own",
    "607 ##$3A\\2$aПоділля",
    "700 #1$3A\\3$aКоваль$bО.$4070",
    "801 #0$aUA$bLIB$c19990310",
    f"856 4#$u{URL}$zВільний доступ",
    "999 ##$aполиця 4",
)
PAGE = {
    "title": "Млини | Сайт",
    "creator": "Webmaster, Bob",
    "description": "Про водяні млини краю.",
    "date": "2020",
}


def take(store, *records):
    return import_marc(store, b"".join(records), "own.mrc", Settings()).counts


def numbered(number, title, url=URL, *more, **options):
    return iso(*([f"001 {number}"] if number else []), f"200 1#$a{title}", f"856 4#$u{url}", *more, **options)


def out(store, name="unimarc", encoding="utf-8", cataloguing=None):
    (original,) = originals(b"".join(export(name, stored(store), cataloguing or Cataloguing(), encoding)))
    return [line_of(field) for field in original.fields]


def difference(lines, own=OWN):
    """What was lost and what was added, besides the time of change and our id."""
    added = [line for line in lines if line not in own and line[:3] not in ("005", "035")]
    return [line[:3] for line in own if line not in lines], added


def correct(store, **elements):
    changes = {name: [one._replace(origin="edit") for one in given] for name, given in elements.items()}
    editing.edit(store, stored(store)[0].id, changes, "olena", 0)


def test_a_record_goes_out_as_it_came(store):
    assert (take(store, iso(*OWN)), take(store, iso(*OWN))) == ({"new": 1}, {"unchanged": 1})
    assert difference(out(store)) == ([], [])
    assert f"035 ##$a(DCH){stored(store)[0].id}" in out(store)


def test_another_character_set_changes_only_its_code(store):
    take(store, iso(*OWN))
    assert difference(out(store, encoding="cp1251")) == (["100"], [OWN[1].replace("50  ", "0189")])


def test_a_profile_adds_the_field_that_it_matches_on(store):
    take(store, iso(*OWN))
    lines = out(store, cataloguing=replace_profile(Cataloguing(), "koha", "unimarc"))
    assert difference(lines) == ([], [f"009 {stored(store)[0].id}"])


@pytest.mark.parametrize(("name", "line"), [("marcxml", "001 UA\\7"), ("irbis", "903 ##$UA\\7")])
def test_the_control_number_goes_out_in_other_formats_too(store, name, line):
    take(store, iso(*OWN))
    lines = out(store, name)
    assert line in lines
    assert not any("полиця" in one for one in lines)


def test_irbis_text_keeps_the_fields_that_only_irbis_has(store):
    text = "#920: SPEC\r\n#200: ^VКн. 3^AЛюди\r\n#1119: x-1\r\n"
    text += f"#10: ^A5-86150-048-7^D80\r\n#951: ^I{URL}\r\n#903: -05\r\n"
    take(store, text.encode("cp1251"))
    written = b"".join(export("irbis", stored(store), Cataloguing())).decode()
    assert [line for line in written.splitlines() if line[:4] != "#907"] == [*text.splitlines(), "*****"]


@pytest.mark.parametrize("page_first", [True, False])
@pytest.mark.parametrize("address", [URL, "https://www.lib.example/mills/"])
def test_a_record_and_its_page_are_one_and_the_librarys_values_win(store, page_first, address):
    steps = [lambda: take(store, iso(*OWN)), lambda: harvest(store, capture(address, **PAGE))]
    for step in steps[:: -1 if page_first else 1]:
        step()
    (record,) = stored(store, with_deleted=True)
    found = record.description
    assert (found.title, found.creators, found.date, found.review) == (
        "Млини Поділля",
        ["Коваль, О."],
        "1998",
        (),
    )
    assert difference(out(store)) == ([], ["330 ##$aПро водяні млини краю."])


def test_a_record_of_a_site_joins_its_home_page(store):
    harvest(store, capture("http://lib.example/", title="Головна сторінка сайту"))
    assert take(store, numbered(1, "Сайт бібліотеки", "http://lib.example")) == {"merged": 1}


def test_a_record_joins_the_repositorys_record_of_its_address(store):
    take(store, iso(*OWN))
    assert harvest(store, replace(capture(URL, **PAGE), key="oai:1", channel="oai")) == ["merged"]


def test_a_harvest_fills_the_gaps_of_a_field_and_replaces_nothing_in_it(store):
    own = ("001 7", "200 1#$aМлини$fВідділ краєзнавства", "210 ##$aКиїв$cОснови", f"856 4#$u{URL}")
    take(store, iso(*own))
    harvest(store, capture(URL, **PAGE))
    assert {own[1], "210 ##$aКиїв$cОснови$d2020"} <= set(out(store))


def test_a_correction_replaces_only_what_it_touches(store):
    take(store, iso(*OWN))
    kept = stored(store)[0].description.all("subject")[0]
    correct(
        store,
        title=[statement("title", "Вітряки Поділля")],
        date=[statement("date.issued", "1999")],
        subject=[kept, statement("subject", "94(477)", scheme="UDC")],
    )
    assert difference(out(store)) == (
        ["100", "200", "210", "607"],
        [
            "100 ##$a19990310d1999    m  y0ukry50      ca",
            "200 1#$aВітряки Поділля$bЕлектронний ресурс$fО. Коваль$5UA-1",
            "210 ##$aКиїв$cОснови$d1999$gДрукарня",
            "675 ##$a94(477)",
        ],
    )


def test_a_second_author_is_added_beside_the_librarys_heading(store):
    own = ("001 7", "100 1#$aDoe, Ann,$0n1", "245 10$aMills /$cAnn Doe.", f"856 40$u{URL}")
    take(store, iso(*own, leader=MARC21))
    correct(store, creator=[statement("creator", name, kind="person") for name in ("Doe, Ann", "Roe, Tom")])
    lost, added = difference(out(store, "marc21"), own)
    assert lost == ["245"]
    assert [line for line in added if line > "100"] == [
        "245 10$aMills /$cAnn Doe, Tom Roe.",
        "700 1#$aRoe, Tom,$eauthor.",
    ]


def test_a_correction_outlasts_the_next_import(store):
    take(store, numbered(7, "Млини"))
    correct(store, title=[statement("title", "Вітряки")])
    take(store, numbered(7, "Млини", URL, "999 ##$aнове"))
    assert {"200 1#$aВітряки", "999 ##$aнове"} <= set(out(store))


@pytest.mark.parametrize(
    ("first", "second", "count"),
    [
        ((7, "Млини"), (7, "Вітряки"), 1),
        ((7, "Млини"), (7, "Млини", "http://new.example/a"), 1),
        ((None, "Млини"), (None, "Вітряки"), 1),
        ((None, "Млини"), (7, "Млини"), 1),
        ((7, "Млини"), (7, "Вітряки", "http://new.example/a"), 2),
        ((7, "Млини"), (8, "Вітряки"), 2),
    ],
    ids=["new title", "new address", "no number", "numbered since", "another database", "shared address"],
)
def test_which_record_a_later_one_replaces(store, first, second, count):
    take(store, numbered(*first))
    take(store, numbered(*second))
    records = stored(store, with_deleted=True)
    assert (len(records), records[-1].description.title) == (count, second[1])


def test_unnumbered_records_of_one_file_at_one_address_stay_apart(store):
    records = [numbered(None, title) for title in ("Млини", "Вітряки", "Греблі")]
    assert (take(store, *records[:1]), take(store, *records)) == ({"new": 1}, {"unchanged": 1, "new": 2})


def test_one_record_in_two_formats_is_one_and_goes_out_in_each(store):
    take(store, iso(*OWN))
    assert take(store, f"#200: ^AМлини Поділля\n#951: ^I{URL}\n#910: ^B17\n".encode()) == {"merged": 1}
    assert "999 ##$aполиця 4" in out(store)
    assert "910 ##$b17" in out(store, "irbis")


@pytest.mark.parametrize("page_first", [True, False])
def test_a_portal_describes_none_of_the_serials_that_are_read_there(store, page_first):
    steps = [
        lambda: take(store, numbered(1, "Вісник"), numbered(2, "Записки")),
        lambda: harvest(store, capture(URL, **PAGE)),
    ]
    for step in steps[:: -1 if page_first else 1]:
        step()
    serials = [one.description for one in stored(store) if one.description.originals]
    assert [(one.title, one.creators) for one in serials] == [("Вісник", []), ("Записки", [])]


def test_the_record_follows_the_library_from_a_dead_page_to_a_new_address(store):
    take(store, numbered(7, "Млини"))
    harvest(store, capture(URL, **PAGE))
    intake.set_link_status(store, URL, "withdrawn")
    (before,) = stored(store, with_deleted=True)
    take(store, numbered(7, "Млини", "http://new.example/a"))
    assert [(one.id, one.description.url) for one in stored(store)] == [(before.id, "http://new.example/a")]


@pytest.mark.parametrize(("more", "status"), [((), "withdrawn"), (("215 ##$a80 с.",), "unreachable")])
def test_a_dead_link_never_deletes_the_record_of_something_on_the_shelf(store, more, status):
    take(store, numbered(7, "Млини", URL, *more))
    intake.set_link_status(store, URL, "withdrawn")
    assert stored(store, with_deleted=True)[0].status == status


def test_a_page_that_asks_not_to_be_indexed_leaves_the_librarys_record(store):
    take(store, iso(*OWN))
    harvest(store, capture(URL, **PAGE))
    intake.retract(store, URL)
    assert stored(store)[0].status == "live"


def test_the_librarys_deletion_withdraws_its_record(store):
    deletion = numbered(7, "Млини", leader=UNIMARC.replace("nam", "dam"))
    assert take(store, deletion) == {"skipped": 1}
    take(store, numbered(7, "Млини"))
    assert (take(store, deletion), stored(store)) == ({"withdrawn": 1}, [])
