import pytest
from hypothesis import given
from hypothesis import strategies as st

from harvester.config.settings import settings_from_json
from harvester.config.sources import SourceSettings
from harvester.extractors import links
from harvester.extractors.markup import web_address
from harvester.extractors.page import NoResource
from harvester.extractors.preparing import MAX_SIZE
from mappings.addresses import site_of
from mappings.errors import HarvesterError
from mappings.model import Description
from pipelines.choose import choose
from pipelines.normalise import normalise
from tests.support.pages import ENGLISH, UKRAINIAN, URL, describe, metas, page, read, values


def test_a_page_with_no_metadata_gives_five_elements():
    assert [(one.element, one.value, one.origin) for one in describe(page()).statements] == [
        ("title", "River charts", "html"),
        ("date", "2026-12-20T10:30:00Z", "http"),
        ("type", "Text", "http"),
        ("format", "text/html", "http"),
        ("identifier", URL, "http"),
    ]


@pytest.mark.parametrize(
    ("canonical", "address"),
    [
        ("/fond/7", "https://lib.example/fond/7"),
        ("https://www.lib.example/fond/7?utm_source=x", "https://www.lib.example/fond/7"),
        ("http://lib.example/fond/7", "https://lib.example/fond/7"),
        ("/", URL),
        ("https://other.example/fond/7", URL),
        ("http://localhost:4000/fond/7", URL),
        ("http://[broken", URL),
    ],
)
def test_canonical_link(canonical, address):
    assert (
        read(page(f'<link rel="canonical" href="{canonical}">'), f"{URL}?fbclid=1#top").found.url == address
    )


@pytest.mark.parametrize(
    ("head", "address"),
    [
        (f'<link rel="canonical" href="{URL}">', URL),
        (f'<meta property="og:url" content="{URL}">', URL),
        (f'<!-- saved from url=(0034){URL} --><link rel="canonical" href="https://lib.example/">', URL),
        ('<link rel="canonical" href="http://localhost/a">', "file:///saved/a.html"),
    ],
)
def test_address_of_a_saved_page(head, address):
    assert read(page(head), "file:///saved/a.html").found.url == address


def test_links():
    body = """<a href="a.html#one">1</a><a href="a.html#two">2</a><a href=" ../b.pdf ">3</a>
    <a href="/c?utm_source=x"><a href="//www.lib.example">5</a><a href="//other.example"><a href="/мапи">6</a>
    <area href="/d/./e"><iframe src="/f"></iframe>
    <a href="/no" rel="NoFollow">n</a>
    <a href="mailto:a@lib.example"><a href="file:///etc/hosts"><a href="#top">
    <a href="javascript:go()"><a href="/scan.JPG"><a href="http://[bad"><a name="none">"""
    reading = read(page('<base href="/base/"><link rel="next" href="?page=2">', body))
    assert [url.removeprefix("https://lib.example") for url in reading.links] == [
        "/base/?page=2", "/base/a.html", "/b.pdf", "/c", "https://www.lib.example/",
        "/%D0%BC%D0%B0%D0%BF%D0%B8", "/d/e", "/f",
    ]  # fmt: skip


def test_frames_are_followed():
    reading = read('<title>Фонди</title><frameset><frame src="menu.htm"><frame src="text.htm"></frameset>')
    assert reading.links == ("https://lib.example/fond/menu.htm", "https://lib.example/fond/text.htm")


@given(
    st.text("/\\.:?#%;=&@aZ180 _-é", max_size=12),
    st.sampled_from(
        ["", "/", "/a", "//lib.example", "http://www.lib.example", "https://lib.example:", "https://"]
    ),
    st.sampled_from([URL, "http://lib.example:8080/a/b?c"]),
)
def test_the_quick_way_to_a_link_gives_what_the_slow_way_does(path, start, url):
    href = (start + path).partition("#")[0]
    slow = web_address(url, href) if href else None
    quick = read(page(body=f'<a href="{href.replace("&", "&amp;")}">'), url).links
    is_wanted = slow and site_of(slow).partition(":")[0] == "lib.example"
    assert quick == (slow,) or not (quick or is_wanted)


@pytest.mark.parametrize(
    ("href", "is_kept"),
    [
        ("https://other.example/a", False),
        ("https://lib.example.org/", False),
        ("https://sub.lib.example?a", False),
        ("https://other.example/?from=lib.example", False),
        ("https://WWW.Lib.Example/a", True),
        ("https://lib.example./a", True),
        ("https://lib.example:8443/a", True),
        ("https://reader@lib.example/a", True),
        ("https://xn--80abwj8eb.example/a", True),
        ("https://бібліотека.example/a", True),
    ],
)
def test_links_to_other_hosts_are_left_out(href, is_kept):
    hosts = ("lib.example", "xn--80abwj8eb.example")
    assert bool(read(page(body=f'<a href="{href}">'), hosts=hosts).links) == is_kept


def test_links_are_not_read_for_a_caller_that_follows_none():
    assert read(page(body='<a href="/a">'), hosts=()).links == ()


def test_links_are_bounded():
    body = "".join(f'<a href="/{number}">x</a>' for number in range(links.MAX_LINKS + 10))
    assert len(read(page(body=body)).links) == links.MAX_LINKS


@pytest.mark.parametrize(
    ("tag", "header", "rules"),
    [
        ("NOINDEX, follow", "", (True, False)),
        ("none", "", (True, True)),
        ("max-image-preview:none, nofollow", "", (False, True)),
        ("", "noindex, nofollow", (True, True)),
        ("", "otherbot: noindex, nofollow", (False, False)),
        ("", "otherbot: nofollow\nnoindex", (True, False)),
        ("", "dc-harvester: noindex", (True, False)),
    ],
)
def test_robot_rules(tag, header, rules):
    reading = read(page(metas(("robots", tag))), headers={"x-robots-tag": header})
    assert (reading.noindex, reading.nofollow) == rules


def test_feeds():
    head = "".join(
        f'<link rel="alternate" type="{kind}" href="{href}">'
        for kind, href in [
            ("application/rss+xml", "/feed/"),
            ("application/rss+xml", "/comments/feed/"),
            ("text/html", "/en/"),
        ]
    )
    assert read(page(head)).feeds == ("https://lib.example/feed/",)


@pytest.mark.parametrize(
    ("content", "target"),
    [
        ("0; URL='/new'", "https://lib.example/new"),
        ("5;/new", "https://lib.example/new"),
        ("300", None),
        (f"60; url={URL}", None),
    ],
)
def test_refresh(content, target):
    reading = read(page(f'<meta http-equiv="Refresh" content="{content}">', "<p>Moved.</p>"))
    assert reading.refresh == target
    assert isinstance(reading.found, NoResource) == bool(target)


@pytest.mark.parametrize(
    ("generator", "path", "endpoint"),
    [
        ("DSpace 7.6.1", "/items/1", "/server/oai/request"),
        ("DSpace 5.10", "/xmlui/handle/1/2", "/oai/request"),
        ("EPrints 3.4", "/12/", "/cgi/oai2"),
        ("Open Journal Systems 2.4", "/visnyk/issue/archive", "/visnyk/oai"),
        ("Open Journal Systems 3.4", "/index.php/visnyk", "/index.php/visnyk/oai"),
        ("WordPress 6.1", "/", None),
    ],
)
def test_oai_endpoint(generator, path, endpoint):
    found = read(page(metas(("generator", generator))), f"https://lib.example{path}").oai_endpoint
    assert found == (endpoint and f"https://lib.example{endpoint}")


@pytest.mark.parametrize(
    ("title", "body", "kind"),
    [
        ("404 Not Found", "", "not-found"),
        ("Town Library", "<h1>Oops! That page can’t be found.</h1>", "not-found"),
        ("Сторінку не знайдено | Бібліотека", f"<h1>Сторінку не знайдено</h1>{UKRAINIAN * 4}", "not-found"),
        ("Помилка: 404 Статтю не знайдено", "", "not-found"),
        ("Бібліотека", "<p>На жаль, такої сторінки не існує. Скористайтеся пошуком.</p>", "not-found"),
        ("Библиотека", "<h2>Ошибка 404. Страница не найдена</h2>", "not-found"),
        ("Seite nicht gefunden – Stadtbücherei", "", "not-found"),
        ("Library", "<p>The requested URL /a/b was not found on this server.</p>", "not-found"),
        ("Database Error", "<h1>Error establishing a database connection</h1>", "error"),
        ("Сайт временно недоступен", "", "error"),
        ("Making sure you're not a bot!", "", "blocked"),
        ("Attention Required! | Shield", "", "blocked"),
        ("Трохи зачекайте…", "", "blocked"),
        ("lib.example", "<p>Подтвердите, что вы не робот</p>", "blocked"),
        ("Einen Moment bitte", "", "blocked"),
        ("", "<script>start()</script>", "empty"),
        ("Page not found: link rot in theses", ENGLISH, None),
        ("Room 404", "<p>Open on Mondays.</p>", None),
        ("Access denied", f"<h1>Access denied</h1>{ENGLISH * 5}", None),
        ("Помилка", "<h1>Помилка</h1>" + "Рядок короткого вірша про осінь<br>" * 30, None),
    ],
)
def test_notices(title, body, kind):
    found = read(page(metas(("DC.publisher", "Town Library")) if title else "", body, title)).found
    assert (found.kind if isinstance(found, NoResource) else None) == kind


@pytest.mark.parametrize(
    ("path", "markup", "kind"),
    [
        ("/news/page/2/", "", "pagination"),
        ("/novyny?start=20", "", "pagination"),
        ("/news?page=3", f'<ul class="pager"></ul>{ENGLISH}', "pagination"),
        ("/news?page=3", '<a href="/1">River charts</a>', "pagination"),
        ("/index.php?page=3", ENGLISH, None),
        ("/tag/maps/", "", "tag"),
        ("/browse?type=author", "", "tag"),
        ("/topics/maps/", '<body class="archive category">', "tag"),
        ("/category/maps/river-charts/", "", None),
        ("/?s=maps", "", "search"),
        ("/%D0%BF%D0%BE%D1%88%D1%83%D0%BA", "", "search"),
        ("/find", "<title>Результати пошуку | Бібліотека</title>", "search"),
        ("/research/search-strategies", "", None),
        ("/2019/04/", "", "calendar"),
        ("/cal?m=7", "<title>Календар подій</title>", "calendar"),
        ("/dates", "<title>Календар знаменних дат</title>", None),
        ("/events?month=4&year=2019", "", "calendar"),
        ("/2019/04/02/maps/", "", None),
        ("/kalendar-znamennykh-dat", "", None),
        ("/wp-login.php?redirect_to=x", "", "login"),
        ("/cabinet", "<title>Вхід на сайт</title>", "login"),
        ("/search/results?id=7", metas(("citation_title", "Soils")), None),
    ],
)
def test_listings(path, markup, kind):
    assert read(f"{markup}<p>x</p>", f"https://lib.example{path}").listing == kind


@pytest.mark.parametrize(
    ("content_type", "body", "kind"),
    [
        ("text/html", b" \n", "empty"),
        ("text/html", b"<!-- nothing -->", "empty"),
        pytest.param("text/html", bytes(range(256)) * 2, "unsupported", id="binary"),
        ("image/png", b"\x89PNG", "unsupported"),
        ("application/xml", b"<rss><title>News</title></rss>", "unsupported"),
        ("text/plain", b"Notes", "unsupported"),
        ("text/html", b"<p>" + b"x" * 1000, "too-large"),
        ("", b"<!DOCTYPE html><title>Maps</title>", None),
        ("application/octet-stream", "<title>Мапи</title>".encode("utf-16"), None),
    ],
)
def test_what_is_no_page(content_type, body, kind):
    found = read(body, "https://lib.example/a", {"content-type": content_type}, max_bytes=1000).found
    assert (found.kind if isinstance(found, NoResource) else None) == kind


@pytest.mark.parametrize(
    "body",
    [
        "<div itemscope itemtype=Book itemprop=author class=author>x" * 5000,
        "<wbr>" * 250_000,
        "<p " + " ".join(f"a{number}=1" for number in range(60_000)) + ">",
        "<script>" + "ї" * (MAX_SIZE // 2),
        "<script> " + "ї" * (MAX_SIZE // 2),
    ],
    ids=["deep", "long", "crowded", "large", "large, with the limit a byte further into a letter"],
)
def test_a_page_past_the_limits_is_read_in_part(body):
    found = describe(page(body=body))
    assert found.title == "River charts"
    assert found.warnings == (
        "format: the page is too large or too deeply nested, and only its start was read",
    )


PIECES = [
    "<h1>", "</h1>", "<h2>", "<title>", "</title>", "<p>", "<br>", "<a href=/>", "</a>", "<time>",
    "</time>", "<nav>", "<i class=author>", "<i class=date>", "</i>", "<b itemscope itemtype=Book>",
    "<u itemprop=name>", "<!--", "-->", '<meta name=DC.title content="', '<meta name=author content="',
    '">', "<script type=application/ld+json>", '{"@type":"Book","author":[{"@id":1},[]],"isPartOf":{}}',
    "</script>", "By ", "Автор:", "Ann Doe", ",", " | ", ": ", " - ", "02.05.2003", "УДК 1", "\x01", " ", "—",
]  # fmt: skip


@given(st.lists(st.lists(st.sampled_from(PIECES), max_size=25).map("".join), min_size=5, max_size=5))
def test_any_soup_of_tags_gives_a_description_or_a_reason(soups):
    for soup in soups:
        found = read(soup).found
        if isinstance(found, Description):
            assert all(one.value for one in choose(normalise(found), frozenset()).statements)
        else:
            assert found.kind in ("empty", "shell")


def test_settings_win():
    special = SourceSettings(
        select={"title": ".card b", "date.issued": "time", "creator": ".card i", "rights": ".absent"},
        constant={"DC.Publisher": "Town Library", "subject": ["maps", "rivers"]},
    )
    head = metas(
        ("DC.title", "Home"), ("citation_author", "Poe, Cy"), ("DC.date", "1999"),
        ("DC.rights", "Public domain"), ("DC.publisher", "Web Ltd"), ("DC.subject", "books"),
    )  # fmt: skip
    body = (
        '<p class=card><b>Soils | Part 1</b><i>Ann Doe</i><i>Bob Roe</i><time datetime="2003-05">May</time>'
    )
    found = describe(page(head, body), special=special)
    assert (found.title, found.creators, found.date) == (
        "Soils | Part 1",
        ["Doe, Ann", "Roe, Bob"],
        "2003-05",
    )
    assert (values(found, "publisher"), values(found, "subject")) == (["Town Library"], ["maps", "rivers"])
    assert [one.origin for one in (found.main_title, *found.all("rights"))] == ["settings", "dc"]


@pytest.mark.parametrize(
    ("section", "message"),
    [
        ({"select": {"titel": "h1"}}, '"titel" is no Dublin Core element; did you mean title?'),
        ({"constant": {"author": "Ann Doe"}}, "did you mean creator?"),
        ({"select": {"title": "//h1"}}, '"//h1" for title is no CSS selector'),
        ({"select": {"title": "h1::text"}}, "is no CSS selector"),
        ({"select": {"title": "dc|h1"}}, "is no CSS selector"),
        ({"constant": {"rights": " "}}, "the constant for rights is empty"),
    ],
)
def test_a_wrong_override_is_named(section, message):
    with pytest.raises(HarvesterError) as caught:
        settings_from_json({"source": {"lib.example": section}})
    assert message in str(caught.value)
