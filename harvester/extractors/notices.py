"""Pages that answer 200 and yet are no resource: error notices, bot checks, blank pages."""

import re
from itertools import islice
from typing import Literal

from harvester.extractors.markup import Markup, text_of
from harvester.extractors.page import NoResource
from harvester.extractors.tables import phrases
from mappings.addresses import is_home_page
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
_SHELL_LENGTH = 200
_OF_A_WORK = (("title", "dc"), ("creator", "json-ld"))
_SHELL_ELEMENTS = 300
_SHOWN = ("a", "img", "frame", "iframe", "embed", "object", "video", "audio")
_LOADED_SCRIPT = re.compile(rb"<script[^>]{0,500}\ssrc", re.IGNORECASE)
_PARTS = re.compile(r"\s[|–—·•»/-]+\s|::|\|")


def notice_of(
    markup: Markup, found: list[Statement], lines: list[str], refresh: str | None
) -> NoResource | None:
    """`lines` is the text of the page without its menus."""
    if describes_an_item(found):
        return None
    length = sum(map(len, lines))
    if notice := _in_titles(found, lines) or _in_text(lines):
        return NoResource(notice[0], f'{_NAMES[notice[0]]}: "{notice[1]}"')
    if refresh and length < _FORWARDING_LENGTH and all(one.origin != "dc" for one in found):
        return NoResource("empty", "the page only sends its reader on")
    if length < _SHELL_LENGTH and not markup.is_cut and _is_shell(markup, found, lines):
        return NoResource("shell", "its scripts build the page; use --render")
    return None if length or found else NoResource("empty", "the page has no title, no tags and no text")


def describes_an_item(found: list[Statement]) -> bool:
    """No template puts a work's own citation tags on an error page or a list."""
    return any(one.element in ("title", "creator") and is_of_item(one) for one in found)


def title_parts(title: str) -> list[str]:
    return [key_of(part) for part in _PARTS.split(title[:300])]


def _is_shell(markup: Markup, found: list[Statement], lines: list[str]) -> bool:
    """Whether a page with next to no text is waiting for a script to give it some."""
    if any(map(_is_made_for_the_page, found)) or _shares_own_address(markup):
        return False
    for element in islice(markup.root.iter("*"), _SHELL_ELEMENTS):
        tag = str(element.tag)
        is_mount = (
            phrases("pages.shell.mounts").fullmatch(element.get("id", "")) or element.get("ng-view") == ""
        )
        if is_mount or tag.endswith(("-app", "-root", "app-shell")) or element.get("ui-view") == "":
            text = text_of(element)
            if len(text) < _SENTENCE_LENGTH and phrases("pages.shell.waiting").search(text):
                return True
            if not text and next(element.iter("a", "img"), None) is None:
                return True
    if b"<script" not in markup.source.lower() or next(markup.root.iter(*_SHOWN), None) is not None:
        return False
    is_waiting = all(
        len(line) < _SENTENCE_LENGTH and phrases("pages.shell.waiting").search(line) for line in lines
    )
    return is_waiting and bool(markup.title or _LOADED_SCRIPT.search(markup.source))


def _is_made_for_the_page(one: Statement) -> bool:
    is_declared = one.origin in ("dc", "opengraph", "json-ld")
    return is_declared and (one.element == "date" or (one.element, one.origin) in _OF_A_WORK)


def _shares_own_address(markup: Markup) -> bool:
    """The server has filled in the tags for social networks, with a title that is not the application's."""
    title, url = markup.content("og:title"), markup.absolute(markup.content("og:url") or "/") or ""
    return bool(title) and title != markup.title and not is_home_page(url)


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
