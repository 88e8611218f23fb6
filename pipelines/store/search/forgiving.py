"""The reading of a query that finds something: as typed, more widely, with words completed, or corrected."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import islice, product, takewhile
from typing import NamedTuple

from pipelines.store.connection import Store
from pipelines.store.search.clauses import SHORTEST_PREFIX, Clause, QueryError, Words, wanted_words
from pipelines.store.search.correcting import in_other_layouts, near_words
from pipelines.store.search.expressions import Expressions, telling
from pipelines.store.search.persons import is_given_name
from pipelines.store.search.syntax import parse
from pipelines.store.search.visibility import Visibility
from pipelines.store.search.widening import Widener, unfinished, with_text
from pipelines.store.search.words import located, words_of

Boxes = dict[str, str]
"""What was typed into each field of the form. The keywords are under the empty name."""

# Some schemes of transliteration write the soft sign so.
_LATIN_APOSTROPHE = re.compile(r"(?<=[A-Za-z])['’ʹʼ`]")
_MOST_UNKNOWN_WORDS = 4
_MOST_MEANINGS = 4
_MOST_TRIALS = 12
_COMMON = 200


class Reading(NamedTuple):
    clause: Clause
    """What to search for."""
    typed: Clause
    """The same without its wider readings, which rank below it."""
    text: str
    fields: dict[str, str]
    expressions: Expressions
    """It knows by now which forms of the words the index has."""
    is_corrected: bool = False
    """Whether `text` and `fields` are a correction of what was typed."""


def understood(
    store: Store,
    text: str,
    fields: Mapping[str, str] | None = None,
    filters: Sequence[tuple[str, str]] = (),
    visibility: Visibility = Visibility.SHOWN,
    *,
    exact: bool = False,
    always_widen: bool = False,
) -> Reading:
    """Unless `always_widen`, a query that some description fits as typed gains only the pages' text."""
    boxes = {"": text, **(fields or {})}
    reader = _Reader(store, filters, visibility)
    typed = reader.parsed(boxes)
    plain = reader.reading(typed if exact else with_text(typed), typed, boxes)
    if exact or not wanted_words(typed) or (not always_widen and reader.count(typed)):
        return plain
    if found := reader.read(boxes):
        return found
    for corrected in islice(reader.corrections(boxes), _MOST_TRIALS):
        with suppress(QueryError):
            if found := reader.read(corrected):
                return found._replace(is_corrected=True)
    return plain


class _Reader:
    def __init__(self, store: Store, filters: Sequence[tuple[str, str]], visibility: Visibility) -> None:
        self._store = store
        self._filters = filters
        self._visibility = visibility
        self._expressions = Expressions(store)

    def parsed(self, boxes: Boxes) -> Clause:
        return parse(boxes[""], _fields(boxes), self._filters)

    def reading(self, clause: Clause, typed: Clause, boxes: Boxes) -> Reading:
        return Reading(clause, typed, boxes[""], _fields(boxes), self._expressions)

    def count(self, clause: Clause, most: int = 1) -> int:
        return self._expressions.count(clause, self._visibility, most)

    def read(self, boxes: Boxes) -> Reading | None:
        typed = self.parsed(boxes)
        capitalised = {word for box in boxes.values() for word, at, _ in located(box) if box[at].isupper()}
        for attempt in self._attempts(typed):
            if self.count(clause := self._wide(attempt, capitalised)):
                return self.reading(clause, attempt, boxes)
        return None

    def corrections(self, boxes: Boxes) -> Iterator[Boxes]:
        """The likeliest first. Only words that find nothing by themselves are changed, or else the layout."""
        unknown = [
            one
            for one in self._single_words(self.parsed(boxes))
            if not self._finds(one) and not self._begins(one)
        ]
        if not unknown:
            return
        for name, box in boxes.items():
            if _LATIN_APOSTROPHE.search(box):
                yield boxes | {name: _LATIN_APOSTROPHE.sub("", box)}
            yield from (
                boxes | {name: other} for other in in_other_layouts(box) if self._has_all(name, other)
            )
        fields = {one.words[0]: one.field for one in unknown}
        tokens = {
            token: None for box in boxes.values() for token in box.split() if fields.keys() & words_of(token)
        }
        if len(tokens) <= _MOST_UNKNOWN_WORDS:
            meanings = list(takewhile(bool, (self._meanings(token, fields) for token in tokens)))
            for chosen in product(*meanings) if len(meanings) == len(tokens) else ():
                meant = dict(zip(tokens, chosen, strict=True))
                yield {
                    name: " ".join(meant.get(one, one) for one in box.split()) for name, box in boxes.items()
                }

    def _attempts(self, typed: Clause) -> Iterator[Clause]:
        """As typed; with the unknown words taken as unfinished; and with the last one taken so."""
        yield typed
        singles = [one for one in self._single_words(typed) if _may_be_unfinished(one.words[0])]
        unknown = {one.words[0] for one in singles if not self._finds(one)}
        if unknown:
            yield unfinished(typed, unknown)
        if singles and singles[-1].words[0] not in unknown:
            yield unfinished(typed, {*unknown, singles[-1].words[0]})

    def _meanings(self, token: str, fields: Mapping[str, str | None]) -> list[str]:
        """What stands between two spaces may hold a field's name, signs and several words."""
        name, colon, rest = token.partition(":")
        retyped = [*in_other_layouts(token), *(name + colon + other for other in in_other_layouts(rest))]
        if found := [other for other in retyped if self._has_all("", other)]:
            return found[:1]
        if all(map(is_given_name, words_of(token))):
            # The catalogue may have only its initial.
            return [token]
        meanings = [token]
        for word, start, end in reversed(list(located(token))):
            if word in fields:
                near = [_cased(one, token[start:end]) for one in self._near(Words(fields[word], (word,)))]
                meanings = [made[:start] + one + made[end:] for made in meanings for one in near][
                    :_MOST_MEANINGS
                ]
        return meanings

    def _near(self, typo: Words) -> list[str]:
        counted = (
            (cost, -self.count(with_text(Words(typo.field, (word,))), _COMMON), word)
            for cost, word in near_words(self._store, typo.words[0])[: 2 * _MOST_MEANINGS]
        )
        return [word for _, count, word in sorted(counted) if count][:_MOST_MEANINGS]

    def _has_all(self, name: str, box: str) -> bool:
        """Whether the catalogue has the words of a retyped text. Short ones alone may fit by chance."""
        try:
            singles = list(self._single_words(parse("", {name: box}) if name else parse(box)))
        except QueryError:
            return False
        is_telling = any(_may_be_unfinished(one.words[0]) for one in singles)
        return is_telling and all(
            len(one.words[0]) == 1 or self.count(with_text(one)) or self._begins(one) for one in singles
        )

    def _single_words(self, clause: Clause) -> Iterator[Words]:
        return (
            Words(found.field, (word,)) for found in wanted_words(clause) for word in telling(found.words)
        )

    def _finds(self, single: Words) -> bool:
        return bool(self.count(self._wide(single)))

    def _begins(self, single: Words) -> bool:
        return _may_be_unfinished(single.words[0]) and bool(
            self.count(with_text(unfinished(single, single.words)))
        )

    def _wide(self, clause: Clause, capitalised: Collection[str] = ()) -> Clause:
        return with_text(Widener(self._store, self._expressions, capitalised).widened(clause))


def _fields(boxes: Boxes) -> dict[str, str]:
    return {name: box for name, box in boxes.items() if name}


def _may_be_unfinished(word: str) -> bool:
    return len(word) >= SHORTEST_PREFIX and word.isalpha()


def _cased(word: str, like: str) -> str:
    return word.upper() if like.isupper() else word.capitalize() if like[0].isupper() else word
