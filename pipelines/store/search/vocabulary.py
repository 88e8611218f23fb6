"""The words of titles, names and subjects, among which other spellings and corrections are sought.

A word stays when its last record goes, and may be a hidden record's: search for it before showing it.
"""

from collections.abc import Iterable
from itertools import islice

from pipelines.store.connection import Store
from pipelines.store.search.inflection import forms_of
from pipelines.store.search.marks import TEXT
from pipelines.store.search.transliteration import is_cyrillic, sound_of, sounds_of

_SHORTEST = 3
_LONGEST_ENDING = 3
_MOST_SPELLINGS = 4
_MOST_TRIED = 12
_AFTER_ALL = "\U0010ffff"


def note_words(store: Store, words: Iterable[str]) -> None:
    kept = [word for word in words if len(word) >= _SHORTEST and word.isalpha()]
    rows = zip(sounds_of(kept), kept, strict=False)
    store.conn.executemany("INSERT OR IGNORE INTO search_words VALUES (?, ?)", rows)


def other_spellings(store: Store, word: str) -> list[str]:
    """The word in the other alphabet, as far as the catalogue has it in some form."""
    if len(word) < _SHORTEST or not word.isalpha():
        return []
    if is_cyrillic(word):
        forms = sorted(forms_of(word), key=lambda form: (form != word, form))
        alike = [found for sound in dict.fromkeys(sounds_of(forms)) for found in _sounding(store, sound)]
        return [found for found in alike if not is_cyrillic(found)][:_MOST_SPELLINGS]
    sound = sound_of(word)
    if same := [found for found in _sounding(store, sound) if is_cyrillic(found)]:
        return same[:_MOST_SPELLINGS]
    lengths = range(len(word) - _LONGEST_ENDING - 1, len(word) + _LONGEST_ENDING + 1)
    near = {found: None for stem in _stems(sound) for found in beginning(store, stem, _MOST_TRIED, lengths)}
    fitting = (found for found in near if is_cyrillic(found) and sound in sounds_of([*forms_of(found)]))
    return list(islice(fitting, 1))


def _stems(sound: str) -> list[str]:
    """The longest first. The last vowel of a stem may change: Київ and Києва, Львів and Львова."""
    changed = [sound[:-2] + vowel + sound[-1] for vowel in "eo" if sound[-2:-1] == "i"]
    cut = (sound[: len(sound) - ending] for ending in range(_LONGEST_ENDING + 1))
    return [stem for stem in (*changed, *cut) if len(stem) >= _SHORTEST]


def held_sounds(store: Store, word: str) -> list[str]:
    """The sounds of those forms of the word that the catalogue has, in either alphabet."""
    sounds = set(sounds_of([*forms_of(word)]))
    return sorted({sound_of(word), *(sound for sound in sounds if _sounding(store, sound))})


def completions(store: Store, start: str, limit: int) -> list[str]:
    """Words that begin so, in either alphabet."""
    sound = sound_of(start)
    # The last letter may be half of a sound that the next one completes.
    near = beginning(store, sound[:-1] if len(sound) > _SHORTEST else sound, 20 * limit)
    return [
        word
        for word in near
        if word.startswith(start)
        or (is_cyrillic(word) != is_cyrillic(start) and sound_of(word).startswith(sound))
    ][:limit]


def beginning(store: Store, sound: str, limit: int = -1, lengths: range = range(100)) -> list[str]:
    """The words whose sound begins so."""
    listed = store.value(
        "SELECT group_concat(word, ' ') FROM (SELECT word FROM search_words"
        " WHERE sound >= ?1 AND sound < ?1 || ?2 AND length(word) BETWEEN ?3 AND ?4 LIMIT ?5)",
        [sound, _AFTER_ALL, lengths[0], lengths[-1], limit],
    )
    return str(listed).split() if listed else []


def indexed(store: Store, start: str) -> list[str]:
    """The words of any description or page's text that begin so. It costs as much as they have postings."""
    query = "SELECT term FROM search_dictionary WHERE term >= ?1 AND term < ?1 || ?2"
    terms = (term for tag in ("", TEXT) for term in store.column(query, [tag + start, _AFTER_ALL]))
    return [term.removeprefix(TEXT) for term in terms]


def _sounding(store: Store, sound: str) -> list[str]:
    return store.column("SELECT word FROM search_words WHERE sound = ?", [sound])
