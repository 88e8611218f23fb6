"""The A to Z indexes of authors and subjects."""

from pipelines.store.connection import Store
from pipelines.store.search.directory import Count
from pipelines.store.search.visibility import Visibility
from pipelines.store.search.words import folded

# Stands for the letter of the headings that begin with a digit or with a sign of another script.
OTHER = "#"

# Unicode puts ґ, є, і and ї after я. These spellings sort as the alphabet does.
_FILED_AS = {"ґ": "г\u04ff", "є": "е\u04ff", "і": "и\u04fe", "ї": "и\u04ff"}
_FILING = str.maketrans(_FILED_AS)
_LETTERS = "абвгґдеєжзиіїйклмнопрстуфхцчшщыэюяabcdefghijklmnopqrstuvwxyz"
_HEADINGS_SORTED_BY = 12


def filing_key(text: str, length: int = _HEADINGS_SORTED_BY) -> str:
    """The beginning of a text, spelt so that it sorts by the alphabet."""
    return folded(text[: 4 * length].lower().replace("ґ", _FILED_AS["ґ"]))[:length].translate(_FILING)


def letters(store: Store, facet: str, visibility: Visibility) -> list[str]:
    """Those with which some heading begins."""
    return [
        letter
        for letter in (*_LETTERS, OTHER)
        if store.value(f"SELECT 1 {_under(letter, visibility)} LIMIT 1", [facet])
    ]


def headings(
    store: Store, facet: str, letter: str, visibility: Visibility, limit: int, offset: int = 0
) -> list[Count]:
    query = f"SELECT value, {visibility.value} {_under(letter, visibility)} ORDER BY filing, value"
    return [Count(*row) for row in store.execute(f"{query} LIMIT ? OFFSET ?", [facet, limit, offset])]


def count_headings(store: Store, facet: str, letter: str, visibility: Visibility, before: str = "") -> int:
    """With `before`, only those that file before this text."""
    query = f"SELECT count(*) {_under(letter, visibility)} AND filing < ?"
    return int(store.value(query, [facet, filing_key(before) or "\U0010ffff"]))


def letter_of(text: str) -> str:
    key = filing_key(text)
    return next((letter for letter in _LETTERS if any(a <= key < b for a, b in _spans(letter))), OTHER)


def _spans(letter: str) -> list[tuple[str, str]]:
    """The filing keys of a letter: from the first of each pair, up to the second."""
    if letter not in _LETTERS:
        return [("", "a"), ("{", "а"), ("\u0450", "\U0010ffff")]
    key = letter.translate(_FILING)
    return [(key, key + ("\u04fe" if letter in "геи" else "\U0010ffff"))]


def _under(letter: str, visibility: Visibility) -> str:
    # As a union, since SQLite would read the whole facet for an OR.
    spans = (
        f"SELECT * FROM search_headings WHERE facet = ?1 AND filing >= '{first}' AND filing < '{after}'"
        for first, after in _spans(letter)
    )
    return f"FROM ({' UNION ALL '.join(spans)}) WHERE {visibility.value} > 0"
