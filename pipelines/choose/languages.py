"""The languages of a resource."""

from mappings.model import Statement
from pipelines.choose.evidence import Evidence
from pipelines.choose.trust import best_origin, distinct, is_bibliographic, is_of_item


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
