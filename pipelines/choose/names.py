"""Creators, contributors and publishers."""

from mappings.model import Statement
from pipelines.choose.evidence import Evidence
from pipelines.choose.trust import (
    best_of_each,
    best_origin,
    by_origin,
    distinct,
    is_bibliographic,
    is_of_item,
)
from pipelines.choose.wording import key_of

# Names are compared pair by pair only in lists of this length at most; longer ones by their exact words.
_MAX_COMPARED = 60


def creators(evidence: Evidence) -> list[Statement]:
    found = [one for one in evidence.candidates("creator") if not _is_the_site(one, evidence)]
    lists = [_merged(names) for names in by_origin(found)]
    own = [kept for names in lists if (kept := _without_template(names, evidence))]
    if own:
        return [_enriched(name, found) for name in _most_credible(own)]
    if authors := _authors_among_contributors(evidence):
        return authors
    # One author may have written the whole site, if the tags were filled in page by page.
    vouched = (names for names in lists if evidence.has_own_title(names[0].origin))
    return [name._replace(guess=True) for name in next(vouched, [])]


def _is_the_site(name: Statement, evidence: Evidence) -> bool:
    return (
        not is_bibliographic(name)
        and evidence.site.is_named(key_of(name.raw or name.value))
        and name.kind != "person"
    )


def _without_template(names: list[Statement], evidence: Evidence) -> list[Statement]:
    """A byline names the author however often it recurs."""
    return [name for name in names if name.origin == "text" or not evidence.is_template(name)]


def _most_credible(lists: list[list[Statement]]) -> list[Statement]:
    first = lists[0]
    if first[0].origin == "settings":
        return first
    if is_bibliographic(first[0]):
        return next((names for names in lists if is_of_item(names[0]) and _improves(names, first)), first)
    return next((names for names in lists if any(name.kind == "person" for name in names)), first)


def _improves(names: list[Statement], first: list[Statement]) -> bool:
    """Whether an item's own list shows Dublin Core to hold a part of it, or affiliations, or someone else."""
    return names is first or len(names) != len(first) or not all(_is_among(name, first) for name in names)


def _authors_among_contributors(evidence: Evidence) -> list[Statement]:
    people = [one for one in evidence.candidates("contributor") if not (one.role or one.qualifier)]
    people = [one for one in best_origin(people) if one.origin == "dc" and one.kind == "person"]
    return [one._replace(element="creator", guess=True) for one in _merged(people)]


def contributors(evidence: Evidence) -> list[Statement]:
    found = best_of_each(evidence.candidates("contributor"), lambda one: one.role)
    if found and found[0].origin == "settings":
        return best_origin(found)
    authors = evidence.chosen["creator"]
    with_roles = [one for one in found if one.role]
    plain = [one for one in found if not one.role and not _is_among(one, [*authors, *with_roles])]
    return distinct((one for one in found if one.role or one in plain), lambda one: (one.role, _words(one)))


def publishers(evidence: Evidence) -> list[Statement]:
    return _merged(best_origin(evidence.candidates("publisher")))


def is_same_name(one: Statement, other: Statement) -> bool:
    """The order of the parts is free, and an initial stands for a given name."""
    if _words(one) == _words(other):
        return True
    (family, _, given), (other_family, _, other_given) = one.value.partition(","), other.value.partition(",")
    if not (
        one.kind == other.kind == "person"
        and given
        and other_given
        and key_of(family) == key_of(other_family)
    ):
        return False
    pairs = zip(key_of(given).split(), key_of(other_given).split(), strict=False)
    return all(a == b or a == b[0] or b == a[0] for a, b in pairs)


def _is_among(name: Statement, others: list[Statement]) -> bool:
    if len(others) > _MAX_COMPARED:
        return any(name.value == other.value for other in others)
    return any(is_same_name(name, other) for other in others)


def _merged(names: list[Statement]) -> list[Statement]:
    """One tag's list, where an origin has several: two authors may share a family name and an initial."""
    first_tag = [name for name in names if name.tag == names[0].tag]
    further = [name for name in names if name.tag != names[0].tag and not _is_among(name, first_tag)]
    return distinct([*first_tag, *further], _words)


def _enriched(name: Statement, found: list[Statement]) -> Statement:
    """The name with the ORCID, the contact and the kind that other origins give it."""
    for other in found if len(found) <= _MAX_COMPARED * 3 else ():
        if other.origin != name.origin and is_same_name(name, other):
            name = name._replace(
                uri=name.uri or other.uri,
                contact=name.contact or other.contact,
                kind=other.kind if name.kind == "unknown" and other.kind != "person" else name.kind,
                guess=False,
            )
    return name


def _words(name: Statement) -> tuple[str, ...]:
    return tuple(sorted(key_of(name.value).split()))
