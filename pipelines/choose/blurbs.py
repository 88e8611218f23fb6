"""What passes for a summary and is none: a title, a citation, keywords, an appeal, a site's blurb."""

import re
from functools import cached_property

from mappings.model import Statement
from mappings.normal.citations import after_title
from mappings.normal.patterns import pattern
from pipelines.choose.evidence import Evidence
from pipelines.choose.ranking import Signs
from pipelines.choose.site_names import owner_keys, site_names, spells_host
from pipelines.choose.trust import is_bibliographic, is_of_item
from pipelines.choose.wording import is_address, key_of, split_title
from pipelines.rewriting import with_value

SHORT = 400
"""What is longer is an abstract, whatever it begins with or mentions."""

_FEWEST_WORDS = 5
_LONGEST_TITLE = 100
_MOST_OWN_WORDS = 8
"""A citation has fewer words beside its names."""
_STEM = 5
_ENOUGH_TEXT = 300
_SITE_AT_END = re.compile(r" [-–—|] ([^!?|]{2,60})$")
_SITE_AT_START = re.compile(r"([^.!?:|]{2,40}): ")


class Blurbs:
    """What the candidates for a summary are compared with."""

    def __init__(self, evidence: Evidence) -> None:
        self.evidence = evidence
        self.titles = [one.value for one in evidence.chosen["title"][:3]]
        others = (one.value for one in evidence.candidates("title") if len(one.value) < _LONGEST_TITLE)
        self.title_keys = set(map(key_of, (*self.titles, *others)))
        self._signs: dict[tuple[str, bool], Signs] = {}
        self.owners = owner_keys(evidence.facts, evidence.url, evidence.candidates("publisher"))

    @cached_property
    def is_item(self) -> bool:
        """Whether the page describes a book or a paper."""
        found = (*self.evidence.candidates("title"), *self.evidence.candidates("creator"))
        is_numbered = any(one.scheme in ("ISBN", "DOI") for one in self.evidence.candidates("identifier"))
        return is_numbered or any(is_of_item(one) or one.origin == "rows" for one in found)

    def without_site(self, found: Statement) -> Statement:
        """Software adds the site's name as it does to the window's title."""
        text = found.value
        if (end := _SITE_AT_END.search(text, max(len(text) - 70, 0))) and self._is_site(end[1]):
            text = text[: end.start()]
        if (start := _SITE_AT_START.match(text)) and self._is_site(start[1]):
            text = text[start.end() :]
        return with_value(found, text or found.value)

    def signs(self, found: Statement) -> Signs:
        """Several tags mostly give one text."""
        same = (found.value, is_bibliographic(found))
        if same not in self._signs:
            self._signs[same] = self._signs_of(found)
        return self._signs[same]

    def _signs_of(self, found: Statement) -> Signs:
        text = found.value
        is_for_engines = found.origin in ("html", "opengraph")
        signs = {
            "is_note": is_note(found),
            "is_citation": len(text) < SHORT * 2 and self._is_citation(text),
            "is_appeal": (len(text) < SHORT or is_for_engines)
            and found.qualifier is None
            and _is_appeal(text),
        }
        if len(text) >= SHORT:
            return signs
        return {
            **signs,
            "is_few_words": _is_few_words(text),
            "is_list": _is_list(text),
            "is_byline": _is_byline(text),
            "echoes_title": not is_bibliographic(found) and self._echoes_title(text),
            "presents_site": not self._is_front_page
            and pattern("<abstracts.blurbs>").search(text) is not None,
            "is_off_topic": is_for_engines and not self._is_front_page and self._is_off_topic(text),
            "repeats_title": self._repeats_title(text),
            "is_of_site": not self._is_front_page and self._is_of_site(key_of(text)),
        }

    def _is_site(self, text: str) -> bool:
        key = key_of(text)
        return key in self.owners or self.evidence.site.is_named(key)

    @property
    def _is_front_page(self) -> bool:
        return any(one.value == "Text.Homepage" for one in self.evidence.candidates("type"))

    def _repeats_title(self, text: str) -> bool:
        if not key_of(text) or is_address(text) or key_of(text) in self.title_keys or self._is_site(text):
            return True
        if self.titles and set(key_of(text).split()) <= set(key_of(self.titles[0]).split()):
            return True
        return all(key_of(part) in self.title_keys or self._is_site(part) for part in split_title(text)[::2])

    def _echoes_title(self, text: str) -> bool:
        words = [word for word in key_of(" ".join(self.titles[:1])).split() if len(word) > _STEM]
        return any(word[:-1] in key_of(text) for word in words)

    def _is_off_topic(self, text: str) -> bool:
        """It has no word of the title, and hardly one of the text."""
        if len(self.evidence.text) < _ENOUGH_TEXT:
            return False
        stems = {word[:_STEM] for word in key_of(text).split() if len(word) > 3}
        title, page = " ".join(self.titles).casefold(), self.evidence.text.casefold()
        return not any(stem in title for stem in stems) and sum(stem in page for stem in stems) * 4 < len(
            stems
        )

    def _is_citation(self, text: str) -> bool:
        """It names two of the title, the host and the authors, and says little else."""
        if " // " in text and after_title(text, self.titles) is not None:
            return True
        relations = self.evidence.candidates("relation")
        hosts = (one.value for one in relations if one.qualifier == "isPartOf" and not one.scheme)
        people = (one.value for one in self.evidence.chosen["creator"][:20])
        names = {frozenset(key_of(name).split()) for name in (*self.titles[:1], *hosts, *people)}
        if len(names) < 2:
            return False
        words = [word for word in key_of(text).split() if len(word) > 2 and not word.isdecimal()]
        named = [name for name in names if name and len(name.intersection(words)) * 2 >= len(name)]
        own = sum(not any(word in name for name in named) for word in words)
        return len(named) > 1 and own * 3 < len(words) and own < _MOST_OWN_WORDS

    def _is_of_site(self, key: str) -> bool:
        """It introduces the owner, or names the site and has no word of the title or the text."""
        title = " ".join(key_of(title) for title in self.titles[:1] if not self._is_site(title))
        if (who := pattern(r"(.{2,60}?) <abstracts.introductions> ").match(key)) and not self.is_item:
            is_owner = spells_host(who[1], self.evidence.url) or any(
                it.startswith(who[1]) for it in self.owners
            )
            if is_owner and who[1] not in title:
                return True
        words = set(key.split())
        named = {word for name in self.owners if words.issuperset(name.split()) for word in name.split()}
        stems = {word[:_STEM] for word in words - named}
        is_apart = bool(named) and stems.isdisjoint(word[:_STEM] for word in title.split() if len(word) > 3)
        return is_apart and key[:50] not in key_of(self.evidence.text)


def without_sites_own(found: list[Statement], evidence: Evidence) -> list[Statement]:
    """Dublin Core whose title is the site's name describes the site, and so do the tags that repeat it."""
    titles = {key_of(one.value) for one in evidence.candidates("title") if one.origin == "dc"}
    if (
        not titles
        or evidence.is_home
        or not titles.isdisjoint(key_of(one.value) for one in evidence.chosen["title"])
    ):
        return found
    if titles.isdisjoint(key_of(name.value) for name in site_names(evidence.facts)):
        return found
    sites = {one.value for one in found if one.origin == "dc"}
    return [one for one in found if one.origin not in ("dc", "html", "opengraph") or one.value not in sites]


def is_note(found: Statement) -> bool:
    is_short = len(found.value) < SHORT * 2
    return (
        is_short and is_bibliographic(found) and pattern("<abstracts.notes>").match(found.value) is not None
    )


def _is_appeal(text: str) -> bool:
    return pattern(r"\b<abstracts.appeals>\b").search(text) is not None


def _is_few_words(text: str) -> bool:
    """Some scripts have no spaces."""
    return len(text.split()) < _FEWEST_WORDS and len(text) < _FEWEST_WORDS * 10 and text[-1] not in ".!?。"


def _is_byline(text: str) -> bool:
    return not text.endswith(".") and pattern("<abstracts.bylines> (?-i:[A-ZА-ЯІЇЄ])").match(text) is not None


def _is_list(text: str) -> bool:
    parts = re.split(r"[,;] ?", text)
    return len(parts) > 3 and not text.endswith(".") and all(part.count(" ") < 4 for part in parts)
