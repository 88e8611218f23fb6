"""Knowing a page that suddenly says far less, as when its scripts or its database fail for a day."""

from mappings.model import Description
from pipelines.edits import is_incidental

WARNING = "identifier: the page now says far less than it did, so its earlier description is kept"

# What a template or the protocol cannot supply for any page.
_TELLING = frozenset({"title", "creator", "date", "description", "subject", "publisher", "relation"})
_SUBSTANTIAL_TEXT = 300
_TEXT_SHRINKAGE = 5


def says_far_less(old: Description, new: Description) -> bool:
    """Whether half of the elements have gone, or the text has and with it an element or the title."""
    had, has = _elements(old), _elements(new)
    lost = had - has
    if len(lost) > 1 and 2 * len(has) <= len(had):
        return True
    if len(old.text) < max(_SUBSTANTIAL_TEXT, _TEXT_SHRINKAGE * len(new.text)):
        return False
    return bool(lost) or old.title not in {title.value for title in new.all("title")}


def _elements(description: Description) -> set[str]:
    return {found.element for found in description.statements if not is_incidental(found)} & _TELLING
