"""Who sees which records."""

from enum import Enum

from mappings.model import Record


class Visibility(Enum):
    """The values name columns of `search_counts`."""

    ALL = "held"
    """For cataloguers: hidden and withdrawn records too."""
    SHOWN = "shown"
    APPROVED = "approved"

    @classmethod
    def public(cls, approved_only: bool) -> "Visibility":
        return cls.APPROVED if approved_only else cls.SHOWN

    def admits(self, record: Record) -> bool:
        return self is Visibility.ALL or (
            not record.is_deleted and (record.approved or self is Visibility.SHOWN)
        )
