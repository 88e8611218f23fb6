"""The tags to paste into a page's head, from which a harvest reads the same description again."""

from collections.abc import Iterable, Iterator
from html import escape
from typing import NamedTuple

from mappings.cataloguing import Cataloguing
from mappings.marc.facts import SUGGESTED
from mappings.model import NAME_ELEMENTS, Description, Record, Statement
from mappings.vocabulary.text import language_tag, one_line, writable

_SCHEMA_LINK = '<link rel="schema.DC" href="http://purl.org/dc/elements/1.1/">'
_KINDS = {"person": "PersonalName", "body": "CorporateName", "meeting": "ConferenceName"}


class MetaTag(NamedTuple):
    name: str
    content: str
    scheme: str | None = None
    lang: str | None = None

    def html(self) -> str:
        attributes = {"name": self.name, "scheme": self.scheme, "lang": self.lang, "content": self.content}
        written = (f'{key}="{escape(text)}"' for key, text in attributes.items() if text)
        return f"<meta {' '.join(written)}>"


def meta_tags(description: Description) -> list[MetaTag]:
    """The date on which a page was read is no part of the page, and a tag cannot mark a suggestion."""
    statements = (found for found in writable(description).statements if found.origin != SUGGESTED)
    return [tag for statement in statements if not statement.is_gathered for tag in _tags(statement)]


def write_html_meta(records: Iterable[Record], _: Cataloguing) -> Iterator[bytes]:
    for record in records:
        # Escaped, an address cannot close the comment.
        address = escape(one_line(record.description.url) or record.id)
        lines = [f"<!-- {address} is withdrawn -->"]
        if not record.is_deleted:
            lines = [
                f"<!-- {address} -->",
                _SCHEMA_LINK,
                *(tag.html() for tag in meta_tags(record.description)),
            ]
        yield "\n".join([*lines, "\n"]).encode()


def _tags(statement: Statement) -> Iterator[MetaTag]:
    is_name = statement.element in NAME_ELEMENTS
    stem = ".".join(filter(None, ("DC", statement.element.title(), _KINDS.get(statement.kind or ""))))
    name = ".".join(filter(None, (stem, (statement.role or "").title(), statement.qualifier)))
    content = ", ".join(filter(None, (statement.value, statement.dates)))
    yield MetaTag(name, content, statement.scheme, language_tag(statement))
    if statement.place:
        yield MetaTag("DC.Publisher.place", statement.place)
    if is_name and statement.contact:
        yield MetaTag(f"{stem}.{'Email' if '@' in statement.contact else 'Address'}", statement.contact)
    if is_name and statement.uri:
        yield MetaTag(f"{stem}.ORCID", statement.uri)
