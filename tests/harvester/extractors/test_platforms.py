"""Kinds of page and of address, by the table of platforms and by structure."""

import pytest

from harvester.extractors.page import NoResource
from harvester.extractors.platforms import platform_named
from harvester.extractors.tables import table
from tests.support.pages import ENGLISH, describe, metas, read

SITE = "https://lib.example"
SUMMARY = "<p>The ferry crossed the river twice a day, and carried the post to the far villages.</p>"


def teasers(count, tag="div"):
    byline = '<span class="author">Ann Harlow</span><time datetime="2019-04-02">2 April 2019</time>'
    return "".join(
        f'<{tag}><h2><a href="/{n}">Crossing {n}</a></h2>{byline}{SUMMARY}</{tag}>' for n in range(count)
    )


def test_every_platforms_patterns_compile():
    everything = platform_named(" ".join(table("platforms")) + " open journal systems")
    assert not everything.is_unfetched(f"{SITE}/books/atlas")


@pytest.mark.parametrize(
    ("software", "path", "is_unfetched"),
    [
        ("", "/page?action=history", True),
        ("", "/news/actions?do=editorial", False),
        ("", "/post/?replytocom=4", True),
        ("", "/records/5/export/bibtex", True),
        ("", "/cgi-bin/koha/opac-MARCdetail.pl?biblionumber=4", True),
        ("", "/cgi-bin/koha/opac-detail.pl?biblionumber=4", False),
        ("", "/items/show/4?output=omeka-xml", True),
        ("", "/cgi-bin/irbis64r_14/cgiirbis_64.exe?C21COM=2&I21DBN=EK&Image_file_name=a.pdf", False),
        ("", "/help/user/guide", False),
        ("MediaWiki 1.41", "/wiki/Special:WhatLinksHere/Kyiv", True),
        ("MediaWiki 1.41", "/w/index.php?title=Kyiv&oldid=5", True),
        ("MediaWiki 1.41", "/wiki/Special:AllPages", False),
        ("MediaWiki 1.41", "/wiki/Ferries:_a_history", False),
        ("DokuWiki", "/news:ferries?do=export_raw", True),
        ("Open Journal Systems 3.3", "/j/user/setLocale/uk_UA?source=%2Fj", True),
        ("Open Journal Systems 2.4", "/j/rt/captureCite/5/0", True),
        ("EPrints 3.4", "/cgi/export/eprint/5/BibTeX/e-5.bib", True),
        ("VuFind 9", "/Record/77/Cite", True),
        ("DSpace 6.3", "/handle/1/7/statistics", True),
    ],
)
def test_unfetched_addresses(software, path, is_unfetched):
    assert platform_named(software).is_unfetched(SITE + path) == is_unfetched


@pytest.mark.parametrize(
    ("software", "path", "plain"),
    [
        ("", "/handle/1/7?locale-attribute=uk&show=full", "/handle/1/7"),
        (
            "",
            "/items/0b9c6a52-51f1-4c6e-8a55-0123456789ab/full",
            "/items/0b9c6a52-51f1-4c6e-8a55-0123456789ab",
        ),
        ("", "/news?page=0&year=2020", "/news?year=2020"),
        ("", "/News?Page=05&a=", "/News?Page=05&a="),
        ("", "/opac-detail.pl?biblionumber=4&query_desc=kw%3A+maps", "/opac-detail.pl?biblionumber=4"),
        ("VuFind 9", "/vufind/Record/b77/Details?sid=5", "/vufind/Record/b77"),
        ("DokuWiki", "/doku.php?id=ferries&rev=17&do=diff", "/doku.php?id=ferries"),
        ("Open Journal Systems 3.4", "/index.php/j/index", "/index.php/j"),
        ("Drupal 7", "/node", "/"),
    ],
)
def test_plain_addresses(software, path, plain):
    assert platform_named(software).plain_address(SITE + path) == SITE + plain


def test_one_article_under_several_menu_items_is_one_page():
    ends = ("&id=5&Itemid=1", "&catid=2:news&id=5:ferries&Itemid=7", "&id=5", "&id=51")
    alike = [platform_named().likeness(f"{SITE}/?option=com_content&view=article{end}") for end in ends]
    assert [one == alike[0] for one in alike] == [True, True, True, False]


def test_a_repositorys_collection_is_a_resource_without_its_items_authors():
    html = f'{metas(("generator", "DSpace 6"))}<h1>Theses</h1><p class="author">Ann Harlow</p>'
    assert read(html, f"{SITE}/handle/1/7").listing is None
    assert describe(html, f"{SITE}/handle/1/7").creators == []


@pytest.mark.parametrize(
    ("path", "html", "kind"),
    [
        ("/a", '<body class="mediawiki ns-1 ns-talk">', "talk"),
        ("/a", '<body class="attachment single-attachment">', "attachment"),
        ("/a", '<body class="site com_content view-category">', "list"),
        ("/a", f'<body class="site com_content view-article">{teasers(4)}', None),
        ("/a", f'<body class="path-taxonomy"><p>{"A long essay on ferries. " * 70}</p>', None),
        ("/books?sort_by=title", "", "sorted"),
        ("/book?id=4&sort_by=title", "", None),
        ("/cgiirbis_64.exe?C21COM=S&S21P03=K%3D&S21STR=maps", "", "search"),
        ("/cgiirbis_64.exe?C21COM=S&S21P03=I%3D&S21STR=B77", "", None),
        ("/a", f"<h1>News</h1>{teasers(3)}", "list"),
        ("/a", f"<h1>News</h1>{teasers(1, 'article')}", "list"),
        ("/a", f"<h1>Ferries</h1>{ENGLISH * 3}{teasers(3)}", None),
        ("/a", f'<h1>A photograph</h1><div class="related-posts">{teasers(3)}</div>', None),
        ("/a", metas(("article:published_time", "2020-01-02")) + teasers(3), None),
        ("/a", "<title>Зворотний зв'язок</title><form>Ваш лист<textarea></textarea></form>", "contact"),
        ("/a", "<title>Contact us</title><p>Telephone 044 555 01 23</p><textarea></textarea>", None),
        ("/a", '<a href="/1" target="text">Boats</a> <a href="/2" target="text">Tolls</a>', "frame"),
        ("/a", '<a href="/1" target="_blank">Boats</a> <a href="/2" target="_blank">Tolls</a>', None),
        ("/", teasers(5), None),
    ],
)
def test_kinds_of_page(path, html, kind):
    assert read(f"{html}<p>x</p>", SITE + path).listing == kind


@pytest.mark.parametrize(
    ("path", "body"), [("/", "<body>"), ("/j", '<body class="pkp_page_index">'), ("/news", "<body>")]
)
def test_a_front_page_or_a_listing_takes_nothing_from_its_first_item(path, body):
    found = describe(f"<title>Ferry Studies</title>{body}<h1>Ferry Studies</h1>{teasers(3)}", SITE + path)
    assert (found.title, found.creators, found.date) == ("Ferry Studies", [], None)


@pytest.mark.parametrize(
    ("html", "kind"),
    [
        ('<title>Portal</title><div id="app"></div>', "shell"),
        (
            '<title>Portal</title><app-root>Завантаження…</app-root><footer><a href="/">Portal</a></footer>',
            "shell",
        ),
        ('<title>Portal</title><noscript>Enable JavaScript</noscript><script src="a.js"></script>', "shell"),
        ('<title>A ferry in 1910</title><img src="a.jpg"><script src="count.js"></script>', None),
        (f'<title>Ferries</title><div id="app"></div>{ENGLISH * 2}', None),
        (metas(("citation_title", "Ferries")) + '<div id="app"></div>', None),
        ("<title>Item withdrawn</title><p>Ask the repository's staff.</p>", "not-found"),
        ("<title>Архів</title><h1>Цей документ було вилучено</h1>", "not-found"),
        ("<title>Erreur 404 - Page introuvable</title>", "not-found"),
        ("<title>Stránka nenalezena</title>", "not-found"),
        (f"<title>Why articles are withdrawn</title>{SUMMARY}", None),
    ],
)
def test_shells_and_tombstones(html, kind):
    found = read(html).found
    assert (found.kind if isinstance(found, NoResource) else None) == kind


def test_literal_addresses_in_handlers_are_links():
    html = """<a href="javascript:void(window.open('/a#x','w'))">A</a><tr onclick='location.href = "/b"'>
    <b onclick="location.assign('/c')"></b><b onclick="window.open('/item?id=' + id)"></b>
    <script>open('/no')</script>"""
    assert [url.removeprefix(SITE) for url in read(html).links] == ["/a", "/b", "/c"]
