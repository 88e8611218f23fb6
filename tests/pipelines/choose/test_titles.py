import pytest

from pipelines.choose.wording import is_institution
from tests.support.pages import describe, metas, page, values

SITE = ("og:site_name", "Town Library")


@pytest.mark.parametrize(
    ("window", "body", "title"),
    [
        ("River charts | Town Library", "", "River charts"),
        ("Town Library: River charts", "", "River charts"),
        ("River charts - Town Library - Open to all", "", "River charts"),
        ("Town Library » Maps » River charts", "<h2>River charts</h2>", "River charts"),
        ("River charts – lib.example", "", "River charts"),
        ("Odesa – Kherson – Mykolaiv | Town Library", "", "Odesa – Kherson – Mykolaiv"),
        ("Bookworm - Item", "", "Item"),
        ("Bookworm - Maps", "<p>© 2003 Bookworm. All rights reserved.</p>", "Maps"),
        ("Степова обласна бібліотека - Мапи", "", "Мапи"),
        ("Мапи - Степова обласна універсальна наукова бібліотека імені Лесі Українки", "", "Мапи"),
        ("Maps, 1914 – 1918", "", "Maps, 1914 – 1918"),
        ("Rivers: a short guide", "", "Rivers: a short guide"),
        ("Київ – столиця", "<h1>Київ – столиця</h1>", "Київ – столиця"),
        ("02.05.2003 - River charts", "", "River charts"),
        ("Town Library", "<h1>Town Library</h1><h2>River charts</h2>", "River charts"),
        ("Buy maps online | Town Library", "<h1>River charts</h1>", "River charts"),
        ("River charts", "<h1><a href='/'>Bookworm</a></h1>", "River charts"),
        ("River charts", "<h1><span class=kicker>Maps</span> River charts</h1>", "River charts"),
        ("River charts", "<aside><h1>Most read</h1></aside>", "River charts"),
        ("Untitled Document", "<h1>River charts</h1>", "River charts"),
        ("Untitled Document", "", None),
        ("River charts (Town Library)", "", "River charts"),
        ("River charts, Town Library", "", "River charts"),
        ("River charts (second series)", "", "River charts (second series)"),
        ("Ann Doe | Charts | Town Library", "<p class=author>Ann Doe</p>", "Charts"),
        ("Ann Doe. Charts | Town Library", "<p class=author>Ann Doe</p>", "Charts"),
        ("Коваль О. П. Мапи. Том 2", "<p class=author>Олена Петрівна Коваль</p>", "Мапи. Том 2"),
        ("Ann Doe. A life", "<p class=author>Bob Roe</p>", "Ann Doe. A life"),
        ("Ann Doe. A life", "<h1>Ann Doe. A life</h1><p class=author>Ann Doe</p>", "Ann Doe. A life"),
        ("Charts", "<h1>River charts <small>A guide for pilots</small></h1>", "River charts"),
        ("地図", "<h1><ruby>地図<rt>ちず</rt></ruby></h1>", "地図"),
        ("Новини", "", "Новини"),
        ("Новини | Town Library", "<h1>Мапи</h1>", "Мапи"),
    ],
)
def test_title_of_a_page_without_dublin_core(window, body, title):
    assert describe(page(metas(SITE), body, window)).title == title


@pytest.mark.parametrize(
    ("stated", "window", "heading", "title"),
    [
        ("Chapter two", "A history of the town", "A history of the town", "Chapter two"),
        ("Soils - a survey", "Sample", "Soils", "Soils - a survey"),
        ("Soils | Town Library", "Sample", "", "Soils"),
        ("Town Library", "Town Library", "Soils", "Soils"),
        ("Steppe University", "Soils | Steppe University", "Soils", "Soils"),
        ("Press releases of the county", "Soils | Bookworm", "Soils", "Soils"),
        ("Bookworm", "Soils | Bookworm", "Soils", "Soils"),
        ("Soils", "Steppe University - Soils", "Steppe University", "Soils"),
        ("Soils", "Bookworm - Soils", "<a href=/>Bookworm</a>", "Soils"),
        ("Soils of the ste...", "Sample", "Soils of the steppe", "Soils of the steppe"),
        ("Untitled", "Soils", "", "Soils"),
        ("Field notes - Soils of the steppe", "Soils of the steppe", "Media", "Soils of the steppe"),
        ("Soils [electronic resource] / by Ann Doe", "Sample", "", "Soils"),
        ("Ґрунти [Текст] / О. М. Коваль", "Sample", "", "Ґрунти"),
        ("Soils / Rocks", "Sample", "", "Soils / Rocks"),
        ("Soils :", "Sample", "", "Soils"),
        ('The G\\"odel papers of Erd\\H{o}s', "Sample", "", "The Gödel papers of Erdős"),
        ('The \\"old\\" soils', "Sample", "", 'The \\"old\\" soils'),
        ("webdesign.com", "Soils", "", "Soils"),
    ],
)
def test_dublin_core_leads_unless_the_page_is_against_it(stated, window, heading, title):
    assert describe(page(metas(SITE, ("DC.title", stated)), f"<h1>{heading}</h1>", window)).title == title


def test_the_items_title_goes_before_the_templates():
    tags = metas(("DC.title", "Digital Archive"), ("DC.title", "Soils"), ("citation_title", "Soils"))
    assert values(describe(page(tags)), "title") == ["Soils"]


def test_a_title_in_another_language_is_kept():
    tags = '<meta name="DC.title" lang="uk" content="Ґрунти"><meta name="DC.title" lang="en" content="Soils">'
    assert values(describe(page(tags)), "title") == ["Ґрунти", "Soils"]


def test_a_romanised_address_tells_which_part_is_the_pages():
    html = page(title="Усе про степовий край і його людей | Мапи повітів Таврії")
    assert describe(html, "https://lib.example/mapy-povitiv-tavriyi").title == "Мапи повітів Таврії"


def test_a_home_page_is_not_named_after_its_first_item():
    html = page(body="<h1>New maps have come</h1>", title="Home | Bookworm")
    assert describe(html, "https://lib.example/en/home.html").title == "Bookworm"


def test_a_heading_that_no_tag_resembles_is_in_doubt_and_the_tag_is_its_runner_up():
    found = describe(page(body="<h1>Soils</h1>", title="Cheap atlases for all"))
    assert (found.title, found.review) == ("Soils", ("title",))
    assert [one.value for (one,) in found.alternatives("title")] == ["Cheap atlases for all"]


def test_a_cut_title_remembers_what_was_found():
    assert describe(page(title="Soils | Bookworm")).main_title.raw == "Soils | Bookworm"


def test_the_sites_name_on_an_inner_page_is_a_guess():
    title = describe(page(metas(SITE), title="Town Library")).main_title
    assert (title.value, title.guess) == ("Town Library", True)


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        ("Steppe County Library", True),
        ("Department of Rivers and Harbours", True),
        ("Степова обласна бібліотека для дітей", True),
        ("Наукова бібліотека імені Лесі Українки", True),
        ("Степной государственный университет", True),
        ("Best office chairs", False),
        ("A night at the library", False),
        ("Нові надходження до бібліотеки", False),
        ("Сучасна бібліотека", False),
        ("Наша міська бібліотека запрошує", False),
    ],
)
def test_an_institutions_name(text, verdict):
    assert is_institution(text) == verdict
