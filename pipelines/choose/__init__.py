"""The stage that chooses among a resource's candidate statements, element by element."""

from collections.abc import Callable
from dataclasses import replace

from mappings.model import ELEMENTS, Description, Statement
from pipelines.choose import content, dates, languages, names, references, titles
from pipelines.choose.doubt import in_doubt, with_confidence
from pipelines.choose.evidence import Evidence

_CHOOSERS: dict[str, Callable[[Evidence], list[Statement]]] = {
    "title": titles.titles,
    "creator": names.creators,
    "subject": content.subjects,
    "description": content.descriptions,
    "publisher": names.publishers,
    "contributor": names.contributors,
    "date": dates.dates,
    "type": content.types,
    "format": content.formats,
    "identifier": references.identifiers,
    "source": references.sources,
    "language": languages.languages,
    "relation": references.relations,
    "coverage": content.coverage,
    "rights": references.rights,
}


def choose(candidates: Description, template: frozenset[str]) -> Description:
    """`candidates` are normalised; `template` is what `template.template_of` found for their site."""
    evidence = Evidence(candidates, template)
    for element in ELEMENTS:
        evidence.chosen[element] = _CHOOSERS[element](evidence)
    statements = tuple(with_confidence(found) for chosen in evidence.chosen.values() for found in chosen)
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

    if element not in ELEMENTS or not any(map(cites, evidence.candidates(element))):
        return True
    return any(cites(found) for chosen in evidence.chosen.values() for found in chosen)
