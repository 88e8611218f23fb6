"""Pages that answer 200 and yet are no resource: error notices, bot checks, blank pages."""

import re
from typing import Literal

from harvester.extractors.page import NoResource
from harvester.extractors.tables import phrases
from mappings.model import Statement
from pipelines.choose.trust import is_of_item
from pipelines.choose.wording import key_of

Kind = Literal["not-found", "blocked", "error"]

_NAMES: dict[Kind, str] = {
    "not-found": "an error page",
    "blocked": "a bot check or a refusal",
    "error": "a server's error page",
}
# A notice says little. With more characters than this, a page has something of its own to say.
_NOTICE_LENGTH = 600
_SENTENCE_LENGTH = 80
_FORWARDING_LENGTH = 300
_PARTS = re.compile(r"\s[|–—·•»/-]+\s|::|\|")


def notice_of(found: list[Statement], lines: list[str], refresh: str | None) -> NoResource | None:
    """`lines` is the text of the page without its menus."""
    if describes_an_item(found):
        return None
    length = sum(map(len, lines))
    if notice := _in_titles(found, lines) or _in_text(lines):
        return NoResource(notice[0], f'{_NAMES[notice[0]]}: "{notice[1]}"')
    if refresh and length < _FORWARDING_LENGTH and all(one.origin != "dc" for one in found):
        return NoResource("empty", "the page only sends its reader on")
    return None if length or found else NoResource("empty", "the page has no title, no tags and no text")


def describes_an_item(found: list[Statement]) -> bool:
    """No template puts a work's own citation tags on an error page or a list."""
    return any(one.element in ("title", "creator") and is_of_item(one) for one in found)


def title_parts(title: str) -> list[str]:
    return [key_of(part) for part in _PARTS.split(title[:300])]


def _in_titles(found: list[Statement], lines: list[str]) -> tuple[Kind, str] | None:
    titles = [one for one in found if one.element == "title" and one.tag in ("title", "h1", "h2")]
    parts = [part for title in titles for part in title_parts(title.value)]
    for kind in _NAMES:
        said = list(filter(_notice(kind).fullmatch, parts))
        for part in said:
            # One word may be the title of a poem, which has short lines only.
            length = sum(map(len, lines)) if part.isalpha() else _prose_length(lines)
            if length < _NOTICE_LENGTH or (kind == "not-found" and len(said) > 1 and " " in part):
                return kind, part
    return None


def _in_text(lines: list[str]) -> tuple[Kind, str] | None:
    if sum(map(len, lines)) >= _NOTICE_LENGTH:
        return None
    if challenge := phrases("pages.notice.challenge").search(" ".join(lines)):
        return "blocked", challenge[0]
    sentences = (key_of(re.split(r"(?<=\w{5})[.!] ", line)[0]) for line in lines[:5])
    said = next((text for text in sentences if " " in text and _notice("not-found").fullmatch(text)), None)
    return ("not-found", said) if said else None


def _prose_length(lines: list[str]) -> int:
    return sum(len(line) for line in lines if len(line) > _SENTENCE_LENGTH)


def _notice(kind: Kind) -> re.Pattern[str]:
    padding = phrases("pages.notice.padding").pattern
    return phrases(f"pages.notice.{kind}", rf"(?:{padding} ){{0,4}}{{}}(?: {padding}){{0,4}}")
