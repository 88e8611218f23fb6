from mappings.authority.drafting import draft
from mappings.authority.irbis import read_record, record_text
from pipelines.catalogue import intake
from pipelines.catalogue.authorities import changes
from pipelines.store import records
from pipelines.store.authorities import file
from tests.support.doubts import rival_titles
from tests.support.web import add

MUSEUM = """#1: 12/3
#210: ^aМузей книги^CЛьвів^12^90^7ca
#410: ^AМК^J1998
#410: ^AКнижковий музей
#300: Засновано 1997 року.
#999: місцеве поле
#920: ATHRC
*****
"""


def publisher_of(store, record_id):
    return records.by_id(store, record_id).description.all("publisher")[0].heading


def test_the_queue_lists_each_concern_and_is_approved_in_bulk(olena, store):
    guessed = add(store, "http://lib.example/1", *rival_titles("Здогад", "Інша назва"))
    warned = add(store, "http://lib.example/2", title="Попередження", date="колись")
    add(store, "http://lib.example/3", title="Мовчить")
    add(store, "http://lib.example/4", title="Бездоганний")
    intake.set_link_status(store, "http://lib.example/3", "unreachable")
    queue = olena.open("/review")
    for tab, title in (("Guesses", "Здогад"), ("Warnings", "Попередження"), ("Dead links", "Мовчить")):
        assert queue.follow(tab).texts(".entry h2") == [title]
    assert "No record was selected" in queue.press("Approve selected").text()
    assert queue.press("Approve selected", {"id": [guessed, warned]}).texts(".entry h2") == ["Мовчить"]


def test_a_record_edited_from_the_queue_leaves_it(olena, store):
    add(store, "http://lib.example/1", *rival_titles("Здогад", "Інша назва"))
    assert "Nothing is waiting" in olena.open("/review").follow("Edit").press("Save to the catalogue").text()


def test_approval_publishes_records(start, store):
    web = start(approved_only=True)
    for number in range(3):
        add(store, f"http://lib.example/{number}", title=f"Мапа {number}")
    assert web.reader().open("/search").text("h1") == "Nothing was found"
    web.cataloguer().open("/review").press("Approve the first 3 records of this list")
    assert web.reader().open("/search").text("h1") == "3 records found"


def test_a_missing_body_is_linked_by_suggestion_or_by_name(olena, store):
    heading = changes.add(store, draft("Вінницька обласна наукова бібліотека")).heading
    near = add(store, "http://lib.example/1", title="Мапи", publisher="Вінницька обласна бібліотека")
    far = add(store, "http://lib.example/2", title="Плани", publisher="Тімірязєвка")
    rest = olena.open("/missing-bodies").press("Link")
    assert rest.texts(".entry h2") == ["Тімірязєвка"]
    assert "is no name or id" in rest.press("Link", {"to": "Інша"}).text("[role=alert]")
    assert "Every body has its heading" in rest.press("Link", {"to": heading.display}).text()
    assert publisher_of(store, near) == publisher_of(store, far) == heading


def test_a_missing_body_gets_a_record_after_the_check_for_duplicates(olena, store):
    changes.add(store, draft("Вінницька обласна наукова бібліотека"))
    record_id = add(
        store, "http://lib.example/1", title="Мапи", publisher="Вижницька обласна наукова бібліотека"
    )
    warned = olena.open("/missing-bodies").follow("Make a record").press("Save", {"new410.A": "ВижОНБ"})
    assert warned.texts("[role=alert] a") == ["Вінницька обласна наукова бібліотека"]
    made = warned.press("anyway")
    assert (made.text("h1"), "ВижОНБ" in made.text()) == (publisher_of(store, record_id).display, True)


def test_the_authority_editor_changes_only_what_was_typed(olena, store):
    earlier = changes.add(store, draft("Кабінет книги")).heading
    changes.add(store, read_record(MUSEUM))
    form = olena.open("/authorities", q="МК").follow("Музей книги").follow("Edit")
    typed = {
        "1.A": "Музей друку",
        "3.A": "",
        "4.A": "Засновано 1996 року.",
        "new510.A": "Кабінет книги",
        "new510.5": "a",
    }
    saved = form.press("Add more lines", typed).press("Save", {"new102.A": "UA"})
    assert saved.follow("Кабінет книги").status == 200
    assert sorted(record_text(file.by_id(store, "12/3").authority).splitlines()) == sorted(
        [
            "#1: 12/3", "#102: UA", "#210: ^aМузей друку^CЛьвів^12^90^7ca", "#410: ^AМК^J1998",
            "#300: Засновано 1996 року.", f"#510: ^AКабінет книги^5a^2{earlier.id}", "#999: місцеве поле",
            "#920: ATHRC", "*****",
        ]
    )  # fmt: skip
    stale = form.press("Save", {"1.A": "Музей паперу"})
    assert (stale.status, "changed meanwhile" in stale.text()) == (400, True)


def test_an_authority_record_is_edited_as_text_and_merged(olena, store):
    kept = changes.add(store, draft("Музей друку")).heading
    changes.add(store, read_record(MUSEUM))
    form = olena.open("/authority-editor", id="12/3")
    broken = form.press("text", {"text": "210 Музей"})
    assert ("line 1" in broken.text("[role=alert]"), broken.text("textarea")) == (True, "210 Музей")
    form.press("text", {"text": MUSEUM.replace("12/3", kept.id).replace("місцеве", "інше")}).press("Save")
    assert file.by_id(store, "12/3").authority.text(999) == "інше поле"
    form.press("Merge", {"to": "Музей друку"})
    assert olena.open("/authorities/12%2F3").url.endswith(f"/authorities/{kept.id}")
