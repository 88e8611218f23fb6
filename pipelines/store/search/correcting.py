"""What may have been meant by a word that finds nothing: one typed with a slip, or in the wrong layout."""

from collections.abc import Iterator
from functools import cache
from itertools import permutations

from mappings.tables import packaged_table
from pipelines.store.connection import Store
from pipelines.store.search import vocabulary
from pipelines.store.search.inflection import forms_of
from pipelines.store.search.transliteration import is_cyrillic, sound_of, sounds_of

_SHORTEST = 4
_TWO_SLIPS_FROM = 7
# As a cost.
_TWO_SLIPS = 4
# The catalogue may have the word with another ending only.
_ENDING = 2
_MOST_CANDIDATES = 25
_MOST_HEARD = 10_000


def in_other_layouts(text: str) -> list[str]:
    """`rb]d` gives київ, among others."""
    return [other for other in dict.fromkeys(map(text.translate, _layouts())) if other != text]


def near_words(store: Store, word: str) -> list[tuple[int, str]]:
    """Words of the catalogue, or forms of them, each with its cost: the lower, the likelier."""
    if len(word) < _SHORTEST or not word.isalpha():
        return []
    near: list[tuple[int, str]] = []
    for candidates in _candidates(store, word):
        near = sorted({*near, *_nearest(word, candidates)})
        if near and near[0][0] < _TWO_SLIPS:
            break
    return near or _nearly_transliterated(store, word)


def _nearly_transliterated(store: Store, word: str) -> list[tuple[int, str]]:
    """Names are often written by ear: Шеннон for Shannon."""
    from rapidfuzz import process
    from rapidfuzz.distance import OSA

    if len(sound := sound_of(word)) <= _SHORTEST:
        return []
    lengths = range(len(word) - _ENDING, len(word) + _ENDING + 1)
    near = vocabulary.beginning(store, sound[0], _MOST_HEARD, lengths)
    others = [held for held in near if is_cyrillic(held) != is_cyrillic(word)]
    found = process.extract(sound, sounds_of(others) if others else [], scorer=OSA.distance, score_cutoff=1)
    return [(_TWO_SLIPS, others[at]) for _, _, at in found]


def _nearest(word: str, candidates: list[str]) -> list[tuple[int, str]]:
    from rapidfuzz import process
    from rapidfuzz.distance import OSA

    slips = 1 if len(word) < _TWO_SLIPS_FROM else 2
    near = process.extract(
        word,
        candidates,
        scorer=OSA.distance,
        score_cutoff=slips + _ENDING,
        limit=_MOST_CANDIDATES,
    )
    costs: dict[str, int] = {}
    for held, distance, _ in near:
        # A form that is made by rule may be no word, so it comes after one that is held.
        nearest, form = min((OSA.distance(word, form), form) for form in forms_of(held))
        for meant, needed, cost in ((held, distance, 2 * distance), (form, nearest, 2 * nearest + 1)):
            if 0 < needed <= slips:
                costs[meant] = min(cost, costs.get(meant, cost))
    return sorted((cost, meant) for meant, cost in costs.items())


def _candidates(store: Store, word: str) -> Iterator[list[str]]:
    """Words of titles, names and subjects that begin about so; then those of any text."""
    lengths = range(len(word) - 2 * _ENDING, len(word) + 2 * _ENDING)
    alphabet = "абвгдеєжзиіїйклмнопрстуфхцчшщэюя" if is_cyrillic(word) else "abcdefghijklmnopqrstuvwxyz"
    starts = {word}
    for at in range(2):
        before, after = word[:at], word[at + 1 :]
        starts |= {before + after, before + after[0] + word[at] + after[1:]}
        starts |= {before + letter + rest for letter in alphabet for rest in (word[at:], after)}
    stems = {sound[: max(len(sound) - 2 * _ENDING, 3)] for sound in sounds_of(sorted(starts))}
    sounds = sorted({sound_of(word)[:2], *stems} - {""})
    yield [held for sound in sounds for held in vocabulary.beginning(store, sound, lengths=lengths)]
    yield vocabulary.indexed(store, word[: _SHORTEST - 1])


@cache
def _layouts() -> list[dict[int, int]]:
    keyboards = packaged_table(__package__, "habits")["keyboards"]
    tables = []
    for used, meant in permutations(keyboards, 2):
        keys = list(zip(used, meant, strict=True))
        capitals = [(key.upper(), other.upper()) for key, other in keys if key.isalpha() and other.isalpha()]
        tables.append({ord(key): ord(other) for key, other in (*capitals, *keys)})
    return tables
