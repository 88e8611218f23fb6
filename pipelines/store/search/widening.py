"""Wider readings of a query: in the pages' text, in the other alphabet, as a name, as unfinished."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import pairwise, permutations, takewhile

from pipelines.store.connection import Store
from pipelines.store.search import vocabulary
from pipelines.store.search.clauses import (
    ANYWHERE,
    TRUNCATION,
    AllOf,
    AnyOf,
    Clause,
    Marked,
    Words,
    with_words,
)
from pipelines.store.search.expressions import Expressions, telling
from pipelines.store.search.persons import is_given_name, marks_sought
from pipelines.store.search.transliteration import is_cyrillic, is_initial
from pipelines.store.search.visibility import Visibility

_NAME_FIELDS = ("author", "contributor", "publisher")
_MOST_WORDS_WITH_A_NAME = 8
_MOST_COMPLETIONS = 8


def with_text(clause: Clause) -> Clause:
    return with_words(clause, lambda found: replace(found, field=found.field or ANYWHERE))


def unfinished(clause: Clause, words: Collection[str]) -> Clause:
    """With these words truncated."""

    def truncated(found: Words) -> Words:
        if found.is_phrase:
            return found
        return replace(found, words=tuple(word + TRUNCATION * (word in words) for word in found.words))

    return with_words(clause, truncated)


def _either(*readings: Clause) -> Clause:
    return AnyOf(readings) if readings[1:] else readings[0]


class Widener:
    """`capitalised` are the words that were typed as names are."""

    def __init__(self, store: Store, expressions: Expressions, capitalised: Collection[str]) -> None:
        self._store = store
        self._expressions = expressions
        self._capitalised = capitalised
        self._spellings: dict[str, list[str]] = {}

    def widened(self, clause: Clause) -> Clause:
        match clause:
            case Words():
                plain = clause if clause.is_phrase else self._in_both_alphabets(clause)
                return _either(plain, *self._as_names(clause))
            case AnyOf():
                return AnyOf(tuple(map(self.widened, clause.clauses)))
            case AllOf():
                parts = tuple(map(self.widened, clause.clauses))
                return _either(AllOf(parts, clause.but_not), *self._run_on(clause, parts))
        return clause

    def _run_on(self, clause: AllOf, parts: tuple[Clause, ...]) -> Iterator[Clause]:
        """In `автор:Іван Франко` the field has only the first word of the name."""
        for at, pair in enumerate(pairwise(clause.clauses)):
            match pair:
                case Words(field, first, False), Words(None, more, False) if field in _NAME_FIELDS:
                    for name in self._as_names(Words(None, first + more)):
                        yield AllOf((*parts[:at], name, *parts[at + 2 :]), clause.but_not)

    def _in_both_alphabets(self, found: Words) -> Clause:
        spellings = [(word, *self._other_spellings(word)) for word in telling(found.words)]
        if all(len(one) == 1 for one in spellings):
            return found
        return AllOf(tuple(AnyOf(tuple(Words(found.field, (word,)) for word in one)) for one in spellings))

    def _other_spellings(self, word: str) -> list[str]:
        if word not in self._spellings:
            if word.endswith(TRUNCATION):
                whole = vocabulary.completions(self._store, word[:-1], _MOST_COMPLETIONS)
                self._spellings[word] = [one for one in whole if is_cyrillic(one) != is_cyrillic(word)]
            else:
                self._spellings[word] = vocabulary.other_spellings(self._store, word)
        return self._spellings[word]

    def _as_names(self, found: Words) -> Iterator[Clause]:
        """A family name with given names beside it, which the person's mark stands for."""
        words = found.words
        if found.field not in (None, "subject", *_NAME_FIELDS) or len(words) > _MOST_WORDS_WITH_A_NAME:
            return
        for family, given in permutations(range(len(words)), 2):
            names = self._given_names(found, family, given)
            rest = words[:given] + words[given + names :]
            if not names or (found.is_phrase and rest[1:]):
                continue
            sounds = vocabulary.held_sounds(self._store, words[family])
            marks = Marked(tuple(marks_sought(sounds, words[given])))
            if self._expressions.count(marks, Visibility.ALL):
                yield AllOf((marks, self._in_both_alphabets(Words(found.field, rest))))

    def _given_names(self, found: Words, family: int, given: int) -> int:
        """How many words from `given` on are this family name's given names, if any are."""
        words = found.words
        if is_initial(words[family]) or not self._may_be_given(words[given], found.field):
            return 0
        if given < family:
            between = words[given + 1 : family]
            return family - given if all(self._may_be_given(word, found.field) for word in between) else 0
        return 1 + len(list(takewhile(is_given_name, words[given + 1 :]))) if given == family + 1 else 0

    def _may_be_given(self, word: str, field: str | None) -> bool:
        """Else `Франко історія` would find all that Франко, І. wrote."""
        return word.isalpha() and (word in self._capitalised or field in _NAME_FIELDS or is_given_name(word))
