"""One record for each resource: variants, junk, sections, books, documents and pages that scripts build."""

import gzip
from urllib.parse import quote

import pytest

from harvester.crawl import judging
from harvester.crawl.sections import Section, has_path
from tests.support.crawling import (
    asked,
    catalogue,
    crawl,
    linked,
    page,
    quick,
    reasons,
    redirect,
    statuses,
    text,
)
from tests.support.programs import harvester, require
from tests.support.server import Reply

PROSE = (
    "<p>" + "The ferry crossed the river twice a day, and carried the post to the far villages. " * 5 + "</p>"
)
SHELL = '<title>Archive</title><body><div id="root"></div><script src="/main.js"></script>'


def made_by(software):
    return f'<meta name="generator" content="{software}">'


def sitemap(*urls):
    return text(f"<urlset>{''.join(f'<url><loc>{url}</loc></url>' for url in urls)}</urlset>", "text/xml")


def described(path):
    return catalogue()[path].description


def test_service_addresses_and_views_of_a_page_are_not_asked_for(serve):
    views = [
        "?show=full",
        "?locale-attribute=uk",
        "?lang=en",
        "?sort=date&order=desc",
        "?action=edit",
        "?format=ris",
    ]
    site = serve(linked("/a") | {"/a": page("Atlas", "/user/login", *(f"/a{view}" for view in views))})
    crawl(site)
    assert asked(site) == ["/", "/a"]


def test_login_pages_are_fetched_when_listings_are_wanted(serve):
    crawl(serve(linked("/login")), quick(listings=True))
    assert "/login" in catalogue()


def test_a_site_behind_a_choice_of_languages_is_crawled_in_one_and_what_the_other_adds(serve):
    pages = {
        "/?lang=uk": page("Бібліотека", "/a?lang=uk"),
        "/?lang=en": page("Library", "/a?lang=en", "/b?lang=en"),
        "/": page("Choose", "/?lang=uk", "/?lang=en"),
        "*": lambda request: page(f"Title {request.path}"),
    }
    site = serve(pages | {"/robots.txt": text("")})
    crawl(site)
    assert [path for path in asked(site) if not path.startswith("/?")] == ["/", "/a?lang=uk", "/b?lang=en"]


def test_a_galley_stands_for_its_article_only_in_a_journal_system(serve):
    pages = {
        "/": page("Journal", "/j/article/view/4/9", head=made_by("Open Journal Systems 2.4")),
        "*": page("Mills"),
    }
    journal = serve(pages | {"/robots.txt": text("")})
    other = serve(journal.pages | {"/": page("Magazine", "/j/article/view/4/9")})
    crawl(journal)
    crawl(other)
    assert (asked(journal), asked(other)) == (["/", "/j/article/view/4"], ["/", "/j/article/view/4/9"])


def test_frames_that_are_only_parts_of_their_page_get_no_records(serve):
    frames = "".join(f'<frame src="/{name}">' for name in ("banner", "menu", "welcome", "essay"))
    pages = {
        "/": f"<title>Ferries</title><frameset>{frames}</frameset>",
        "/banner": '<title>top</title><img src="logo.gif">Ferries',
        "/menu": '<title>left</title><base target="main"><a href="/a">Timetables</a>',
        "/welcome": f"<title>Ferries</title>{PROSE}",
        "/essay": f"<title>The last crossing</title>{PROSE}",
    }
    crawl(serve(linked("/a") | pages))
    assert set(catalogue()) == {"/", "/essay", "/a"}


@pytest.mark.parametrize("start", ["/books", "/books/", "/books/index.html", "/books/contents.htm", "/old"])
def test_scope_path_keeps_to_the_section(serve, start):
    links = page("Books", "/", "/books/a", "/bookshop", "/news/b")
    site = serve(
        {"/old": redirect("/books/"), "/robots.txt": text(""), "/books/a": page("Atlas"), "*": links}
    )
    crawl(site.url(start), scope="path")
    assert [path for path in asked(site) if path not in (start, "/books/")] == ["/books/a"]


def test_a_section_that_redirects_home_does_not_open_the_whole_site(serve):
    site = serve(linked("/a") | {"/books/": redirect("/", 302)})
    crawl(site.url("/books/"), scope="path")
    assert "/a" not in asked(site)


def test_a_section_named_by_a_query():
    section = Section.of("http://lib.example/index.php?journal=ferry")
    assert section.holds("http://lib.example/index.php?page=issue&journal=ferry")
    assert not section.holds("http://lib.example/index.php?journal=mill")


def test_the_command_mentions_the_flag_for_an_address_with_a_path(serve):
    assert not any(
        has_path(f"http://lib.example{path}") for path in ("/", "/index.php", "/a/sitemap.xml", "/feed/")
    )
    site = serve({"/books/": page("Books", "/a"), "/a": page("Atlas")})
    assert "--scope path" not in harvester("crawl", site.url("/books/"), "--delay=0", "--scope=path").err
    assert set(catalogue()) == {"/books/"}
    assert "--scope path" in harvester("crawl", site.url("/books/"), "--delay=0").err
    assert set(catalogue()) == {"/books/", "/a"}


def test_as_one_makes_one_record_from_the_first_page_its_footer_and_the_about_page(serve):
    menu = '<a href="/a">Boats</a><a href="/x">About us</a>'
    footer = "<footer>© 2011 Ferry History Society</footer>"
    about = "<title>About</title><h1>About</h1><p>Compiled by Ann Harlow</p>"
    summary = (
        "The site gathers timetables, tickets and photographs of the river ferries from 1860 to our own day."
    )
    pages = {
        "/": f"<title>River Ferries</title><h1>River Ferries</h1>{menu}{footer}",
        "/x": redirect("/y"),
        "/y": f'<meta name="DC.creator" content="Harlow, Ann">{about}<p>{summary}</p>',
    }
    site = serve(linked("/a") | pages)
    crawl(site, as_one=True)
    assert (list(catalogue()), asked(site)) == (["/"], ["/", "/x", "/y"])
    whole = described("/")
    assert (whole.title, whole.creators, whole.date) == ("River Ferries", ["Harlow, Ann"], "2011")
    assert [one.value for one in whole.all("description")] == [summary]
    assert [one.value for one in whole.all("publisher")] == ["Ferry History Society"]

    site.pages["/y"] = Reply("", 500)
    assert crawl(site, as_one=True).counts["failed"] == 1
    assert described("/").creators == ["Harlow, Ann"]


def test_as_one_catalogues_a_section_though_it_is_a_listing(serve):
    site = serve({"/tag/maps": page("Maps", "/about", "/a")})
    crawl(site.url("/tag/maps"), as_one=True)
    assert (list(catalogue()), asked(site)) == (["/tag/maps"], ["/tag/maps"])


CHAPTERS = {
    "docbook": '<link rel="home" href="index.html" title="Handbook"><link rel="up" href="index.html">'
    '<link rel="prev" href="index.html"><title>5. Mooring</title><h1>5. Mooring</h1>',
    "sphinx": '<html data-content_root="./"><link rel="prev" href="index.html"><title>5. Mooring</title>',
    "by hand": '<title>Розділ 5. Швартування</title><a href="index.html">До змісту</a>',
}


@pytest.mark.parametrize("chapter", CHAPTERS.values(), ids=CHAPTERS)
@pytest.mark.parametrize("start", ["/b/", "/b/5.html"])
def test_a_chapter_names_its_book_and_takes_its_authors(serve, chapter, start):
    def title_page(author):
        return page("The Ferryman's Handbook", "5.html", head=f'<meta name="DC.creator" content="{author}">')

    site = serve(
        {
            "/robots.txt": text(""),
            "/b/5.html": f'{chapter}{PROSE}<a href="./">^</a>',
            "*": title_page("Harlow, Ann"),
        }
    )
    crawl(site.url(start))
    hosts = [one.value for one in described("/b/5.html").all("relation") if not one.scheme]
    assert (hosts, described("/b/5.html").creators) == (["The Ferryman's Handbook"], ["Harlow, Ann"])
    assert catalogue()["/b/5.html"].revision == 1

    site.pages["/b/5.html"] += "<!-- again -->"
    assert crawl(site.url(start)).counts["changed"] == 0
    site.pages["*"] = title_page("Marsh, Tom")
    crawl(site.url(start))
    assert described("/b/5.html").creators == ["Marsh, Tom"]


def test_documents_that_are_not_read_get_records_from_their_links(serve):
    links = {
        "/big.pdf": "Ferry timetables",
        "/get?n=2": "Toll books",
        "/scan.djvu": "River charts",
        "/big": "No",
    }
    home = "".join(
        f'<a href="{url}"><img src="i.gif"></a><a href="{url}">{words}</a>' for url, words in links.items()
    )
    large = Reply(b"%PDF-" + bytes(2**20), content_type="application/pdf")
    pages = {"/big.pdf": large, "/get": large, "/scan.djvu": Reply(b"junk", content_type="image/vnd.djvu")}
    report = crawl(
        serve(pages | {"/": f"<title>Library</title>{home}", "/big": "x" * 2**21}), quick(max_megabytes=1)
    )
    found = {path: record.description for path, record in catalogue().items() if path != "/"}
    assert {path: one.title for path, one in found.items()} | {"/big": "No"} == links
    assert all("title" in one.review for one in found.values())
    assert report.counts["failed"] == 1


def test_a_shell_is_not_catalogued_and_leaves_a_record_alone(serve):
    site = serve(linked("/a", "/b") | {"/b": SHELL})
    crawl(site)
    site.pages["/a"] = SHELL
    assert reasons(crawl(site))["its scripts build the page; use --render"] == 1
    assert (statuses(), described("/a").title) == ({"/": "live", "/a": "live"}, "Title a")


def test_the_usual_sitemap_is_tried_where_scripts_may_hide_links(serve):
    site = serve({"/robots.txt": text(""), "/a": page("Atlas"), "*": SHELL})
    report = crawl(site)
    assert (reasons(report), report.counts.total()) == ({"its scripts build the page; use --render": 1}, 1)
    site.pages["/sitemap.xml"] = sitemap(site.url("/a"))
    assert crawl(site).counts["new"] == 1


def test_a_sitemap_that_is_not_there_is_no_failure(serve):
    site = serve({"/": page("Library", head="<script>start()</script>")})
    assert (dict(crawl(site).counts), asked(site)) == ({"new": 1}, ["/", "/sitemap.xml"])


def test_a_sitemap_on_another_host_gives_only_the_sites_own_pages(serve):
    site, other = serve({"/": page("Library"), "/a": page("Atlas")}), serve(linked("/b"))
    site.pages["/robots.txt"] = text(f"Sitemap: {other.url('/map.gz')}")
    body = sitemap(site.url("/a"), other.url("/b")).body.replace("</urlset>", f"{' ' * 40 * 2**20}</urlset>")
    other.pages["/map.gz"] = Reply(gzip.compress(body.encode(), 1), content_type="application/gzip")
    crawl(site)
    assert (set(catalogue()), asked(other)) == ({"/", "/a"}, ["/map.gz"])


def test_robots_txt_goes_by_octets_and_by_the_resolved_path(serve):
    barred, free = (quote(word, encoding="cp1251") for word in ("/фонди", "/книги"))
    rules = f"User-agent: dc-harvester/1.0\nDisallow: {barred.lower()}\nDisallow: /архів\nDisallow: /staff"
    site = serve({"/robots.txt": text(rules), "*": page("Atlas")})
    site.pages["/"] = page(
        "Library", barred, free, "/архів", site.url("/a/../staff"), site.url("/a/%2e%2e/staff/b")
    )
    crawl(site)
    assert asked(site) == ["/", free]


def test_an_unchanged_body_is_not_read_again_unless_the_rules_have_changed(serve, monkeypatch):
    site = serve({path: Reply(body, headers={"ETag": None}) for path, body in linked("/a", "/b").items()})
    crawl(site)
    read, real = [], judging.read_page
    monkeypatch.setattr(judging, "read_page", lambda page, *more: read.append(page.url) or real(page, *more))
    site.pages["/b"].body = page("Atlas")
    assert (dict(crawl(site).counts), read) == ({"unchanged": 2, "changed": 1}, [site.url("/b")])
    site.pages["/a"].headers["Content-Language"] = "de"
    crawl(site)
    assert read[1:] == [site.url("/a")]
    monkeypatch.setattr("harvester.crawl.storage.release", lambda: "99")
    crawl(site)
    assert len(read) == 5


def test_render_reads_what_scripts_build_and_keeps_to_robots_txt(serve):
    require("chromium", "chromium")
    script = """fetch('/private/log'); fetch('/api' + location.pathname).then(r => r.json()).then(data => {
        document.title = data.title; root.innerHTML = `<h1>${data.title}</h1><a href="/item">more</a>` })"""
    pages = {
        "/robots.txt": text("User-agent: *\nDisallow: /private/"),
        "/main.js": text(script, "text/javascript"),
        "/api/": text('{"title": "Ferry Archive"}', "application/json"),
        "/api/item": text('{"title": "Toll books"}', "application/json"),
    }
    site = serve(pages | dict.fromkeys(["/", "/item"], SHELL))
    crawl(site, render=True)
    assert [described(path).title for path in ("/", "/item")] == ["Ferry Archive", "Toll books"]
    assert "/private/log" not in site.paths()
    site.pages["/api/item"] = text('{"title": "Toll registers"}', "application/json")
    assert crawl(site, render=True).counts["changed"] == 1


def test_a_missing_browser_fails_the_job_and_loses_nothing(serve):
    site = serve(linked("/a"))
    assert "/no/chrome" in crawl(site, quick(browser="/no/chrome"), render=True).error
    assert crawl(site).counts["new"] == 2
