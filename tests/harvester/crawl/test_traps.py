"""Traps end by themselves, and what only looks like one is crawled to its end."""

import hashlib
from datetime import date, timedelta
from itertools import count
from urllib.parse import parse_qsl, urlencode, urlsplit

import pytest

from harvester.crawl.traps import deformity, family_of
from tests.support.crawling import asked, catalogue, crawl, page, reasons, text

MANY = 60


def query_of(request):
    return dict(parse_qsl(urlsplit(request.path).query))


def months(request):
    month = int(query_of(request).get("month", 24300))
    return page(f"Events of month {month}", *(f"/trap?month={month + step}" for step in (-1, 1)))


def months_and_days(request):
    year, month, *day = map(int, request.path.split("/")[2:] or (2026, 1))
    near = (divmod(year * 12 + month - 1 + step, 12) for step in (-1, 1))
    links = [f"/trap/{y}/{m + 1:02}" for y, m in near] + [
        f"/calendar/{year}/{month}/{d}" for d in range(1, 29)
    ]
    return page(f"Events {year} {month} {day}", *links)


def future_days(request):
    day = date.fromisoformat(request.path.split("/")[2]) if request.path != "/trap" else date(2090, 1, 1)
    return page(f"Events on {day}", f"/trap/{day + timedelta(days=1)}")


def facets(names):
    def answer(request):
        chosen = query_of(request)
        links = (urlencode(chosen | {name: value}) for name in names for value in "abcde")
        return page("Catalogue", *(f"/trap?{link}" for link in links), head=f"<!-- {chosen} -->")

    return answer


def endless_pages(request):
    number = int(query_of(request).get("page", 1))
    return page(f"News | Page {number}", f"/trap?page={number + 1}")


def random_tokens(request, tokens=count()):  # noqa: B008
    return page("Welcome", f"/trap?r={next(tokens)}", f"/trap/next?r={next(tokens)}")


def tokens_in_the_path(request):
    return page(
        "Welcome",
        *(f"/(S({hashlib.sha1((request.path + side).encode()).hexdigest()}))/trap" for side in "ab"),
    )


TRAPS = {
    "months": months,
    "months and days": months_and_days,
    "future days": future_days,
    "known facets": facets(["sort", "order", "filter_type", "facet"]),
    "unknown facets": facets(["colour", "size", "genre", "shelf"]),
    "endless pages": endless_pages,
    "random tokens": random_tokens,
    "tokens in the path": tokens_in_the_path,
    "repeating path": lambda request: page("Again", request.path + "/a/b"),
    "growing path": lambda request: page("Again", f"{request.path}/{len(request.path)}"),
}


@pytest.mark.parametrize("trap", TRAPS.values(), ids=TRAPS)
def test_a_trap_ends_and_the_real_pages_are_kept(serve, trap):
    pages = {"/": page("Library", "/trap", "/a"), "/a": page("Atlas", "/b"), "/b": page("Plates")}
    site = serve(pages | {"/robots.txt": text(""), "*": trap})
    report = crawl(site, max_pages=400)
    assert len(first := asked(site)) < 200
    assert any(reason.startswith("a trap") for reason in reasons(report))
    assert {"/a", "/b"} <= set(catalogue())
    crawl(site, max_pages=400)
    assert len(asked(site)) <= len(first) + 100


@pytest.mark.parametrize("name", ["PHPSESSID", "osCsid"])
def test_session_ids_make_no_new_pages(serve, name):
    tokens = count()

    def answer(request):
        token = f"{name}=a{next(tokens):031}"
        return page(f"Title {urlsplit(request.path).path}", *(f"/{path}?{token}" for path in "abc"))

    site = serve({"/robots.txt": text(""), "*": answer})
    crawl(site, max_pages=50)
    assert asked(site) == ["/", "/a", "/b", "/c"]


def test_long_sorted_pagination_is_followed_while_it_leads_to_resources(serve):
    def listing(request):
        offset = int(query_of(request).get("offset", 0))
        onward = [f"/browse?sort_by=1&offset={offset + 1}"] * (offset < MANY - 1)
        return page("Browse", f"/item/{offset}", *onward)

    crawl(
        serve({"/": page("Library", "/browse"), "/browse": listing, "*": lambda r: page(f"Thesis {r.path}")})
    )
    assert sum(path.startswith("/item/") for path in catalogue()) == MANY


@pytest.mark.parametrize("address", ["/view.php?id={}", "/docs/{}.html", "/index.php?option=c&view=a&id={}"])
def test_an_old_site_with_one_title_for_all_pages_is_no_trap(serve, address):
    links = [address.format(number) for number in range(MANY)]
    site = serve(
        {"/": page("Library", *links), "*": lambda request: page("Library", head=f"<!--{request.path}-->")}
    )
    assert crawl(site).counts["new"] == MANY + 1


@pytest.mark.parametrize(
    "path", ["/article/view/1/1/1", "/2020/01/01/new-year", "/docs/docs/a", "/a?x=/b/b/b/b"]
)
def test_real_addresses_are_not_deformed(path):
    assert deformity(f"http://lib.example{path}") is None


@pytest.mark.parametrize(
    ("path", "is_generated"),
    [
        ("/calendar/2031/5", True),
        ("/?year=2020&month=3", True),
        ("/list?f[0]=a", True),
        ("/list?tag=a&tag=b", True),
        ("/calendar/easter-customs", False),
        ("/issue/1923-05-01", False),
        ("/item/2027", False),
        ("/news.php?year=2020&id=5", False),
    ],
)
def test_generated_addresses(path, is_generated):
    assert family_of(f"http://lib.example{path}").is_generated == is_generated
