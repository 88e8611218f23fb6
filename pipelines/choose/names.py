"""Creators, contributors and publishers."""

from mappings.model import Statement
from mappings.normal.persons import is_given, name_words, sound_alike
from mappings.normal.text import is_cyrillic
from pipelines.choose.evidence import Evidence
from pipelines.choose.trust import (
    best_of_each,
    best_origin,
    by_origin,
    distinct,
    is_bibliographic,
    is_of_item,
)
from pipelines.choose.wording import is_address, key_of, words_of

# Names are compared pair by pair only in lists of this length at most; longer ones by their exact words.
_MAX_COMPARED = 60


def creators(evidence: Evidence) -> list[Statement]:
    found = evidence.candidates("creator")
    lists = [_merged(names) for names in by_origin(found)]
    own = [[one for one in names if not evidence.is_template(one)] for names in lists]
    if any(own):
        names = _in_one_script(_most_credible(list(filter(None, own)), evidence), evidence)
        return [_enriched(name, found) for name in names] or _authors_among_contributors(evidence)
    if authors := _authors_among_contributors(evidence):
        return authors
    # One author may have written the whole site, if the tags were filled in page by page.
    vouched = (
        names for names in lists if is_bibliographic(names[0]) and evidence.has_own_title(names[0].origin)
    )
    return [name._replace(guess=True) for name in next(vouched, [])]


def _most_credible(lists: list[list[Statement]], evidence: Evidence) -> list[Statement]:
    first = lists[0]
    if first[0].origin == "settings":
        return first
    if of_item := next((names for names in lists if is_of_item(names[0])), None):
        # Dublin Core may hold a part of the item's own list, or affiliations, or someone else.
        is_same = len(of_item) == len(first) and not _beyond(of_item, first)
        return max(first, of_item, key=_fullness) if is_same else of_item
    is_sound = any(name.kind != "unknown" and _standing(name, evidence) for name in first)
    if is_sound and is_bibliographic(first[0]):
        return first
    best = max(lists, key=lambda names: max(_standing(name, evidence) for name in names))
    if is_bibliographic(best[0]):
        return [name for name in best if not is_address(name.value)]
    people = [name for name in best if name.kind == "person" and _standing(name, evidence) > 0]
    return people or [name for name in best if _standing(name, evidence) > 0 or name.kind != "unknown"]


def _in_one_script(names: list[Statement], evidence: Evidence) -> list[Statement]:
    """A repository lists each author in Cyrillic and again in Latin letters. The title's script stays."""
    people = [name for name in names if name.kind == "person" and name.origin != "settings"]
    cyrillic = {name for name in people if is_cyrillic(name.value)}
    if len(cyrillic) in (0, len(people)) or len(people) > _MAX_COMPARED:
        return names
    is_kept = any(is_cyrillic(title.value) for title in evidence.chosen["title"][:1])
    kept = [name for name in people if (name in cyrillic) == is_kept]
    twins = {
        name for name in people if name not in kept and any(sound_alike(name.value, it.value) for it in kept)
    }
    return [name for name in names if name not in twins]


def _fullness(names: list[Statement]) -> int:
    return sum(len(key_of(name.value)) for name in names)


def _standing(name: Statement, evidence: Evidence) -> int:
    """How much a name looks like an author's. Publishing software fills the gap with the site's name."""
    is_known = name.kind == "person" and any(map(is_given, name_words(name.value.partition(",")[2])))
    is_site = evidence.site.is_named(key_of(name.raw or name.value))
    is_stated_body = is_bibliographic(name) and name.kind == "body"
    if is_address(name.value) or (is_site and not is_known and not is_stated_body):
        return 0
    if name.kind != "person":
        return 1
    return 2 if name.guess or not is_known else 3


def _authors_among_contributors(evidence: Evidence) -> list[Statement]:
    people = [one for one in evidence.candidates("contributor") if not (one.role or one.qualifier)]
    people = [one for one in best_origin(people) if one.origin == "dc" and one.kind == "person"]
    return [one._replace(element="creator", guess=True) for one in _merged(people)]


def contributors(evidence: Evidence) -> list[Statement]:
    found = best_of_each(evidence.candidates("contributor"), lambda one: one.role)
    if found and found[0].origin == "settings":
        return best_origin(found)
    placed = [*evidence.chosen["creator"], *(one for one in found if one.role)]
    unplaced = set(_beyond(found, placed))
    return distinct(
        (one for one in found if one.role or one in unplaced), lambda one: (one.role, _words(one))
    )


def publishers(evidence: Evidence) -> list[Statement]:
    return _merged(best_origin(evidence.candidates("publisher")))


def _is_same_name(one: Statement, other: Statement) -> bool:
    """The order of the parts is free, and an initial stands for a given name."""
    if _words(one) == _words(other):
        return True
    (family, _, given), (other_family, _, other_given) = one.value.partition(","), other.value.partition(",")
    if not (one.kind == other.kind == "person" and given and other_given):
        return False
    pairs = zip(key_of(given).split(), key_of(other_given).split(), strict=False)
    return key_of(family) == key_of(other_family) and all(a == b or a == b[0] or b == a[0] for a, b in pairs)


def _beyond(names: list[Statement], others: list[Statement]) -> list[Statement]:
    """The names that are not among the others."""
    known = set(map(_words, others))
    compared = others if len(others) <= _MAX_COMPARED else []
    return [
        one
        for one in names
        if _words(one) not in known and not any(_is_same_name(one, it) for it in compared)
    ]


def _merged(names: list[Statement]) -> list[Statement]:
    """One tag's list, where an origin has several: two authors may share a family name and an initial."""
    first_tag = [name for name in names if name.tag == names[0].tag]
    further = _beyond([name for name in names if name.tag != names[0].tag], first_tag)
    return distinct([*first_tag, *further], _words)


def _enriched(name: Statement, found: list[Statement]) -> Statement:
    """The name with the ORCID, the contact and the kind that other origins give it."""
    for other in found if len(found) <= _MAX_COMPARED * 3 else ():
        if other.origin != name.origin and _is_same_name(name, other):
            name = name._replace(
                uri=name.uri or other.uri,
                contact=name.contact or other.contact,
                kind=other.kind if name.kind == "unknown" and other.kind != "person" else name.kind,
                guess=False,
            )
    return name


def _words(name: Statement) -> tuple[str, ...]:
    return words_of(name.value)
