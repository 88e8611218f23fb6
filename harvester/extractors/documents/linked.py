"""What the link to a document tells, where the document itself tells nothing."""

import re
from dataclasses import replace

from harvester.extractors.documents import describe_document
from harvester.extractors.documents.contents import FIRST_LINE, Contents
from harvester.extractors.documents.kinds import promised_kind
from harvester.extractors.page import Page
from harvester.extractors.tables import kinds_of, phrases
from mappings.model import Description, Statement
from mappings.normal.text import clean_text

_LONGEST_LINK = 400
_WORD = re.compile(r"[^\W\d_]+")
_MARKS = " ,;:|/–—-·•»›>→"


def unread_document(page: Page, fault: str, size: int | None = None) -> Description | None:
    """None for what is no document. `fault` follows "the file", and the page needs no body."""
    if not (kind := promised_kind(page)):
        return None
    length = page.headers.get("content-length", "")
    size = size or (int(length) if length.isascii() and length.isdigit() and len(length) < 16 else None)
    return describe_document(page, kind, Contents(fault=fault), size)


def with_link_text(description: Description, text: str) -> Description:
    """A link names a document better than its first line does, but not better than its title."""
    statements = [found for found in description.statements if found.tag != FIRST_LINE]
    if any(found.element == "title" for found in statements) or not (title := title_in_link(text)):
        return description
    guess = Statement("title", title, "link", tag="a", raw=text if text != title else None, guess=True)
    return replace(description, statements=(guess, *statements))


def title_in_link(text: str) -> str | None:
    """Without `Download`, the format and the size. A file's name or an address is no title."""
    text = clean_text(text[: 2 * _LONGEST_LINK])
    if len(text) > _LONGEST_LINK or re.fullmatch(r"\S+\.\w{3,4}|\w+://\S+", text):
        return None
    formats, units = (phrases(f"documents.link.{key}").pattern for key in ("formats", "units"))
    about_file = rf"(?:\.?\b{formats}\b|\b\d+(?:[.,]\d+)? ?{units}\b\.?)"
    text = re.sub(rf"(?i)[(\[](?:{about_file}[ ,;/–—-]*){{1,3}}[)\]]", "", text).strip(_MARKS)
    text = re.sub(rf"(?i)(?:[ ,;:|–—-]{{0,3}}{about_file}){{1,3}}$", "", text)
    verb = phrases("documents.link.verbs", r"{}\b[ :]*").match(text)
    rest = text[verb.end() :] if verb else text
    # `Download Annual report`, but not `Open access in Ukraine`.
    if verb and (verb[0].rstrip().endswith(":") or not rest[:1].islower()) and not text.istitle():
        text = rest
    has_words = not all(map(kinds_of("documents.link").fullmatch, _WORD.findall(rest)))
    return text.strip(_MARKS) if has_words else None
