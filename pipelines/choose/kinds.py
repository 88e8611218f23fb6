"""Whether a name that has the form of a person's is one. The evidence is weighed by `weights/person.toml`."""

from mappings.model import Statement
from mappings.normal.lexicon import is_ordinary_word
from mappings.normal.names import is_surely_person
from mappings.normal.persons import is_listed, may_be_family, may_be_given, name_words
from mappings.normal.text import is_cyrillic
from pipelines.choose.evidence import Evidence
from pipelines.choose.namesakes import words
from pipelines.choose.ranking import Signs, place_points, points, witness
from pipelines.choose.site_names import site_names
from pipelines.choose.trust import is_bibliographic
from pipelines.choose.wording import key_of, words_of

_SHORTEST_WORD = 4


class Kinds:
    def __init__(self, evidence: Evidence, names: list[Statement]) -> None:
        self._evidence = evidence
        self._bodies = {words(one) for one in names if one.kind in ("body", "meeting")}
        self._with_people = {
            one.origin for one in names if one.kind == "person" and is_surely_person(one.value)
        }
        self._signed = {words(one) for one in names if one.tag == "byline"}
        self._witnesses: dict[tuple[str, ...], set[str]] = {}
        for one in names:
            self._witnesses.setdefault(words(one), set()).add(witness(one))

    def settled(self, name: Statement) -> Statement:
        """A name that may not be a person's is given back its own order."""
        is_body = words(name) in self._bodies
        if name.kind == "unknown" and (is_body or self.is_sites(name)):
            return name._replace(kind="body")
        if name.kind == "unknown" and words(name) in self._signed and may_be_given(name.value):
            return name._replace(kind="person")  # one who signs with a given name alone
        if name.kind != "person" or name.origin == "settings":
            return name
        if self._is_person(name):
            return name
        is_body = is_body or self.is_sites(name) or self._is_publishers(name) or _has_ordinary_words(name)
        value = _as_written(name)
        return name._replace(
            value=value, raw=name.raw if name.raw != value else None, kind="body" if is_body else "unknown"
        )

    def is_sites(self, name: Statement) -> bool:
        return self._evidence.site.is_named(key_of(_as_written(name)))

    def _is_person(self, name: Statement) -> bool:
        """The dictionary is costly to load, so it is asked only where its answer decides."""
        signs = self._signs(name)
        total = place_points("person", name) + points("person", signs)
        is_open = signs.get("is_sites_name") is False and words(name) not in self._signed
        if is_open and 0 < total <= -points("person", {"has_ordinary_words": True}):
            return not _has_ordinary_words(name)
        return total > 0

    def _is_publishers(self, name: Statement) -> bool:
        """Also by the copyright line, which a person may be named in too."""
        written = f" {key_of(_as_written(name))} "
        owners = (
            *self._evidence.candidates("publisher"),
            *self._evidence.candidates("rights"),
            *(one for one in site_names(self._evidence.facts) if one.tag != "title"),
        )
        return any(written in f" {key_of(one.value[:200])} " for one in owners)

    def _signs(self, name: Statement) -> Signs:
        stated = {
            "is_stated_body": words(name) in self._bodies,
            "is_identified": bool(name.dates or "orcid.org" in (name.uri or "")),
        }
        if len(set(words(name))) == 1 < len(words(name)) and not is_bibliographic(name):
            return {"repeats_a_word": True}
        if any(word.isupper() and self._evidence.site.is_named(key_of(word)) for word in _raw_words(name)):
            return {**stated, "has_sites_acronym": True}
        if is_surely_person(name.value):
            return {**stated, "has_known_names": True}
        family, _, given = name.value.partition(", ")
        return {
            **stated,
            "may_have_given_name": any(map(may_be_given, name_words(given))),
            "may_have_family_name": any(map(may_be_family, family.split())),
            "has_particle": any(is_listed(word, "particles") for word in name.value.replace(",", "").split()),
            "has_joined_given_name": "-" in given,
            "is_cyrillic": is_cyrillic(name.value) and not (name.raw or "").isupper(),
            "is_acronyms": (name.raw or "").isupper() and max(map(len, words(name))) < _SHORTEST_WORD,
            "came_inverted": _came_inverted(name),
            "is_tagged_personal": "personal" in (name.tag or "").lower(),
            "stands_among_people": name.origin in self._with_people,
            "agreement": len(self._witnesses[words(name)]) > 1,
            "is_sites_name": self.is_sites(name),
            "is_publishers_name": self._is_publishers(name),
        }


def _has_ordinary_words(name: Statement) -> bool:
    """Asked only of a catalogued name, since a crawl should not have to load a dictionary."""
    if not is_bibliographic(name):
        return False
    parts = key_of(name.value).split()
    unlisted = [word for word in parts if not (may_be_given(word) or may_be_family(word))]
    # Many a family name is an ordinary word: beside one listed name it tells nothing.
    is_name_and_word = len(parts) == 2 > len(unlisted)
    english = (word for word in unlisted if len(word) >= _SHORTEST_WORD and word.isascii())
    return not is_name_and_word and any(is_ordinary_word(word, "eng") for word in english)


def _raw_words(name: Statement) -> list[str]:
    """As the page has them, unless all are in capitals."""
    return [] if not name.raw or name.raw.isupper() else list(filter(str.isalpha, name.raw.split()))


def _came_inverted(name: Statement) -> bool:
    family, comma, _ = name.value.partition(",")
    return bool(comma) and f"{family},".casefold() in (name.raw or name.value).casefold()


def _as_written(name: Statement) -> str:
    if name.raw and words_of(name.raw) == words(name):
        return name.raw
    family, _, given = name.value.partition(", ")
    return name.value if name.kind != "person" or _came_inverted(name) else f"{given} {family}".strip()
