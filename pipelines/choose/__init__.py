"""The stage that chooses among a resource's candidate statements, element by element."""

from collections.abc import Callable
from dataclasses import replace

from mappings.model import ELEMENTS, Description, Statement
from pipelines.choose import (
    content,
    contributors,
    creators,
    dates,
    languages,
    publishers,
    references,
    rights,
    subjects,
    summaries,
    titles,
    types,
)
from pipelines.choose.doubt import in_doubt, with_confidence
from pipelines.choose.evidence import Evidence

# In the order of choosing: each may look at what those before it have chosen.
_CHOOSERS: dict[str, Callable[[Evidence], list[Statement]]] = {
    "language": languages.languages,
    "title": titles.titles,
    "creator": creators.creators,
    "subject": subjects.subjects,
    "description": summaries.descriptions,
    "publisher": publishers.publishers,
    "contributor": contributors.contributors,
    "date": dates.dates,
    "type": types.types,
    "format": content.formats,
    "identifier": references.identifiers,
    "source": references.sources,
    "relation": references.relations,
    "coverage": content.coverage,
    "rights": rights.rights,
}


def choose(candidates: Description, template: frozenset[str]) -> Description:
    """`candidates` are normalised; `template` is what `template.template_of` found for their site."""
    evidence = Evidence(candidates, template)
    for element, chooser in _CHOOSERS.items():
        evidence.chosen[element] = chooser(evidence)
    statements = tuple(with_confidence(found) for element in ELEMENTS for found in evidence.chosen[element])
    warnings = tuple(text for text in candidates.warnings if _still_applies(text, evidence))
    chosen = replace(
        candidates, statements=statements, warnings=warnings, runners_up=tuple(evidence.runners_up)
    )
    return replace(chosen, review=in_doubt(chosen))


def _still_applies(warning: str, evidence: Evidence) -> bool:
    """A warning about a value that was passed over would send a cataloguer looking for nothing."""
    element, _, text = warning.partition(": ")

    def cites(found: Statement) -> bool:
        return any(f'"{value[:40]}' in text for value in (found.value, found.raw) if value)

    if element == "creator" and text.endswith("names no author"):
        return not evidence.chosen["creator"]
    if element not in ELEMENTS or not any(map(cites, evidence.candidates(element))):
        return True
    return any(cites(found) for chosen in evidence.chosen.values() for found in chosen)
