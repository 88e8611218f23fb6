"""The summary, its translations, and the notes."""

import re

from mappings.model import Statement
from mappings.normal.abstracts import whole_sentences, without_ellipsis
from mappings.normal.citations import after_title
from mappings.normal.languages import language_tag
from mappings.normal.patterns import pattern
from mappings.vocabulary.notes import NOTE_QUALIFIERS, is_summary
from pipelines.choose.evidence import Evidence
from pipelines.choose.languages import language_of, work_language
from pipelines.choose.ranking import Signs, rank
from pipelines.choose.site_names import site_names, spells_host
from pipelines.choose.trust import best_origin, distinct, is_bibliographic, is_of_item
from pipelines.choose.wording import is_address, key_of, split_title
from pipelines.rewriting import with_value

_MOST_RIVALS = 24
_SHORT = 400
"""What is longer is an abstract, whatever it begins with or mentions."""
_FEWEST_WORDS = 5
_TEASER_LENGTH = 140
_COMPARED = 50
_STEM = 5
_MOST_PARALLEL = 3
_SENTENCE_ENDS = tuple(".!?)»”\"'’。؟")
_OTHER_TITLE = re.compile(r" [-–—|] ([^!?|]{2,60})$|^([^.!?:|]{2,40}): ")


def descriptions(evidence: Evidence) -> list[Statement]:
    found = evidence.own("description")
    notes = [
        note
        for kind in NOTE_QUALIFIERS
        for note in best_origin(one for one in found if one.qualifier == kind)
    ]
    notes = distinct(notes, lambda one: (one.qualifier, one.value))
    if dictated := [one for one in found if one.origin == "settings" and is_summary(one)]:
        return [*dictated, *notes]
    page = _Page(evidence, list(filter(is_summary, found))[:_MOST_RIVALS])
    ranking = rank(
        "description", page.texts, page.signs, lambda one: key_of(one.value[: _COMPARED * 2])[:_COMPARED]
    )
    chosen = evidence.take(ranking)
    others = [one.statements[0] for one in ranking.ranked[1:] if one.points > 0 and chosen]
    return [*chosen, *page.translations(chosen, others), *notes, *page.notes()]


class _Page:
    """The candidates for the summary, and what they are compared with."""

    def __init__(self, evidence: Evidence, found: list[Statement]) -> None:
        self.evidence = evidence
        self.language = work_language(evidence)
        self.titles = [one.value for one in evidence.chosen["title"][:3]]
        self.title_keys = {
            key_of(one.value) for one in (*evidence.chosen["title"], *evidence.candidates("title"))
        }
        self.names = {
            key_of(one.value) for one in (*evidence.candidates("publisher"), *site_names(evidence.facts))
        }
        self.is_item = any(
            is_of_item(one) or one.origin == "rows"
            for one in (*evidence.candidates("title"), *evidence.candidates("creator"))
        ) or any(one.scheme in ("ISBN", "DOI") for one in evidence.candidates("identifier"))
        bare = [self._without_site(one) for one in found]
        self.cut: set[str] = set()
        self.languages: dict[str, str | None] = {}
        self.texts = [self._ended(one, bare) for one in bare]

    def _is_site(self, text: str) -> bool:
        key = key_of(text)
        return key in self.names or self.evidence.site.is_named(key)

    def _without_site(self, found: Statement) -> Statement:
        """Software adds the site's name as it does to the window's title."""
        added = _OTHER_TITLE.search(found.value[-70:]) or _OTHER_TITLE.match(found.value[:45])
        if not added or not self._is_site(added[1] or added[2]):
            return found
        return with_value(
            found, found.value.removesuffix(added[0]) if added[1] else found.value.removeprefix(added[0])
        )

    def _ended(self, found: Statement, others: list[Statement]) -> Statement:
        """A text that was cut short keeps its whole sentences."""
        text = without_ellipsis(found.value)
        is_cut = text != found.value
        if not is_cut and not text.endswith(_SENTENCE_ENDS):
            goes_on = any(len(one.value) > len(text) + 3 and one.value.startswith(text) for one in others)
            is_cut = goes_on or _stops_short(found)
        if not is_cut or (found.origin == "text" and len(text) > _SHORT):
            return found
        ended = with_value(found, whole_sentences(text) or found.value)
        self.cut.add(ended.value)
        return ended

    def signs(self, found: Statement) -> Signs:
        text = found.value
        is_short = len(text) < _SHORT
        key = key_of(text) if is_short else ""
        is_cut = text in self.cut
        is_plainly_printed = found.origin == "text" and (
            found.qualifier != "abstract" or found.tag == "class=abstract"
        )
        return {
            "is_abstract": found.qualifier == "abstract",
            "is_long": not is_short,
            "is_in_other_language": self._is_translation(found),
            "is_part": any(self._is_part(found, one) for one in self.texts),
            "joins_others": len(
                {
                    one.value[:_COMPARED]
                    for one in self.texts
                    if _is_abstract(one)
                    and len(one.value) > _TEASER_LENGTH
                    and one.value in text
                    and one.value != text
                }
            )
            > 1,
            "lacks_item": is_plainly_printed and not self.is_item,
            "differs_from_printed": is_bibliographic(found)
            and not found.qualifier
            and self._differs_from_printed(text),
            "was_cut": is_cut,
            "is_broken": is_cut and whole_sentences(text) != text,
            "only_continues": found.tag == "paragraph"
            and not any(text.startswith(cut[:_COMPARED]) for cut in self.cut),
            "is_few_words": len(text) < _COMPARED
            and text.count(" ") + 1 < _FEWEST_WORDS
            and not text.endswith(_SENTENCE_ENDS),
            "repeats_title": is_short and self._repeats_title(text, key),
            "is_citation": self._is_citation(text),
            "is_list": is_short and _is_list(text),
            "is_note": _is_note(found),
            "is_appeal": (is_short or found.origin in ("html", "opengraph"))
            and bool(pattern(r"(?<!\w)<abstracts.appeals>(?!\w)").search(text)),
            "is_of_site": is_short and self._is_of_site(key),
        }

    def _is_part(self, found: Statement, whole: Statement) -> bool:
        """A printed abstract may end in a stray line, so a sound text gives way only to a far longer one."""
        is_cut = found.value in self.cut
        if (whole.tag == "paragraph" and not is_cut) or (
            whole.origin == "text" and whole.qualifier != "abstract" and not self.is_item
        ):
            return False
        is_joined = any(
            one.value != found.value
            and is_bibliographic(one)
            and one.origin == found.origin
            and whole.value.endswith(one.value)
            and one.value != whole.value
            for one in self.texts
        )
        return (
            len(whole.value) > len(found.value) * (1 if is_cut else 1.3)
            and found.value[:-1] in whole.value
            and not is_joined
        )

    def _differs_from_printed(self, text: str) -> bool:
        printed = [
            one.value for one in self.texts if one.origin in ("text", "rows") and one.qualifier == "abstract"
        ]
        return bool(printed) and not any(
            key_of(text[:_COMPARED]) in key_of(one[:_SHORT]) or key_of(text[-_COMPARED:]) in key_of(one)
            for one in printed
        )

    def _language_of(self, found: Statement) -> str | None:
        """Told only where there is a choice. Many sites mark every value with the interface's language."""
        if len({one.value for one in self.texts if _is_abstract(one)}) < 2:
            return self.language
        if found.value not in self.languages:
            self.languages[found.value] = language_of(found._replace(value=found.value[:_SHORT]))
        return self.languages[found.value]

    def _is_translation(self, found: Statement) -> bool:
        languages = [self._language_of(one) for one in (found, *self.texts)] if self.language else [None]
        return languages[0] not in (None, self.language) and self.language in languages

    def _repeats_title(self, text: str, key: str) -> bool:
        if not key or key in self.title_keys or self._is_site(text) or is_address(text):
            return True
        return all(key_of(part) in self.title_keys or self._is_site(part) for part in split_title(text)[::2])

    def _is_citation(self, text: str) -> bool:
        """It names the authors with the title or the host, and says little else."""
        if len(text) > _SHORT * 2:
            return False
        evidence = self.evidence
        hosts = (
            one.value
            for one in evidence.candidates("relation")
            if one.qualifier == "isPartOf" and not one.scheme
        )
        people = (one.raw or one.value for one in evidence.chosen["creator"][:20])
        names = [set(key_of(name).split()) for name in (*self.titles[:1], *hosts, *people)]
        words = [word for word in key_of(text).split() if len(word) > 2 and not word.isdecimal()]
        named = [name for name in names if name and len(name.intersection(words)) * 2 >= len(name)]
        left = [word for word in words if not any(word in name for name in named)]
        is_marked = " // " in text and after_title(text, self.titles) is not None
        return is_marked or (len(named) > 1 and len(left) * 3 < len(words) and len(left) < 8)

    def _is_of_site(self, key: str) -> bool:
        """It speaks of the site or its owner, and has no word of the title."""
        if self.evidence.is_home or any(
            one.value == "Text.Homepage" for one in self.evidence.candidates("type")
        ):
            return False
        introduced = pattern(r"(.{2,60}?) <abstracts.introductions> ").match(key)
        if (
            introduced
            and not self.is_item
            and (
                spells_host(introduced[1], self.evidence.url)
                or any(name.startswith(introduced[1]) for name in self.names)
            )
            and not any(introduced[1] in key_of(title) for title in self.titles if not self._is_site(title))
        ):
            return True
        named = [
            name
            for name in self.names
            if len(name) > 2 and f" {name} " in f" {key} " and name not in self.title_keys
        ]
        own = {word for name in named for word in name.split()}
        stems = {word[:_STEM] for word in key.split() if word not in own}
        words = (word for title in self.titles for word in key_of(title).split() if len(word) > 3)
        is_printed = key[:_COMPARED] in key_of(self.evidence.text[:1500]) if named else False
        return bool(named) and not is_printed and stems.isdisjoint(word[:_STEM] for word in words)

    def translations(self, chosen: list[Statement], others: list[Statement]) -> list[Statement]:
        """Abstracts in other languages, one of each."""
        abstracts = [one for one in others if _is_abstract(one)]
        if not abstracts:
            return []
        taken = {self._language_of(chosen[0]), None}
        languages = ((one, self._language_of(one)) for one in abstracts)
        marked = (
            one._replace(lang=language_tag(code or ""), guess=False, confidence=None)
            for one, code in languages
            if code not in taken
        )
        return distinct(marked, lambda one: one.lang)[:_MOST_PARALLEL]

    def notes(self) -> list[Statement]:
        notes = (one._replace(qualifier="note") for one in self.texts if _is_note(one))
        kept = (
            one
            for one in notes
            if not pattern(r"(?:\w+ )?citation|made available|submitted by|approved for").match(one.value)
        )
        return distinct(kept, lambda one: one.value)


def _stops_short(found: Statement) -> bool:
    """Software cuts a teaser at some length, and may add no dots."""
    text = found.value
    is_teaser = (
        _TEASER_LENGTH < len(text) <= _SHORT + 100 and not is_bibliographic(found) and found.origin != "text"
    )
    return is_teaser and not text.rpartition(" ")[2].istitle() and bool(whole_sentences(text))


def _is_abstract(found: Statement) -> bool:
    return is_bibliographic(found) or found.qualifier == "abstract"


def _is_list(text: str) -> bool:
    """Keywords, put where a description belongs."""
    parts = re.split(r"[,;] ?", text)
    return len(parts) > 3 and not text.endswith(".") and all(part.count(" ") < 4 for part in parts)


def _is_note(found: Statement) -> bool:
    return (
        is_bibliographic(found)
        and len(found.value) < _SHORT * 2
        and bool(pattern("<abstracts.notes>").match(found.value))
    )
