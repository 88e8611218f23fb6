import pytest
from hypothesis import given
from hypothesis import strategies as st

from mappings.addresses import clean_url, is_home_page, is_web_url, resolve, site_of, typed_url, url_key
from mappings.errors import HarvesterError


@pytest.mark.parametrize(
    ("found", "clean"),
    [
        ("HTTP://Lib.Example:80", "http://lib.example/"),
        ("https://reader:secret@lib.example/a#top", "https://lib.example/a"),
        ("https://lib.example/a?utm_source=x&id=7&fbclid=1", "https://lib.example/a?id=7"),
        ("https://lib.example/a;jsessionid=0A1B?PHPSESSID=9f", "https://lib.example/a"),
        ("https://lib.example/news.php?sid=120", "https://lib.example/news.php?sid=120"),
        ("https://lib.example/?sid=0123456789abcdef0123456789abcdef", "https://lib.example/"),
        ("https://приклад.укр/я 1", "https://xn--80aikifvh.xn--j1amh/%D1%8F%201"),
        ("http://[::1]:8080/a", "http://[::1]:8080/a"),
        ("file:///pages/a.html", "file:///pages/a.html"),
    ],
)
def test_clean_url(found, clean):
    assert clean_url(found) == clean


@pytest.mark.parametrize(
    ("one", "other", "same"),
    [
        ("http://www.lib.example/a/", "https://lib.example/a", True),
        ("https://lib.example/a/index.html", "https://lib.example/a", True),
        ("https://lib.example/?b=2&a=1", "https://lib.example/index.php?a=1&b=2", True),
        ("https://lib.example/%d1%8f", "https://lib.example/я", True),
        ("https://lib.example/?q=%E0", "https://lib.example/?q=%E1", False),
        ("https://lib.example/A", "https://lib.example/a", False),
        ("https://lib.example:8443/a", "https://lib.example/a", False),
    ],
)
def test_url_key(one, other, same):
    assert (url_key(one) == url_key(other)) is same


def test_sites_and_home_pages():
    assert site_of("https://WWW.lib.example:8443/a") == "lib.example:8443"
    assert is_home_page("https://lib.example/index.html?utm_medium=x")
    assert not is_home_page("https://lib.example/?p=7")


@pytest.mark.parametrize(
    ("typed", "url"),
    [(" lib.example ", "https://lib.example/"), ("intranet:8080/a", "https://intranet:8080/a")],
)
def test_an_address_with_no_scheme_is_https(typed, url):
    assert typed_url(typed) == url


@pytest.mark.parametrize(
    "typed", ["", "ftp://lib.example/", "javascript:alert(1)", "http://a b/", "http://a:x/"]
)
def test_what_is_no_web_address_is_refused(typed):
    with pytest.raises(HarvesterError, match="is no http or https address"):
        typed_url(typed)


@given(st.sampled_from(["", "http://", "https://lib.example/", "http://lib.example/?"]), st.text())
def test_cleaning_is_final_and_keeps_the_key(start, rest):
    url = start + rest
    clean = clean_url(url)
    assert (clean_url(clean), url_key(clean)) == (clean, url_key(url))
    assert clean.isascii() or not is_web_url(url)


@pytest.mark.parametrize(
    ("reference", "encoding", "expected"),
    [
        ("../../../../../x", "utf-8", "http://a.example/x"),
        ("http://b.example/p/%2E%2e/q/./r", "utf-8", "http://b.example/q/r"),
        ("g", "utf-8", "http://a.example/old//d/g"),
        ("..\\g?f=a\\b", "utf-8", "http://a.example/old//g?f=a\\b"),
        (" /a\n/b\t", "utf-8", "http://a.example/a/b"),
        ("http:g", "utf-8", "http://a.example/old//d/g"),
        ("/я?q=я#я", "koi8-u", "http://a.example/%D1%8F?q=%D1#%D1%8F"),
        ("?q=я", "utf-16-le", "http://a.example/old//d/e?q=%D1%8F"),
        ("/?q=я", "cp1252", "http://a.example/?q=%26%231103%3B"),
        ("//faß.example", "utf-8", "http://xn--fa-hia.example/"),
        ("http://[broken", "utf-8", None),
        ("/\ud800", "utf-8", None),
    ],
)
def test_links_lead_where_they_do_in_a_browser(reference, encoding, expected):
    assert resolve("http://a.example/old//d/e", reference, encoding) == expected


@pytest.mark.parametrize(
    ("path", "expected"),
    [
        ("/a/../private/", "/private/"),
        ("/a/%2e%2E/private", "/private"),
        ("/a\\..\\private", "/private"),
        ("/a/b/..", "/a/"),
        ("/a/..;jsessionid=1/b", "/b"),
        ("/.well-known/a..b/...", "/.well-known/a..b/..."),
        ("/?up=/../x", "/?up=/../x"),
    ],
)
def test_dot_segments_are_removed_as_the_server_would(path, expected):
    assert clean_url(f"http://a.example{path}") == f"http://a.example{expected}"
