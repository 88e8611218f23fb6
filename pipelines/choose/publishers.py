"""The publisher and its place: the item's own, else the owner of its site."""

import re
from collections.abc import Hashable, Sequence
from functools import lru_cache

from mappings.addresses import site_of
from mappings.model import Statement
from mappings.normal.bodies import corporate_kind
from mappings.normal.owners import is_nameless, is_supplier
from mappings.normal.persons import is_given
from pipelines.choose.evidence import Evidence
from pipelines.choose.ranking import Signs, rank_lists
from pipelines.choose.site_names import SITE_TAGS, site_names, spells_host
from pipelines.choose.template import owners_in
from pipelines.choose.trust import distinct
from pipelines.choose.wording import is_address, key_of, split_title, words_of
from pipelines.rewriting import with_value

_WINDOW_TITLE = re.compile(r"\||::| [»›•] ")
_LEGAL_FORM = re.compile(r"^the |(?: (?:inc|ltd|limited|llc|gmbh|co|kg|ag|e v|s a|plc|com|org|net|de|ua))+$")
_LONGEST_SITE_NAME = 9
"""In words. Only an institution's name is longer."""


def publishers(evidence: Evidence) -> list[Statement]:
    found = [one for one in evidence.candidates("publisher") if one.qualifier != "place"]
    lists = _lists(
        [part for one in (*found, *site_names(evidence.facts)) for part in _parts(one, evidence.url)]
    )
    lists += [[name] for name in owners_in(evidence.site_template)]
    people = [words_of(one.raw or one.value) for one in evidence.chosen["creator"] if one.kind == "person"]
    chosen = evidence.take(rank_lists("publisher", lists, lambda one: _signs(one[0], people, evidence), _key))
    return _placed(chosen, evidence.candidates("publisher"))


def _parts(found: Statement, url: str) -> list[Statement]:
    """Of a window's title, or of a site's name with its motto, the part that spells the host or the first."""
    is_site_name = found.tag in SITE_TAGS or found.origin in ("json-ld", "microdata", "html")
    if found.origin == "settings" or not (is_site_name or _WINDOW_TITLE.search(found.value)):
        return [found]
    parts = split_title(found.value)
    if found.tag == "logo" and len(sentences := re.split(r"(?<=\w{4})\. ", found.value)) > 1:
        parts = [next(filter(_is_body, sentences), sentences[0]), ""]
    if len(parts) == 1 or (is_address(found.value) and " " not in found.value):
        return [with_value(found, found.value.rstrip("/")) if is_site_name else found]
    return [with_value(found, next((part for part in parts[::2] if _is_host(part, url)), parts[0]))]


def _is_host(name: str, url: str) -> bool:
    return key_of(name).replace(" ", "") in site_of(url).replace("-", "").split(".")


def _lists(found: list[Statement]) -> list[list[Statement]]:
    """What one tag gives in one language is one list. Each name of the site stands alone."""
    lists: dict[Hashable, list[Statement]] = {}
    for one in found:
        is_alone = one.tag in SITE_TAGS or one.origin in ("json-ld", "microdata")
        lists.setdefault((one.origin, one.tag, one.lang, is_alone and one.value), []).append(one)
    return [distinct(names, lambda one: words_of(one.value)) for names in lists.values()]


def _key(names: Sequence[Statement]) -> Hashable:
    return tuple(_LEGAL_FORM.sub("", key_of(name.value)).replace(" ", "") for name in names)


def _signs(name: Statement, people: list[tuple[str, ...]], evidence: Evidence) -> Signs:
    if name.origin == "settings":
        return {}
    key = key_of(name.value)
    is_sites = name.tag in SITE_TAGS
    is_body = is_sites and _is_body(name.value)
    is_in_address = spells_host(key, evidence.url)
    titles = [key_of(title.value) for title in evidence.chosen["title"][:1]]
    is_title = any(key == title or (name.tag == "title" and _overlap(key, title)) for title in titles)
    may_hold_title = (is_sites or name.origin == "microdata") and not evidence.is_home
    is_whole_window = name.tag == "title" and key in titles and key.count(" ") > 1
    is_an_address = is_address(name.value.lower())
    return {
        "spells_host": is_sites and is_in_address,
        "is_body": is_body,
        "recurs": name.tag == "title" and evidence.is_template(name),
        "follows_title": name.tag == "title" and any(_follows(key, title, evidence) for title in titles),
        "names_home_page": name.tag == "title" and evidence.is_home,
        "is_title": is_title and may_hold_title and (is_whole_window or not is_in_address),
        "is_author": (words_of(name.value) in people and not (is_sites and is_in_address))
        or _names_people(key, people),
        "is_credit": name.tag == "copyright"
        and _is_credit(name.value, evidence)
        and not (is_body or is_in_address),
        "abridges_host": not is_sites and _abridges_host(key, evidence),
        "is_address": is_an_address,
        "is_address_beside_name": is_an_address and _has_worded_name(evidence),
        "is_sentence": is_sites
        and not is_body
        and (key.count(" ") >= _LONGEST_SITE_NAME or (key.count(" ") > 4 and name.value.endswith("."))),
        "is_supplier": is_supplier(name.value) and not is_in_address,
        "is_nameless": is_nameless(name.value),
    }


@lru_cache(maxsize=512)
def _is_body(name: str) -> bool:
    return corporate_kind(name) == "body"


def _has_worded_name(evidence: Evidence) -> bool:
    names = (one for one in site_names(evidence.facts) if one.tag != "title" or _is_body(one.value))
    return any(not is_address(one.value.lower()) for one in names)


def _overlap(key: str, title: str) -> bool:
    return key in title or (title in key and len(title) * 2 > len(key))


def _follows(key: str, title: str, evidence: Evidence) -> bool:
    """Whether the window's title is the page's title and then this name."""
    return any(
        key_of(one.value) == f"{title} {key}" for one in evidence.candidates("title") if one.tag == "title"
    )


def _abridges_host(key: str, evidence: Evidence) -> bool:
    """`J Tide Res` for `The journal of tide research`."""
    words = key.split()
    hosts = (
        key_of(one.value).split() for one in evidence.candidates("relation") if one.qualifier == "isPartOf"
    )
    return len(words) > 2 and any(
        not set(words) <= set(host) and all(any(it.startswith(word) for it in host) for word in words)
        for host in hosts
    )


def _is_credit(holder: str, evidence: Evidence) -> bool:
    """A person who holds a copyright on a page that others wrote has lent it a text or a picture."""
    is_signed = any(one.kind == "person" for one in evidence.chosen["creator"])
    return is_signed and " " in holder and is_given(holder.split()[0])


def _names_people(key: str, people: list[tuple[str, ...]]) -> bool:
    """`Ann Doe and Bob Roe`"""
    return 1 < len(people) < 10 and all(set(person) <= set(key.split()) for person in people)


def _placed(chosen: list[Statement], found: list[Statement]) -> list[Statement]:
    """A place that is stated apart, or with the same name by another origin, joins the first publisher."""
    if any(one.place for one in chosen):
        return chosen
    towns = [one for one in found if one.qualifier == "place"]
    if not chosen:
        return towns[:1]
    twins = (one.place for one in found if one.place and _key([one]) == _key(chosen[:1]))
    place = next(twins, None) or next((town.value for town in towns), None)
    if place and (chosen[0].tag in SITE_TAGS or chosen[0].origin == "site"):
        # The item was published there, and the site only shows it.
        return towns[:1] or chosen
    return [chosen[0]._replace(place=place), *chosen[1:]]
