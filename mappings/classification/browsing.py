"""Finding a class in a decimal scheme: from the top down, or by words."""

import re

from mappings.classification import Class, Scheme

_WORD = re.compile(r"\w+")
# Ukrainian and Russian words change their last letters.
_ENDING = 2
_SHORTEST_STEM = 4


def next_below(scheme: Scheme, number: str) -> list[Class]:
    """An empty number gives the main classes."""
    found: list[Class] = []
    for one in scheme.classes:
        is_below = one.number.startswith(number) and one.number != number
        if is_below and not (found and one.number.startswith(found[-1].number)):
            found.append(one)
    return found


def parents_in(scheme: Scheme) -> set[str]:
    """The numbers that have a class below them."""
    pairs = zip(scheme.classes, scheme.classes[1:], strict=False)
    return {one.number for one, following in pairs if following.number.startswith(one.number)}


def matching(scheme: Scheme, typed: str, language: str) -> list[Class]:
    """By the start of a number, or by words: first of the caption, then of other captions and the topics."""
    if typed[:1].isdigit():
        return [one for one in scheme.classes if one.number.startswith(typed) or typed.startswith(one.number)]
    stems = [word[: max(_SHORTEST_STEM, len(word) - _ENDING)] for word in _WORD.findall(typed.casefold())]
    patterns = [re.compile(rf"\b{re.escape(stem)}") for stem in stems]

    def has_all(*texts: str) -> bool:
        return any(all(pattern.search(text.casefold()) for pattern in patterns) for text in texts)

    found = [one for one in scheme.classes if has_all(*one.captions.values(), *one.topics)]
    return sorted(found, key=lambda one: not has_all(one.caption(language)))
