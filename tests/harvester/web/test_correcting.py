"""Correcting many records at once, without JavaScript."""

from dataclasses import replace

import pytest

from harvester.config.settings import Settings
from harvester.config.site_rules import with_site_rules
from pipelines.catalogue import editing, intake
from pipelines.catalogue.settling import settle
from pipelines.store import records, review, site_rules, sources
from tests.support.doubts import doubtful, rival_titles
from tests.support.programs import harvester
from tests.support.records import capture, statement, stored
from tests.support.web import add, page_with

SAVE = "Save to the catalogue"
URL = "http://lib.example/mapy"
HOSTILE = '"><script>alert(1)</script><img src=x onerror=alert(1)>'


def titles_of(store, record_id):
    description = records.by_id(store, record_id).description
    return description.title, [found.value for found in description.runners_up if found.element == "title"]


def correct(visitor, record_id, element, value):
    form = visitor.open(f"/records/{record_id}/edit")
    return form.press(SAVE, {form.field(element): value})


@pytest.fixture
def three(store):
    return [add(store, f"{URL}/{n}", title=f"Мапа повіту {n}", publisher="Usual Press") for n in range(3)]


def test_the_editor_takes_a_runner_up(olena, store):
    record_id = doubtful(store)
    first, [second] = titles_of(store, record_id)
    form = olena.open(f"/records/{record_id}/edit")
    assert [field.name for field in form.all("[autofocus]")] == [form.field("title")]
    taken = form.press("choose title 0")
    assert (taken.values("title"), taken.all("#title .choice"), titles_of(store, record_id)[0]) == (
        [second],
        [],
        first,
    )
    taken.press(SAVE)
    [title] = records.by_id(store, record_id).description.all("title")
    assert (title.value, title.guess, title.origin != "edit", review.queue_length(store)) == (
        second,
        False,
        True,
        0,
    )


def test_the_editor_keeps_and_edits_places_years_of_life_and_notes(olena, store):
    record_id = add(
        store, URL,
        statement("creator", "Гнатюк, Олена", dates="1871-1926"),
        statement("publisher", "Usual Press", place="Львів"),
        statement("description.edition", "2-ге вид."), title="Мапи",
    )  # fmt: skip
    form = olena.open(f"/records/{record_id}/edit")
    form.press(
        SAVE,
        {
            form.field("creator"): "Гнатюк, Ольга",
            form.field("publisher", "place"): "Київ",
            form.field("description"): "3-тє вид.",
        },
    )
    saved = records.by_id(store, record_id).description
    assert (saved.all("creator")[0].dates, saved.all("publisher")[0].place) == ("1871-1926", "Київ")
    assert saved.first("description", "edition").value == "3-тє вид."


def test_a_malformed_udc_number_is_kept_with_a_warning(olena, store, three):
    form = olena.open(f"/records/{three[0]}/edit")
    typed = {form.field("subject"): "94(477", form.field("subject", "scheme"): "UDC"}
    assert "no well-formed UDC number" in form.press("preview", typed).text("#preview-warnings")
    assert "no well-formed UDC number" in form.press(SAVE, typed).text("aside")
    assert [record.id for record in review.queue(store)] == three[:1]


def test_a_topic_is_edited_and_two_people_do_not_overwrite_it(web, olena, store, three):
    ivan = web.cataloguer("ivan")
    careless, rival = (ivan.open(f"/records/{three[0]}/edit") for _ in range(2))
    saved = olena.open(f"/records/{three[0]}/edit").press(SAVE, {"topic": "Краєзнавство"})
    careless.press(SAVE, {careless.field("date"): "2004"})
    assert rival.press(SAVE, {"topic": "Мапи"}).status == 409
    assert records.by_id(store, three[0]).topic == "Краєзнавство"
    assert "Topic Краєзнавство" in saved.follow("History").text("#edits")


def test_the_review_screen_shows_the_text_and_goes_through_the_queue(olena, store):
    page = capture(URL, *rival_titles("Здогад", "Інша назва"))
    intake.save(store, replace(page, candidates=replace(page.candidates, text="Млини стояли на Бузі.")))
    settle(store)
    second, third = (doubtful(store, f"{URL}/{n}", f"Водяні млини {n}", f"Соляні шляхи {n}") for n in "аб")
    screen = olena.open("/review").follow("Review one by one")
    assert ("Здогад" in screen.text(".card"), screen.text(".page-text")) == (True, "Млини стояли на Бузі.")
    screen = screen.follow("NSkip").press("hide")
    assert "Nothing is waiting" not in screen.press("approve").text()
    assert [(record.hidden, record.approved) for record in stored(store, True)] == [
        (False, False),
        (True, False),
        (False, True),
    ]
    assert (second in screen.url, third in screen.url) == (True, True)


def test_a_runner_up_taken_by_mistake_is_given_back(olena, store):
    record_id, _ = doubtful(store), doubtful(store, f"{URL}/2", "Замки", "Фортеці краю")
    first = titles_of(store, record_id)
    screen = olena.open("/review/next")
    following = screen.press(screen.all(".choice")[0].get("value"))
    assert "Apply to the site: Title" in following.text(".offer")
    back = following.follow("Previous record")
    back.press(back.all(".choice")[0].get("value"))
    assert (titles_of(store, record_id), review.queue_length(store)) == (first, 2)


def test_a_guessed_value_can_be_left_blank(olena, store):
    names = (
        statement("creator", "Гнатюк, Олена", "json-ld"),
        statement("creator", "Бойко, Тарас", "microdata"),
    )
    record_id = add(store, URL, *names, title="Водяні млини")
    screen = olena.open("/review/next")
    assert screen.texts("#doubt-creator .choice")[-1].endswith("no value")
    screen.press(screen.all("#doubt-creator .choice")[-1].get("value"))
    assert (records.by_id(store, record_id).description.creators, review.queue_length(store)) == ([], 0)


def test_the_review_screen_asks_whether_a_name_is_a_persons(olena, store):
    record_id = add(store, URL, title="Водяні млини", creator="Світоч")
    screen = olena.open("/review/next")
    assert screen.texts(".choice .badge.info") == ["Person", "Corporate body"]
    screen.press(screen.all(".choice")[1].get("value"))
    [name] = records.by_id(store, record_id).description.all("creator")
    assert (name.kind, review.queue_length(store)) == ("body", 0)


def test_the_review_screen_approves_nothing_that_it_did_not_show(olena, store):
    record_id = doubtful(store)
    screen = olena.open(f"/records/{record_id}/review")
    doubtful(store, title="Вітряки Поділля", rival="Вітряні млини краю")
    assert (screen.press("approve").status, records.by_id(store, record_id).approved) == (409, False)


def test_the_review_screen_can_follow_the_site_after_a_conflict(olena, store, three):
    correct(olena, three[0], "title", "Мапа")
    add(store, f"{URL}/0", title="Стара мапа повіту", publisher="Usual Press")
    screen = olena.open("/review/next", queue="conflict")
    screen.press(screen.all(".choice")[0].get("value"))
    assert (titles_of(store, three[0])[0], review.queue_length(store)) == ("Стара мапа повіту", 0)


@pytest.mark.parametrize(
    ("field", "value", "query"),
    [
        ("subject", "краєзнавство", {"subject": "краєзнавство"}),
        ("udc", "УДК 908(477); 94", {"f": "udc:908"}),
        ("publisher", "Музей книги", {"publisher": "музей"}),
        ("type", "Image", {"f": "type:Image"}),
        ("topic", "Старі мапи", {"f": "topic:Старі мапи"}),
    ],
)
def test_all_found_records_and_no_others_are_changed_with_one_undo(olena, store, three, field, value, query):
    add(store, "http://lib.example/noty", title="Ноти")
    page = olena.open("/search", q="мапа").follow("Change all found records")
    done = page.press("Add to all", {"field": field, "value": value})
    assert olena.open("/search", **query).text("h1") == "3 records found"
    assert "undone" in done.press("Undo").text("[role=status]")
    assert olena.open("/search", **query).text("h1") == "Nothing was found"


def test_a_bulk_edit_is_refused_for_a_bad_value_or_other_records(olena, store, three):
    page = olena.open("/bulk", q="мапа")
    assert "Type or choose" in page.press("Add to all", {"value": " "}).text("[role=alert]")
    assert "well-formed" in page.press("Add to all", {"field": "udc", "value": "94("}).text("[role=alert]")
    add(store, f"{URL}/new", title="Мапа міста")
    assert "now finds other" in page.press("Add to all", {"value": "мапи"}).text("[role=alert]")
    assert editing.history(store, three[0]) == []


def test_a_constant_is_offered_previewed_applied_and_removed(olena, store, serve):
    site = serve()
    ids = [
        add(store, site.url(f"/{n}"), title=f"Мапа {n}", publisher=name)
        for n, name in enumerate(["Usual Press"] * 2 + ["Other Press"])
    ]
    preview = correct(olena, ids[0], "publisher", "Музей книги").press("Apply to the site: Publisher…")
    assert "could not be fetched" in preview.text()
    assert preview.texts("#replace td") == ["Usual Press", "Музей книги"]
    assert "2 of 2" in preview.text("#constant")
    assert records.by_id(store, ids[1]).description.all("publisher")[0].value == "Usual Press"
    listed = preview.press("Apply this rule")
    assert "Rule of the site" in olena.open(f"/records/{ids[1]}").text(".statements")
    assert "Apply to the site" not in olena.open(f"/records/{ids[0]}").text()
    listed.press("Remove")
    assert [record.description.all("publisher")[0].value for record in stored(store)] == [
        "Музей книги",
        "Usual Press",
        "Other Press",
    ]


def test_a_value_is_taken_from_its_place_in_later_crawls_until_the_rule_is_removed(olena, store, serve):
    def page(title, name):
        return page_with(
            f'Текст. <p class="foot">Про край розповідає {name} | Друкувати',
            Title=title,
            Creator="Usual, Name",
        )

    def creators():
        return [records.by_url(store, site.url(path)).description.creators for path in ("/b", "/c")]

    links = "<title>Бібліотека</title><p>Читайте " + "".join(f'<a href="/{name}">це</a>' for name in "abc")
    site = serve({"/": links, "/a": page("Млини", "Олена Гнатюк"), "/b": page("Мости", "Тарас Бойко")})
    harvester("source", "add", site.url(), "--name", "музей", "--delay", "0")
    harvester("run")
    saved = correct(olena, records.by_url(store, site.url("/a")).id, "creator", "Гнатюк, Олена")
    preview = saved.press("Apply to the site: Creator…")
    assert preview.texts("#select td") == ["Usual, Name", "Бойко, Тарас"]
    preview.press("Apply this rule")
    assert sources.requested(store) == {"музей"}
    site.pages["/c"] = page("Замки", "Ніна Мороз")
    harvester("run")
    assert creators() == [["Бойко, Тарас"], ["Мороз, Ніна"]]
    olena.open("/rules", source="музей").press("Remove")
    assert "Бойко, Тарас" not in creators()[0]


def test_a_selector_that_no_harvest_could_use_is_not_stored(olena, store, three):
    correct(olena, three[0], "creator", "Гнатюк, Олена")
    data = {"csrf": olena.token(), "element": "creator", "kind": "select", "selector": "div["}
    assert olena.post(f"/records/{three[0]}/rule/add", data=data).status_code == 400
    assert (site_rules.every(store), with_site_rules(Settings(), store)) == ([], Settings())


def test_a_preview_keeps_to_public_addresses(start, store, serve):
    site, olena = serve({"/1": page_with("Олена Гнатюк")}), start().cataloguer()
    ids = [add(store, site.url(f"/{n}"), title=f"Мапа {n}") for n in (1, 2)]
    preview = correct(olena, ids[0], "creator", "Гнатюк, Олена").press("Apply to the site: Creator…")
    assert ("loopback address" in preview.text(), site.requests) == (True, [])


def test_text_stays_text_in_rules_bulk_edits_and_the_review_screen(olena, store, serve):
    site = serve()
    ids = [
        doubtful(store, site.url(f"/{HOSTILE}/{n}"), f"Млини {HOSTILE} {n}", f"Мости {n} {HOSTILE}")
        for n in (1, 2)
    ]
    shown = [olena.open(f"/records/{ids[0]}/{name}") for name in ("review", "section")]
    shown.append(olena.open("/bulk").press("Add to all", {"field": "topic", "value": HOSTILE}))
    shown.append(correct(olena, ids[0], "rights", "a <b onerror=1").press("Apply to the site: Rights…"))
    shown.append(shown[1].press("Hide 2 records"))
    for page in shown:
        assert "alert(1)" in page.text(), page.url
        assert not page.all("script:not([src]), [onerror]"), page.url
