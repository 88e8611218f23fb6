"""Telling when two statements name one person or body."""

from collections.abc import Sequence

from mappings.model import Statement
from mappings.normal.detection import is_in_script_of
from mappings.normal.languages import language_code
from mappings.normal.spellings import have_one_family, is_russian_form, sound_alike
from mappings.normal.tables import word_set
from mappings.normal.text import is_cyrillic
from pipelines.choose.trust import distinct
from pipelines.choose.wording import key_of, words_of

MAX_COMPARED = 60
"""Names are compared pair by pair only in lists of this length at most; longer ones by their exact words."""


def words(name: Statement) -> tuple[str, ...]:
    return words_of(name.value)


def is_same_name(one: Statement, other: Statement) -> bool:
    """The order of the parts is free, an initial stands for a given name, and `AG` may be left out."""
    if words(one) == words(other):
        return True
    (family, _, given), (other_family, _, other_given) = one.value.partition(","), other.value.partition(",")
    if one.kind == other.kind == "body":
        return _without_legal_form(one.value) == _without_legal_form(other.value)
    if not (one.kind == other.kind == "person" and given and other_given):
        return False
    pairs = zip(key_of(given).split(), key_of(other_given).split(), strict=False)
    return key_of(family) == key_of(other_family) and all(a == b or a == b[0] or b == a[0] for a, b in pairs)


def _without_legal_form(name: str) -> str:
    start, _, last = name.rpartition(" ")
    return key_of(start if start and last in word_set("names", "legal_forms") else name)


def beyond(names: Sequence[Statement], others: Sequence[Statement]) -> list[Statement]:
    """The names that are not among the others."""
    known = set(map(words, others))
    compared = others if len(others) <= MAX_COMPARED else []
    return [
        one for one in names if words(one) not in known and not any(is_same_name(one, it) for it in compared)
    ]


def merged(names: list[Statement]) -> list[Statement]:
    """One tag's list, where an origin has several: two authors may share a family name and an initial."""
    first_tag = [name for name in names if name.tag == names[0].tag]
    further = beyond([name for name in names if name.tag != names[0].tag], first_tag)
    return distinct([*first_tag, *further], words)


def in_one_language(names: list[Statement], title: str, language: str | None) -> list[Statement]:
    """A repository lists an author in each of its languages. The form that fits the work stays."""
    people = [name for name in names if name.kind == "person" and name.origin != "settings"]
    if not 1 < len(people) <= MAX_COMPARED:
        return names

    def fitness(name: Statement) -> tuple[bool, bool]:
        return _script(name.value) == _script(title), _language(name) == language

    repeats = set()
    for one, other in _pairs(people):
        kept_first = (one, other) if language != "rus" else (other, one)
        repeats.add(sorted(kept_first, key=fitness, reverse=True)[1])
    return [name for name in names if name not in repeats]


def _pairs(people: list[Statement]) -> list[tuple[Statement, Statement]]:
    """Each pair is one person. A Ukrainian form stands before its Russian one."""
    groups: dict[tuple[str, str | None], list[Statement]] = {}
    for name in people:
        groups.setdefault((_script(name.value), _language(name)), []).append(name)
    pairs = [(one, other) for one in people for other in people if _is_translated(other, one)]
    lists = list(groups.values())
    for place, first in enumerate(lists):
        for second in lists[place + 1 :]:
            if len(first) == len(second) and all(map(_may_match, first, second)):
                pairs += (pair for pair in zip(first, second, strict=True) if pair[::-1] not in pairs)
    return pairs


def _is_translated(name: Statement, original: Statement) -> bool:
    if not is_cyrillic(original.value):
        return False
    if is_cyrillic(name.value):
        return is_russian_form(name.value, original.value)
    return sound_alike(original.value, name.value)


def _may_match(one: Statement, other: Statement) -> bool:
    """For names at the same place in two lists. Other scripts than Latin and Cyrillic cannot be compared."""
    scripts = {_script(one.value), _script(other.value)}
    if "other" in scripts:
        return len(scripts) == 2
    are_marked = bool(_language(one) and _language(other))
    return are_marked and have_one_family(one.value, other.value)


def _language(name: Statement) -> str | None:
    return language_code(name.lang) if name.lang else None


def _script(text: str) -> str:
    return "cyrillic" if is_cyrillic(text) else "latin" if is_in_script_of(text, "eng") else "other"
