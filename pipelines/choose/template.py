"""The values that a site's template puts on every page.

A page leaves a mark for each value that may be the template's. The marks that most of a site's pages share
are its template, whatever the order in which they were read.
"""

import hashlib
from collections import Counter
from collections.abc import Iterable

from mappings.model import Description, Statement
from pipelines.choose.site_names import site_names
from pipelines.choose.trust import rules
from pipelines.choose.wording import key_of, split_title

MIN_PAGES = 3
MIN_SHARE = 0.6
"""Of the pages that have such a value at all, so that each part of a site may have a template of its own."""

_MAX_MARKS = 40
"""For one element of one origin, such as a page's keywords."""
_OWNER_TAGS = {
    "og:site_name": "site",
    "copyright": "site",
    "Organization": "site",
    "WebSite": "site",
    "founder": "founder",
}
"""These marks hold the name itself, for pages that do not give it. One page may name a founder."""


def marks_of(candidates: Description) -> frozenset[str]:
    places: dict[tuple[str, str], list[str]] = {}
    for found in (*candidates.statements, *site_names(candidates.evidence)):
        if mark := mark_of(found):
            marks = places.setdefault((found.element, found.origin), [])
            marks.append(mark)
            if found.element == "title" and len(parts := split_title(found.value)) > 1:
                marks += filter(None, (mark_of(found, parts[0]), mark_of(found, parts[-1])))
        if found.element == "publisher" and (kind := _OWNER_TAGS.get(found.tag or "")):
            places.setdefault((kind, found.tag or ""), [f"{kind}:{found.value}"])
    return frozenset(mark for marks in places.values() for mark in marks[:_MAX_MARKS])


def template_of(pages: Iterable[frozenset[str]]) -> frozenset[str]:
    marks: Counter[str] = Counter()
    places: Counter[str] = Counter()
    for page in pages:
        marks.update(page)
        places.update({mark.partition(":")[0] for mark in page})
    return frozenset(
        mark
        for mark, count in marks.items()
        if (count >= MIN_PAGES or mark.startswith("founder:"))
        and count >= MIN_SHARE * places[mark.partition(":")[0]]
    )


def owners_in(template: frozenset[str]) -> list[Statement]:
    """The names that a site's other pages give to the site or its owner."""
    marks = sorted(mark.partition(":") for mark in template if mark.startswith(("site:", "founder:")))
    return [Statement("publisher", name, "site", tag=kind, kind="body") for kind, _, name in marks]


def touches(turned: frozenset[str], marks: frozenset[str]) -> bool:
    """Whether a page must be chosen again once these marks have joined or left its site's template."""
    return not turned.isdisjoint(marks) or bool(owners_in(turned))


def mark_of(found: Statement, part: str | None = None) -> str | None:
    """The place of a value, or of a part of it, and a hash of its words. None for what no template sets."""
    if found.origin not in rules()["template"].get(found.element, ()):
        return None
    digest = hashlib.blake2b(key_of(part or found.value).encode(), digest_size=4).hexdigest()
    return f"{found.element[:2]}{found.origin[:2]}{'' if part is None else '-'}:{digest}"
