import pytest

from harvester.extractors.page import Page
from harvester.oai.records import describe_record
from harvester.oai.replies import read_reply
from mappings.model import Host
from pipelines.normalise import normalise
from tests.support.repositories import listing, record

BASE = "http://repo.example/oai"


def described(**elements):
    page = Page(BASE, listing(record(7, **elements)).body.encode(), BASE)
    (found,) = read_reply(page, 2**20).records
    return normalise(describe_record(found, "oai:repo.example:7", BASE, page))


@pytest.mark.parametrize(
    ("dates", "date"),
    [
        (["2013-06-02T18:19:40Z", "2013-06-02T18:19:40Z", "2013-06-02", "2011"], "2011"),
        (["2013-06-02T18:19:40Z", "2013-06-02T18:19:40Z", "2013-06-02"], "2013-06-02"),
        (["2013-06-02T18:19:40Z", "2013-06-02T18:19:40Z"], None),
        (["info:eu-repo/date/embargoEnd/2018-05-27", "MONTHS_WITHHELD:12", "2015"], "2015"),
        (["2013-06-02T18:19:40Z", "2015-06-02", "2012"], "2012"),
        (["2013-12-02T18:19:40Z", "2015-12-02", "2013-12-02", "2014"], "2014"),
        (["1924-02-08T08:00:00Z"], "1924-02-08"),
        (["2005-01-01T08:00:00Z"], "2005"),
    ],
)
def test_the_date_of_publication_is_told_from_those_of_deposit(dates, date):
    found = described(date=dates)
    assert (found.date, found.warnings) == (date, ())


@pytest.mark.parametrize(
    ("elements", "url"),
    [
        ({"identifier": ["http://repo.example/a.pdf", "doi:10.1000/1", "http://repo.example/a"]}, "http://repo.example/a"),
        ({"identifier": ["http://press.example/b", "http://hdl.handle.net/1854/9"]}, "https://hdl.handle.net/1854/9"),
        ({"identifier": "http://hdl.handle.net/123456789/9"}, "http://repo.example/handle/123456789/9"),
        ({"identifier": "http://repo.example/7/1/a.pdf", "relation": "http://repo.example/7/"}, "http://repo.example/7/"),
        ({"identifier": "http://localhost:8080/jspui/handle/1/9"}, "http://repo.example/jspui/handle/1/9"),
        (
            {"identifier": ["http://repo.example/", "file:///a"]},
            f"{BASE}?verb=GetRecord&metadataPrefix=oai_dc&identifier=oai%3Arepo.example%3A7",
        ),
    ],
)  # fmt: skip
def test_the_address_is_the_landing_page(elements, url):
    assert described(**elements).url == url


def test_identifiers_are_sorted_out():
    url, citation = "http://repo.example/article/view/7", "Doe, A. (2011) River charts. Maps, 3 (2)."
    found = described(
        identifier=[url, citation, "http://repo.example/cover.png", "SOME_CODE"],
        relation=[
            f"{url}/12",
            "info:eu-repo/semantics/altIdentifier/doi/10.1000/1",
            "info:eu-repo/grantAgreement/EC/1",
        ],
    )
    assert [(one.qualifier, one.value) for one in found.all("identifier")] == [
        (None, url),
        ("bibliographicCitation", citation),
        ("fullText", f"{url}/12"),
        (None, "10.1000/1"),
    ]
    assert found.host == Host("Maps", None, None, "3", "2", None)


def test_an_ojs_source_is_the_articles_host():
    sources = ["Вісник; Том 5 № 2 (2019): Історія; 10-20", "Herald; Vol. 5 No. 2 (2019); 10-20", "0378-5955"]
    assert described(source=sources).host == Host("Вісник", "0378-5955", None, "5", "2", "10-20")


def test_an_issn_is_the_hosts_unless_the_record_is_of_a_serial():
    assert described(identifier="0378-5955", relation="Hearing").host[:2] == ("Hearing", "0378-5955")
    assert described(identifier="0378-5955", type="Journal").host is None


def test_access_rights_are_put_in_words():
    assert (
        described(rights="info:eu-repo/semantics/openAccess").first("rights", "accessRights").value
        == "Open access"
    )


def test_a_translated_abstract_does_not_overrule_the_declared_language():
    abstract = (
        "This is a study of the charts that were made for the rivers of the region in the last century."
    )
    assert described(description=abstract, language="uk").languages == ["ukr"]
    assert described(description=abstract).languages == ["eng"]
