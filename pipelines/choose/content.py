"""What a resource is about, and what kind of thing it is."""

from mappings.model import Statement
from mappings.normal.types import dcmi_type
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

_LONGEST_KEYWORD = 100
_LONGEST_TITLE = 500


def subjects(evidence: Evidence) -> list[Statement]:
    """Terms are pooled. Keywords for search engines join a cataloguer's only when the two overlap."""
    found = [one for one in evidence.own("subject") if is_bibliographic(one) or _is_term(one, evidence)]
    found = _without_echoes(found, evidence)
    if dictated := [one for one in found if one.origin == "settings"]:
        found = dictated + [one for one in found if one.scheme not in {fixed.scheme for fixed in dictated}]
    pooled: list[Statement] = []
    for terms in by_origin(found):
        keywords = {key_of(one.value) for one in pooled if not one.scheme}
        fits = not keywords or any(key_of(one.value) in keywords for one in terms)
        pooled += [one for one in terms if fits or one.scheme or is_bibliographic(one)]
    controlled = {key_of(one.value) for one in pooled if one.scheme}
    pooled = [one for one in pooled if one.scheme or key_of(one.value) not in controlled]
    return distinct(pooled, lambda one: (one.scheme, one.value.casefold()))


def _without_echoes(subjects: list[Statement], evidence: Evidence) -> list[Statement]:
    """Software pads its keyword tags with the item's type, its authors and its numbers."""
    others = (*evidence.chosen["creator"], *evidence.candidates("type"))
    echoes = {words_of(text) for one in others for text in (one.value, one.raw) if text}
    return [
        one
        for one in subjects
        if one.scheme
        or one.origin in ("settings", "dc", "oai")
        or not (words_of(one.value) in echoes or one.value.startswith(("doi:", "pmid:")))
    ]


def _is_term(subject: Statement, evidence: Evidence) -> bool:
    return len(subject.value) <= _LONGEST_KEYWORD and not evidence.site.is_named(key_of(subject.value))


def descriptions(evidence: Evidence) -> list[Statement]:
    titles = {key_of(one.value) for one in (*evidence.chosen["title"], *evidence.candidates("title"))}
    found = [one for one in evidence.own("description") if not _repeats(one, titles, evidence)]
    best = best_of_each(found, lambda one: one.qualifier == "tableOfContents")
    if best and not is_bibliographic(best[0]):
        best = best[:1]
    return distinct((_in_full(one, found) for one in best), lambda one: one.value)


def _repeats(description: Statement, titles: set[str], evidence: Evidence) -> bool:
    """A site that has no description gives the title or its own name again."""
    if len(description.value) > _LONGEST_TITLE or description.origin == "settings":
        return False
    key = key_of(description.value)
    return not key or key in titles or evidence.site.is_named(key) or is_address(description.value)


def _in_full(description: Statement, others: list[Statement]) -> Statement:
    """One tag often holds the start of an abstract that another holds whole."""
    if description.origin == "settings":
        return description
    start = description.value.rstrip(".… ")
    longer = (
        one for one in others if len(one.value) > len(description.value) and one.value.startswith(start)
    )
    return next(longer, description)


def types(evidence: Evidence) -> list[Statement]:
    """The most trusted type, made narrower where another origin can: `Text` gives way to `Text.Article`."""
    found = evidence.of_page("type")
    terms = [one for one in found if dcmi_type(one.value)]
    best = best_origin(found)
    if best and best[0].origin == "settings":
        return best
    if any(is_of_item(one) and one.value == "Text.Article" for one in terms):
        in_volume = any(one.qualifier == "volume" for one in evidence.candidates("relation"))
        terms, best = ([one for one in group if _suits_article(one, in_volume)] for group in (terms, best))
    chosen = [*best_origin(terms), *best]
    if terms:
        chosen += [one for one in terms if one.value.startswith(f"{terms[0].value}.")][:1]
    narrowest = [one for one in chosen if not any(it.value.startswith(f"{one.value}.") for it in chosen)]
    return sorted(distinct(narrowest, lambda one: one.value), key=lambda one: not dcmi_type(one.value))


def _suits_article(found: Statement, in_volume: bool) -> bool:
    """Journal software gives an article the type of its journal, or its section's name, such as Software."""
    is_section = in_volume and dcmi_type(found.value) in ("Software", "Dataset")
    return not (is_section or found.value.startswith("Text.Serial"))


def formats(evidence: Evidence) -> list[Statement]:
    """The media type of what the address serves comes first: a landing page declares that of its PDF."""
    found = evidence.candidates("format")
    served = [one for one in found if one.origin in ("http", "file") and one.scheme == "IMT"]
    best = best_of_each(found, lambda one: one.qualifier)
    if any(one.origin == "settings" or one.value == it.value for one in best[:1] for it in served):
        served = []
    return distinct([*served[:1], *best], lambda one: one.value)


def languages(evidence: Evidence) -> list[Statement]:
    """A declaration stands unless it may be the template's and the text is plainly in another language."""
    found = evidence.candidates("language")
    codes = [one for one in found if one.scheme]
    declared = best_origin(one for one in codes if one.origin != "text")
    told = [one for one in codes if one.origin == "text"]
    if (
        declared
        and told
        and not is_of_item(declared[0])
        and told[0].value not in {one.value for one in declared}
    ):
        declared = [one for one in codes if one.value == told[0].value][:1]
    words = [one for one in found if not one.scheme and is_bibliographic(one)]
    # With nothing against it, the language of a text is no guess worth a cataloguer's time.
    return distinct(
        [*(declared or [one._replace(guess=False) for one in told[:1]]), *words], lambda one: one.value
    )


def coverage(evidence: Evidence) -> list[Statement]:
    return distinct(best_origin(evidence.of_page("coverage")), lambda one: (one.qualifier, one.value))
