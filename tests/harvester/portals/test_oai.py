import subprocess

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from lxml import etree
from sickle import Sickle

from harvester.config.settings import Settings
from harvester.config.web import WebSettings
from harvester.portals.oai_requests import Listing
from mappings.cataloguing import Agency, Cataloguing, Rules
from pipelines.catalogue import editing, intake
from tests.support.programs import require
from tests.support.searching import add, portals, set_day

APPROVED_ONLY = Settings(web=WebSettings(approved_only=True))


@pytest.fixture(autouse=True)
def short_pages(store):
    store.cataloguing = Cataloguing(rules=Rules(oai_page_size=3))
    store.remember_cataloguing()


@pytest.fixture
def ids(store):
    """Eight records, four on each of two days."""
    made = []
    for number in range(8):
        set_day(store, number // 4)
        more = {
            "source_name": "city" if number % 2 else "Музей книги",
            "url": f"http://lib.example/r{number}",
        }
        made.append(add(store, f"Мапа <{number}> & план", topic="Maps" if number < 2 else None, **more))
    set_day(store, 5)
    return made


@pytest.fixture
def client(store):
    with portals(store) as opened:
        yield opened


def ask(client, query):
    reply = client.get(f"/oai?{query}")
    assert (reply.status_code, reply.headers["content-type"]) == (200, "text/xml; charset=utf-8")
    return etree.fromstring(reply.content)


def error_of(reply):
    return reply.xpath("string(*[local-name()='error']/@code)")


def sickle(client, **options):
    return Sickle(str(client.base_url.join("/oai")), **options)


def headers(client, **arguments):
    """Each id, and whether it is deleted."""
    listed = sickle(client).ListIdentifiers(metadataPrefix="oai_dc", **arguments)
    return [(header.identifier.rpartition(":")[2], header.deleted) for header in listed]


def live(ids):
    return [(one, False) for one in ids]


@pytest.mark.parametrize("method", ["GET", "POST"])
def test_sickle_harvests_every_record_in_every_format(client, ids, method):
    harvester = sickle(client, http_method=method)
    formats = {one.metadataPrefix: one.metadataNamespace for one in harvester.ListMetadataFormats()}
    assert list(formats) == ["oai_dc", "unimarc", "marc21", "marcxml", "edm"]
    for prefix, namespace in formats.items():
        harvested = list(harvester.ListRecords(metadataPrefix=prefix))
        assert [one.header.identifier for one in harvested] == [
            f"oai:dc-harvester.invalid:{one}" for one in ids
        ]
        metadata = harvested[7].xml.find("{*}metadata")[0]
        assert etree.QName(metadata).namespace == namespace
        assert "Мапа <7> & план" in "".join(metadata.itertext())
        alone = harvester.GetRecord(identifier=harvested[7].header.identifier, metadataPrefix=prefix)
        assert alone.metadata == harvested[7].metadata


def test_the_perl_harvester_gets_every_record(client, ids):
    command = [
        require("oai_pmh", "libhttp-oai-perl"),
        "--metadataPrefix",
        "oai_dc",
        str(client.base_url.join("/oai")),
    ]
    output = subprocess.run(command, capture_output=True, check=True, timeout=120).stdout
    assert [
        line.rpartition(b":")[2].decode() for line in output.splitlines() if b"identifier: oai:" in line
    ] == ids


def test_identify_speaks_for_the_library(store, ids):
    agency = Agency("Міська бібліотека", contact="mailto:desk@library.example")
    with portals(store, Settings(agency, Rules(base_url="https://cat.library.example/web"))) as client:
        reply = ask(client, "verb=Identify")
    names = ("repositoryName", "baseURL", "adminEmail", "repositoryIdentifier")
    assert [reply.findtext(f".//{{*}}{name}") for name in names] == [
        "Міська бібліотека", "https://cat.library.example/web/oai", "desk@library.example",
        "cat.library.example",
    ]  # fmt: skip


def test_the_earliest_datestamp_is_that_of_the_first_record(client, ids):
    assert ask(client, "verb=Identify").findtext(".//{*}earliestDatestamp") == "2026-12-20T10:30:00Z"


def test_dates_and_sets_select(client, ids):
    sets = {one.setName: one.setSpec for one in sickle(client).ListSets()}
    assert list(sets) == ["Source: city", "Source: Музей книги", "Topic: Maps"]
    assert headers(client, set=sets["Source: Музей книги"]) == live(ids[::2])
    assert headers(client, set="topic-Maps") == live(ids[:2])
    assert headers(client, until="2026-12-20") == live(ids[:4])
    assert headers(client, **{"from": "2026-12-21T10:30:00Z", "until": "2026-12-21T10:30:00Z"}) == live(
        ids[4:]
    )
    assert headers(client, **{"from": "2026-12-21", "set": "source-city"}) == live(ids[5::2])


def test_a_token_can_be_used_again_and_changes_meanwhile_lose_nothing(store, client, ids):
    token = ask(client, "verb=ListIdentifiers&metadataPrefix=oai_dc").find(".//{*}resumptionToken")
    assert dict(token.attrib) == {"completeListSize": "8", "cursor": "0"}
    for changed in (ids[0], ids[4]):
        editing.set_hidden(store, changed, True, "olena")
    with portals(store) as restarted:
        for server in (client, restarted):
            rest = sickle(server).ListIdentifiers(resumptionToken=token.text)
            assert [one.identifier.rpartition(":")[2] for one in rest] == [ids[n] for n in (3, 5, 6, 7, 0, 4)]
    last = rest.oai_response.xml.find(".//{*}resumptionToken")
    assert (last.text, dict(last.attrib)) == (None, {"completeListSize": "9", "cursor": "6"})


def test_hidden_and_withdrawn_records_are_deletions_until_they_return(store, client, ids):
    editing.set_hidden(store, ids[0], True, "olena")
    intake.set_link_status(store, "http://lib.example/r1", "withdrawn")
    assert headers(client, **{"from": "2026-12-25"}) == [(ids[0], True), (ids[1], True)]
    gone = ask(client, f"verb=GetRecord&metadataPrefix=marc21&identifier=oai:dc-harvester.invalid:{ids[0]}")
    assert [etree.QName(part).localname for part in gone.find(".//{*}record")] == ["header"]
    set_day(store, 6)
    editing.set_hidden(store, ids[0], False, "olena")
    assert headers(client, **{"from": "2026-12-26"}) == live(ids[:1])


def test_a_record_merged_away_during_a_harvest_is_a_deletion(store, client):
    both = {add(store, "Мапа", url=f"http://lib.example/{name}") for name in ("old", "new")}
    assert intake.move(store, "http://lib.example/old", "http://lib.example/new")
    assert store.value("SELECT count(*) FROM records") == 1
    listed = dict(headers(client))
    assert (set(listed), sorted(listed.values())) == (both, [False, True])


def test_what_was_never_approved_is_never_mentioned(store, ids):
    with portals(store, APPROVED_ONLY) as client:
        assert error_of(ask(client, "verb=ListSets")) == "noSetHierarchy"
        for approved in (ids[3], ids[5]):
            editing.set_approved(store, approved, True, "olena")
        editing.set_approved(store, ids[5], False, "olena")
        editing.set_hidden(store, ids[0], True, "olena")
        editing.set_approved(store, ids[0], True, "olena")
        assert headers(client) == [(ids[3], False), (ids[5], True)]
        assert [one.setSpec for one in sickle(client).ListSets()] == ["source-city"]
        for secret in ids[:2]:
            query = f"verb=GetRecord&metadataPrefix=oai_dc&identifier=oai:dc-harvester.invalid:{secret}"
            assert error_of(ask(client, query)) == "idDoesNotExist"


LIST = "verb=ListRecords&metadataPrefix=oai_dc"
ERRORS = {
    "": "badVerb",
    "verb=%00%ff": "badVerb",
    "verb=Identify&verb=Identify": "badVerb",
    "verb=Identify&%01=1": "badArgument",
    "verb=ListRecords": "badArgument",
    "verb=GetRecord&metadataPrefix=oai_dc": "badArgument",
    "verb=GetRecord&metadataPrefix=oai_dc&identifier=a%22b": "badArgument",
    f"{LIST}&metadataPrefix=oai_dc": "badArgument",
    f"{LIST}&resumptionToken=x": "badArgument",
    f"{LIST}&from=2026-02-30": "badArgument",
    f"{LIST}&from=2026": "badArgument",
    f"{LIST}&from=2026-01-01&until=2026-12-31T00:00:00Z": "badArgument",
    f"{LIST}&from=2027-01-01&until=2026-01-01": "badArgument",
    f"{LIST}&set=": "badArgument",
    f"{LIST}&set=other": "noRecordsMatch",
    f"{LIST}&until=1999-01-01": "noRecordsMatch",
    "verb=ListRecords&metadataPrefix=mods": "cannotDisseminateFormat",
    "verb=ListRecords&resumptionToken=%D1%8F%00": "badResumptionToken",
    "verb=ListSets&resumptionToken=x": "badResumptionToken",
    "verb=ListMetadataFormats&identifier=oai:other.example:1": "idDoesNotExist",
}


def test_errors(client, ids):
    replies = {query: ask(client, query) for query in ERRORS}
    assert {query: error_of(reply) for query, reply in replies.items()} == ERRORS
    for query, reply in replies.items():
        assert len(reply) == 3
        assert bool(reply.find("{*}request").attrib) == (ERRORS[query] not in ("badVerb", "badArgument"))


@settings(suppress_health_check=list(HealthCheck))
@given(parts=st.lists(st.none() | st.integers() | st.text() | st.just("oai_dc"), min_size=8, max_size=8))
def test_a_made_up_token_gets_an_oai_reply(client, parts):
    token = Listing(*parts).token()
    assert error_of(ask(client, f"verb=ListRecords&resumptionToken={token}")) in (
        "badResumptionToken",
        "cannotDisseminateFormat",
    )


@pytest.mark.parametrize(
    "settings", [Settings(Agency(code="UA-MB")), Settings(records=Rules(profile="koha"))]
)
def test_new_settings_move_every_datestamp(store, client, ids, settings):
    before = ask(client, "verb=Identify").findtext("{*}responseDate")
    store.execute("UPDATE published SET touched = '2001-01-01T00:00:00Z'")
    assert (
        error_of(ask(client, f"verb=ListIdentifiers&metadataPrefix=oai_dc&from={before}")) == "noRecordsMatch"
    )
    with portals(store, settings) as changed:
        assert headers(changed, **{"from": before}) == live(ids)
        reply = ask(changed, "verb=ListRecords&metadataPrefix=unimarc")
        assert min(stamp.text for stamp in reply.iter("{*}datestamp")) >= before
        assert (reply.find(".//*[@tag='009']") is not None) == (settings.records.profile == "koha")
        assert (
            error_of(ask(changed, "verb=ListRecords&metadataPrefix=oai_dc&until=2002-01-01"))
            == "noRecordsMatch"
        )


def test_requiring_approval_deletes_what_subscribers_have_and_lifting_it_sends_it_again(store, client, ids):
    editing.set_approved(store, ids[7], True, "olena")
    before = ask(client, "verb=Identify").findtext("{*}responseDate")
    store.execute("UPDATE published SET touched = '2001-01-01T00:00:00Z'")
    with portals(store, APPROVED_ONLY) as strict:
        assert headers(strict, **{"from": before}) == [(one, one != ids[7]) for one in ids]
    assert headers(client, **{"from": before}) == live(ids)


def test_the_stored_unimarc_is_served_and_is_the_same_as_a_new_one(store, client, ids):
    def metadata():
        query = f"verb=GetRecord&metadataPrefix=unimarc&identifier=oai:dc-harvester.invalid:{ids[0]}"
        return etree.tostring(ask(client, query).find(".//{*}metadata"), encoding="unicode")

    as_stored = metadata()
    store.execute("UPDATE contents SET unimarc = CAST(replace(unimarc, '<0>', '<9>') AS BLOB)")
    assert metadata() == as_stored.replace("&lt;0&gt;", "&lt;9&gt;") != as_stored
    store.execute("UPDATE contents SET stamp = 0")
    assert metadata() == as_stored
