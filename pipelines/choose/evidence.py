"""All that is known of a resource while its values are chosen."""

import re
from functools import cached_property

from mappings.addresses import is_home_page
from mappings.model import ELEMENTS, NAME_ELEMENTS, Description, Statement
from pipelines.choose.ranking import Ranking
from pipelines.choose.template import mark_of, marks_of
from pipelines.choose.trust import by_trust
from pipelines.choose.wording import Site

_HOME = re.compile(r"/(?:home|homepage|startseite)(?:\.\w{3,4}|/)?$", re.IGNORECASE)

MAX_CANDIDATES = 300
"""For one element, since they are weighed against each other. Names have no such limit."""


class Evidence:
    def __init__(self, page: Description, template: frozenset[str]) -> None:
        self.url = page.url
        self.facts = page.evidence
        self.text = page.text
        self.site_names = page.evidence.get("site", "").splitlines()
        self.is_home = is_home_page(page.url) or "home" in self.facts or bool(_HOME.search(page.url))
        self.chosen: dict[str, list[Statement]] = {}
        """The elements chosen so far."""
        self.runners_up: list[Statement] = []
        self.site_template = template
        # What a template says of the site is true of its home page.
        self._template = template & marks_of(page) if template and not self.is_home else frozenset()
        self._candidates: dict[str, list[Statement]] = {element: [] for element in ELEMENTS}
        for found in by_trust(page.statements):
            rivals = self._candidates[found.element]
            if (
                len(rivals) < MAX_CANDIDATES
                or found.element in NAME_ELEMENTS
                or found.origin in ("http", "file")
            ):
                rivals.append(found)

    def take(self, ranking: Ranking) -> list[Statement]:
        """The winner of a ranking. Its runners-up are kept for the cataloguer."""
        self.runners_up += ranking.runners_up
        return ranking.winner

    def candidates(self, element: str) -> list[Statement]:
        """The most trusted first."""
        return self._candidates[element]

    def own(self, element: str) -> list[Statement]:
        """The candidates that are not the template's."""
        return [found for found in self._candidates[element] if not self.is_template(found)]

    def of_page(self, element: str) -> list[Statement]:
        """The candidates, less the Dublin Core of a page whose `DC.Title` is the template's."""
        titles = [found for found in self._candidates["title"] if found.origin == "dc"]
        is_sites = bool(titles) and all(map(self.is_template, titles))
        return [found for found in self._candidates[element] if not (is_sites and found.origin == "dc")]

    def is_template(self, found: Statement, part: str | None = None) -> bool:
        """Whether most of the site's pages have this value, or this part of a title."""
        return bool(self._template) and mark_of(found, part) in self._template

    def has_own_title(self, origin: str) -> bool:
        """Whether someone filled in this vocabulary for this very page."""
        return any(found.origin == origin and found.tag != "title" for found in self.own("title"))

    @cached_property
    def site(self) -> Site:
        return Site(self.url, self.site_names)
