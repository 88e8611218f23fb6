"""The names by which a page calls its site or the site's owner.

They travel as a fact about the page, not as statements: only the choice of a publisher may take them for one.
"""

from collections.abc import Iterable, Mapping
from functools import lru_cache

from mappings.addresses import site_of
from mappings.model import Statement
from mappings.normal.text import clean_text
from pipelines.choose.wording import key_of, without_umlauts

FACT = "owners"
SITE_TAGS = frozenset(
    {
        "og:site_name",
        "application-name",
        "WebSite",
        "Organization",
        "copyright",
        "logo",
        "feed",
        "title",
        "founder",
    }
)


def is_site_name(found: Statement) -> bool:
    return found.element == "publisher" and found.tag in SITE_TAGS


def as_fact(names: Iterable[Statement]) -> str:
    return "\n".join(f"{name.origin} {name.tag} {text}" for name in names if (text := clean_text(name.value)))


def site_names(facts: Mapping[str, str]) -> list[Statement]:
    lines = (line.split(" ", 2) for line in facts.get(FACT, "").split("\n") if line)
    return [Statement("publisher", name, origin, tag=tag, kind="body") for origin, tag, name in lines]


def owner_keys(facts: Mapping[str, str], url: str, publishers: Iterable[Statement]) -> set[str]:
    """The words of each name that is surely the site's or a publisher's."""
    keys = ((key_of(name.value), name.tag) for name in (*publishers, *site_names(facts)))
    return {key for key, tag in keys if key and (tag != "title" or key.replace(" ", "") in site_of(url))}


@lru_cache(maxsize=256)
def spells_host(key: str, url: str) -> bool:
    """Whether the site's address is made of these words, of the first of them or of their initials."""
    words = without_umlauts(key.removeprefix("the ")).split()
    squeezed = "".join(words)
    whole = {squeezed, *words[:1], *("".join(word[0] for word in words if len(word) > n) for n in (0, 2, 3))}
    labels = (label.replace("-", "") for label in site_of(url).partition(":")[0].split(".")[:-1])
    return any(
        label in whole or (len(label) > 4 and label in squeezed) or (len(squeezed) > 4 and squeezed in label)
        for label in labels
        if len(label) > 2
    )
