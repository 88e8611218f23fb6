"""Turns clauses into FTS5 expressions. Only folded words and marks go in, and those hold no FTS5 syntax."""

from collections.abc import Iterable

from pipelines.store.connection import Store
from pipelines.store.search import marks, vocabulary
from pipelines.store.search.clauses import ANYWHERE, TRUNCATION, AllOf, AnyOf, Clause, Marked, Words
from pipelines.store.search.inflection import forms_of, is_stop_word
from pipelines.store.search.visibility import Visibility

MATCHES = "search_text WHERE search_text MATCH :expression"

_NOTHING = "§nothing"
# FTS5 gathers all the postings of a truncated word before it gives the first.
_MOST_COMPLETIONS_IN_TEXT = 60


class Expressions:
    """For one query: it remembers which forms of its words the index has."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._forms: dict[tuple[str, str], list[str]] = {}

    def visible(self, clause: Clause, visibility: Visibility) -> str:
        if visibility is Visibility.APPROVED:
            return self.of(AllOf((clause, Marked((marks.APPROVED,)))))
        return self.of(
            AllOf((clause,), (Marked((marks.DELETED,)),) if visibility is Visibility.SHOWN else ())
        )

    def count(self, clause: Clause, visibility: Visibility, most: int = 1) -> int:
        query = f"SELECT count(*) FROM (SELECT 1 FROM {MATCHES} LIMIT {most})"
        return int(self._store.value(query, {"expression": self.visible(clause, visibility)}))

    def of(self, clause: Clause) -> str:
        match clause:
            case Words(field, words, is_phrase):
                found = (self._phrase if is_phrase else self._all_words)(words, field == ANYWHERE)
                return f"({found})" if field in (None, ANYWHERE) else f"{{{field}}}: ({found})"
            case Marked():
                return any_of(clause.marks)
            case AnyOf():
                return any_of(map(self.of, clause.clauses))
            case AllOf():
                wanted = _joined("AND", (part for part in map(self.of, clause.clauses) if part != marks.ANY))
                unwanted = _joined("OR", map(self.of, clause.but_not))
                return f"({wanted or marks.ANY} NOT {unwanted})" if unwanted else wanted or marks.ANY

    def _phrase(self, words: tuple[str, ...], in_text: bool) -> str:
        """The index of the pages' text has no stop words."""
        kept = [word for word in words if not is_stop_word(word)]
        phrases = [" + ".join(map(_quoted, words))]
        if in_text and kept and all(map(self._is_sought_in_text, kept)):
            phrases.append(" + ".join(_quoted(marks.TEXT + word) for word in kept))
        return _joined("OR", phrases)

    def _all_words(self, words: tuple[str, ...], in_text: bool) -> str:
        return " AND ".join(self._any_form(word, in_text) for word in telling(words))

    def _any_form(self, word: str, in_text: bool) -> str:
        in_text = in_text and self._is_sought_in_text(word)
        held = [*self._held(word, ""), *(self._held(word, marks.TEXT) if in_text else ())]
        return any_of(held)

    def _held(self, word: str, tag: str) -> list[str]:
        """FTS5 looks at every alternative for every row, so it pays to leave out those that match none."""
        if word.endswith(TRUNCATION):
            return [_quoted(tag + word)]
        if (word, tag) not in self._forms:
            query = f"SELECT 1 FROM {MATCHES} LIMIT 1"
            forms = (_quoted(tag + form) for form in sorted(forms_of(word)))
            self._forms[word, tag] = [
                form for form in forms if self._store.value(query, {"expression": form})
            ]
        return self._forms[word, tag]

    def _is_sought_in_text(self, word: str) -> bool:
        if not word.endswith(TRUNCATION):
            return True
        most = _MOST_COMPLETIONS_IN_TEXT
        return len(vocabulary.completions(self._store, word[:-1], most)) < most


def telling(words: tuple[str, ...]) -> list[str]:
    """The words but for articles and prepositions, unless there are no others."""
    return list(dict.fromkeys([word for word in words if not is_stop_word(word)] or words))


def any_of(parts: Iterable[str]) -> str:
    return _joined("OR", parts) or _NOTHING


def _quoted(word: str) -> str:
    return f'"{word[:-1]}"*' if word.endswith(TRUNCATION) else f'"{word}"'


def _joined(operator: str, parts: Iterable[str]) -> str:
    listed = list(parts)
    return f"({f' {operator} '.join(listed)})" if len(listed) > 1 else "".join(listed)
