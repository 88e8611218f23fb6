"""The title: the page's own and not its site's, in the language of the work."""

import re
from itertools import dropwhile, groupby

from mappings.model import Statement
from mappings.normal.casing import is_in_capitals, ordinary_case
from mappings.normal.detection import is_in_script_of, phrase_language
from mappings.normal.languages import language_tag
from mappings.normal.text import is_cyrillic
from pipelines.choose.evidence import Evidence
from pipelines.choose.languages import language_of, work_language
from pipelines.choose.ranking import rank
from pipelines.choose.title_candidates import Title, Titles
from pipelines.choose.title_signs import TitleSigns
from pipelines.choose.trust import distinct, is_bibliographic
from pipelines.choose.wording import key_of
from pipelines.rewriting import with_value

_WORDS = re.compile(r"[^\W\d_]{4}")


def titles(evidence: Evidence) -> list[Statement]:
    rivals, language = Titles(evidence), work_language(evidence)
    signs = TitleSigns(rivals, language)
    winner = evidence.take(rank("title", (one.statement for one in rivals.all), signs))
    further = _further(winner[0], rivals.own) if winner else []
    variants = [
        _as_variant(one.statement)
        for one in rivals.all
        if one.statement.qualifier == "alternative"
        or one in further
        or (one.is_catalogued and one.key in signs.translations)
    ]
    chosen = [*(part for one in winner for part in _parted(one, language)), *variants]
    return [_recased(one, evidence) for one in distinct(chosen, lambda one: key_of(one.value))]


def _further(main: Statement, titles: list[Title]) -> list[Title]:
    """The catalogued titles that follow the chosen one in a vocabulary. What precedes it is the site's."""
    key = key_of(main.value)
    vocabularies = groupby((one for one in titles if one.is_catalogued), lambda one: one.statement.origin)
    following = (one for _, group in vocabularies for one in dropwhile(lambda one: one.key != key, group))
    return [one for one in following if key not in one.key]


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
