"""The title: the page's own and not its site's, in the language of the work."""

import re

from mappings.model import Statement
from mappings.normal.casing import is_in_capitals, ordinary_case
from mappings.normal.detection import is_in_script_of, phrase_language
from mappings.normal.languages import language_tag
from mappings.normal.text import is_cyrillic
from pipelines.choose.evidence import Evidence
from pipelines.choose.languages import language_of, work_language
from pipelines.choose.ranking import rank
from pipelines.choose.title_signs import Titles, is_empty
from pipelines.choose.trust import distinct, is_bibliographic
from pipelines.choose.wording import key_of
from pipelines.rewriting import with_value

_WORDS = re.compile(r"[^\W\d_]{4}")


def titles(evidence: Evidence) -> list[Statement]:
    rivals = Titles(evidence)
    ranking = rank("title", rivals.candidates, rivals.signs)
    winner = evidence.take(ranking)
    variants = [one for one in rivals.candidates if winner and _stands_beside(one, winner[0], rivals)]
    language = work_language(evidence)
    chosen = [*(part for one in winner for part in _parted(one, language)), *map(_as_variant, variants)]
    return [_recased(one, evidence) for one in distinct(chosen, lambda one: key_of(one.value))]


def _stands_beside(other: Statement, main: Statement, rivals: Titles) -> bool:
    """A subtitle, variant or translation. What precedes the title in its vocabulary is the site's."""
    if other.qualifier == "alternative" or rivals.is_translation(other):
        return True
    key = key_of(main.value)
    if other.origin != main.origin or not is_bibliographic(main) or key in key_of(other.value):
        return False
    ahead = rivals.candidates[: rivals.candidates.index(other)]
    follows = any(one.origin == main.origin and key_of(one.value) == key for one in ahead)
    return follows and not is_empty(other) and not rivals.names_site(other)


def _as_variant(title: Statement) -> Statement:
    """With its language, by which the crosswalks tell a parallel title."""
    code = language_of(title)
    return title._replace(lang=title.lang if code is None else language_tag(code))


def _parted(title: Statement, language: str | None) -> list[Statement]:
    """`Мапи повітів = County maps` is two titles. In one script and language it is an equation."""
    if title.qualifier == "alternative":
        title = title._replace(qualifier=None)
    parts = title.value.split(" = ")
    if len(parts) == 1 or title.origin == "settings" or not all(map(_WORDS.search, parts)):
        return [title]
    if len(set(map(is_cyrillic, parts))) == 1 and len(set(map(phrase_language, parts)) - {None}) < 2:
        return [title]
    if language:
        parts.sort(
            key=lambda part: (
                not is_in_script_of(part, language),
                phrase_language(part) not in (None, language),
            )
        )
    main, *others = (with_value(title, part) for part in parts)
    return [main, *(_as_variant(one._replace(qualifier="alternative", lang=None)) for one in others)]


def _recased(title: Statement, evidence: Evidence) -> Statement:
    """A title in capitals as the page spells it elsewhere. Only a catalogued one is worth a dictionary."""
    if title.origin == "settings" or not is_in_capitals(title.value):
        return title
    key = key_of(title.value)
    spellings = (one.value for one in evidence.candidates("title") if not is_in_capitals(one.value))
    pattern = re.compile(re.escape(title.value), re.IGNORECASE)
    for spelling in spellings:
        if key_of(spelling) == key and not spelling.islower():
            return with_value(title, spelling)
        if (within := pattern.search(spelling)) and within[0][0].isupper() and not within[0].isupper():
            return with_value(title, within[0])
    is_catalogued = is_bibliographic(title) or title.tag == "first page"
    language = language_of(title) or work_language(evidence)
    if not (is_catalogued and language and is_in_script_of(title.value, language)):
        return title
    texts = (one.value for element in ("description", "subject") for one in evidence.candidates(element))
    return with_value(title, ordinary_case(title.value, language, (evidence.text, *texts)) or title.value)
