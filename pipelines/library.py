"""The stage that lays the library's own MARC record over harvested statements, as a correction is laid."""

from collections.abc import Sequence
from dataclasses import replace

from mappings.addresses import url_key
from mappings.model import ELEMENTS, Description, Statement
from mappings.vocabulary.notes import is_summary


def as_catalogued(descriptions: Sequence[Description]) -> Description:
    """The first speaks. Those in other formats are carried, so that each can go out again in its own."""
    originals = tuple(original for one in descriptions for original in one.originals)
    return replace(descriptions[0], originals=originals, review=() if descriptions[0].title else ("title",))


def lay_over(own: Description, harvested: Description) -> Description:
    """What the library has described is replaced whole, with its doubts. The harvest adds the rest."""
    settled = set(map(_aspect, own.statements))
    added = [found for found in harvested.statements if _aspect(found) not in settled]
    decided = {
        found.element for found in (*own.statements, *harvested.statements) if _aspect(found) in settled
    }
    decided -= {found.element for found in added if not found.is_gathered}
    return replace(
        harvested,
        statements=tuple(sorted((*own.statements, *added), key=lambda found: ELEMENTS.index(found.element))),
        warnings=tuple(text for text in harvested.warnings if text.partition(":")[0] not in decided),
        review=tuple(element for element in harvested.review if element not in decided),
        runners_up=tuple(found for found in harvested.runners_up if _aspect(found) not in settled),
        originals=own.originals,
    )


def _aspect(found: Statement) -> str:
    """Mostly the element. But a note does not stand for a summary, nor an address for a DOI."""
    if found.is_gathered:
        return "gathered"
    match found.element:
        case "creator" | "contributor":
            return "creator"
        case "identifier":
            return f"address {url_key(found.value)}" if found.scheme == "URL" else f"number {found.scheme}"
        case "description" | "format":
            return f"{found.element} {None if is_summary(found) else found.qualifier}"
    return found.element
