"""The stage that links creators, contributors and publishers to the headings of the authority file."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

from mappings.authority.spellings import spellings
from mappings.model import ELEMENTS, NAME_ELEMENTS, Description, Heading, Statement
from pipelines.store.authorities.matching import heading_of_site, headings_by_key
from pipelines.store.connection import Store

ORIGIN = "authority"


def link_names(store: Store, description: Description, corrected: Collection[str] = ()) -> Description:
    """Gives a heading to each name that fits exactly one authority record.

    A page with no publisher gets the body whose site it is on, unless `publisher` is among the elements
    that a cataloguer has `corrected`.
    """
    statements = list(_linked(store, description.statements))
    has_publisher = "publisher" in corrected or any(found.element == "publisher" for found in statements)
    if not has_publisher and (owner := heading_of_site(store, description.url)):
        earlier = ELEMENTS[: ELEMENTS.index("publisher")]
        place = max((at for at, found in enumerate(statements, 1) if found.element in earlier), default=0)
        statements.insert(place, _under(Statement("publisher", owner.display, ORIGIN, tag="803"), owner))
    linked = tuple(statements)
    return description if linked == description.statements else replace(description, statements=linked)


def _linked(store: Store, statements: Sequence[Statement]) -> Iterator[Statement]:
    names = {at: spellings(found) for at, found in enumerate(statements) if found.element in NAME_ELEMENTS}
    fits = headings_by_key(store, {key for spelt in names.values() for key in spelt})
    given: set[Statement] = set()
    for at, statement in enumerate(statements):
        if at not in names:
            yield statement
        elif not (linked := _link(statement, names[at], fits)).heading:
            yield linked
        # The pieces of a name that was split all come to the same statement.
        elif (whole := linked._replace(guess=False, contact=None)) not in given:
            given.add(whole)
            yield linked


def _link(statement: Statement, spelt: Mapping[str, str], fits: Mapping[str, list[Heading]]) -> Statement:
    key = next((key for key in spelt if key in fits), None)
    if key is None or len(fits[key]) != 1:
        # An edit may carry the heading that its name had when the cataloguer saved it.
        return statement._replace(heading=None) if statement.heading else statement
    return _under(statement._replace(value=spelt[key]), fits[key][0])


def _under(statement: Statement, heading: Heading) -> Statement:
    raw = None if statement.raw == statement.value else statement.raw
    return statement._replace(heading=heading, kind="meeting" if heading.meeting else "body", raw=raw)
