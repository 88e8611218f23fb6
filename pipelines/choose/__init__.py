"""The stage that chooses among a resource's candidate statements, element by element."""

from dataclasses import replace

from mappings.addresses import is_home_page
from mappings.model import ELEMENTS, Description, Statement
from pipelines.choose.dates import choose_dates
from pipelines.choose.names import choose_creators
from pipelines.choose.template import Template
from pipelines.choose.titles import choose_titles
from pipelines.choose.trust import by_origin

_CHOOSERS = {"title": choose_titles, "creator": choose_creators, "date": choose_dates}


def choose(candidates: Description, template: frozenset[str]) -> Description:
    """`candidates` are normalised; `template` is what `template.template_of` found for their site."""
    shared = Template(candidates, frozenset() if is_home_page(candidates.url) else template)
    chosen: list[Statement] = []
    for element in ELEMENTS:
        if found := candidates.all(element):
            chooser = _CHOOSERS.get(element)
            chosen += chooser(found, candidates, shared) if chooser else by_origin(found)[0]
    return replace(candidates, statements=tuple(chosen))
