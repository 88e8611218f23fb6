"""Comparing texts by their words, and telling a site's name from a page's title."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache
from urllib.parse import unquote

from mappings.addresses import site_of
from mappings.letters import runs_of
from pipelines.choose.trust import rules

# The look-ahead only lets the search pass over letters sooner.
_SEPARATOR = re.compile(
    r"(?=[\s|.:｜])(\s+(?:[-–—−·•»«›>/~*♥⋆★✓→]|--|::|//|>>|:)\s+|\s*(?:\|+|\.?::\.?|｜)\s*|:\s+)"
)
_LOCAL_SITE = re.compile(r"(?:(?:.+\.)?localhost|127\.[\d.]+|0\.0\.0\.0|\[::1\])(?::\d+)?")
_ADDRESS = re.compile(
    r"https?://\S+|\S+\[at\]\S+|[\w-]+(?:\.[\w-]+)*\.(?:[a-z]{2}|com|org|net|edu|gov|s?html?|pdf|php|jsp|aspx?|docx?)"
)
_LONGEST_NAME = 120


@lru_cache(maxsize=2048)
def key_of(text: str) -> str:
    """Equal for texts that differ only in letter case, punctuation and spacing."""
    return " ".join(runs_of(unicodedata.normalize("NFKC", text.replace("\xad", "")).casefold()))


def words_of(text: str) -> tuple[str, ...]:
    """Equal for texts that differ in the order of their words too."""
    return tuple(sorted(key_of(text).split()))


def split_title(title: str) -> list[str]:
    """The parts of a title at the even places, and what separates them at the odd ones."""
    return list(_split(title))


@lru_cache(maxsize=256)
def _split(title: str) -> tuple[str, ...]:
    return tuple(_SEPARATOR.split(title, maxsplit=20))


@lru_cache(maxsize=256)
def is_address(text: str) -> bool:
    """Whether the text is a URL, a host or a file's name, and so no title and no one's name."""
    return len(text) < 300 and _ADDRESS.fullmatch(text) is not None


@lru_cache(maxsize=256)
def is_institution(text: str) -> bool:
    """Whether the text is an institution's name and nothing more. A title may mention a library too."""
    return len(text) < _LONGEST_NAME and _institution().fullmatch(text) is not None


@cache
def _institution() -> re.Pattern[str]:
    forms = rules()["institution"]
    heads = "|".join(forms["heads"])
    return re.compile("|".join(form.replace("HEAD", f"(?i:{heads})") for form in forms["forms"]))


def is_local(url: str, page_url: str = "") -> bool:
    """Whether an address names the server's own machine, as that of a site behind a proxy often does."""
    site = site_of(url) if url.startswith("http") else ""
    return site != site_of(page_url) and _LOCAL_SITE.fullmatch(site) is not None


class Site:
    """The names that a site goes by: those that it declares, and its host."""

    def __init__(self, url: str, names: Iterable[str]) -> None:
        labels = site_of(url).partition(":")[0].split(".")
        hosts = ("".join(labels[start:end]) for start in range(len(labels)) for end in (None, start + 1))
        self._hosts = {_squeezed(key_of(host)) for host in hosts if len(host) > 2} - {labels[-1]}
        path = unquote(url).partition("//")[2].partition("/")[2]
        self._slug = _squeezed(key_of(path.rstrip("/").rpartition("/")[2]))
        keys = {key_of(part) for name in names for part in (name, split_title(name)[0])}
        # A name that the page's own address ends in is the page's title, put in the wrong tag.
        own = {key for key in keys if key.count(" ") > 1 and self.is_in_address(key)}
        self._names = {_squeezed(key) for key in keys - own if key}

    def is_named(self, key: str) -> bool:
        squeezed = _squeezed(key)
        return squeezed in self._names or squeezed.removeprefix("www") in self._hosts

    def is_in_address(self, key: str) -> bool:
        """Whether the last part of the page's address spells these words."""
        return len(key) > 3 and _squeezed(key) in self._slug

    def is_mentioned(self, key: str) -> bool:
        """Whether a few words are much like one of the names: `Town Library Online`, or `TL` spelt out."""
        squeezed = _squeezed(key)
        words = key.split()
        if len(words) > 2 and {words[0], "".join(word[0] for word in words)} & self._hosts:
            return len(words[0]) <= 5 or words[0] not in self._hosts
        names = (name for name in self._names | self._hosts if len(name) > 3 and len(squeezed) > 2)
        return any(
            (name in squeezed and len(name) * 2 >= len(squeezed))
            or (name.startswith(squeezed) and len(squeezed) * 3 > len(name))
            for name in names
        )


def without_umlauts(key: str) -> str:
    """As an address spells them."""
    return key.replace("ä", "ae").replace("ö", "oe").replace("ü", "ue")


def _squeezed(key: str) -> str:
    return without_umlauts(key).replace(" ", "").removeprefix("the")
