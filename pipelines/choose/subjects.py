"""Keywords, headings and class numbers."""

import re
from collections.abc import Hashable, Sequence

from mappings.model import Statement
from mappings.normal.classes import CLASS_SCHEMES
from mappings.normal.patterns import pattern
from pipelines.choose.evidence import Evidence
from pipelines.choose.ranking import Signs, rank_lists
from pipelines.choose.site_names import site_names
from pipelines.choose.trust import distinct, is_bibliographic, rank
from pipelines.choose.wording import is_address, key_of, words_of

_LONGEST_TERM = 100
_MOST_WORDS = 9
_STEM = 5
_ENOUGH_TEXT = 300
_MOST_REJOINED = 20
_MACHINE_WORD = re.compile(
    r"\S*(?:[_=@{}]|://)\S*|(?:doi|pmid|www)[:.].*|[a-z]+:[\w/-]+|[\d\W]{1,4}|[\d .:/-]{10,}"
)


def subjects(evidence: Evidence) -> list[Statement]:
    """Terms are pooled from every list that is likelier to be the item's than the site's."""
    found = evidence.own("subject")
    if dictated := [one for one in found if one.origin == "settings"]:
        found = [one for one in found if one.scheme not in {fixed.scheme for fixed in dictated}]
    classes = [one for one in found if one.scheme in CLASS_SCHEMES]
    terms = [*dictated, *_pooled([one for one in found if one.scheme not in CLASS_SCHEMES], evidence)]
    controlled = {key_of(one.value) for one in terms if one.scheme}
    terms = [one for one in terms if one.scheme or key_of(one.value) not in controlled]
    return distinct([*terms, *classes], lambda one: (one.scheme, one.value.casefold()))


def _pooled(found: list[Statement], evidence: Evidence) -> list[Statement]:
    if not found:
        return []
    page = _Page(evidence, found)
    lists: dict[Hashable, list[Statement]] = {}
    for one in filter(page.is_term, _rejoined(found)):
        lists.setdefault((one.origin, one.tag), []).append(one)
    ranking = rank_lists(
        "subject",
        filter(_says_something, lists.values()),
        page.signs,
        lambda terms: frozenset(key_of(one.value) for one in terms),
    )
    # The lists are no rivals, so each is as sure as it would be alone.
    taken = [one for one in ranking.ranked if one.points > 0]
    evidence.runners_up += (term for one in ranking.ranked[len(taken) :][:2] for term in one.statements)
    return [
        term._replace(confidence=round(1 - 1 / (1 + 2 ** (min(one.points, 100) / 10)), 2))
        for one in sorted(taken, key=lambda one: rank(one.statements[0].origin))
        for term in one.statements
    ]


def _says_something(terms: list[Statement]) -> bool:
    return len(terms) > 1 or not pattern("<subjects.alone>").fullmatch(terms[0].value)


def _rejoined(found: list[Statement]) -> list[Statement]:
    """A term with a comma is whole in one tag and split in another. A printed one may be a list, though."""
    values = {one.value for one in found}
    for whole in [one for one in found if ", " in one.value][:_MOST_REJOINED]:
        parts = whole.value.split(", ")
        if values.issuperset(parts):
            is_printed = whole.origin in ("text", "rows")
            given = {(one.origin, one.tag) for one in found if one.value == whole.value}
            found = [
                one
                for one in found
                if (
                    one is not whole
                    if is_printed
                    else one.value not in parts or (one.origin, one.tag) in given
                )
            ]
    return found


class _Page:
    """What a keyword is compared with."""

    def __init__(self, evidence: Evidence, found: list[Statement]) -> None:
        self.evidence = evidence
        self.found = found
        hosts = (one for one in evidence.candidates("relation") if one.qualifier == "isPartOf")
        others = (
            *evidence.chosen["creator"],
            *evidence.candidates("type"),
            *hosts,
            *evidence.candidates("source"),
        )
        self.echoes = {words_of(text) for one in others for text in (one.value, one.raw) if text}
        self.titles = {key_of(one.value) for one in evidence.chosen["title"]}
        self.text = f"{' '.join(self.titles)} {evidence.text[:2000].casefold()}"
        self.owners = {
            key_of(one.value)
            for one in (*evidence.candidates("publisher"), *site_names(evidence.facts))
            if one.tag != "title"
        }

    def is_term(self, found: Statement) -> bool:
        """Software pads its keywords with the item's title, type and authors, and the site's name."""
        key = key_of(found.value)
        if found.scheme:
            return True
        if (
            pattern("<subjects.empty>").fullmatch(key)
            or _MACHINE_WORD.fullmatch(found.value)
            or is_address(found.value)
        ):
            return False
        if key in self.titles and key.count(" ") > 1:
            return False
        if found.origin == "oai":
            return True
        is_long = len(found.value) > _LONGEST_TERM or key.count(" ") >= _MOST_WORDS
        is_echo = words_of(found.value) in self.echoes and found.origin != "dc"
        return not (
            is_echo
            or self._names_site(key)
            or (
                is_long and "--" not in found.value and not (is_bibliographic(found) and found.origin != "dc")
            )
        )

    def _names_site(self, key: str) -> bool:
        return key in self.owners or self.evidence.site.is_named(key)

    def signs(self, terms: Sequence[Statement]) -> Signs:
        first = terms[0]
        keys = {key_of(one.value) for one in terms}
        others = [one for one in self.found if (one.origin, one.tag) != (first.origin, first.tag)]
        shared = keys & {key_of(one.value) for one in others}
        is_for_engines = first.origin == "html"
        is_on_topic = any(word[:_STEM] in self.text for key in keys for word in key.split() if len(word) > 2)
        return {
            "overlaps": bool(shared),
            "stands_apart": is_for_engines
            and not shared
            and any(one.origin != "html" and one.tag != "categories" for one in others),
            "is_on_topic": is_for_engines and is_on_topic,
            "is_off_topic": is_for_engines
            and not is_on_topic
            and len(self.text) > _ENOUGH_TEXT
            and not self.evidence.is_home,
        }
