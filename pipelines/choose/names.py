"""Creators, contributors and publishers."""

from mappings.model import Description, Statement
from pipelines.choose.template import Template
from pipelines.choose.trust import by_origin, is_of_item
from pipelines.choose.wording import Site, key_of


def choose_creators(creators: list[Statement], page: Description, template: Template) -> list[Statement]:
    site = Site(page.url, page.evidence.get("site", "").splitlines())
    lists = [_distinct(names) for names in by_origin(creators)]
    lists = [
        names for names in ([one for one in names if not _is_sites(one, site)] for names in lists) if names
    ]
    own = [names for names in lists if not all(map(template.has, names))]
    best = next((names for names in own if is_of_item(names[0])), None) or next(iter(own or lists), [])
    return [_enriched(name, creators) for name in best]


def _is_sites(name: Statement, site: Site) -> bool:
    return name.origin not in ("dc", "text") and not is_of_item(name) and site.is_named(key_of(name.value))


def is_same_name(one: Statement, other: Statement) -> bool:
    """The order of the parts is free, and an initial stands for a given name."""
    short, long = sorted((key_of(one.value).split(), key_of(other.value).split()), key=len)
    if sorted(short) == sorted(long):
        return True
    if "body" in (one.kind, other.kind) or len(short) < 2 or short[0] != long[0]:
        return False
    return all(a == b or a == b[0] or b == a[0] for a, b in zip(short[1:], long[1:], strict=False))


def _distinct(names: list[Statement]) -> list[Statement]:
    return list({key_of(name.value): name for name in reversed(names)}.values())[::-1]


def _enriched(name: Statement, others: list[Statement]) -> Statement:
    return name
