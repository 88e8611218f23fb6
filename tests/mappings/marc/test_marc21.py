from dataclasses import replace

import pytest

from mappings.marc.filing import non_filing
from tests.support.catalogue import (
    ARTICLE,
    FORUM,
    MUSEUM,
    UKRAINIAN,
    body,
    language,
    marc21,
    person,
    with_rules,
)
from tests.support.records import record, statement

NO_PLACE = "[Place of publication not identified]"


def fixed(one):
    return marc21(one, "008")[0][4:]


def test_a_whole_record():
    assert marc21(ARTICLE) == [
        "LDR 01468naa#a22003973i#4500",
        "001 0123456789abcdef",
        "003 DCH",
        "005 20261220103000.0",
        "006 m#####o##d########",
        "007 cr#|||||||||||",
        "008 261220e201906##un#|||||o||||||||#||eng#d",
        "024 7#$a10.1234/salt.5$2doi",
        "035 ##$a(DCH)0123456789abcdef",
        "040 ##$aDCH$beng$cDCH",
        "042 ##$adc",
        "080 ##$a94(477)",
        "100 1#$aDoe, A. B.,$eauthor.$1https://orcid.org/0000-0002-1825-0097",
        "245 14$aThe salt roads :$btrade in the steppe /$cA.B. Doe, Bob Roe ; editor Eve Poe.",
        "246 31$aСоляні шляхи",
        "260 ##$a[Львів] :$bМК,$c2019.",
        "300 ##$a1 online resource (12 pages)",
        "336 ##$atext$btxt$2rdacontent",
        "337 ##$acomputer$bc$2rdamedia",
        "338 ##$aonline resource$bcr$2rdacarrier",
        "520 ##$aHow salt travelled north.",
        "540 ##$aCreative Commons licence CC BY 4.0$uhttps://creativecommons.org/licenses/by/4.0/",
        "588 0#$aTitle from the resource's metadata.",
        "650 #0$aSalt trade$zUkraine$xHistory$y18th century.",
        "655 #7$aText.$2dct",
        "655 #4$aArticle.",
        "700 1#$aRoe, Bob,$eauthor.",
        "700 1#$aPoe, Eve,$eeditor.",
        "710 2#$aМузей книги (Львів).$bВідділ рукописів,$epublisher.$0(DCH)0000042",
        "773 0#$tSteppe Studies$g2019, Vol. 5, no. 2, p. 10-21$x0317-8471",
        "856 40$uhttp://journal.example/5/2$qtext/html",
        "856 40$3Full text$uhttp://journal.example/5/2.pdf$qapplication/pdf",
    ]


@pytest.mark.parametrize(
    ("values", "codes", "printed"),
    [
        ({"date": "1947"}, "s1947####", "1947."),
        ({"date": "1983-06-15"}, "e19830615", "1983."),
        ({"date": "1997-05"}, "e199705##", "1997."),
        ({"date": "0950"}, "s0950####", "950."),
        ({"date": "199X"}, "s199u####", "[199-]"),
        ({"date": "2007?"}, "s2007####", "[2007?]"),
        ({"date": "1990/1995"}, "m19901995", "1990-1995."),
        ({"date": "1974/.."}, "m19749999", "1974-"),
        ({"date": "[1963..1966]"}, "q19631966", "[between 1963 and 1966]"),
        ({"date": "../1995"}, "quuuu1995", "[not after 1995]"),
        ({"date": "1982", "date_dateCopyrighted": "1950"}, "t19821950", "1982, © 1950."),
        ({"date_dateCopyrighted": "1999"}, "s1999####", "© 1999."),
        ({"date": "2003-02-05", "type": "Text.Homepage"}, "c20039999", "2003-"),
        ({"date": "1990/1995", "type": "Text.Serial"}, "d19901995", "1990-1995."),
        ({"date_modified": "2003"}, "nuuuuuuuu", "[date of publication not identified]"),
    ],
)
def test_the_coded_date_agrees_with_the_imprint(values, codes, printed):
    one = record(**values)
    assert fixed(one)[6:15] == codes
    assert marc21(one, "260") == [f"260 ##$a{NO_PLACE} :$b[publisher not identified],$c{printed}"]


@pytest.mark.parametrize(
    ("term", "leader", "material", "code"),
    [
        ("Text", "am", "|||||o||||||||#||", "und"),
        ("Text.Thesis.Doctoral", "am", "|||||om###||||#||", "und"),
        ("Text.TechReport", "am", "|||||ot###||||#||", "und"),
        ("Text.Dictionary", "am", "|||||od###||||#||", "und"),
        ("Text.Proceedings", "am", "|||||o|||||1||#||", "und"),
        ("Text.Poem", "am", "|||||o||||||||#p|", "und"),
        ("Text.Correspondence.Letter", "am", "|||||o||||||||#i|", "und"),
        ("Text.Homepage", "ai", "||#w|o||||||###|2", "und"),
        ("Text.Serial.Newspaper", "as", "||#n|o||||||###|0", "und"),
        ("Image.Photograph", "km", "nnn#|#####|o###in", "zxx"),
        ("MovingImage", "gm", "|||#|#####|o###v|", "und"),
        ("Sound.Speech", "im", "nnnn|o||||||||#n#", "und"),
        ("Sound.Music", "jm", "||nn|o||||||###n#", "zxx"),
        ("Software", "mm", "####|o##b#|######", "und"),
        ("Service", "mm", "####|o##j#|######", "und"),
    ],
)
def test_each_kind_of_material_has_its_own_layout(term, leader, material, code):
    one = record(type=term)
    assert marc21(one)[0][10:12] == leader
    assert fixed(one) == f"261220nuuuuuuuuxx#{material}{code}#d"


@pytest.mark.parametrize(
    ("codes", "main", "listed"),
    [
        ("ukr", "ukr", []),
        ("ukr eng", "ukr", ["041 ##$aukr$aeng"]),
        ("ukr eng ger fre pol ita spa", "mul", ["041 ##$amul$aukr$aeng$ager$afre$apol$aita$aspa"]),
    ],
)
def test_languages(codes, main, listed):
    one = record(*map(language, codes.split()))
    assert (fixed(one)[35:38], marc21(one, "041")) == (main, listed)


def test_publishers_are_grouped_under_their_places():
    one = record(body("publisher", "МК", heading=MUSEUM), publisher=["Osnovy", "Smoloskyp"], date="1990")
    assert marc21(one, "260") == [f"260 ##$a{NO_PLACE} :$bOsnovy :$bSmoloskyp ;$a[Львів] :$bМК,$c1990."]


def test_what_is_unknown_is_said_in_the_language_of_cataloguing():
    assert marc21(record(), "260", cataloguing=UKRAINIAN) == [
        "260 ##$a[Місце публікації не визначене] :$b[видавець не визначений],$c[дата публікації не визначена]"
    ]


@pytest.mark.parametrize(
    ("values", "printed", "notice"),
    [({"date": "1982"}, "1982.", []), ({"date": "1982", "date_dateCopyrighted": "1950"}, "1982.", ["1950"]),
     ({"date_dateCopyrighted": "1999"}, "[1999]", ["1999"])],
)  # fmt: skip
def test_the_264_profile(values, printed, notice):
    lines = marc21(
        record(publisher="Osnovy", **values), "26", cataloguing=with_rules(marc21_profile="marc21-264")
    )
    assert lines == [f"264 #1$a{NO_PLACE} :$bOsnovy,$c{printed}", *(f"264 #4$c© {year}" for year in notice)]


@pytest.mark.parametrize(
    ("names", "fields"),
    [
        ([], ["245 00$aWhy?."]),
        ([person("creator", "Homer")], ["100 0#$aHomer,$eauthor.", "245 10$aWhy? /$cHomer."]),
        (
            [person("creator", "King, M., Jr., 1929-")],
            ["100 1#$aKing, M.,$cJr.,$d1929-$eauthor.", "245 10$aWhy? /$cM. King Jr."],
        ),
        (
            [body("creator", "ФВ", heading=FORUM)],
            ["111 2#$aФорум видавців$n(2 :$d2003 :$cЛьвів),$jauthor.$0(DCH)0000043", "245 10$aWhy? /$cФВ."],
        ),
        (
            [body("creator", "Senate"), person("creator", "Doe, J.")],
            ["110 2#$aSenate,$eauthor.", "245 10$aWhy? /$cSenate, J. Doe.", "700 1#$aDoe, J.,$eauthor."],
        ),
        ([statement("creator", "Kobzar")], ["245 00$aWhy? /$cKobzar.", "720 ##$aKobzar,$eauthor."]),
        ([person("contributor", "Doe, J.")], ["245 00$aWhy?.", "700 1#$aDoe, J.,$econtributor."]),
    ],
)
def test_names_and_the_title_statement(names, fields):
    assert marc21(record(*names, title="Why?"), "1", "245", "7") == fields


@pytest.mark.parametrize(
    ("title", "code", "count"),
    [
        ("The end", "ukr", 4), ("A tale", None, 2), ("L'été", "fre", 2), ("L’été", "fre", 2),
        ('"The end"', "eng", 5), ('The "end"', "eng", 5), ("[Untitled]", "eng", 0), ("Theory", "eng", 0),
        ("A. Dovzhenko", "eng", 0), ("A priori", "eng", 0), ("Los Angeles", "eng", 0), ("The", "eng", 0),
        ("Die Stadt", "ger", 4), ("Die hard", "eng", 0), ("An der Grenze", "ger", 0), ("А тепер", "ukr", 0),
    ],
)  # fmt: skip
def test_non_filing_characters(title, code, count):
    assert non_filing(title, code) == count


@pytest.mark.parametrize(
    ("name", "value", "scheme", "field"),
    [
        ("subject", "mills", None, "653 ##$amills"),
        ("subject", "Asthma", "MeSH", "650 #2$aAsthma."),
        ("subject", "DK508", "LCC", "050 #4$aDK508"),
        ("subject", "947.7", "DDC", "082 04$a947.7"),
        ("subject", "63.3", "BBK", "084 ##$a63.3$2rubbk"),
        ("description.tableOfContents", "One -- Two", None, "505 0#$aOne -- Two"),
        ("date.modified", "2001-01-02T10:00Z", None, "046 ##$j2001-01-02$2edtf"),
        ("date.valid", "2003", None, "046 ##$n2003$2edtf"),
        ("date.valid", "1999/2003", None, "046 ##$m1999$n2003$2edtf"),
        ("identifier", "978-3-16-148410-0", "ISBN", "020 ##$a9783161484100"),
        ("identifier", "978-3-16-148410-1", "ISBN", "020 ##$z9783161484101"),
        ("identifier", "0317-8471", "ISSN", "022 ##$a0317-8471"),
        ("identifier", "inv. 12", None, "024 8#$ainv. 12"),
        ("source", "An old book", None, "786 0#$nAn old book"),
        ("relation.isPartOf", "A series", None, "773 0#$tA series"),
        ("relation.hasPart", "http://a.example/", "URL", "774 0#$ohttp://a.example/"),
        ("relation.isVersionOf", "0317-8471", "ISSN", "775 0#$x0317-8471"),
        ("relation.hasFormat", "Print", None, "776 0#$tPrint"),
        ("relation.replaces", "Old", None, "780 02$tOld"),
        ("relation.isReplacedBy", "New", None, "785 02$tNew"),
        ("relation", "Other", None, "787 0#$tOther"),
        ("language", "Surzhyk", None, "546 ##$aSurzhyk."),
        ("coverage.spatial", "Podillia", None, "522 ##$aPodillia."),
        ("coverage.temporal", "1900s", None, "513 ##$b1900s."),
        ("rights.accessRights", "Open", None, "506 ##$aOpen"),
    ],
)
def test_a_statement_adds_its_field(name, value, scheme, field):
    added = set(marc21(record(statement(name, value, scheme=scheme)))[1:]) - set(marc21(record()))
    assert added == {field}


def test_the_topic_is_a_local_subject():
    assert marc21(replace(record(), topic="Local history"), "6") == ["650 #4$aLocal history."]
