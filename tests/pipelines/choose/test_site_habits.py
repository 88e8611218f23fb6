"""What sites put beside an item, and what must not be taken for its own."""

import pytest

from tests.support.pages import ENGLISH, describe, metas, page, values
from tests.support.papers import ABSTRACT, ARTICLE, FIRST, PAPER, SECOND, html, record

FOOTER = "<footer>© 2020 Tide Trust</footer>"


@pytest.mark.parametrize(
    ("after", "publisher"),
    [
        ("<figure><figcaption><b>© Bob Roe</b></figcaption></figure>", []),
        ("<div class='image-copyright'>© 2019 Bob Roe</div>", []),
        ("<p>© roe42 / Getty Images</p>", []),
        (f"{FOOTER}<p class='photo-credit'>© 2021 Bob Roe</p>", ["Tide Trust"]),
        ("<p>© 2020 Tide Trust is not responsible for other sites</p>", ["Tide Trust"]),
        ("<p>© 2020 The Authors. Published by Sea Press</p>", ["Sea Press"]),
        ("<p>© 2020 Усі права належать Морський музей</p>", ["Морський музей"]),
        ("<p>© 2020 Річкова газета, ТОВ «Лоцман»</p>", ["Річкова газета"]),
        ("<p>© 2020 Tide Trust post@tide.example</p>", ["Tide Trust"]),
        ("<h3>Publisher</h3><ul>" + "<li><a href='/team'>Our Team</a></li>" * 3 + "</ul>", []),
    ],
)
def test_who_a_notice_names_as_the_owner(after, publisher):
    assert values(record(after=after), "publisher") == publisher


@pytest.mark.parametrize(
    ("url", "tags", "title", "publisher"),
    [
        ("https://lotsen.example/a", [("og:site_name", "Charts for all • Lotsen")], "River charts", "Lotsen"),
        (
            "https://anndoe.example/a",
            [("og:site_name", "Ann Doe"), ("author", "Ann Doe")],
            "River charts",
            "Ann Doe",
        ),
        ("https://tide.org/a", [("application-name", "tide.org")], "River charts", "tide.org"),
        ("https://faehre.example/a", [], "Fähre | Harbour | River charts", "Fähre"),
    ],
)
def test_a_name_that_spells_the_host_is_the_sites(url, tags, title, publisher):
    assert values(record(*tags, url=url, title=title), "publisher") == [publisher]


@pytest.mark.parametrize(
    ("text", "summary"),
    [
        (f"{FIRST} Most of them … River charts weiterlesen →", [FIRST]),
        (f"{FIRST} Most of them,Continue reading", [FIRST]),
        (f"{FIRST} Most", [FIRST]),
        ("All the charts of the river, the bay,", []),
        ("The local studies room holds maps, plans and surveys of the county that were", []),
        (f"Author(s): Doe, Ann | Advisor(s): Roe, Bob | Abstract: {ABSTRACT}", [ABSTRACT]),
        (f"https://films.example/1 {ABSTRACT} [1]: #ref-1", [ABSTRACT]),
        (f"{FIRST}\\n {SECOND}", [ABSTRACT]),
        ("Офіційний сайт річкового музею: новини, виставки та charts.", []),
        ("Welcome to the place for river charts and their makers.", []),
        ("Written by Ann Doe for River Charts Weekly", []),
    ],
)
def test_a_description_tag_gives_whole_sentences_about_the_item(text, summary):
    body = f"<h1>River charts</h1><p>A note. {ENGLISH[3:]}"
    assert values(describe(page(metas(("description", text)), body)), "description") == summary


def test_of_two_descriptions_the_one_with_a_word_of_the_title_is_the_pages():
    found = record(("description", "News and stories from the county, every day."), ("og:description", FIRST))
    assert values(found, "description") == [FIRST]


@pytest.mark.parametrize(
    ("tags", "body", "terms"),
    [
        ([], "<p><span>Categories: Other</span> <a href='/a#respond'>Leave a reply</a></p>", []),
        (
            [],
            "<div><a href='/keyword/tides'>tides</a> <a href='/keyword/bars'>bars</a></div>",
            ["tides", "bars"],
        ),
        (
            [],
            "<div class='tags'><a href='/t'>tides</a>"
            "<ul class='dropdown'><li><a href='/s'>Search</a></li></ul></div>",
            ["tides"],
        ),
        ([("keywords", "maps, [NAME], ://about:blank")], "", ["maps"]),
        ([("keywords", "maps, there, which, county")], "", []),
        ([("keywords", ", ".join(f"maps of town{number}" for number in range(40)))], "", []),
        (
            [*PAPER, ("keywords", "Case Reports, tides, maps")],
            "<p><b>Keywords:</b> tides; bars</p>",
            ["tides", "bars"],
        ),
    ],
)
def test_controls_and_machine_lists_are_no_subjects(tags, body, terms):
    assert values(record(*tags, body=body), "subject") == terms


def test_keywords_that_hardly_touch_the_page_are_the_sites():
    keywords = ("keywords", "advice, donations, care, poverty, volunteers, county")
    assert values(record(keywords, body=ENGLISH), "subject") == []


def test_the_title_shortened_for_an_address_is_no_subject():
    title = "Ninety charts of the lower river and their makers"
    tags = metas(("article:tag", "Ninety charts lower river their makers"), ("article:tag", "tides"))
    assert values(describe(page(tags, f"<h1>{title}</h1>", title)), "subject") == ["tides"]


def test_the_licence_of_a_picture_is_not_the_pages():
    link = "<a href='https://creativecommons.org/licenses/by-sa/2.0/'>Flickr CC</a>"
    assert values(record(body=f"<p>In {link} by roe42</p>"), "rights") == []


@pytest.mark.parametrize(
    ("first", "line", "pages"),
    [
        ([], "2020 Jul;4(3):242-247.", ["242-247"]),
        ([("citation_firstpage", "242")], "Chart Studies 4: 242–247", ["242-247"]),
        ([("citation_firstpage", "9")], "Chart Studies 4: 242–247", ["9"]),
        ([], "Tide Letters 14(3):242-247.", []),
    ],
)
def test_printed_pages_complete_the_tags_of_the_same_volume(first, line, pages):
    assert values(record(*ARTICLE, *first, body=f"<p>{line}</p>"), "relation.pages") == pages


@pytest.mark.parametrize(
    "byline",
    [
        "<p class='authors'>Ann Doe1,2*, Bob Roe3 and Zoltan K Poe1</p>",
        "<p class='authors'>Ann Doe1, Bob Roe2, and Zoltan K Poe1,2</p>",
        "".join(f"<b class='author'>{name}</b> " for name in ("Ann Doe", "Bob Roe", "& Zoltan K Poe")),
        "<ol><li class='author'>Ann Doe,</li><li class='author'>Bob Roe and</li><li>Zoltan K Poe</li></ol>",
    ],
)
def test_a_printed_list_of_authors_is_read_to_its_end(byline):
    assert record(body=byline).creators == ["Doe, Ann", "Roe, Bob", "Poe, Zoltan K."]


def test_the_contents_of_an_issue_give_it_no_author():
    links = "<a href='/a'>Current issue</a><a href='/b'>Editorial board</a>"
    body = f"{links}<h1>Vol. 4 No. 2 (2020)</h1><p class='authors'>Ann Doe</p><p>ISSN 0317-8471</p>"
    assert describe(page(body=body, title="Vol. 4 No. 2 (2020) | Chart Studies")).creators == []


def test_a_labelled_title_beats_dublin_core_that_names_the_site():
    head = metas(("DC.title", "Biblioteca del Río"), ("DC.subject", "patrimonio"))
    body = "<h2>Ficha</h2><dl><dt>Título</dt><dd>Cartas del río</dd></dl>"
    found = describe(page(head, body, "Biblioteca del Río > Búsqueda › Cartas del río (objetos)"))
    assert (found.title, values(found, "subject")) == ("Cartas del río", [])


def test_words_for_screen_readers_are_no_part_of_a_heading():
    body = "<h1><span class='sr-only'>Headline:</span> River charts</h1>"
    assert describe(page(body=body)).title == "River charts"


def test_initials_and_a_lone_window_title_are_doubts():
    signed = describe(html(("article:author", "AD"), body="<p class='author'>AD</p>"))
    assert (signed.creators, signed.review) == (["AD"], ("creator",))
    bare = describe(page(body=ENGLISH, title="River charts | Harbour Library"))
    assert (bare.title, bare.review) == ("River charts", ("title",))


def test_a_paragraph_with_curly_quotes_shows_that_a_teaser_was_cut():
    whole = "It’s not that the pilots’ charts were wrong, but they haven’t always been read with care."
    teaser = whole.replace("’", "'").removesuffix(" been read with care.")
    assert values(record(("description", teaser), body=f"<p>{whole}</p>"), "description") == []


def test_a_blurb_may_have_the_words_of_the_sites_name_in_any_order():
    tags = ("og:site_name", "Digital Harbour"), ("description", "A digital guide to the old harbour.")
    assert values(record(*tags), "description") == []


def test_a_book_is_not_its_own_series():
    found = record(*PAPER, ("citation_series_title", "River charts"))
    assert values(found, "relation") == []


def test_a_catalogue_entry_loses_its_final_stop_and_the_place_before_its_date():
    rows = {"Title": "Book of tides (MS 7).", "Created": "Rouen, France, 1470-1480", "Language": "Latin"}
    body = "".join(f"<dt>{label}</dt><dd>{value}</dd>" for label, value in rows.items())
    found = describe(page(body=f"<dl>{body}</dl>", title="Harbour Library"))
    assert (found.title, found.date) == ("Book of tides (MS 7)", "1470/1480")
