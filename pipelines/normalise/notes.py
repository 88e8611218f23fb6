"""The stage for descriptions: abstracts are trimmed, and notes are told from them."""

import re
from collections.abc import Iterator

from mappings.model import Description, Statement
from mappings.normal.abstracts import read_abstract
from mappings.normal.patterns import pattern
from mappings.normal.types import normal_type
from mappings.vocabulary.notes import is_summary
from pipelines.rewriting import is_typed, rewritten, with_value

_LONGEST_NOTE = 400
# `Thesis (Ph. D.)--Alder University, 1999.` and `Thesis: S.M., Alder University, Department of Art, 2014.`
_THESIS_NOTE = re.compile(
    r"(?:Thesis|Dissertation)(?: ?\(([^()]{2,40})\) ?[-–—]+ ?|: ([^,]{2,40}), )([^,]{4,150}?)(?:[,.] .*|\.)?"
)


def normalise_descriptions(description: Description) -> Description:
    description = rewritten(description, ("description",), _description)
    cited = (found for found in description.all("identifier") if found.qualifier == "bibliographicCitation")
    degrees = [one for found in cited for one in _cited_degree(found)]
    return description.with_statements((*description.statements, *degrees)) if degrees else description


def _description(found: Statement) -> Iterator[Statement]:
    if is_typed(found) or not is_summary(found):
        yield found
    elif len(found.value) < _LONGEST_NOTE and (thesis := _THESIS_NOTE.fullmatch(found.value)):
        degree = thesis[1] or thesis[2]
        yield with_value(found, degree)._replace(qualifier="degree")
        yield with_value(found, thesis[3])._replace(qualifier="institution")
        yield Statement(
            "type", normal_type(f"Thesis ({degree})") or "Text.Thesis", found.origin, tag=found.tag
        )
    else:
        text, class_number, keywords = read_abstract(found.value)
        yield with_value(found, text)
        if class_number:
            yield Statement("subject", class_number, found.origin, tag=found.tag)
        if keywords:
            yield Statement("subject", keywords, found.origin, lang=found.lang, tag="abstract")


def _cited_degree(citation: Statement) -> Iterator[Statement]:
    """`Назва : дис. … канд. іст. наук : 07.00.01`"""
    text = citation.value[:_LONGEST_NOTE]
    if cited := pattern(r": (автореф\w*\.? )?дис.{0,60}?(<citations.degree>)").search(text):
        yield Statement("description", cited[2], citation.origin, "degree", tag="citation")
        term = "Text.Abstract" if cited[1] else "Text.Thesis.Doctoral"
        yield Statement("type", term, citation.origin, tag="citation")
