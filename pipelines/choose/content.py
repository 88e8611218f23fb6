"""A resource's format and its coverage."""

from mappings.model import Statement
from mappings.normal.patterns import pattern
from pipelines.choose.evidence import Evidence
from pipelines.choose.trust import best_of_each, best_origin, distinct
from pipelines.choose.wording import key_of


def formats(evidence: Evidence) -> list[Statement]:
    """The media type of what the address serves comes first: a landing page declares that of its PDF."""
    found = evidence.candidates("format")
    served = [one for one in found if one.origin in ("http", "file") and one.scheme == "IMT"]
    best = best_of_each(found, lambda one: one.qualifier)
    if any(one.origin == "settings" or one.value == it.value for one in best[:1] for it in served):
        served = []
    return distinct([*served[:1], *best], lambda one: one.value)


def coverage(evidence: Evidence) -> list[Statement]:
    """`World` is what a site's template says to search engines."""
    is_boundless = pattern("<subjects.boundless>").fullmatch
    found = [
        one
        for one in evidence.of_page("coverage")
        if one.origin in ("settings", "oai") or not is_boundless(key_of(one.value))
    ]
    return distinct(best_origin(found), lambda one: (one.qualifier, one.value))
