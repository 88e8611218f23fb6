"""Those who had a part in a resource, other than its authors."""

from mappings.model import Statement
from mappings.normal.bodies import is_postal_affiliation
from pipelines.choose.evidence import Evidence
from pipelines.choose.kinds import Kinds
from pipelines.choose.languages import work_language
from pipelines.choose.namesakes import beyond, in_one_language, words
from pipelines.choose.trust import best_of_each, best_origin, distinct


def contributors(evidence: Evidence) -> list[Statement]:
    found = best_of_each(
        (one for one in evidence.candidates("contributor") if not _edits_site(one, evidence)),
        lambda one: one.role,
    )
    if found and found[0].origin == "settings":
        return best_origin(found)
    kinds, authors = Kinds(evidence, found), evidence.chosen["creator"]
    found = [one if one.role else kinds.settled(one) for one in found]
    if authors:
        found = [one for one in found if one.role or not is_postal_affiliation(one.value)]
    unplaced = set(beyond(found, [*authors, *(one for one in found if one.role)]))
    kept = distinct((one for one in found if one.role or one in unplaced), lambda one: (one.role, words(one)))
    title = next((one.value for one in evidence.chosen["title"]), "")
    return in_one_language(kept, title, work_language(evidence))


def _edits_site(name: Statement, evidence: Evidence) -> bool:
    """A news site names its editor-in-chief in every article's data."""
    is_article = any(
        one.origin == name.origin and one.value == "Text.Article" for one in evidence.candidates("type")
    )
    return is_article and name.role == "editor" and name.origin in ("json-ld", "microdata")
