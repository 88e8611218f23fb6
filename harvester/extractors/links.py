"""Where a page leads, and what it asks of robots."""

import re
from collections.abc import Mapping, Sequence
from functools import cache, lru_cache

from lxml.etree import Element

from harvester.extractors.documents.kinds import is_document
from harvester.extractors.markup import Markup, text_of
from harvester.extractors.tables import table
from mappings.addresses import PLAIN_ORIGIN

MAX_LINKS = 5000
MAX_URL_LENGTH = 2000

_ADDRESS_ATTRIBUTE = {"a": b"href", "area": b"href", "frame": b"src", "iframe": b"src"}
_REFRESH = re.compile(r"""\s*[\d.]*\s*[;,]\s*(?:url\s*=\s*)?["']?([^"']+)""", re.IGNORECASE)
_FEED_TYPES = ("application/rss+xml", "application/atom+xml")
_PLAIN = re.compile(PLAIN_ORIGIN.pattern + r"/[A-Za-z0-9_.~%+,=:@!$&'()*/-]*")
# Words are quicker to look for than a pattern, or the attribute in the tree.
_SCRIPTED_LINKS = (
    b"location.href", b"location.assign(", b"location.replace(", b"location=", b"location =", b".open(",
)  # fmt: skip
_LITERAL_ADDRESS = re.compile(
    r"""(?:\bopen\(|\blocation(?:\.href)? ?=|\blocation\.(?:assign|replace)\() ?"""
    r"""(["'])([^"'\s<>]+)(?:\1(?! ?\+)|$)"""
)
_LONGEST_TEXT = 400
_ROBOT_RULE = re.compile(r"(?:([\w-]+)\s*:\s*)?([\w-]+)")
_OWN_NAMES = ("robots", "dc-harvester")


def links_of(markup: Markup, hosts: Sequence[str]) -> dict[str, Element | None]:
    """The first `MAX_LINKS` clean addresses worth following (no pictures), with their elements.

    A link that plainly leads to none of the `hosts` is left out, but the caller must still judge the others.
    """
    site = (markup.absolute("/") or "").removesuffix("/")
    is_no_use = _no_use(tuple(hosts)).match
    assets = _assets()
    found: dict[str, Element | None] = {}
    for href, element in _hrefs(markup).items():
        if not href or len(href) > MAX_URL_LENGTH or is_no_use(href):
            continue
        url = site + href if site and href[0] == "/" and href[1:2] != "/" else href
        if not _is_plain(url):
            url = markup.absolute(href) or ""
        ending = url.partition("?")[0].rpartition(".")[2].lower()
        if url and (ending not in assets or (ending == "zip" and is_document(url))):
            found.setdefault(url, element)
            if len(found) == MAX_LINKS:
                break
    return found


def _is_plain(url: str) -> bool:
    """Whether it is clean as it stands. Most are, and joining and cleaning cost more than the parse."""
    return bool(_PLAIN.fullmatch(url)) and "/." not in url and "/%2" not in url


def text_of_link(markup: Markup, link: Element | None) -> str:
    """The longest wording of the links to the same address: the first is often a cover or an icon."""
    if link is None:
        return ""
    href = link.get("href")
    twins = [one for one in markup.elements["a"][:MAX_LINKS] if href and one.get(b"href") == href] or [link]
    texts = (
        text_of(one) or one.get("title") or next((image.get("alt") for image in one.iter("img")), None)
        for one in twins[:5]
    )
    return max((text or "" for text in texts), key=len)[:_LONGEST_TEXT]


def _hrefs(markup: Markup) -> dict[str, Element | None]:
    hrefs: dict[str, Element | None] = {link.get("href", ""): None for link in markup.related.get("next", ())}
    hrefs |= {tag.content: None for tag in markup.contents.get("citation_pdf_url", ())}
    for name, attribute in _ADDRESS_ATTRIBUTE.items():
        hrefs |= {
            element.get(attribute, "").partition("#")[0]: element
            for element in markup.elements[name][: MAX_LINKS * 10]
            if not (rel := element.get(b"rel")) or "nofollow" not in rel.lower()
        }
    return hrefs | _in_handlers(markup, hrefs) if markup.has(*_SCRIPTED_LINKS) else hrefs


def _in_handlers(markup: Markup, hrefs: dict[str, Element | None]) -> dict[str, Element | None]:
    """Addresses that stand as they are in `onclick` or a `javascript:` link. No script is run."""
    scripts = [(href, element) for href, element in hrefs.items() if href[:11].lower() == "javascript:"]
    scripts += [(element.get("onclick", ""), element) for element in markup.root.iterfind(".//*[@onclick]")]
    return {
        found[2].partition("#")[0]: element
        for script, element in scripts[:MAX_LINKS]
        for found in _LITERAL_ADDRESS.finditer(script[:MAX_URL_LENGTH])
        if element is not None and "nofollow" not in element.get("rel", "").lower()
    }


@lru_cache(maxsize=256)
def _no_use(hosts: tuple[str, ...]) -> re.Pattern[str]:
    """Matches what is no web address, and one whose host, spelt as a clean address has it, is another."""
    own = "|".join(map(re.escape, hosts))
    return re.compile(
        rf"javascript:|mailto:|tel:|(?:https?:)?//(?!(?:www\.)?(?:{own})\.*(?![\w.-]))[a-z0-9.-]+(?![^/?])"
    )


@cache
def _assets() -> frozenset[str]:
    return frozenset(table("pages")["links"]["assets"])


def feeds_of(markup: Markup) -> tuple[str, ...]:
    links = (
        link for link in markup.related.get("alternate", ()) if link.get("type", "").lower() in _FEED_TYPES
    )
    found = (markup.absolute(link.get("href", "")) for link in links)
    return tuple(dict.fromkeys(url for url in found if url and "/comments/" not in url))


def refresh_of(markup: Markup) -> str | None:
    """Where the page sends its reader. A refresh that reloads the page, or is for old browsers, is none."""
    if "refresh" not in markup.contents:
        return None
    for meta in markup.elements["meta"]:
        is_for_all = next(meta.iterancestors("noscript"), None) is None
        if meta.get("http-equiv", "").lower() == "refresh" and is_for_all:
            found = _REFRESH.match(meta.get("content", ""))
            url = markup.absolute(found[1]) if found else None
            return url if url != markup.absolute("") else None
    return None


def robot_rules(headers: Mapping[str, str], markup: Markup | None = None) -> set[str]:
    """Which of `noindex` and `nofollow` the page asks of all robots or of this one."""
    texts = headers.get("x-robots-tag", "").splitlines()
    if markup:
        texts += [tag.content for name in _OWN_NAMES for tag in markup.contents.get(name, ())]
    rules: set[str] = set()
    for text in texts:
        is_ours = True
        for robot, rule in _ROBOT_RULE.findall(text.lower()):
            if robot.startswith(("max-", "unavailable_")) or robot.isdigit():
                continue
            is_ours = robot in _OWN_NAMES if robot else is_ours
            if is_ours:
                rules.update(("noindex", "nofollow") if rule == "none" else (rule,))
    return rules & {"noindex", "nofollow"}


def oai_endpoint_of(markup: Markup, url: str) -> str | None:
    """The address at which the page's software answers OAI-PMH unless it was set up otherwise."""
    generators = " ".join(tag.content for tag in markup.contents.get("generator", ()))
    signs = f"{generators} {'eprints' if 'eprints.eprintid' in markup.contents else ''}"
    if not signs.strip():
        return None
    for software in table("pages")["repository"]:
        if re.search(software["generator"], signs, re.IGNORECASE):
            root = re.match(software["root"], url)
            return root[0].rstrip("/") + software["endpoint"] if root else None
    return None
