"""A site's paths as a tree to tick. Those that are left out stand in the source's `exclude` pattern."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple
from urllib.parse import unquote, urlsplit

from mappings.addresses import url_key

# A comment of the pattern, by which a section is told from what the operator wrote.
_MARK = "(?#section)"
_ORIGIN = "^[^/]*//[^/]+"
_PATH_END = "(?:[/?]|$)"
_QUERY_START, _QUERY_END = r"/?(?:(?:index|default)\.\w+)?\?(?:.*&)?", "(?:&|$)"
_DEEPEST = 4
_MOST_CHILDREN = 30
_MOST_SECTIONS = 400


class Section(NamedTuple):
    path: str
    """`/news`, `/news/2020`, or for a site that has no paths `?view=news`."""
    name: str
    pages: int
    is_left_out: bool
    has_start: bool
    """The harvest begins within it, so it cannot be left out."""
    children: list["Section"]


def count_pages(keys: Iterable[str]) -> dict[str, int]:
    """By each address's `url_key`. Two addresses within a section are often just one page and its variant."""
    counts = Counter(path for key in set(keys) for path in _paths_of(key))
    return {
        path: count for path, count in counts.most_common(_MOST_SECTIONS) if count > 1 + bool(_parent(path))
    }


def tree(counts: Mapping[str, int], left_out: Iterable[str], start_url: str) -> list[Section]:
    """The largest first. A section that is left out is always there."""
    off = set(left_out)
    needed = {above for path in off for above in _lineage(path)}
    on_the_way = set(_paths_of(url_key(start_url)))
    children: dict[str, list[str]] = {}
    for path in sorted(needed | counts.keys(), key=lambda path: (-counts.get(path, 0), path)):
        children.setdefault(_parent(path), []).append(path)

    def under(parent: str) -> list[Section]:
        listed = [
            one for at, one in enumerate(children.get(parent, ())) if at < _MOST_CHILDREN or one in needed
        ]
        return [
            Section(
                one,
                one[len(parent) :].lstrip("/"),
                counts.get(one, 0),
                one in off,
                one in on_the_way,
                under(one),
            )
            for one in listed
        ]

    return under("")


def pattern(own: str, left_out: Iterable[str]) -> str:
    return "|".join(filter(None, (own, *(_MARK + _pattern_of(path) for path in dict.fromkeys(left_out)))))


def own_pattern(exclude: str | None) -> str:
    own, mark, _ = (exclude or "").partition(_MARK)
    return own.removesuffix("|") if mark else own


def left_out_by(exclude: str | None) -> list[str]:
    parts = (part.removesuffix("|").removeprefix(_ORIGIN) for part in (exclude or "").split(_MARK)[1:])
    bare = (
        part.removesuffix(_PATH_END).removesuffix(_QUERY_END).replace(_QUERY_START, "?") for part in parts
    )
    return [re.sub(r"\\(.)", r"\1", part) for part in bare]


def address_of(path: str, start_url: str) -> str:
    parts = urlsplit(start_url)
    return f"{parts.scheme}://{parts.netloc}{path}"


def _pattern_of(section: str) -> str:
    path, _, parameter = section.partition("?")
    end = f"{_QUERY_START}{re.escape(parameter)}{_QUERY_END}" if parameter else _PATH_END
    return f"{_ORIGIN}{re.escape(path)}{end}"


def _paths_of(key: str) -> Iterator[str]:
    place, _, query = key.partition("?")
    steps = [f"/{_readable(step)}" for step in place.split("/")[1:]]
    yield from ("".join(steps[:depth]) for depth in range(1, min(len(steps), _DEEPEST) + 1))
    if query and len(steps) < _DEEPEST:
        # A number tells one page from another, and a word tells a section.
        pairs = {_readable(pair) for pair in query.split("&") if not pair.partition("=")[2].isdigit()}
        yield from (f"{''.join(steps)}?{pair}" for pair in pairs if pair)


def _readable(step: str) -> str:
    """As a browser shows it, unless that would make it another address."""
    text = unquote(step)
    return text if text.isprintable() and text == text.strip() and not set(text) & set("\ufffd?#%&") else step


def _parent(section: str) -> str:
    return section.partition("?")[0] if "?" in section else section.rpartition("/")[0]


def _lineage(section: str) -> Iterator[str]:
    for _ in range(2 * _DEEPEST):
        if section:
            yield section
            section = _parent(section)
