"""What is wrong with the authority file as a whole."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from mappings.authority.keys import name_key, site_key
from pipelines.store.authorities import file
from pipelines.store.authorities.matching import headings_by_key
from pipelines.store.connection import Store, read_json

_ESTABLISHED = "EXISTS (SELECT 1 FROM authority_names WHERE authority = n)"


class Problem(NamedTuple):
    kind: Literal["duplicate", "shared-name", "shared-site", "broken-link"]
    ids: tuple[str, ...]
    subject: str
    """The heading, the name, the site, or the id that has no record."""
    message: str


def problems(store: Store) -> Iterator[Problem]:
    duplicates = list(duplicate_headings(store))
    yield from duplicates
    known = {problem.ids for problem in duplicates}
    yield from (problem for problem in _shared_names(store) if problem.ids not in known)
    yield from (problem for problem in _shared_sites(store) if problem.ids not in known)
    yield from _broken_links(store)


def duplicate_headings(store: Store) -> Iterator[Problem]:
    for _, ids in _shared(store, f"SELECT key, id FROM authorities WHERE {_ESTABLISHED}"):
        display = file.require(store, ids[0]).authority.name.display
        yield Problem("duplicate", ids, display, f'the same heading, "{display}"; merge or qualify them')


def _shared_names(store: Store) -> Iterator[Problem]:
    """Names that are written out in a record. Namesakes that differ in their locations are in order."""
    for key, _ in _shared(store, "SELECT key, authority AS id FROM authority_names"):
        ids = tuple(sorted(heading.id for heading in headings_by_key(store, [key])[key]))
        forms = (form for one in ids for form in file.require(store, one).authority.own_names)
        written = (form for form in forms if name_key(form) == key)
        if len(ids) > 1 and (form := next(written, None)):
            yield Problem("shared-name", ids, form, f'"{form}" fits each of them, and so links to none')


def _shared_sites(store: Store) -> Iterator[Problem]:
    claims = "SELECT sites.key, id FROM authority_sites AS sites JOIN authorities ON n = authority"
    for key, ids in _shared(store, claims):
        site = next(site for site in file.require(store, ids[0]).authority.sites if site_key(site) == key)
        yield Problem("shared-site", ids, site, f"the same site, {site}, whose pages so get no publisher")


def _broken_links(store: Store) -> Iterator[Problem]:
    rows = store.execute(
        "SELECT id, relation, target FROM authority_links JOIN authorities ON n = authority"
        " WHERE relation != 'merged' AND target NOT IN (SELECT id FROM authorities) ORDER BY id, target"
    )
    for authority_id, relation, target in rows.fetchall():
        noun = "name" if relation in ("earlier", "later", "parallel") else "body"
        heir = file.by_id(store, target)
        cause = f"was merged into {heir.authority.id}" if heir else "has no record"
        yield Problem("broken-link", (authority_id,), target, f"its {relation} {noun} {target} {cause}")


def _shared(store: Store, keys_and_ids: str) -> Iterator[tuple[str, tuple[str, ...]]]:
    rows = store.execute(
        f"SELECT key, json_group_array(id) FROM ({keys_and_ids}) GROUP BY key HAVING count(*) > 1"
    )
    return ((key, tuple(sorted(read_json(ids)))) for key, ids in rows.fetchall())
