import pytest

from harvester.extractors.page import Page
from harvester.oai.records import describe_record
from harvester.oai.replies import read_reply
from mappings.model import Host
from pipelines.choose import choose
from pipelines.normalise import normalise
from tests.support.records import stored
from tests.support.repositories import Repository, in_format, listing, record

BASE = "http://repo.example/oai"
ORCID = "https://orcid.org/0000-0002-1825-0097"
PAGE = "http://repo.example/items/{n}"

DATACITE = f"""<oai_datacite xmlns="urn:o"><schemaVersion>4</schemaVersion><payload><resource xmlns="urn:d">
<identifier identifierType="DOI">10.5281/r.{{n}}</identifier>
<alternateIdentifiers><alternateIdentifier alternateIdentifierType="URL">{PAGE}</alternateIdentifier></alternateIdentifiers>
<creators><creator><creatorName nameType="Personal">Олена Коваль</creatorName><givenName>Олена</givenName>
  <familyName>Коваль</familyName><nameIdentifier>0000-0002-1825-0097</nameIdentifier><affiliation>КНУ</affiliation></creator>
  <creator><creatorName nameType="Organizational">Open Rivers</creatorName></creator></creators>
<contributors><contributor contributorType="Supervisor"><contributorName>Бондар, Ігор</contributorName></contributor>
  <contributor contributorType="HostingInstitution"><contributorName>Server Farm</contributorName></contributor></contributors>
<titles><title>Млини Поділля</title><title titleType="Subtitle">нарис {{n}}</title></titles>
<publicationYear>2019</publicationYear><dates><date dateType="Issued">2021-05-06</date></dates>
<resourceType resourceTypeGeneral="JournalArticle"/><language>uk</language>
<subjects><subject subjectScheme="UDC">94(477)</subject></subjects>
<descriptions><description descriptionType="Abstract">Про водяні<br/>млини краю.</description></descriptions>
<relatedIdentifiers><relatedIdentifier relationType="Cites" relatedIdentifierType="DOI">10.1000/x</relatedIdentifier></relatedIdentifiers>
<relatedItems><relatedItem relationType="IsPublishedIn"><relatedItemIdentifier relatedItemIdentifierType="ISSN">0028-0836</relatedItemIdentifier>
  <titles><title>Вісник краю</title></titles><volume>4</volume><issue>2</issue><firstPage>11</firstPage><lastPage>19</lastPage></relatedItem></relatedItems>
</resource></payload></oai_datacite>"""

MODS = f"""<mods xmlns="urn:m"><titleInfo><title>Млини Поділля</title><subTitle>нарис {{n}}</subTitle></titleInfo>
<name type="personal"><namePart type="given">Олена</namePart><namePart type="family">Коваль</namePart>
  <nameIdentifier type="orcid">{ORCID}</nameIdentifier><role><roleTerm type="code">aut</roleTerm></role></name>
<name type="corporate"><namePart>Open Rivers</namePart></name>
<name><namePart>Бондар, Ігор</namePart><role><roleTerm>Thesis advisor</roleTerm></role></name>
<genre>article</genre><originInfo><dateIssued>2019</dateIssued></originInfo>
<language><languageTerm>ukr</languageTerm></language><abstract>Про водяні млини краю.</abstract>
<classification authority="udc">94(477)</classification><identifier type="doi">10.5281/r.{{n}}</identifier>
<location><url access="preview">http://repo.example/thumb</url><url>{PAGE}</url></location>
<relatedItem type="host"><titleInfo><title>Вісник краю</title></titleInfo><identifier type="issn">0028-0836</identifier>
  <part><detail type="volume"><number>4</number></detail><detail type="issue"><number>2</number></detail>
  <extent><start>11</start><end>19</end></extent></part></relatedItem></mods>"""


def dim(fields):
    def field(name, value, authority=""):
        schema, element, qualifier, *_ = *name.split("."), ""
        return f'<field mdschema="{schema}" element="{element}" qualifier="{qualifier}" authority="{authority}">{value}</field>'

    return f'<dim xmlns="urn:dim">{"".join(field(*one) for one in fields)}</dim>'


DIM = dim([
    ("dc.contributor.advisor", "Бондар, Ігор"), ("dc.contributor.author", "Коваль, Олена", ORCID),
    ("dc.date.accessioned", "2021-05-06T10:11:12Z"), ("dc.date.available", "2023-05-06"), ("dc.date.issued", "2019"),
    ("dc.description.provenance", "Submitted by staff@repo.example"), ("dc.description.abstract", "Про водяні млини краю."),
    ("dc.identifier.uri", PAGE), ("dc.identifier.doi", "10.5281/r.{n}"), ("dc.identifier.issn", "0028-0836"),
    ("dc.language.iso", "uk"), ("dc.subject.udc", "94(477)"), ("dc.title", "Млини Поділля: нарис {n}"), ("dc.type", "Article"),
    ("dc.relation.ispartof", "Вісник краю"), ("oaire.citation.volume", "4"), ("oaire.citation.issue", "2"),
    ("oaire.citation.startPage", "11"), ("oaire.citation.endPage", "19"), ("local.workflow", "step 2"),
])  # fmt: skip


def marc(*lines):
    def field(line):
        head, *parts = line.split("$")
        subfields = "".join(f'<subfield code="{part[0]}">{part[1:]}</subfield>' for part in parts)
        return f'<datafield tag="{head[:3]}" ind1="{head[4]}" ind2="{head[5]}">{subfields}</datafield>'

    leader = "<leader>00000nab a2200000 i 4500</leader>"
    return f'<record xmlns="http://www.loc.gov/MARC21/slim">{leader}{"".join(map(field, lines))}</record>'


MARC = marc(
    "024 7 $a10.5281/r.{n}$2doi", "041   $aukr", "080   $a94(477)", f"100 1 $aКоваль, Олена,$0{ORCID}",
    "245 10$aМлини Поділля :$bнарис {n}.", "260   $c2019.", "520   $aПро водяні млини краю.", "653   $aArray",
    "700 1 $aБондар, Ігор,$4ths", "773 0 $tВісник краю$gVol. 4, no. 2 (2019), p. 11-19$x0028-0836", f"856 40$u{PAGE}",
)  # fmt: skip

QDC = f"""<qualifieddc xmlns="urn:q" xmlns:t="http://purl.org/dc/terms/" xmlns:b="urn:bibo"><title>Work {{n}}</title>
<t:dateAccepted>2021-05-06T10:11:12Z</t:dateAccepted><t:issued>2019</t:issued><t:abstract>About mills.</t:abstract>
<t:isPartOf>Mill Studies</t:isPartOf><b:volume>4</b:volume><b:pages>11-19</b:pages><identifier>{PAGE}</identifier></qualifieddc>"""


def written(template):
    return lambda number: in_format(number, template.format(n=number))


def described(template):
    page = Page(BASE, listing(written(template)(7)).body.encode(), BASE)
    (found,) = read_reply(page, 2**20).records
    return choose(normalise(describe_record(found, "oai:repo.example:7", BASE, page)), frozenset())


@pytest.mark.parametrize("template", [DATACITE, MODS, DIM, MARC], ids=["datacite", "mods", "dim", "marc"])
def test_each_rich_format_gives_what_oai_dc_cannot(template):
    found = described(template)
    assert (found.url, found.title) == ("http://repo.example/items/7", "Млини Поділля: нарис 7")
    assert (found.date, found.languages, found.all("type")[0].value) == ("2019", ["ukr"], "Text.Article")
    assert found.host == Host("Вісник краю", "0028-0836", None, "4", "2", "11-19")
    author = found.all("creator")[0]
    assert (author.value, author.kind, author.uri) == ("Коваль, Олена", "person", ORCID)
    assert [(one.value, one.role) for one in found.all("contributor")] == [("Бондар, Ігор", "advisor")]
    assert [(one.scheme, one.value) for one in found.all("subject")] == [("UDC", "94(477)")]
    assert [one.value for one in found.all("description")] == [found.text] == ["Про водяні млини краю."]
    assert {one.value for one in found.all("identifier")} == {found.url, "10.5281/r.7"}
    assert (len(found.all("relation")), found.review) == (5, ())


@pytest.mark.parametrize("template", [DATACITE, MODS])
def test_a_name_that_is_declared_a_body_stays_as_it_is(template):
    assert [(one.value, one.kind) for one in described(template).all("creator")][1] == ("Open Rivers", "body")


def test_qualified_dublin_core_keeps_its_qualifiers():
    found = described(QDC)
    assert (found.date, found.host) == ("2019", Host("Mill Studies", None, None, "4", None, "11-19"))


def format_of(store):
    return {one.description.source.partition("metadataPrefix=")[2].partition("&")[0] for one in stored(store)}


def full_dc(number):
    more = {"subject": "млини", "rights": "CC BY 4.0", "language": "ukr", "description": "Про млини."}
    return record(number, creator="Коваль, Олена", date="2019", **more)


@pytest.mark.parametrize(
    ("formats", "chosen"),
    [
        ({"qdc": written(QDC), "mods": written(MODS), "oai_datacite": written(DATACITE)}, "oai_datacite"),
        ({"marcxml": written(MARC), "dim": written(DIM), "ore": written("<entry/>")}, "dim"),
        ({"oai_dc": None, "qdc": written(QDC)}, "qdc"),
        ({"marcxml": written(marc("245 00$aWork {n}", f"856 40$u{PAGE}"))}, "oai_dc"),
        ({"marcxml": written(MARC.replace('"856"', '"999"').replace('"024"', '"998"'))}, "oai_dc"),
        ({"datacite": lambda number: number == 1 and written(DATACITE)(1), "mods": written(MODS)}, "mods"),
    ],
    ids=["richest", "DSpace's own", "no oai_dc", "poorer", "no address", "only for some"],
)
def test_the_first_harvest_takes_the_richest_format_that_loses_nothing(
    serve, harvest, store, formats, chosen
):
    repo = Repository([1, 2, 3])
    repo.formats = {prefix: write for prefix, write in ({"oai_dc": full_dc} | formats).items() if write}
    assert harvest(serve({"/oai": repo})).counts == {"new": 3}
    assert format_of(store) == {chosen}


def test_a_format_is_kept_until_it_is_changed_and_then_the_same_records_are_read_again(serve, harvest, store):
    site = serve({"/oai": (repo := Repository([1, 2, 3]))})
    harvest(site)
    ids = [one.id for one in stored(store)]
    repo.formats["mods"] = written(MODS)
    harvest(site, since="2000-01-01")
    assert format_of(store) == {"oai_dc"}
    assert harvest(site, prefix="mods").counts == {"changed": 3}
    harvest(site, since="2000-01-01")
    assert (format_of(store), [one.id for one in stored(store)]) == ({"mods"}, ids)


def test_a_format_that_is_not_on_offer_is_not_kept(serve, harvest):
    site = serve({"/oai": Repository([1])})
    assert harvest(site, prefix="mods").error.endswith("it does not offer mods; try the format oai_dc")
    assert harvest(site).counts == {"new": 1}
