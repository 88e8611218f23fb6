"""Marks by which a full name finds a person who is recorded with initials, and initials find a full name."""

from collections.abc import Iterable, Iterator

from pipelines.store.search.inflection import forms_of
from pipelines.store.search.marks import mark
from pipelines.store.search.transliteration import initial_of, initials_of, is_initial, sound_of
from pipelines.store.search.words import words_of


def marks_of_person(name: str) -> Iterator[str]:
    """Of a name written `Family, Given`. Either end of a double family name stands for it."""
    family, _, given = map(words_of, name.partition(", "))
    if not (family and given):
        return
    first = given[0]
    for sound in {sound_of(family[0]), sound_of(family[-1])}:
        if is_initial(first):
            yield mark("initialled", f"{sound} {initial_of(first)}")
        else:
            yield mark("named", f"{sound} {sound_of(first)}")
            yield from (mark("name begins", f"{sound} {initial}") for initial in initials_of(first))


def is_given_name(word: str) -> bool:
    """Whether a folded word is an initial, or some form of a known given name or of a patronymic."""
    from mappings.normal.persons import is_given, is_patronymic

    return is_initial(word) or any(is_given(form.title()) or is_patronymic(form) for form in forms_of(word))


def marks_sought(family_sounds: Iterable[str], given: str) -> Iterator[str]:
    """Іван finds І. and Іван, but not Ігор; І. finds all three."""
    for sound in family_sounds:
        if is_initial(given):
            yield from (mark(kind, f"{sound} {initial_of(given)}") for kind in ("initialled", "name begins"))
        else:
            yield mark("named", f"{sound} {sound_of(given)}")
            yield from (mark("initialled", f"{sound} {initial}") for initial in sorted(initials_of(given)))
