"""How many clicks and keys the daily corrections take, counted in real Chromium."""

import pytest
from playwright.sync_api import expect

from pipelines.catalogue import intake
from pipelines.catalogue.settling import settle
from pipelines.store import records, review
from tests.support.browser import new_page
from tests.support.doubts import doubtful
from tests.support.records import capture, statement, stored
from tests.support.subjects import require_model
from tests.support.web import add, page_with

SITE = "http://lib.example"


class Hand:
    """An action is a click, a key, a choice from a list, or one text typed."""

    def __init__(self, page):
        self.page, self.actions = page, 0

    def click(self, name, role="button", within="body"):
        self.page.locator(within).get_by_role(role, name=name).first.click()
        self.actions += 1

    def fill(self, label, text):
        field = self.page.get_by_label(label, exact=True).first
        is_list = field.evaluate("field => field.tagName") == "SELECT"
        field.select_option(text) if is_list else field.fill(text)
        self.actions += 1

    def press(self, letter, place):
        """As the keyboard sends it: the letter of the layout, and the key's place."""
        self.page.wait_for_load_state()
        keyboard = self.page.context.new_cdp_session(self.page)
        with self.page.expect_navigation():
            keyboard.send("Input.dispatchKeyEvent", {"type": "keyDown", "key": letter, "code": place})
        self.actions += 1


@pytest.fixture
def hand(chromium, web):
    with new_page(chromium, web.app.origin) as page:
        page.goto(web.app.state.door.one_time_path())
        yield Hand(page)


def harvest(store, captures):
    with store.transaction():
        ids = [intake.save(store, one).id for one in captures]
    settle(store)
    return ids


def test_a_section_of_30_pages_is_hidden_for_good_in_4_actions(hand, store):
    harvest(store, (capture(f"{SITE}/ogoloshennia/{n}", title=f"Оголошення {n}") for n in range(30)))
    add(store, f"{SITE}/knyhy/1", title="Водяні млини")
    hand.page.goto("/search?q=оголошення")
    hand.click("Оголошення", "link", ".entries")
    hand.click("Hide the section…", "link")
    hand.click("Hide 30 records")
    expect(hand.page.locator(".rule")).to_have_text("Hidden section: lib.example/ogoloshennia")
    add(store, f"{SITE}/ogoloshennia/31", title="Нове оголошення")
    assert ([record.description.title for record in stored(store)], hand.actions) == (["Водяні млини"], 3)


def test_200_found_records_get_a_value_in_5_actions_with_one_undo(hand, store):
    def having(value):
        return sum(
            value in (one.topic, *(s.value for s in one.description.statements)) for one in stored(store)
        )

    harvest(store, (capture(f"{SITE}/{n}", title=f"Мапа повіту {n}") for n in range(200)))
    add(store, f"{SITE}/noty", title="Ноти")
    changes = {
        "Subject": "краєзнавство",
        "Publisher": "Музей книги",
        "Type": "Image",
        "Topic in the directory": "Мапи",
    }
    for label, value in changes.items():
        hand.page.goto("/search")
        hand.actions = 0
        hand.fill("Keywords", "мапа")
        hand.click("Search")
        hand.click("Change all found records", "link")
        hand.fill(label, value)
        hand.click("all", within=f".bulk-row:has(label:text-is('{label}'))")
        expect(hand.page.get_by_role("status")).to_contain_text("The records are changed")
        assert (having(value), hand.actions) == (200, 5)
    hand.click("Undo")
    expect(hand.page.get_by_role("status")).to_have_text("The change is undone.")
    assert [having(value) for value in changes.values()] == [200, 200, 200, 0]


def test_one_correction_is_applied_to_the_site_in_2_more_actions(hand, store, serve):
    site = serve({f"/{n}": page_with(Title=f"Мапа {n}") for n in range(3)})
    ids = harvest(
        store, (capture(site.url(f"/{n}"), title=f"Мапа {n}", publisher="Usual Press") for n in range(3))
    )
    hand.page.goto(f"/records/{ids[0]}/edit")
    hand.fill("Publisher", "Музей книги")
    hand.click("Save to the catalogue")
    hand.actions = 0
    hand.click("Apply to the site: Publisher")
    expect(hand.page.locator("#replace td")).to_have_text(["Usual Press", "Музей книги"] * 2)
    hand.click("Apply this rule")
    expect(hand.page.locator(".rule")).to_contain_text("Музей книги")
    assert ({one.description.all("publisher")[0].value for one in stored(store)}, hand.actions) == (
        {"Музей книги"},
        2,
    )


@pytest.mark.parametrize("letter", ["a", "ф"], ids=["Latin", "Cyrillic"])
def test_a_record_is_reviewed_with_one_key(hand, store, letter):
    rivals = (
        ("Водяні млини", "Мости на Бузі"),
        ("Соляні шляхи", "Чумацькі валки"),
        ("Замки", "Фортеці краю"),
    )
    ids = [doubtful(store, f"{SITE}/{n}", *titles) for n, titles in enumerate(rivals)]
    before = [records.by_id(store, one).description for one in ids]
    hand.page.goto("/review/next")
    hand.press(letter, "KeyA")
    expect(hand.page.locator("h1")).to_have_text(before[1].title)
    hand.press("1", "Digit1")
    expect(hand.page.locator("h1")).to_have_text(before[2].title)
    assert [records.by_id(store, one).approved for one in ids] == [True, False, False]
    assert records.by_id(store, ids[1]).description.title == before[1].runners_up[0].value
    assert (review.queue_length(store), hand.actions) == (1, 2)


def test_the_editor_folds_empty_elements_and_opens_at_the_doubtful_one(hand, store):
    record_id = add(store, f"{SITE}/a", title="Водяні млини", date="колись", language="uk")
    hand.page.goto(f"/records/{record_id}/edit")
    expect(hand.page.locator("#date .value")).to_be_focused()
    expect(hand.page.locator("fieldset:visible legend code")).to_have_text(
        ["DC.Title", "DC.Date", "DC.Language"]
    )
    hand.click("+ Rights")
    expect(hand.page.locator("#rights .value")).to_be_focused()


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("Музей книги", ("Музей книги", "body", None)),
        ("Гнатюк, Ольга", ("Гнатюк, Ольга", "person", "1871-1926")),
    ],
)
def test_a_wholly_new_name_takes_nothing_over_from_the_old(hand, store, typed, expected):
    record_id = add(
        store, f"{SITE}/a", statement("creator", "Гнатюк, Олена", dates="1871-1926"), title="Млини"
    )
    hand.page.goto(f"/records/{record_id}/edit")
    hand.page.locator("#creator .value").fill(typed)
    hand.click("Save to the catalogue")
    expect(hand.page.get_by_role("status")).to_have_text("The record is saved.")
    [name] = records.by_id(store, record_id).description.all("creator")
    assert (name.value, name.kind, name.dates) == expected


def test_a_class_is_picked_by_browsing_or_by_a_word(hand, store):
    record_id = add(store, f"{SITE}/a", title="Водяні млини", subject="млини")
    hand.page.goto(f"/records/{record_id}/edit")
    hand.page.get_by_text("Pick a UDC class").click()
    hand.click("Subdivisions: 9", "link")
    hand.click("94", within=".picker")
    expect(hand.page.locator("#preview-unimarc")).to_contain_text("675 ##$a94")
    hand.click("Save to the catalogue")
    expect(hand.page.locator(".card-class")).to_have_text("UDC 94")
    hand.page.goto("/bulk")
    hand.page.get_by_text("Pick a UDC class").click()
    hand.fill("A word or a number", "музики")
    expect(hand.page.locator(".picker button").first).to_contain_text("78")
    hand.click("78", within=".picker")
    expect(hand.page.get_by_label("UDC", exact=True)).to_have_value("78")


def test_an_accepted_suggestion_is_in_675_and_changes_the_next_records(hand, store):
    require_model()
    titles = ("Водяні млини Поділля", "Водяні млини Волині", "Лікування запалення легень у дітей")
    first, similar, _ = (add(store, f"{SITE}/{n}", title=title) for n, title in enumerate(titles))
    hand.page.goto("/subjects")
    hand.click("Suggest for all records")
    expect(hand.page.locator("#suggesting")).to_contain_text("brought up to date")
    offered = hand.page.locator(".suggestions li")
    hand.page.goto(f"/records/{similar}/review")
    before = offered.all_inner_texts()
    hand.page.goto(f"/records/{first}/review")
    accepted = offered.nth(1).locator("b").inner_text()
    hand.press("2", "Digit2")
    hand.page.goto(f"/records/{first}?tab=unimarc")
    expect(hand.page.locator(".marc")).to_contain_text(f"675 ##$a{accepted.removeprefix('UDC ')}")
    hand.page.goto(f"/records/{similar}/review")
    expect(offered.first).to_contain_text(accepted)
    expect(offered.first.get_by_role("link")).to_have_text(titles[0])
    assert offered.all_inner_texts() != before
