"""The summary, its translations, and the notes."""

import re
from functools import cached_property

from mappings.model import Statement
from mappings.normal.abstracts import whole_sentences, without_ellipsis
from mappings.normal.languages import language_tag
from mappings.normal.patterns import pattern
from mappings.vocabulary.notes import NOTE_QUALIFIERS, is_summary
from pipelines.choose.blurbs import SHORT, Blurbs, is_note, without_sites_own
from pipelines.choose.evidence import Evidence
from pipelines.choose.languages import language_of, work_language
from pipelines.choose.ranking import Signs, rank
from pipelines.choose.trust import best_origin, distinct, is_bibliographic, is_of_item
from pipelines.choose.wording import key_of
from pipelines.rewriting import with_value

_MOST_RIVALS = 24
_MOST_PARALLEL = 3
_COMPARED = 50
"""Texts that begin with so many of the same characters are forms of one summary."""
_LAST_WORDS = 25
"""In characters."""
_SHORT_WORD = 4
_STUMP = re.compile(r",$|\w\w[.!?] [A-ZА-ЯІЇЄ][a-zа-яіїє]*(?: [a-zа-яіїє]+)?$")
"""The first word or two of a sentence, or a comma."""
_TEASER_LENGTHS = range(140, 501)
_LONGEST_CAPTION = 200
"""One sentence up to this length may well do without its full stop."""
_FAR_LONGER = 1.3
_SENTENCE_ENDS = tuple(".!?)»”\"'’。؟")


def descriptions(evidence: Evidence) -> list[Statement]:
    found = without_sites_own(evidence.own("description"), evidence)
    notes = [
        one for kind in NOTE_QUALIFIERS for one in best_origin(it for it in found if it.qualifier == kind)
    ]
    found = list(filter(is_summary, found))[:_MOST_RIVALS]
    notes += (one._replace(qualifier="note") for one in found if _is_worth_noting(one))
    dictated = [one for one in found if one.origin == "settings"]
    summaries = dictated or (_Rivals(found, evidence).best() if found else [])
    return [*summaries, *distinct(notes, lambda one: (one.qualifier, one.value))]


class _Rivals:
    """The candidates for the summary, each without the site's name and without a sentence cut short."""

    def __init__(self, found: list[Statement], evidence: Evidence) -> None:
        self.evidence = evidence
        self.blurbs = Blurbs(evidence)
        bare = list(map(self.blurbs.without_site, found))
        ended = {one: _ended(one) for one in bare if _is_cut(one, bare, evidence.text)}
        self.texts = [ended.get(one, one) for one in bare]
        self.cut = {one.value for one in ended.values()}

    def best(self) -> list[Statement]:
        """The summary, and then one abstract in each other language."""
        ranking = rank("description", self.texts, self._signs, lambda one: _start(one.value))
        if not (chosen := self.evidence.take(ranking)):
            return []
        others = (one.statements[0] for one in ranking.ranked[1:] if one.points > 0)
        own = self.languages.get(chosen[0].value)
        parallel = (
            one._replace(lang=language_tag(code), guess=False, confidence=None)
            for one in others
            if _is_abstract(one) and (code := self.languages.get(one.value)) and code != own
        )
        marked = chosen[0]._replace(lang=language_tag(own)) if own else chosen[0]
        return [marked, *distinct(parallel, lambda one: one.lang)[:_MOST_PARALLEL]]

    @cached_property
    def languages(self) -> dict[str, str | None]:
        """By text. They are told only where there are abstracts to choose among."""
        if len({_start(one.value) for one in self.texts if _is_abstract(one)}) < 2:
            return {}
        return {one.value: language_of(one._replace(value=one.value[:SHORT])) for one in self.texts[::-1]}

    def _signs(self, found: Statement) -> Signs:
        text, language = found.value, work_language(self.evidence)
        is_in_other = self.languages.get(text) not in (None, language)
        is_continuation = any(key_of(text).startswith(_start(cut)) for cut in self.cut)
        return {
            **self.blurbs.signs(found),
            "is_abstract": found.qualifier == "abstract",
            "is_long": len(text) >= SHORT,
            "is_in_other_language": is_in_other and language in self.languages.values(),
            "is_part": any(self._gives_way(found, whole) for whole in self.texts),
            "joins_others": self._joins_others(text),
            "lacks_item": self._lacks_item(found),
            "differs_from_printed": self._differs_from_printed(found),
            "was_cut": text in self.cut,
            "is_broken": text in self.cut and whole_sentences(text) != text,
            "only_continues": found.tag == "paragraph" and not is_continuation,
        }

    def _lacks_item(self, found: Statement) -> bool:
        is_called_abstract = found.qualifier == "abstract" and found.tag != "class=abstract"
        return found.origin == "text" and not is_called_abstract and not self.blurbs.is_item

    def _gives_way(self, found: Statement, whole: Statement) -> bool:
        """A printed abstract may end in a stray line, so a sound text gives way only to a far longer one."""
        is_cut = found.value in self.cut
        if len(whole.value) <= len(found.value) * (1 if is_cut else _FAR_LONGER):
            return False
        is_rival = (is_cut or whole.tag != "paragraph") and not self._lacks_item(whole)
        return is_rival and found.value[:-1] in whole.value and not self._joins_others(whole.value)

    def _joins_others(self, text: str) -> bool:
        parts = (one.value for one in self.texts if _is_abstract(one) and len(one.value) > _TEASER_LENGTHS[0])
        return len({part[:_COMPARED] for part in parts if part != text and part in text}) > 1

    def _differs_from_printed(self, found: Statement) -> bool:
        if found.qualifier or not is_bibliographic(found):
            return False
        printed = [one.value for one in self.texts if one.origin in ("text", "rows") and one.qualifier]
        ends = (found.value[:_COMPARED], found.value[-_COMPARED:])
        return bool(printed) and not any(key_of(end) in key_of(text) for end in ends for text in printed)


def _start(text: str) -> str:
    return key_of(text[: _COMPARED * 2])[:_COMPARED]


def _is_abstract(found: Statement) -> bool:
    return is_bibliographic(found) or found.qualifier == "abstract"


def _is_cut(found: Statement, others: list[Statement], page: str) -> bool:
    """Software cuts a teaser at some length, and may add no dots."""
    text = found.value
    if without_ellipsis(text) != text:
        return found.origin != "text" or len(text) < SHORT or without_ellipsis(text).endswith(".")
    if text.endswith(_SENTENCE_ENDS):
        return False
    if any(_continues(one.value, text) for one in others):
        return True
    if found.origin != "text" and not is_of_item(found) and (_STUMP.search(text) or _goes_on(text, page)):
        return True
    is_teaser = len(text) in _TEASER_LENGTHS and not is_bibliographic(found) and found.origin != "text"
    return (
        is_teaser
        and not text.rpartition(" ")[2].istitle()
        and (len(text) > _LONGEST_CAPTION or bool(whole_sentences(text)))
    )


def _continues(whole: str, text: str) -> bool:
    """Whether it begins with these words, and no sentence ends there."""
    return whole[len(text) : len(text) + 1] not in ".!?" and key_of(whole).startswith(key_of(text))


def _goes_on(text: str, page: str) -> bool:
    """Whether the page's own text has the same last words in the middle of a sentence."""
    rest = page.partition(text[-_LAST_WORDS:])[2][:2] if len(text) > _COMPARED else ""
    is_short_word = len(text.rpartition(" ")[2]) <= _SHORT_WORD
    return rest[:1].isalnum() or rest == ", " or (rest[:1] == " " and (rest[1:].islower() or is_short_word))


def _ended(found: Statement) -> Statement:
    return with_value(found, whole_sentences(without_ellipsis(found.value)) or found.value)


def _is_worth_noting(found: Statement) -> bool:
    return is_note(found) and not pattern("<abstracts.housekeeping>").match(found.value)
