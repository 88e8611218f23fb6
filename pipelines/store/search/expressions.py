"""Turns clauses into FTS5 expressions. Only folded words and marks go in, and those hold no FTS5 syntax."""

from collections.abc import Iterable

from pipelines.store.connection import Store
from pipelines.store.search import marks
from pipelines.store.search.clauses import TRUNCATION, AllOf, AnyOf, Clause, Marked, Words
from pipelines.store.search.inflection import forms_of, is_stop_word
from pipelines.store.search.visibility import Visibility

MATCHES = "search_text WHERE search_text MATCH :expression"

_NOTHING = "§nothing"


class Expressions:
    """For one query: it remembers which forms of its words the index has."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._forms: dict[str, str] = {}

    def visible(self, clause: Clause, visibility: Visibility) -> str:
        if visibility is Visibility.APPROVED:
            return self.of(AllOf((clause, Marked((marks.APPROVED,)))))
        return self.of(
            AllOf((clause,), (Marked((marks.DELETED,)),) if visibility is Visibility.SHOWN else ())
        )

    def of(self, clause: Clause) -> str:
        match clause:
            case Words(field, words, is_phrase):
                found = " + ".join(map(_quoted, words)) if is_phrase else self._all_words(words)
                return f"{{{field}}}: ({found})" if field else f"({found})"
            case Marked():
                return _joined("OR", clause.marks) or _NOTHING
            case AnyOf():
                return _joined("OR", map(self.of, clause.clauses)) or _NOTHING
            case AllOf():
                wanted = _joined("AND", (part for part in map(self.of, clause.clauses) if part != marks.ANY))
                unwanted = _joined("OR", map(self.of, clause.but_not))
                return f"({wanted or marks.ANY} NOT {unwanted})" if unwanted else wanted or marks.ANY

    def _all_words(self, words: tuple[str, ...]) -> str:
        return " AND ".join(map(self._any_form, telling(words)))

    def _any_form(self, word: str) -> str:
        """FTS5 looks at every alternative for every row, so it pays to leave out those that match none."""
        if word not in self._forms:
            query = f"SELECT 1 FROM {MATCHES} LIMIT 1"
            others = map(_quoted, sorted(forms_of(word) - {word}))
            held = [form for form in others if self._store.value(query, {"expression": form})]
            self._forms[word] = _joined("OR", [_quoted(word), *held])
        return self._forms[word]


def telling(words: tuple[str, ...]) -> list[str]:
    """The words but for articles and prepositions, unless there are no others."""
    return list(dict.fromkeys([word for word in words if not is_stop_word(word)] or words))


def _quoted(word: str) -> str:
    return f'"{word[:-1]}"*' if word.endswith(TRUNCATION) else f'"{word}"'


def _joined(operator: str, parts: Iterable[str]) -> str:
    listed = list(parts)
    return f"({f' {operator} '.join(listed)})" if len(listed) > 1 else "".join(listed)
