import json

import feedparser
import pytest
import rdflib
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from harvester.web.downloads import download_choices
from harvester.web.preferences import best_media_type
from mappings.authority.drafting import draft
from mappings.exports import FORMATS
from pipelines.catalogue import editing, intake
from pipelines.catalogue.authorities import changes
from pipelines.store import records, suggestions
from pipelines.subjects import Suggestion
from tests.support.records import statement
from tests.support.web import Page, add, page_with

MILLS = "http://lib.example/mlyny"


@pytest.fixture
def mills(store):
    add(store, "http://lib.example/salt", title="Salt roads", creator="Doe, Ann", language="en", date="1999")
    return add(
        store, MILLS, statement("subject", "908(477)", scheme="UDC"),
        title="Водяні млини Поділля", creator="Гнатюк, Олена", publisher="Міська бібліотека", date="2004",
        subject="ремесла", language="uk", type="Text.Thesis", format="application/pdf",
        contributor="Лисенко, Іван", description="Про млин на Бузі.",
    )  # fmt: skip


def test_a_word_is_found_and_marked_in_its_inflected_forms(reader, mills):
    found = reader.open("/").press("Search", {"q": "млинами"})
    assert found.texts(".entry h2") == ["Водяні млини Поділля"]
    assert found.texts("mark") == ["млини", "млин"]


def test_each_field_of_the_advanced_search_finds_the_record(reader, mills):
    form = reader.open("/").follow("Advanced search")
    asked = {
        "author": "Гнатюк", "title": "млини", "publisher": "бібліотека", "date": "2000..2010",
        "subject": "ремесла", "language": "Ukrainian", "contributor": "Лисенко", "type": "Thesis",
        "format": "PDF",
    }  # fmt: skip
    for field, text in asked.items():
        assert form.press("Search", {field: text}).texts(".entry h2") == ["Водяні млини Поділля"], field
    assert form.press("Search", {"title": "Гнатюк"}).text("h1") == "Nothing was found"


def test_a_facet_narrows_the_results_until_it_is_removed(reader, mills):
    narrowed = reader.open("/search").follow("English 1")
    assert narrowed.texts(".entry h2") == ["Salt roads"]
    assert narrowed.follow("Remove: Language: English").text("h1") == "2 records found"


def test_pages_hold_every_result_once(reader, store):
    for number in range(23):
        add(store, f"http://lib.example/{number}", title=f"Map {number:02}")
    first = reader.open("/search", q="map", sort="title")
    assert first.texts(".entry h2") + first.follow("Next").texts(".entry h2") == [
        f"Map {n:02}" for n in range(23)
    ]


def test_the_directory_leads_to_records(reader, mills):
    directory = reader.open("/browse")
    for branch, value in (("UDC classes", "90 "), ("Institutions", "Міська бібліотека")):
        assert directory.follow(branch).follow(value).texts(".entry h2") == ["Водяні млини Поділля"]


def test_authors_and_subjects_are_listed_from_a_to_z(reader, store, monkeypatch):
    monkeypatch.setattr("harvester.web.reading.directory._VALUES_A_PAGE", 2)
    for number, name in enumerate(("Іщук", "Івченко", "Ільченко", "Барка")):
        add(
            store,
            f"http://lib.example/{number}",
            title=f"Твір {number}",
            creator=f"{name}, Олег",
            subject=["вірші"] * (number < 2),
        )
    authors = reader.open("/browse").follow("Authors")
    assert (authors.texts(".alphabet a"), authors.texts(".counted")) == (["Б", "І"], ["Барка, Олег 1"])
    assert authors.press("Go to", {"from": "іщ"}).follow("Іщук").texts(".entry h2") == ["Твір 0"]
    assert authors.follow("Subjects").texts(".counted") == ["Вірші 2"]


def test_a_corrected_query_is_named_and_its_results_download(reader, mills):
    page = reader.open("/search", q="vkbyb")
    assert ("“млини”" in page.text("[role=status]"), page.texts("mark")[0]) == (True, "млини")
    assert "Водяні млини" in page.send("Download", {"as": "card"}).text
    found = reader.get("/api/search", params={"q": "Поділял"}).json()
    assert (found["suggestion"], found["total"]) == ("Поділля", 1)
    assert reader.get("/api/search", params={"q": "Поділял", "exact": "1"}).json()["total"] == 0


def test_unclassed_records_are_listed_under_their_suggested_class_and_marked_so(reader, store, mills):
    ids = [add(store, f"http://lib.example/{name}", title=name) for name in ("Літопис", "Сховане", "Здогад")]
    editing.set_hidden(store, ids[1], True, "olena")
    assert "Suggested" not in reader.open("/browse").text(".tabs")
    for record_id, score in zip((*ids, mills), (0.8, 0.8, 0.1, 0.9), strict=True):
        number, record = records.number_of(store, record_id), records.by_id(store, record_id)
        suggestions.put(
            store, number, record, suggestions.Basis("", 0, b""), [Suggestion("UDC", "94", score, ())]
        )
    page = reader.open("/browse").follow("Suggested classes").follow("94 ")
    assert (page.texts(".entry h2"), "no cataloguer has checked" in page.text()) == (["Літопис"], True)


def test_cards_download_sorted(reader, store):
    for number, title in enumerate(("Ґрунти", "Яри", "Гори")):
        add(store, f"http://lib.example/{number}", title=title)
    cards = reader.open("/search").send("Download", {"as": "card", "order": "title"}).text
    assert cards.index("Гори") < cards.index("Ґрунти") < cards.index("Яри")


def test_new_arrivals_come_newest_first_on_the_page_and_in_the_feed(reader, mills):
    titles = ["Водяні млини Поділля", "Salt roads"]
    assert reader.open("/new").texts(".entry h3") == titles
    feed = feedparser.parse(reader.get("/new.atom").content)
    assert (feed.bozo, feed.version) == (False, "atom10")
    assert [entry.title for entry in feed.entries] == titles
    assert reader.open(feed.entries[0].link).text("h1") == titles[0]


def test_the_record_page_has_the_card_the_tabs_and_tags_for_zotero(reader, mills):
    page = reader.open(f"/records/{mills}")
    assert "Водяні млини Поділля [Electronic resource] / Олена Гнатюк" in page.text(".card")
    assert "700 #1$aГнатюк$bОлена$4070" in page.follow("UNIMARC").texts(".marc li")
    assert any(line.startswith("245 10$aВодяні млини") for line in page.follow("MARC 21").texts(".marc li"))
    tags = {tag.get("name"): tag.get("content") for tag in page.all("meta[name^=citation_]")}
    assert tags == {
        "citation_title": "Водяні млини Поділля", "citation_author": "Гнатюк, Олена",
        "citation_publication_date": "2004", "citation_public_url": MILLS,
        "citation_dissertation_institution": "Міська бібліотека",
    }  # fmt: skip
    for name in ("Гнатюк, Олена", "ремесла", "908(477)"):
        assert page.follow(name).text("h1") == "1 record found"


def test_the_record_page_tells_of_a_link_that_does_not_answer(reader, store, mills):
    assert "not been checked yet" in reader.open(f"/records/{mills}").text("aside")
    intake.set_link_status(store, MILLS, "unreachable")
    assert "Link does not answer" in reader.open(f"/records/{mills}").text("aside")


def test_results_download_in_every_format(reader, mills):
    results = reader.open("/search", q="млини")
    assert {choice.partition(":")[0] for choice in download_choices()} == set(FORMATS)
    for choice in download_choices():
        file = results.send("Download", {"as": choice})
        text = file.content.decode("cp1251" if choice.endswith("cp1251") else "utf-8")
        assert "attachment" in file.headers["content-disposition"]
        assert ("Водяні млини" in text, "Salt" in text) == (True, False), choice
    assert Page(reader, results.send("Download", {"as": "marcxml:cp1251"})).status == 400


@pytest.mark.parametrize(
    ("accept", "expected"),
    [
        ("", "text/html"),
        ("*/*", "text/html"),
        ("text/turtle, */*", "text/turtle"),
        ("text/html;q=0.5, Text/Turtle; q=0.9", "text/turtle"),
        ("text/html;q=0, text/*", "text/turtle"),
        ("image/png", None),
    ],
)
def test_the_best_media_type(accept, expected):
    assert best_media_type(accept, ["text/html", "text/turtle"]) == expected


def test_records_and_headings_answer_in_the_syntax_asked_for(reader, store, mills):
    heading = changes.add(store, draft("Міська бібліотека")).heading
    for path, name in (
        (f"/records/{mills}", "Водяні млини Поділля"),
        (f"/authorities/{heading.id}", heading.display),
    ):
        for media_type in ("text/turtle", "application/rdf+xml", "application/ld+json"):
            reply = reader.get(path, headers={"Accept": media_type})
            assert reply.headers["content-type"].startswith(media_type)
            assert reply.headers["vary"] == "Accept"
            assert name in map(str, rdflib.Graph().parse(data=reply.content, format=media_type).objects())
        assert reader.open(path).text("h1") == name
        assert "Accept" in reader.get(path).headers["vary"].split(", ")
        assert reader.get(path, headers={"Accept": "image/png"}).status_code == 406


def test_the_viewer_finds_the_page_by_parameter_or_referer(reader, mills):
    assert "Водяні млини" in reader.open("/view", url="www.lib.example/mlyny/").text(".card")
    assert "Водяні млини" in Page(reader, reader.get("/view", headers={"Referer": MILLS})).text(".card")
    cut = Page(reader, reader.get("/view", headers={"Referer": "http://lib.example/"}))
    assert (cut.status, "only the site's name" in cut.text()) == (404, True)
    from_inside = Page(reader, reader.get("/view", headers={"Referer": f"{reader.base_url}/new"}))
    assert (from_inside.status, 'referrerpolicy="no-referrer-when-downgrade"' in from_inside.text()) == (
        200,
        True,
    )


def test_the_viewer_fetches_nothing_for_a_reader(web, serve):
    site = serve({"/": page_with(Title="Мапи")})
    assert web.reader().open("/view", url=site.url()).status == 404
    assert site.requests == []


@pytest.mark.parametrize("why", ["hidden", "withdrawn", "unapproved"])
def test_a_record_that_is_not_public_shows_nowhere_to_readers(start, store, mills, why):
    web = start(approved_only=why == "unapproved")
    heading = changes.add(store, draft("Міська бібліотека")).heading
    if why == "hidden":
        editing.set_hidden(store, mills, True, "olena")
    elif why == "withdrawn":
        intake.set_link_status(store, MILLS, "withdrawn")
    reader, record = web.reader(), f"/records/{mills}"
    lists = ("/", "/new", "/new.atom", "/search?all=1", "/search/download?all=1&as=jsonl", "/browse?by=year")
    lists += ("/browse?by=author", "/search?q=Гнатьюк", "/api/search?q=Hnatiuk", "/api/search?q=водян")
    for path in (*lists, f"/authorities/{heading.id}", "/api/search", f"/api/records/{mills}"):
        text = reader.get(path).text
        assert not any(trace in text for trace in ("Водяні", "Гнатюк", ">2004<")), path
    for path in (record, f"{record}?as=turtle", f"{record}/download", f"/view?url={MILLS}"):
        assert reader.get(path).status_code == 404, path
    assert reader.get(record, headers={"Accept": "text/turtle"}).status_code == 404
    cataloguer = web.cataloguer()
    assert cataloguer.open(record).text("h1") == "Водяні млини Поділля"
    assert cataloguer.open("/search", q="млини", all=1).text("h1") == "1 record found"


def test_a_query_that_cannot_be_run_gets_a_plain_message(reader):
    assert "This is no date" in reader.open("/search", date="колись").text("[role=alert]")


def test_no_parameter_breaks_a_page(olena, mills):
    paths = (
        "/search",
        "/search/download",
        "/browse",
        "/new",
        "/view",
        f"/records/{mills}",
        "/review",
        "/editor",
    )
    paths += (
        "/authorities",
        "/suggestions",
        "/authority-editor",
        "/sources/show",
        "/sign-in",
        "/missing-bodies",
    )
    names = "q f date language author sort page by as url tab lang queue name id next token self path"
    awkward = [
        '"',
        "NEAR(",
        "*",
        "-",
        "\0",
        "9" * 30,
        "²",
        "udc:",
        "topic:\n",
        "http://[",
        "%",
        "a " * 500,
        "{{",
    ]
    values = st.sampled_from(awkward) | st.text(max_size=12)

    @settings(max_examples=250, suppress_health_check=list(HealthCheck))
    @given(st.sampled_from(paths), st.dictionaries(st.sampled_from(names.split()), values, min_size=4))
    def check(path, query):
        assert olena.get(path, params=query).status_code < 500

    check()
    for path in (
        "/records/%00",
        "/authorities/%FF",
        "/static/%00",
        "/static/..%2Fapp.py",
        "/search?q=%FF%ED%A0%80",
    ):
        assert olena.get(path).status_code < 500, path


def test_the_api_describes_itself_and_fails_in_json(reader):
    paths = json.loads(reader.get("/api/openapi.json").text)["paths"]
    assert ("/api/search" in paths, "/editor" in paths) == (True, False)
    assert reader.get("/api/nothing").json() == {"detail": "Not Found"}
    assert [reader.get(path).status_code for path in ("/oai?verb=Identify", "/sru")] == [200, 200]
