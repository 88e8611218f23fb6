"""The vocabularies in which a page declares what it is. A new one is a module and a line here."""

from collections.abc import Callable, Iterable

from harvester.extractors.markup import Markup
from harvester.extractors.vocabularies import coins, dublin_core, flat, opengraph, schema_org
from mappings.model import Statement

VOCABULARIES: tuple[Callable[[Markup], Iterable[Statement | str]], ...] = (
    dublin_core.read,
    flat.read,
    flat.read_twitter_card,
    coins.read,
    schema_org.read_json_ld,
    schema_org.read_microdata,
    opengraph.read,
)
"""Each yields statements, and any warnings."""
