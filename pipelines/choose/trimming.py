"""Cutting the site's name, its sections and its motto from a title.

Each part between separators is given a role. Every run of parts is then weighed by `weights/cut.toml`.
"""

import re
from functools import cached_property
from typing import Literal

from mappings.model import Statement
from mappings.normal.days import find_dates
from mappings.normal.spellings import is_romanised_in
from mappings.normal.text import is_cyrillic
from pipelines.choose.evidence import Evidence
from pipelines.choose.ranking import Signs, points
from pipelines.choose.trust import is_of_item, rules
from pipelines.choose.wording import Site, is_institution, key_of, split_title, words_of
from pipelines.rewriting import with_value

Style = Literal["exact", "stated", "loose", "window"]
"""A heading or an item's tag; Dublin Core; a tag for sharing or searching; the window's title."""

# These also stand within a title, before a subtitle. A bar or a chevron never does.
_SOFT_SEPARATORS = ("-", "–", "—", "−", ":", "/")
_APPENDED = re.compile(r"(.{3,300})(?: [(\[]([^()\[\]]{3,80})[)\]]|[,.] ([^,.]{3,80}))")
_TOP_LINES = 5
_SHORT_LINE = 15
_APPENDING = re.compile(r"[,.] |[)\]]$")
_STOP = re.compile(r"\. (?=[^.]{2})")
_LONGEST_AUTHOR = 60
_COLON = ": "
_LONGEST_SITE_NAME = 6
_LONGEST_TAIL = 4
"""Both in words."""


class Trimmer:
    def __init__(self, evidence: Evidence, site: Site, headings: list[Statement], window: str) -> None:
        self._evidence = evidence
        self._site = site
        self._headings = [key_of(heading.value) for heading in headings]
        self._window = window
        self._cuts: dict[tuple[str, Style, str], str] = {}

    @cached_property
    def _lines(self) -> set[str]:
        return {
            key_of(line) for line in self._evidence.text.splitlines()[:_TOP_LINES] if len(line) > _SHORT_LINE
        }

    @cached_property
    def _authors(self) -> set[tuple[str, ...]]:
        people = (one.value for one in self._evidence.candidates("creator")[:10] if one.kind == "person")
        return {words_of(form) for name in people for form in (name, _with_initials(name))}

    def trimmed(self, title: Statement) -> Statement:
        if title.origin == "settings":
            return title
        # Most of a page's tags hold one text. Only a template tells their origins apart.
        alike = (title.value, self._style(title), title.origin if self._evidence.site_template else "")
        if alike not in self._cuts:
            cut = self._cut(title)
            self._cuts[alike] = self._without_author(cut) if alike[1] in ("window", "loose") else cut
        return with_value(title, self._cuts[alike])

    def _cut(self, title: Statement) -> str:
        style = self._style(title)
        pieces = split_title(self.with_bar(title).value)
        if len(pieces) == 1:
            return title.value
        roles = self._roles(pieces, title, style)
        if style == "exact" and set(roles) == {"own"}:
            return title.value
        runs = [(start, end) for start in range(len(roles)) for end in range(len(roles), start, -1)]
        start, end = max(runs, key=lambda run: points("cut", self._signs(pieces, roles, style, *run)))
        return title.value if end - start == len(roles) else "".join(pieces[2 * start : 2 * end - 1])

    def _without_author(self, text: str) -> str:
        """`Ann Doe. Soils` on a page by her, unless a heading shows the name as part of the title."""
        stops = list(_STOP.finditer(text, 0, _LONGEST_AUTHOR))
        if not stops or key_of(text) in self._headings:
            return text
        ends = (stop.end() for stop in reversed(stops) if words_of(text[: stop.start()]) in self._authors)
        return text[next(ends, 0) :]

    def with_bar(self, title: Statement) -> Statement:
        """`Soils (Town Library)` and `Soils, Town Library` as `Soils | Town Library`."""
        may_have_one = title.origin != "text" and not is_of_item(title) and _APPENDING.search(title.value)
        found = _APPENDED.fullmatch(title.value) if may_have_one else None
        if found is None:
            return title
        own, appended = found[1], found[2] or found[3]
        is_sites = self._site.is_named(key_of(appended)) or key_of(own) in rules()["titles"]["empty"]
        return with_value(title, f"{own} | {appended}") if is_sites else title

    def _style(self, title: Statement) -> Style:
        key = key_of(title.value)
        if title.origin in ("text", "rows") or is_of_item(title) or key in self._headings:
            return "exact"
        if key == self._window:
            return "window"
        return "stated" if title.origin == "dc" and "|" not in title.value else "loose"

    def _signs(self, pieces: list[str], roles: list[str], style: Style, start: int, end: int) -> Signs:
        run, kept = pieces[2 * start : 2 * end - 1], roles[start:end]
        key, is_careful = key_of("".join(run)), style in ("exact", "stated")
        edges = [pieces[place] for place in (2 * start - 1, 2 * end - 1) if 0 < place < len(pieces)]
        is_ending = (
            style == "stated"
            and key_of("".join(pieces)) not in self._window
            and start > 0
            and end == len(roles)
        )
        return {
            **{f"keeps_{role}": kept.count(role) for role in kept if role != "own"},
            "keeps_bar": 0 if is_careful else sum(one.strip() not in _SOFT_SEPARATORS for one in run[1::2]),
            "cuts_at_dash": sum(edge.strip() in _SOFT_SEPARATORS for edge in edges),
            "cuts_at_colon": edges.count(_COLON),
            "drops_careful_words": is_careful and "own" in (*roles[:start], *roles[end:]),
            "drops_section": is_ending and self._is_shown(key, pieces[0]),
            "is_heading": not is_careful and key in self._headings,
            "is_first_heading": not is_careful and key in self._headings[:1],
            "is_printed": not is_careful and start > 0 and key in self._lines,
            "comes_first": "own" not in roles[:start],
            "share_of_length": sum(map(len, run)) / sum(map(len, pieces)),
        }

    def _is_shown(self, key: str, section: str) -> bool:
        """Whether the page shows these words as its title, and not as the subtitle of what goes before."""
        return key == self._window or (key in self._headings[:1] and key_of(section) not in self._headings)

    def _roles(self, pieces: list[str], title: Statement, style: Style) -> list[str]:
        if style == "exact":
            return self._exact_roles(pieces, title)
        roles = [self._role(pieces, place, title) for place in range(0, len(pieces), 2)]
        if named := next((n for n, role in enumerate(roles) if n and role in ("site", "likeness")), None):
            roles[named + 1 :] = ["motto"] * (len(roles) - named - 1)
        if style == "window" and set(roles) == {"own"}:
            place, role = self._likely_site(pieces)
            roles[place] = role
        return roles

    def _exact_roles(self, pieces: list[str], title: Statement) -> list[str]:
        roles = ["own"] * (len(pieces) // 2 + 1)
        is_set_apart = "|" in pieces[-2] or key_of("".join(pieces[:-2])) in self._headings
        if is_set_apart and self._site.is_named(key_of(pieces[-1])):
            roles[-1] = "site"
        elif _is_day(pieces[0]) and not is_of_item(title):
            roles[0] = "day"
        return roles

    def _role(self, pieces: list[str], place: int, title: Statement) -> str:
        part, key = pieces[place], key_of(pieces[place])
        separator = pieces[place - 1 if place else 1]
        leads_subtitle = place > 0 and pieces[place + 1 : place + 2] == [_COLON] and "|" not in separator
        if leads_subtitle:
            return "own"
        if not key or self._site.is_named(key) or self._evidence.is_template(title, part):
            return "site"
        if not place and _is_day(part):
            return "day"
        if separator != _COLON and words_of(part) in self._authors:
            return "author"
        is_short = key.count(" ") < _LONGEST_SITE_NAME and (place > 0 or len(part) * 2 < len(title.value))
        may_name_site = is_short and separator != _COLON and key not in self._headings
        return "likeness" if may_name_site and self._site.is_mentioned(key) else "own"

    def _likely_site(self, pieces: list[str]) -> tuple[int, str]:
        """A window's title names its site somewhere: the first of these signs that holds tells where."""
        first, last = pieces[0], pieces[-1]
        in_address = [self._is_in_address(part) for part in (first, last)]
        is_short = len(last.split()) <= _LONGEST_TAIL and not any(map(str.isdigit, last))
        signs = (
            (0, "stranger", in_address == [False, True]),
            (-1, "institution", pieces[-2] != _COLON and is_institution(last)),
            (0, "institution", pieces[1] != _COLON and is_institution(first)),
            (-1, "tail", pieces[-2] != _COLON and is_short),
        )
        return next(((place, role) for place, role, holds in signs if holds), (0, "own"))

    def _is_in_address(self, part: str) -> bool:
        slug = self._evidence.url.rstrip("/").rpartition("/")[2]
        return self._site.is_in_address(key_of(part)) or (is_cyrillic(part) and is_romanised_in(part, slug))


def _with_initials(name: str) -> str:
    family, _, given = name.partition(", ")
    return " ".join((family, *(word[0] for word in key_of(given).split())))


def _is_day(text: str) -> bool:
    return any(found.end - found.start == len(text) for found in find_dates(text))
