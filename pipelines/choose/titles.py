"""The title: the page's own, and not its site's."""

import re

from mappings.model import Statement
from mappings.normal.text import is_cyrillic
from pipelines.choose.evidence import Evidence
from pipelines.choose.trimming import Trimmer
from pipelines.choose.trust import by_trust, distinct, is_bibliographic, is_of_item, rules
from pipelines.choose.wording import Site, is_address, is_institution, key_of, split_title
from pipelines.rewriting import with_value

_WORDS = re.compile(r"[^\W\d_]{4}")


def titles(evidence: Evidence) -> list[Statement]:
    found = evidence.candidates("title")
    alternatives = [one for one in found if one.qualifier == "alternative"]
    # Within a vocabulary, a subtitle or a series title stands behind the plain title.
    proper = by_trust(
        sorted((one for one in found if one not in alternatives), key=lambda one: bool(one.qualifier))
    )
    own = [one for one in proper if not evidence.is_template(one)]
    window = next((_key(one) for one in proper if one.origin == "html" and one.tag == "title"), "")
    headings = [one for one in own if _is_heading(one) and not _is_empty(one)]
    trimmer = Trimmer(evidence, _site(evidence), headings)
    trimmed = (trimmer.trimmed(one, _key(one) == window) for one in own)
    usable = [one for one in trimmed if is_of_item(one) or not (_is_empty(one) or _is_sites(one, evidence))]
    if not usable or _is_about_site(usable, own, evidence):
        return [*(_name_of_site(proper, evidence) or usable)[:1], *alternatives]
    main = _catalogued(usable, window) or _shown(usable)
    # What stands ahead of the chosen title in its own vocabulary is the template's.
    after = usable[usable.index(main) + 1 :] if is_bibliographic(main) else []
    further = [one for one in after if one.origin == main.origin and _key(main) not in _key(one)]
    return distinct([*_without_parallel(main), *further, *alternatives], _key)


def _without_parallel(title: Statement) -> list[Statement]:
    """`Мапи повітів = County maps` is two titles. The scripts must differ, or it may be an equation."""
    parts = title.value.split(" = ")
    is_parallel = len(parts) == 2 and is_cyrillic(parts[0]) != is_cyrillic(parts[1])
    if not is_parallel or title.origin == "settings" or not all(map(_WORDS.search, parts)):
        return [title]
    return [
        with_value(title, parts[0]),
        with_value(title, parts[1])._replace(qualifier="alternative", lang=None),
    ]


def _site(evidence: Evidence) -> Site:
    hosts = [one for one in evidence.candidates("relation") if one.qualifier == "isPartOf" and not one.scheme]
    names = [one.value for one in (*evidence.candidates("publisher"), *hosts)]
    return Site(evidence.url, [*evidence.site_names, *names])


def _is_sites(title: Statement, evidence: Evidence) -> bool:
    publishers = (one for one in evidence.candidates("publisher") if one.origin in ("dc", "html"))
    return evidence.site.is_named(_key(title)) or any(_key(one) == _key(title) for one in publishers)


def _is_about_site(usable: list[Statement], own: list[Statement], evidence: Evidence) -> bool:
    """A home page is, and so is a page whose Dublin Core names the site, unless a heading says otherwise."""
    if any(map(is_of_item, usable)):
        return False
    if evidence.is_home:
        openings = {key_of(split_title(one.value)[0]) for one in own if not _is_heading(one)}
        return not any(one.tag == "h1" and _key(one) in openings for one in usable)
    is_echoed = len({_key(one) for one in usable}) < len(usable)
    is_opposed = is_echoed or any(is_bibliographic(one) or one.tag in ("h1", "og:title") for one in usable)
    return not is_opposed and any(is_bibliographic(one) and not _is_empty(one) for one in own)


def _name_of_site(found: list[Statement], evidence: Evidence) -> list[Statement]:
    """The site's name is the right title of its home page, and of any other page no more than a guess."""
    for title in sorted(found, key=lambda one: not is_bibliographic(one) and one.tag != "title"):
        parts = split_title(title.value)
        while parts and key_of(parts[0]) in rules()["titles"]["empty"]:
            parts = parts[2:]
        while parts and key_of(parts[-1]) in rules()["titles"]["empty"]:
            parts = parts[:-2]
        if key_of(value := "".join(parts)):
            return [with_value(title, value)._replace(guess=not evidence.is_home)]
    return []


def _catalogued(usable: list[Statement], window: str) -> Statement | None:
    """A title written for catalogues, unless the page bears witness against it."""
    first = usable[0]
    if first.origin != "dc":
        return first if is_bibliographic(first) else None
    stated = {_key(one): one for one in reversed(usable) if one.origin == "dc"}
    of_item = next(filter(is_of_item, usable), None)
    for witness in filter(None, (of_item, *filter(_is_heading, usable))):
        if _key(witness) in stated:
            return stated[_key(witness)]
    if of_item:
        is_fuller = first.value.startswith(f"{of_item.value}:")
        return first if is_fuller or (_key(first) in window and _key(of_item) not in window) else of_item
    return None if _is_overruled(first, usable, window) else first


def _is_overruled(title: Statement, usable: list[Statement], window: str) -> bool:
    """Whether Dublin Core is cut short, names a site or a section, or only copies the window's title."""
    heading = next(filter(_is_heading, usable), None)
    if heading is None:
        return False
    key, shown, whole = _key(title), _key(heading), key_of(title.raw or title.value)
    if shown.startswith(key) and (whole == window or title.value.endswith(("...", "…"))):
        return True
    if whole == window:
        names_site = is_institution(title.value) or not whole.startswith(key)
        return (
            heading.tag == "h1"
            and not is_institution(heading.value)
            and (names_site or _is_akin(heading, title))
        )
    if shown not in window or shown in key:
        return False
    is_repeated = any(one.origin in ("json-ld", "opengraph") and shown in _key(one) for one in usable)
    is_stranger = window != shown and key not in window and not _is_akin(heading, title)
    names_site = window.endswith(key) or is_institution(title.value)
    return not is_institution(heading.value) and (is_repeated or is_stranger or names_site)


def _shown(usable: list[Statement]) -> Statement:
    """The heading that a reader sees, in the spelling of a tag that repeats it."""
    headings = list(filter(_is_heading, usable))
    declared = [one for one in usable if not _is_heading(one)]
    if not declared:
        return headings[0]._replace(guess=headings[0].tag != "h1")
    for heading in sorted(headings, key=lambda one: not _leads(one, headings[0])):
        if same := next((one for one in declared if _key(one) == _key(heading)), None):
            return same
        # A heading often begins with a line that names the topic.
        if tail := next((one for one in declared if _ends_with(heading, one)), None):
            return tail
        if heading.tag == "h1" and any(_is_akin(heading, one) for one in declared):
            return heading
    return next((one for one in headings if one.tag == "h1" and not is_institution(one.value)), declared[0])


def _leads(heading: Statement, likeliest: Statement) -> bool:
    """A first-rank heading goes before a lesser one that only shortens it."""
    return heading.tag == "h1" and _key(likeliest) in _key(heading)


def _ends_with(heading: Statement, title: Statement) -> bool:
    is_most = len(_key(title)) * 2 > len(_key(heading)) and _key(heading).endswith(_key(title))
    return is_most and heading.value.count(": ") <= title.value.count(": ")


def _is_akin(one: Statement, other: Statement) -> bool:
    return any(len(word) > 3 for word in set(_key(one).split()) & set(_key(other).split()))


def _is_empty(title: Statement) -> bool:
    key = _key(title)
    is_generic = key in rules()["titles"]["empty"] or key in rules()["titles"]["section"]
    return not key or is_generic or is_address(title.value)


def _is_heading(title: Statement) -> bool:
    return title.origin == "text"


def _key(title: Statement) -> str:
    return key_of(title.value)
