"""The format element: a media type, or an extent."""

import re
from functools import cache, lru_cache

from mappings.model import Statement
from mappings.normal.tables import by_spelling, spelling_key, table, word_set

_MEDIA_TYPE = re.compile(
    r"((?:application|audio|chemical|font|image|message|model|multipart|text|video)"
    r"/[a-z0-9][\w.+-]*) ?(?:;.*)?"
)
_QUANTITY = re.compile(r"(\d{1,12}) ?([^\W\d]+)\.?")
_PAGES_WITHIN = re.compile(r"\b\d+ ?(?:pp?\.|pages\b|с\.)")


@lru_cache(maxsize=256)
def media_type(text: str) -> str | None:
    """The media type in lower case and without parameters."""
    if named := _named_types().get(spelling_key(text)):
        return named
    found = _MEDIA_TYPE.fullmatch(text.lower())
    return found and _named_types().get(spelling_key(found[1]), found[1])


def media_type_of_link(link: Statement) -> str | None:
    """What a file's link leads to: as stated, else as its tag or its extension tells."""
    if link.media:
        return link.media
    tag = (link.tag or "").lower()
    if told := next((name for name in ("pdf", "html") if f"_{name}_" in tag), None):
        return _named_types()[told]
    name = link.value.partition("//")[2].partition("/")[2].partition("?")[0].partition("#")[0]
    return _named_types().get(name.rpartition(".")[2].lower()) if "." in name else None


def normal_extent(text: str) -> str | None:
    """`12 pages` or `340 kB`; a longer text with a count of pages as it is; None for what is no extent."""
    if found := _QUANTITY.fullmatch(text):
        count, unit = int(found[1]), found[2].lower()
        if unit in word_set("media", "pages"):
            return page_extent(count)
        if unit == "bytes":
            return size_extent(count)
        if unit in ("kb", "mb", "gb", "кб", "мб"):
            return text
    return text if _PAGES_WITHIN.search(text) else None


def page_extent(pages: int) -> str:
    return "1 page" if pages == 1 else f"{pages} pages"


def size_extent(size: int) -> str:
    return f"{max(1, round(size / 1e3))} kB" if size < 999_500 else f"{size / 1e6:.1f} MB"


@cache
def _named_types() -> dict[str, str]:
    return by_spelling(table("media")["types"])
