"""What may have been meant by a word that finds nothing: one typed with a slip, or in the wrong layout."""

from functools import cache
from itertools import permutations

from mappings.tables import packaged_table
from pipelines.store.connection import Store
from pipelines.store.search import vocabulary
from pipelines.store.search.inflection import forms_of
from pipelines.store.search.transliteration import is_cyrillic, sound_of

_SHORTEST = 4
_TWO_SLIPS_FROM = 7
# As a cost.
_TWO_SLIPS = 4
# The catalogue may have the word with another ending only.
_ENDING = 2
_MOST_CANDIDATES = 25


def in_other_layouts(text: str) -> list[str]:
    """`rb]d` gives київ, among others."""
    return [other for other in dict.fromkeys(map(text.translate, _layouts())) if other != text]


def near_words(store: Store, word: str) -> list[tuple[int, str]]:
    """Words of the catalogue, or forms of them, each with its cost: the lower, the likelier.

    Unless a title, a name or a subject has one that is a single slip away, summaries and texts are tried too.
    """
    if len(word) < _SHORTEST or not word.isalpha():
        return []
    near = _nearest(word, _candidates(store, word))
    if near and near[0][0] < _TWO_SLIPS:
        return near
    return sorted({*near, *_nearest(word, vocabulary.indexed(store, word[: _SHORTEST - 1]))})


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


def _candidates(store: Store, word: str) -> list[str]:
    """All that begin with its first sound; and for a slip in that, those that go on as it does."""
    lengths = range(len(word) - 2 * _ENDING, len(word) + 2 * _ENDING)
    alphabet = "абвгдеєжзиіїйклмнопрстуфхцчшщэюя" if is_cyrillic(word) else "abcdefghijklmnopqrstuvwxyz"
    starts = [word[1:], word[1] + word[0] + word[2:]]
    starts += [letter + rest for letter in alphabet for rest in (word, word[1:])]
    sounds = {sound_of(word)[:1], *(sound_of(start)[:3] for start in starts)} - {""}
    return sorted({held for sound in sounds for held in vocabulary.beginning(store, sound, lengths=lengths)})


@cache
def _layouts() -> list[dict[int, int]]:
    keyboards = packaged_table(__package__, "habits")["keyboards"]
    tables = []
    for used, meant in permutations(keyboards, 2):
        keys = list(zip(used, meant, strict=True))
        capitals = [(key.upper(), other.upper()) for key, other in keys if key.isalpha() and other.isalpha()]
        tables.append({ord(key): ord(other) for key, other in (*capitals, *keys)})
    return tables
