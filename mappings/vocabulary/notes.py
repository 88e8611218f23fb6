"""The kinds of `description`: a summary, and the notes that have fields of their own."""

from mappings.model import Description, Statement

NOTE_QUALIFIERS = ("tableOfContents", "edition", "degree", "institution", "audience", "note")


def is_summary(statement: Statement) -> bool:
    return statement.element == "description" and statement.qualifier not in NOTE_QUALIFIERS


def summaries(description: Description) -> list[Statement]:
    """The one in the work's language, then the parallel ones."""
    return list(filter(is_summary, description.statements))
