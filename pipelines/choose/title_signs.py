"""The signs of `weights/title.toml` that each candidate for a title shows."""

import re

from mappings.model import Statement
from mappings.normal.detection import is_in_script_of
from pipelines.choose.languages import language_of
from pipelines.choose.ranking import Signs
from pipelines.choose.title_candidates import Title, Titles
from pipelines.choose.trust import is_of_item
from pipelines.choose.wording import is_institution

_TOPIC_LINE = re.compile(r"(?:\S+ ){1,4}[-–] [A-ZÄÖÜА-ЯІЇЄ]\S*(?: \S+){2}")
_FEWEST_REWORDED = 4
_SHORTEST_TELLING_WORD = 4


class TitleSigns:
    def __init__(self, titles: Titles, language: str | None) -> None:
        self._titles = titles
        self._by_statement = {one.statement: one for one in titles.all}
        self._headings = [one for one in titles.own if one.is_heading]
        self._tags = [
            one for one in titles.own if not one.is_heading and one.statement.qualifier != "alternative"
        ]
        self._tag_keys = {one.key for one in self._tags}
        self._item = next((one for one in self._tags if is_of_item(one.statement)), None)
        firsts = [one.key for one in self._headings if one.is_first_rank]
        self._highest = firsts or [one.key for one in self._headings[:1]]
        # A lesser heading that only shortens a first-rank one shows no title.
        self._shown = {
            one.key
            for one in self._headings
            if one.key in firsts or not any(key.startswith(one.key) for key in firsts)
        }
        self._confirmed = self._shown & self._tag_keys
        self.translations = _translations(titles.own, language)

    def __call__(self, statement: Statement) -> Signs:
        title = self._by_statement[statement]
        if title.names in ("nothing", "section"):
            return {f"names_{title.names}": True}
        if self._titles.is_about_site:
            return {"is_teaser" if title.is_heading else "names_home_page": True}
        if title.names == "site":
            return {
                "is_sites_heading" if title.is_heading else "names_site": True,
                "is_catalogued_site": title.is_catalogued,
            }
        return {
            **(self._of_heading(title) if title.is_heading else self._of_tag(title)),
            **(self._of_catalogued(title) if title.is_catalogued else self._of_uncatalogued(title)),
        }

    def _of_heading(self, heading: Title) -> Signs:
        earlier = self._headings[: self._headings.index(heading)]
        signs = {
            "is_not_first": bool(earlier) and not (heading.is_first_rank or heading.is_labelled),
            "is_second_of_rank": any(one.statement.tag == heading.statement.tag for one in earlier),
            "is_institution": is_institution(heading.statement.value),
            "is_labelled": heading.is_labelled,
            "is_of_first_page": heading.statement.tag == "first page",
        }
        if heading.key in self._tag_keys or not self._tags:
            return signs
        return {
            **signs,
            "is_unrelated": not any(_are_akin(heading.key, key) for key in self._tag_keys),
            "is_reworded": any(_is_rewording(heading.key, key) for key in self._tag_keys),
            "opens_tag": " " in heading.key and any(key.startswith(heading.key) for key in self._tag_keys),
            "adds_topic_line": any(_ends_with(heading, tag) for tag in self._tags),
        }

    def _of_tag(self, tag: Title) -> Signs:
        found = tag.statement
        is_shown = tag.key in self._shown and not is_institution(found.value)
        return {
            "is_shown": is_shown,
            "is_shown_first": is_shown and tag.key in self._highest,
            "is_variant": found.qualifier == "alternative",
            "is_cut_short": found.value.endswith(("...", "…")) and self._goes_on(tag.key),
            "is_translation": tag.key in self.translations,
            "is_doubted": found.guess,
            "is_lone_window": len(self._titles.all) == 1 and tag.key != tag.whole_key,
        }

    def _goes_on(self, key: str) -> bool:
        return any(one.key != key and one.key.startswith(key) for one in self._titles.own)

    def _of_uncatalogued(self, title: Title) -> Signs:
        return {
            "is_passed_over": bool(self._confirmed) and title.key not in self._confirmed,
            "may_have_topic_line": _TOPIC_LINE.match(title.statement.value) is not None,
        }

    def _of_catalogued(self, tag: Title) -> Signs:
        origin = tag.statement.origin
        first = next((one for one in self._tags if one.statement.origin == origin), tag)
        signs = {"follows_another": first != tag and tag.statement.qualifier != "alternative"}
        if origin == "dc" and self._item:
            return {**signs, **self._beside_item(tag, self._item)}
        if origin == "dc" and self._headings and all(one.key != tag.key for one in self._headings):
            heading = next((one for one in self._headings if one.is_labelled), self._headings[0])
            return {**signs, **self._against_heading(tag, heading)}
        return signs

    def _beside_item(self, tag: Title, item: Title) -> Signs:
        window = self._titles.window
        return {
            "extends_item": tag.statement.value.startswith(f"{item.statement.value}:"),
            "is_window_unlike_item": tag.key in window and item.key not in window,
        }

    def _against_heading(self, tag: Title, heading: Title) -> Signs:
        window = self._titles.window
        signs = {
            "copies_window": tag.whole_key == window,
            "is_institution": is_institution(tag.statement.value),
        }
        if heading.key not in window or heading.key in tag.key:
            return signs
        others = (one for one in self._tags if one.statement.origin in ("json-ld", "opengraph"))
        return {
            **signs,
            "ends_window": window.endswith(tag.key),
            "stands_beside_labelled": heading.is_labelled,
            "is_stranger": window != heading.key and not _are_akin(window, tag.key),
            "is_outvoted": any(heading.key in one.key for one in others),
        }


def _translations(titles: list[Title], language: str | None) -> set[str]:
    """The keys of the titles in other languages, where a catalogued one is in the language of the work."""
    catalogued = [one for one in titles if one.is_catalogued and one.statement.origin != "settings"]
    if language is None or len({one.key for one in catalogued}) < 2:
        return set()
    foreign, native = set(), set()
    for one in catalogued:
        code, value = language_of(one.statement), one.statement.value
        if code not in (None, language) or not is_in_script_of(value, language):
            foreign.add(one.key)
        elif code or not is_in_script_of(value, "eng"):
            native.add(one.key)
    return foreign if native - foreign else set()


def _ends_with(heading: Title, tag: Title) -> bool:
    is_most = len(tag.key) * 2 > len(heading.key) and heading.key.endswith(tag.key)
    return is_most and heading.statement.value.count(": ") <= tag.statement.value.count(": ")


def _is_rewording(heading: str, title: str) -> bool:
    """Editors word a title anew for search engines, with a third of the heading's words or more."""
    words = set(heading.split())
    is_alike = len(words & set(title.split())) * 3 >= len(words) >= _FEWEST_REWORDED
    return is_alike and title not in heading


def _are_akin(one: str, other: str) -> bool:
    shared = set(one.split()) & set(other.split())
    return one == other or any(len(word) >= _SHORTEST_TELLING_WORD for word in shared)
