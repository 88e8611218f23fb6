import subprocess

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

from pipelines.catalogue import editing
from pipelines.store.connection import Store
from tests.support.programs import require
from tests.support.searching import add, portals

KYIV, WHO, SALT = "Історія бібліотек Києва", "Хто будував Київ?", "Salt roads"


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    with Store(tmp_path_factory.mktemp("sru") / "harvest.db", create=True) as store:
        add(store, KYIV, creator="Гнатюк, Олена", date="2003-02-05", identifier="ISBN 978-0-306-40615-7")
        add(store, WHO, creator="Лисенко, Іван", date="1999", subject="архітектура")
        add(store, SALT, creator="Doe, Ann", date="2019", language="en")
        editing.set_hidden(store, add(store, "Таємниці Києва"), True, "olena")
        with portals(store) as opened:
            yield opened


def ask(client, **arguments):
    usual = {"version": "1.2", "operation": "searchRetrieve", "recordSchema": "dc"}
    reply = client.get("/sru", params=usual | arguments)
    assert reply.status_code == 200
    return etree.fromstring(reply.content)


def titles(reply):
    return [title.text for title in reply.iterfind(".//{*}dc/{*}title")]


def diagnostic(reply):
    return int(reply.findtext(".//{*}diagnostic/{*}uri", "/0").rpartition("/")[2])


@pytest.mark.parametrize("query", ["bath.ISBN=^9780306406157", 'dc.title="^Історія бібліотек^"'])
def test_an_anchor_narrows_nothing(client, query):
    assert titles(ask(client, query=query)) == [KYIV]


def test_the_parameters_of_version_2_are_taken_at_their_defaults(client):
    usual = {"version": "2.0", "query": "Salt", "recordXMLEscaping": "xml", "recordPacking": "packed"}
    assert titles(ask(client, queryType="cql", **usual)) == [SALT]
    assert diagnostic(ask(client, queryType="xcql", **usual)) == 6


@pytest.mark.parametrize("transport", [None, "get", "post"])
@pytest.mark.parametrize(("version", "schema", "tag"), [("1.1", None, "245"), ("1.2", "unimarc", "200")])
def test_yaz_copies_a_record_with_the_options_that_koha_sets(client, transport, version, schema, tag):
    options = {
        "elementSetName": "F",
        "preferredRecordSyntax": "USMARC",
        "sru": transport,
        "sru_version": version,
        "schema": schema,
    }
    script = [f"set {name} {value}" for name, value in options.items() if value]
    script += [
        f"connect {client.base_url.join('/sru')}",
        'search cql:dc.creator="Гнатюк" and "бібліотеки Києва"',
        "show 0 1",
        "quit",
    ]
    output = subprocess.run(
        [require("zoomsh", "yaz"), *script], capture_output=True, check=True, timeout=120
    ).stdout.decode()
    assert ": 1 hits" in output
    record = etree.fromstring(output[output.index("<record") :].strip())
    assert record.findtext(f"{{*}}datafield[@tag='{tag}']/{{*}}subfield").startswith(KYIV)


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ("Київ", [WHO, KYIV]),
        ('title="Хто будував Київ?"', [WHO]),
        ('dc.title all "Київ історія"', [KYIV]),
        ('dc.title adj "Києва бібліотек"', []),
        ('DC.Title ANY/relevant "salt історія" sortby title', [SALT, KYIV]),
        ('dc.title == "salt roads"', [SALT]),
        ("dc.title exact salt", []),
        ('dc.title <> "salt roads"', [WHO, KYIV]),
        ("бібл*", [KYIV]),
        ("Київ not author=Гнатюк", [WHO]),
        ("(salt or subject=архітектура) and dc.date>=2003", [SALT]),
        ("dc.date<2003", [WHO]),
        ("dc.date>2003", [SALT]),
        ('dc.date within "1990 2003"', [WHO, KYIV]),
        ("dc.language=en", [SALT]),
        ('bath.isbn="0-306-40615-2"', [KYIV]),
        ('> x = "info:srw/cql-context-set/1/dc-v1.1" x.title = salt', [SALT]),
        ("cql.allRecords=1 sortby dc.date", [WHO, KYIV, SALT]),
        ("cql.allRecords=1 sortby dc.date/sort.descending", [SALT, KYIV, WHO]),
        ("salt and (a or (" * 10 + "roads" + "))" * 10, [SALT]),
    ],
)
def test_cql(client, query, found):
    reply = ask(client, query=query)
    assert (diagnostic(reply), titles(reply)) == (0, found)
    assert reply.findtext("{*}numberOfRecords") == str(len(found))


def test_paging_sorting_and_packing(client):
    reply = ask(
        client, version="1.1", query="cql.allRecords=1", startRecord=2, maximumRecords=1, sortKeys="date,,0"
    )
    assert titles(reply) == [KYIV]
    assert [
        reply.findtext(f".//{{*}}{name}") for name in ("version", "recordPosition", "nextRecordPosition")
    ] == ["1.1", "2", "3"]
    assert ask(client, query="salt", maximumRecords=0).find("{*}records") is None
    packed = ask(client, query="salt", recordPacking="string").findtext(".//{*}recordData")
    assert etree.fromstring(packed).findtext("{*}title") == SALT


@pytest.mark.parametrize(
    ("arguments", "number"),
    [
        ({"operation": "scan"}, 4),
        ({"operation": "\0"}, 4),
        ({"version": "1.0"}, 5),
        ({"startRecord": "0"}, 6),
        ({"maximumRecords": "²"}, 6),
        ({"query": ""}, 7),
        ({"colour": "red"}, 8),
        ({"x-colour": "red"}, 0),
        ({"query": "(salt"}, 10),
        ({"query": '"salt'}, 10),
        ({"query": "a" * 3000}, 12),
        ({"query": "foo.title=a"}, 15),
        ({"query": "dc.colour=a"}, 16),
        ({"query": "title near a"}, 19),
        ({"query": "title =/fuzzy a"}, 20),
        ({"query": "title > a"}, 22),
        ({"query": 'title=""'}, 27),
        ({"query": "wom?n"}, 28),
        ({"query": "s*"}, 29),
        ({"query": "date=May"}, 36),
        ({"query": " or ".join("a" * 30)}, 38),
        ({"query": "a prox b"}, 39),
        ({"query": "a and/rel.sum b"}, 46),
        ({"startRecord": "2"}, 61),
        ({"recordSchema": "mods"}, 66),
        ({"recordPacking": "json"}, 71),
        ({"query": "a sortby creator"}, 88),
    ],
)
def test_diagnostics(client, arguments, number):
    assert diagnostic(ask(client, **{"query": "salt", **arguments})) == number


def test_explain_lists_only_what_works(client):
    explain = etree.fromstring(client.get("/sru").content).find(".//{*}explain")
    assert explain.findtext("{*}serverInfo/{*}port") == str(client.base_url.port)
    indexes = [f"{name.get('set')}.{name.text}" for name in explain.iterfind(".//{*}map/{*}name")]
    schemas = [schema.get("identifier") for schema in explain.iterfind(".//{*}schema")]
    assert {diagnostic(ask(client, query=f"{index}=2003")) for index in indexes} == {0}
    assert [
        ask(client, query="salt", recordSchema=one).findtext(".//{*}recordSchema") for one in schemas
    ] == schemas


@pytest.mark.parametrize("body", [b"<", b"<a/>", b"<a><Body><!-- c --><x:y/></Body></a>", b"<\xff"])
def test_broken_soap_gets_a_diagnostic(client, body):
    assert diagnostic(etree.fromstring(client.post("/sru", content=body).content)) == 4


WORDS = [
    "(",
    ")",
    "=",
    ">",
    "<>",
    "/",
    '"',
    "\\",
    "*",
    "and",
    "not",
    "sortby",
    "any",
    "within",
    "title",
    "date",
    "dc.",
    "Київ",
    "2003",
    "\0",
]


@settings(max_examples=150)
@given(st.text() | st.lists(st.sampled_from(WORDS), max_size=8).map(" ".join))
def test_any_query_gets_an_sru_reply(client, query):
    assert ask(client, query=query).findtext("{*}numberOfRecords").isdigit()
