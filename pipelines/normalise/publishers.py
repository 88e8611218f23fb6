"""The stage that parts an imprint into place, publisher and year."""

from collections.abc import Iterator

from mappings.model import Description, Statement
from mappings.normal.imprints import split_imprints
from mappings.normal.owners import without_address
from pipelines.rewriting import is_typed, rewritten, with_value


def normalise_imprints(description: Description) -> Description:
    return rewritten(description, ("publisher",), _imprints)


def _imprints(found: Statement) -> Iterator[Statement]:
    if is_typed(found) or found.place or found.qualifier == "place":
        yield found
        return
    imprints, year = split_imprints(found.value)
    for places, name, _ in imprints:
        if name:
            yield with_value(found, without_address(name))._replace(place=" ; ".join(places) or None)
        elif places:
            yield with_value(found, " ; ".join(places))._replace(qualifier="place")
    if year:
        yield Statement("date", year, found.origin, tag="imprint")
