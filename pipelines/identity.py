"""When two captures are one resource.

A capture *holds* some ties and *seeks* others, and belongs with any capture that holds a tie it seeks.
No tie is made of an ISSN or a home page, and a canonical link or a DOI ties only pages of the same title,
since templates put all of these on every page of a site.
"""

import hashlib
import re
from collections.abc import Iterator
from typing import NamedTuple
from urllib.parse import unquote

from mappings.addresses import is_home_page, is_web_url, site_of, url_key
from mappings.model import FULL_TEXT, Description
from pipelines.capture import Capture

_HANDLE_IN_URL = re.compile(r"(?:hdl\.handle\.net|/handle)/(\d[\d.]*/[^/?#]+)/?$")
_WORD = re.compile(r"\w+")
# What DSpace puts in a Handle until it is given a prefix: every such repository has the same numbers.
_UNREGISTERED_PREFIX = "123456789/"
_HELD_FOR_OTHERS = (
    ("page", "oai"), ("page", "document"), ("oai", "page"), ("oai", "document"), ("document", "oai"),
)  # fmt: skip


class Ties(NamedTuple):
    twins: frozenset[int]
    """Held and sought alike: any number of captures that share one are copies."""
    holds: frozenset[int]
    seeks: frozenset[int]
    """Across channels. These join a page, records of it and their full texts, but never two pages."""
    claims: frozenset[int]
    """The addresses that the capture says are its own. They join nothing."""

    @property
    def stored(self) -> frozenset[int]:
        return self.twins | self.holds | self.claims

    def joins(self, other: "Ties") -> bool:
        return bool(self.twins & other.twins or self.seeks & (other.holds | other.twins))


class LibraryKey(NamedTuple):
    """The key of a library's own record. Any one part may change while the record stays the same."""

    format: str
    number: str
    address: str
    title: str

    @classmethod
    def of(cls, description: Description) -> "LibraryKey":
        original = description.originals[0]
        return cls(
            original.format, original.number, url_key(description.url), _words(description.title or "")
        )

    @classmethod
    def read(cls, text: str) -> "LibraryKey":
        return cls(*text.split("\t"))

    @property
    def text(self) -> str:
        return "\t".join(self)

    @property
    def numbering(self) -> str:
        """How the keys of all records with this control number begin."""
        return f"{self.format}\t{self.number}\t"


def address_of(capture: Capture) -> str:
    """The URL whose health decides whether the capture is live."""
    return capture.key if capture.is_fetched else capture.candidates.url


def record_id(address: str, attempt: int = 0) -> str:
    """The id that a resource first met at this address gets, on any machine."""
    return hashlib.blake2b(f"{attempt} {url_key(address)}".encode(), digest_size=8).hexdigest()


def claim(url: str) -> int:
    return _tie("claim", url_key(url))


def fetched_at(url: str) -> int:
    """The tie that the page or document at this address holds."""
    return _tie("url", url_key(url))


def catalogued_at(url: str) -> int:
    """The tie that the library's records with this address hold."""
    return _tie("library", url_key(url))


def asked_address(capture: Capture) -> str | None:
    """The address that redirected to a page or a document."""
    asked = capture.candidates.source
    if not capture.is_fetched or asked == capture.key or not is_web_url(asked):
        return None
    return asked if url_key(asked) != url_key(capture.key) else None


def addresses_named(capture: Capture) -> set[str]:
    """Where the capture says that its resource is to be read, as `url_key` gives them."""
    urls = {found.value for found in capture.candidates.all("identifier") if found.qualifier == FULL_TEXT}
    if not capture.is_fetched:
        urls.add(capture.candidates.url)
    return set(map(url_key, urls))


def file_key(url: str) -> str:
    """Equal for the addresses at which one file is viewed and downloaded, as OJS has them."""
    return url_key(url.replace("/download/", "/view/"))


def shares_title(chosen: str, other: Capture) -> bool:
    """Whether one resource's title is among those that another capture offers."""
    return _words(chosen) in _titles(other)


def ties_of(capture: Capture) -> Ties:
    own = capture.channel
    if own == "library":
        return _library_ties(capture)
    crossings = list(_crossings(capture))
    names = {name for _, name in crossings} | {url_key(address_of(capture))}
    return Ties(
        twins=frozenset(_twins(capture)),
        holds=frozenset(_tie(own, other, name) for other, name in crossings),
        seeks=frozenset(
            (
                *(_tie(other, own, name) for other, name in crossings),
                *(_tie("library", name) for name in names),
            )
        ),
        claims=frozenset(map(claim, (capture.key, capture.candidates.url)) if capture.is_fetched else ()),
    )


def _library_ties(capture: Capture) -> Ties:
    """It seeks what other channels hold for each other. A home page counts, since a cataloguer gave it."""
    described = capture.candidates
    full_texts = {found.value for found in described.all("identifier") if found.qualifier == FULL_TEXT}
    names = {*map(url_key, (described.url, *full_texts)), *_persistent_names(capture, {described.url})}
    in_other_format = _tie("library record", *LibraryKey.of(described)[2:])
    sought = (_tie(holder, other, name) for holder, other in _HELD_FOR_OTHERS for name in names)
    return Ties(
        twins=frozenset(),
        holds=frozenset((in_other_format, *(_tie("library", name) for name in names))),
        seeks=frozenset((in_other_format, fetched_at(described.url), *sought)),
        claims=frozenset(),
    )


def _twins(capture: Capture) -> Iterator[int]:
    described = capture.candidates
    if capture.is_fetched:
        yield fetched_at(capture.key)
    if titles := sorted(_titles(capture)):
        yield _tie("canonical", capture.channel, url_key(described.url), *titles)
    if capture.digest:
        yield _tie("body", site_of(capture.key), capture.digest)


def _crossings(capture: Capture) -> Iterator[tuple[str, str]]:
    """The other channel, and a name by which a capture of that channel may know the same resource."""
    described = capture.candidates
    if capture.channel == "document":
        for url in filter(None, (capture.key, asked_address(capture))):
            yield from ((other, url_key(url)) for other in ("page", "oai"))
        return
    identifiers = described.all("identifier")
    full_texts = {found.value for found in identifiers if found.qualifier == FULL_TEXT}
    urls = {described.url, capture.key}
    if capture.channel == "oai":
        urls |= {found.value for found in identifiers if not found.qualifier}
        full_texts |= urls
    yield from (("document", url_key(url)) for url in full_texts if is_web_url(url))
    other = "page" if capture.channel == "oai" else "oai"
    yield from ((other, url_key(url)) for url in urls if is_web_url(url) and not is_home_page(url))
    yield from ((other, name) for name in _persistent_names(capture, urls))


def _persistent_names(capture: Capture, urls: set[str]) -> Iterator[str]:
    """A Handle in an address, and a DOI or a Handle together with a title."""
    described = capture.candidates
    handles = {found[1] for url in urls if (found := _HANDLE_IN_URL.search(unquote(url)))}
    for handle in handles:
        yield f"{site_of(described.url) if handle.startswith(_UNREGISTERED_PREFIX) else ''} {handle}"
    identifiers = described.all("identifier")
    persistent = {found.value.casefold() for found in identifiers if found.scheme in ("DOI", "Handle")}
    for title in _titles(capture):
        yield from (f"{name} {title}" for name in persistent | handles)


def _titles(capture: Capture) -> set[str]:
    return {_words(title.value) for title in capture.candidates.all("title")}


def _words(title: str) -> str:
    return " ".join(_WORD.findall(title.casefold()))


def _tie(*parts: str) -> int:
    digest = hashlib.blake2b("\0".join(parts).encode(), digest_size=8).digest()
    return int.from_bytes(digest, signed=True)
