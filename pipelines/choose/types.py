"""What kind of thing a resource is."""

from collections.abc import Iterator

from mappings.model import HOST_QUALIFIERS, Statement
from mappings.normal.citations import is_numbering
from mappings.normal.patterns import pattern
from mappings.normal.types import dcmi_type, type_told_by
from pipelines.choose.evidence import Evidence
from pipelines.choose.hosts import has_host
from pipelines.choose.ranking import Signs, rank
from pipelines.choose.trust import distinct, is_bibliographic
from pipelines.choose.wording import key_of

ARTICLE = "Text.Article"

_DAY = len("2020-01-01")
_START = 1000
_UNLIKELY = 0.1


def types(evidence: Evidence) -> list[Statement]:
    """The likeliest term, in its narrowest form, and the others that its origin gives."""
    found = evidence.of_page("type")
    codes = [one for one in found if one.qualifier == "government"][:1]
    if dictated := [one for one in found if one.origin == "settings"]:
        return dictated
    is_hosted = has_host(evidence)
    terms = [*(one for one in found if dcmi_type(one.value)), *_implied(evidence, is_hosted=is_hosted)]
    terms = [_narrowed(one, terms) for one in terms]
    chosen = evidence.take(rank("type", terms, lambda one: _signs(one, evidence, is_hosted=is_hosted)))
    evidence.runners_up += _other_words(found)[:1]
    beside = [one for one in terms if chosen and _stands_beside(one, chosen[0], is_hosted=is_hosted)]
    return distinct([*chosen, *beside, *codes], lambda one: one.value)


def _other_words(found: list[Statement]) -> list[Statement]:
    """A word that is no term is mostly a system's own, but may be a genre that a cataloguer wants."""
    words = (one for one in found if one.origin in ("dc", "oai") and not one.qualifier)
    return [one._replace(confidence=_UNLIKELY) for one in words if not dcmi_type(one.value)]


def _narrowed(found: Statement, terms: list[Statement]) -> Statement:
    """`Thesis` and `Doctoral thesis` are no rivals."""
    below = (one for one in terms if one.value.startswith(f"{found.value}.") and found.value != "Text")
    narrower = next(below, None)
    return found._replace(value=narrower.value, raw=narrower.raw) if narrower else found


def _stands_beside(found: Statement, chosen: Statement, *, is_hosted: bool) -> bool:
    if chosen.value == "Text.Proceedings" and found.value == ARTICLE:
        return is_hosted
    is_same_list = (found.origin, found.tag) == (chosen.origin, chosen.tag) and is_bibliographic(found)
    return is_same_list and found.value != "Text" and not _is_hosts(found, is_hosted=is_hosted)


def _implied(evidence: Evidence, *, is_hosted: bool) -> Iterator[Statement]:
    """The types that no tag states, each with its reason as the tag."""
    identifiers = evidence.candidates("identifier")
    told = {
        (ARTICLE, "host"): is_hosted,
        (ARTICLE, "story"): evidence.chosen["creator"] or _publication_date(evidence),
        (ARTICLE, "scholarly"): any(one.origin == "citation" for one in evidence.candidates("creator")),
        ("Text.Monograph", "ISBN"): not is_hosted and any(one.scheme == "ISBN" for one in identifiers),
        ("Text.Manuscript", "shelfmark"): _describes_manuscript(evidence),
        ("Text.Thesis", "degree"): any(
            one.qualifier == "degree" for one in evidence.candidates("description")
        ),
    }
    yield from (Statement("type", term, "text", tag=tag) for (term, tag), holds in told.items() if holds)
    titles = (
        *evidence.chosen["title"][:1],
        *(one for one in evidence.candidates("title") if one.tag in ("title", "h1")),
    )
    notes = (
        *evidence.candidates("description")[:3],
        *(one for one in identifiers[:6] if one.scheme != "URL"),
    )
    for tag, texts in (("title", titles), ("words", notes)):
        terms = filter(None, map(type_told_by, dict.fromkeys(one.value for one in texts)))
        yield from (Statement("type", term, "text", tag=tag) for term in terms)


def _describes_manuscript(evidence: Evidence) -> bool:
    text = evidence.text[:_START]
    is_marked = any(mark in text for mark in ("Hs", "Ms", "MS", "Cod", "fol")) and pattern(
        r"\b<types.manuscript_marks>"
    ).search(text)
    return bool(is_marked and pattern("<types.manuscript_words>").search(text))


def _publication_date(evidence: Evidence) -> Statement | None:
    return next((one for one in evidence.chosen["date"] if one.qualifier in ("issued", None)), None)


def _is_hosts(found: Statement, *, is_hosted: bool) -> bool:
    """Journal software gives an article the type of its journal, or its section's name, such as Software."""
    return is_hosted and (
        found.value.startswith("Text.Serial") or dcmi_type(found.value) in ("Software", "Dataset")
    )


def _signs(found: Statement, evidence: Evidence, *, is_hosted: bool) -> Signs:
    if found.value == "Text":
        return {"is_general": found.origin not in ("http", "file")}
    if found.tag == "links":
        return {"is_inner_page": not _is_front_page(evidence)}
    if found.value == ARTICLE and not is_bibliographic(found) and found.tag not in ("host", "scholarly"):
        return {**_story_signs(evidence), "is_page_default": found.origin == "opengraph"}
    # What a citation numbers may be the paper that a data set belongs to.
    numbering = (one for one in evidence.candidates("relation") if one.qualifier in HOST_QUALIFIERS)
    is_numbered = any(one.tag not in ("citation", "source", "line") for one in numbering)
    is_signed = bool(evidence.chosen["creator"])
    is_bare_article = found.value == ARTICLE and not is_numbered
    is_placed = is_hosted and is_numbered and (is_signed or not found.value.startswith("Text"))
    return {
        "is_hosts": _is_hosts(found, is_hosted=is_placed),
        "is_home_page": found.value == "Text.Homepage" and found.origin in ("http", "file"),
        "is_unsigned": is_bare_article and not is_signed and found.origin != "oai",
        "is_only_implied": is_bare_article and (found.tag or "").endswith("journal_title"),
        "names_data": found.value == "Dataset" and found.tag == "title",
    }


def _is_front_page(evidence: Evidence) -> bool:
    """That of a journal, or of one of its issues."""
    titles = [one.value for one in evidence.candidates("title") if one.tag in ("title", "citation_title")]
    title = "".join(one.value for one in evidence.chosen["title"][:1])
    is_named = evidence.site.is_named(key_of(title)) or key_of(title) in map(key_of, titles)
    is_home = any(one.value == "Text.Homepage" for one in evidence.candidates("type"))
    return is_home or is_named or is_numbering(title)


def _story_signs(evidence: Evidence) -> Signs:
    """A signed or dated story or post is an article. The Dublin Core of a site's template is neither."""
    dates = [
        one for one in evidence.candidates("date") if one.qualifier in ("issued", None) and not one.guess
    ]
    date = _publication_date(evidence)
    authors = [one for one in evidence.chosen["creator"] if not one.guess]
    is_home = any(one.value == "Text.Homepage" for one in evidence.candidates("type"))
    return {
        "has_time_of_posting": any(
            one.origin == "opengraph" or one.tag in ("parsely-pub-date", "sailthru.date") for one in dates
        ),
        "has_printed_date": any(
            one.origin in ("text", "url") and len(one.value) >= _DAY - 3 * (one.origin == "url")
            for one in dates
        ),
        "has_date": date is not None and len(date.value) >= _DAY,
        "is_signed": any(one.kind == "person" for one in authors),
        "has_tags": any(
            one.tag in ("tags", "categories", "article:tag") for one in evidence.candidates("subject")
        ),
        "is_among_stories": bool(pattern("<types.story_addresses>").search(evidence.url)),
        "is_front": is_home,
        "is_declared_otherwise": any(
            one.origin == "dc" and one.value != ARTICLE for one in evidence.candidates("type")
        ),
    }
