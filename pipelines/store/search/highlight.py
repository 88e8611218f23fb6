"""Where a query's words stand in a text. The caller decides what a match looks like."""

from collections.abc import Iterator
from itertools import compress, count
from typing import NamedTuple

from pipelines.store.search.clauses import ANYWHERE, COLUMN_OF, TRUNCATION, Clause, Words, wanted_words
from pipelines.store.search.expressions import telling
from pipelines.store.search.inflection import forms_of
from pipelines.store.search.words import located, words_of


class Piece(NamedTuple):
    text: str
    matched: bool


class Highlighter:
    def __init__(self, clause: Clause) -> None:
        self._wanted = wanted_words(clause)
        words = [word for one in self._wanted for word in one.words]
        self._forms = {form for word in words for form in forms_of(word)}
        self._starts = tuple(word[:-1] for word in words if word.endswith(TRUNCATION))

    def spans(self, text: str, element: str | None = None) -> list[tuple[int, int]]:
        """The start and end of each matched word. Words sought in one field count only in its elements."""
        if not self._may_match(text):
            return []
        places = list(located(text))
        words = [word for word, _, _ in places]
        column = COLUMN_OF.get(element or "")
        sought = [one for one in self._wanted if element is None or one.field in (None, ANYWHERE, column)]
        return [places[at][1:] for at in sorted({at for one in sought for at in _hits(one, words)})]

    def pieces(self, text: str, element: str | None = None) -> list[Piece]:
        """The whole text, in matched and unmatched pieces."""
        return _cut(text, self.spans(text, element), 0, len(text))

    def snippet(self, text: str, element: str | None = "description", length: int = 240) -> list[Piece]:
        """About `length` characters around the first match, with … where text is left out."""
        spans = self.spans(text, element)
        first = spans[0][0] if spans else 0
        start = max(0, min(first - length // 4, len(text) - length))
        if start:
            start = text.find(" ", start, first) + 1 or start
        end = start + length
        if end < len(text) and (space := text.rfind(" ", first, end)) > 0:
            end = space
        before = [Piece("… ", False)] if start else []
        after = [Piece(" …", False)] if end < len(text) else []
        return [*before, *_cut(text, spans, start, end), *after]

    def _may_match(self, text: str) -> bool:
        """Most texts have none of the words, and listing a text's words costs far less than placing them."""
        words = words_of(text) if self._wanted else []
        return not self._forms.isdisjoint(words) or any(word.startswith(self._starts) for word in words)


def _hits(sought: Words, words: list[str]) -> Iterator[int]:
    if sought.is_phrase:
        size = len(sought.words)
        for at in range(len(words) - size + 1):
            if all(map(_is_spelt, words[at : at + size], sought.words)):
                yield from range(at, at + size)
        return
    for one in telling(sought.words):
        if one.endswith(TRUNCATION):
            yield from (at for at, word in enumerate(words) if _is_spelt(word, one))
        else:
            yield from compress(count(), map(forms_of(one).__contains__, words))


def _is_spelt(word: str, sought: str) -> bool:
    return word.startswith(sought[:-1]) if sought.endswith(TRUNCATION) else word == sought


def _cut(text: str, spans: list[tuple[int, int]], start: int, end: int) -> list[Piece]:
    pieces = []
    for begins, ends in spans:
        if start <= begins and ends <= end:
            pieces += [Piece(text[start:begins], False), Piece(text[begins:ends], True)]
            start = ends
    return [piece for piece in (*pieces, Piece(text[start:end], False)) if piece.text]
