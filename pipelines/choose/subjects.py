"""Keywords, headings and class numbers."""

import re
from collections.abc import Hashable, Sequence

from mappings.addresses import site_of
from mappings.model import Statement
from mappings.normal.classes import CLASS_SCHEMES
from mappings.normal.detection import is_common_word
from mappings.normal.patterns import pattern
from pipelines.choose.blurbs import without_sites_own
from pipelines.choose.evidence import Evidence
from pipelines.choose.ranking import Ranked, Signs, rank_lists
from pipelines.choose.site_names import owner_keys
from pipelines.choose.trust import distinct, is_of_item, rank
from pipelines.choose.wording import is_address, key_of, words_of

_LONGEST_TERM = 100
_MOST_WORDS = 9
_FEWEST_OF_TITLE = 6
_MOST_KEYWORDS = 35
_LONGEST_ACRONYM = 3
_STEM = 5
_TERMS_FOR_EACH_TOPICAL = 5
_ENOUGH_TEXT = 300
_MOST_REJOINED = 20
_RUNNERS_UP = 2
_MACHINE_WORD = re.compile(
    r"[^\s_=@{}]*[_=@{}]\S*|[^@]*\w@\w.*|-.*--"
    r"|(?:doi|pmid|www|https?)[:.].*|[a-z]+:[\w/-]+|\[[A-Z]+\]|://.*|[\d\W]{1,4}|[\d .:/-]{10,}"
)


def subjects(evidence: Evidence) -> list[Statement]:
    """Terms are pooled from every list that is likelier to be the item's than the site's."""
    found = without_sites_own(evidence.own("subject"), evidence)
    if dictated := [one for one in found if one.origin == "settings"]:
        found = [one for one in found if one.scheme not in {fixed.scheme for fixed in dictated}]
    classes = [one for one in found if one.scheme in CLASS_SCHEMES]
    words = [one for one in found if one.scheme not in CLASS_SCHEMES]
    terms = [*dictated, *(_Lists(words, evidence).pooled() if words else ())]
    controlled = {key_of(one.value) for one in terms if one.scheme}
    terms = [one for one in terms if one.scheme or key_of(one.value) not in controlled]
    return distinct([*terms, *classes], lambda one: (one.scheme, _key(one)))


class _Lists:
    """The lists of terms that a page's tags and labels give, and what a term is compared with."""

    def __init__(self, found: list[Statement], evidence: Evidence) -> None:
        self.evidence = evidence
        hosts = [one for one in evidence.candidates("relation") if one.qualifier == "isPartOf"]
        self.hosts = {key for one in hosts if (key := key_of(one.value)).count(" ") > 2}
        others = (*evidence.chosen["creator"], *evidence.candidates("type"), *evidence.candidates("source"))
        self.echoes = {words_of(text) for one in (*others, *hosts) for text in (one.value, one.raw) if text}
        self.titles = {key_of(one.value) for one in evidence.chosen["title"]}
        self.text = f"{' '.join(self.titles)} {evidence.text.casefold()}"
        self.owners = owner_keys(evidence.facts, evidence.url, evidence.candidates("publisher"))
        self._is_item = any(map(is_of_item, evidence.candidates("title")))
        self.labels = set(site_of(evidence.url).split("."))
        self.lists: dict[Hashable, list[Statement]] = {}
        for one in filter(self._is_term, _rejoined(found)):
            self.lists.setdefault((one.origin, one.tag), []).append(one)

    def pooled(self) -> list[Statement]:
        lists = (terms for terms in self.lists.values() if _says_something(terms))
        ranked = rank_lists("subject", lists, self._signs, _keys).ranked
        taken = [one for one in ranked if one.points > 0]
        self.evidence.runners_up += (
            it for one in ranked[len(taken) :][:_RUNNERS_UP] for it in one.statements
        )
        taken.sort(key=lambda one: rank(one.statements[0].origin))
        return [term._replace(confidence=_sureness(one)) for one in taken for term in one.statements]

    def _is_term(self, found: Statement) -> bool:
        """Software pads its keywords with the item's title, type and authors, and the site's name."""
        if found.scheme:
            return not found.value.isdecimal()
        key = key_of(found.value)
        if _is_empty(found.value, key) or self._repeats_title(key):
            return False
        if found.origin == "oai":
            return key not in self.hosts
        if found.origin in ("dc", "html") and self._spells_site(key):
            return False
        is_long = len(found.value) > _LONGEST_TERM or key.count(" ") >= _MOST_WORDS
        is_sentence = is_long and "--" not in found.value and found.origin not in ("citation", "eprints")
        is_echo = words_of(found.value) in self.echoes and found.origin != "dc"
        return not (is_sentence or is_echo or self._names_site(key, is_padded=found.origin == "html"))

    def _repeats_title(self, key: str) -> bool:
        """Whole, or as software shortens it for an address, or with the site's name."""
        if key in self.titles:
            return " " in key
        words = set(key.split())
        titles = (set(title.split()) for title in self.titles if len(words) >= _FEWEST_OF_TITLE)
        return any(len(words & title) * 2 > max(len(words), len(title)) for title in titles)

    def _spells_site(self, key: str) -> bool:
        """Whether a label of the site's address is several of the term's words run together."""
        words = key.split()
        return any(
            "".join(words[n : n + size]) in self.labels
            for size in (2, 3)
            for n in range(len(words) - size + 1)
        )

    def _names_site(self, key: str, *, is_padded: bool) -> bool:
        """Keywords for search engines also give the name with other words: `Alder Library opening hours`."""
        begins = is_padded and any(key.startswith(f"{name} ") for name in self.owners) and key.count(" ") > 2
        is_spelt_out = (
            is_padded and key.count(" ") > 1 and "".join(word[0] for word in key.split()) in self.owners
        )
        return begins or is_spelt_out or key in self.owners or self.evidence.site.is_named(key)

    def _signs(self, terms: Sequence[Statement]) -> Signs:
        first, keys = terms[0], _keys(terms)
        others = [one for one in self.lists.values() if one is not terms and one[0].tag != "categories"]
        overlaps = any(keys & _keys(other) for other in others)
        if first.origin != "html":
            is_catalogued = any(is_of_item(other[0]) or other[0].origin == "dc" for other in others)
            return {
                "overlaps": overlaps,
                "is_path": is_catalogued and all(" > " in one.value for one in terms),
            }
        better = [_keys(other) for other in others if other[0].origin != "html"]
        topical = sum(any(word[:_STEM] in self.text for word in key.split() if len(word) > 2) for key in keys)
        is_on_topic = topical * _TERMS_FOR_EACH_TOPICAL >= len(keys)
        return {
            "overlaps": overlaps,
            "pads_another": any(len(other) > 1 and other < keys for other in better),
            "spells_owner": sum(any(key in name.split() for name in self.owners) for key in keys) * 2
            > max(len(keys), 4),
            "is_stuffed": len(keys) > _MOST_KEYWORDS,
            "has_empty_words": any(len(key) > _LONGEST_ACRONYM and is_common_word(key) for key in keys),
            "stands_beside_printed": self._is_item and any(map(_is_labelled, others)),
            "stands_apart": bool(better) and not overlaps,
            "is_on_topic": is_on_topic,
            "is_off_topic": not is_on_topic and len(self.text) > _ENOUGH_TEXT and not self.evidence.is_home,
        }


def _is_labelled(terms: Sequence[Statement]) -> bool:
    return terms[0].origin in ("text", "rows") and terms[0].tag != "tags"


def _key(found: Statement) -> str:
    """`C` and `C++` differ, and so do class numbers by their signs."""
    return found.value.casefold() if found.scheme or "+" in found.value else key_of(found.value)


def _keys(terms: Sequence[Statement]) -> frozenset[str]:
    return frozenset(key_of(one.value) for one in terms)


def _sureness(terms: Ranked) -> float:
    """The lists are no rivals, so each is as sure as it would be alone."""
    return float(round(1 / (1 + 2 ** (-terms.points / 10)), 2))


def _is_empty(term: str, key: str) -> bool:
    return bool(
        pattern("<subjects.empty>").fullmatch(key) or _MACHINE_WORD.fullmatch(term) or is_address(term)
    )


def _says_something(terms: list[Statement]) -> bool:
    return len(terms) > 1 or not pattern("<subjects.alone>").fullmatch(terms[0].value)


def _rejoined(found: list[Statement]) -> list[Statement]:
    """A term with a comma is whole in one tag and split in another. A printed one may be a list, though."""
    values = {one.value for one in found}
    dropped: set[Statement] = set()
    for whole in [one for one in found if ", " in one.value][:_MOST_REJOINED]:
        if not values.issuperset(parts := whole.value.split(", ")):
            continue
        intact = {(one.origin, one.tag) for one in found if one.value == whole.value}
        split = (one for one in found if one.value in parts and (one.origin, one.tag) not in intact)
        dropped.update([whole] if whole.origin in ("text", "rows") else split)
    return [one for one in found if one not in dropped]
