"""The candidates for a title, and the signs of `weights/title.toml` that each of them shows."""

import re

from mappings.model import Statement
from mappings.normal.detection import is_in_script_of
from mappings.normal.titles import bare_title
from pipelines.choose.evidence import Evidence
from pipelines.choose.languages import language_of, work_language
from pipelines.choose.ranking import Signs
from pipelines.choose.trimming import Trimmer
from pipelines.choose.trust import by_trust, is_bibliographic, is_of_item, rules
from pipelines.choose.wording import Site, is_address, is_institution, key_of, split_title
from pipelines.rewriting import with_value

_TOPIC_LINE = re.compile(r"(?:\S+ ){1,4}[-–] [A-ZÄÖÜА-ЯІЇЄ]\S*(?: \S+){2}")
_FEWEST_REWORDED = 4
_SHORTEST_TELLING_WORD = 4


class Titles:
    def __init__(self, evidence: Evidence) -> None:
        self._evidence = evidence
        # Within a vocabulary, a subtitle or a series title stands behind the plain title.
        found = by_trust(
            sorted(map(_bare, evidence.candidates("title")), key=lambda one: bool(one.qualifier))
        )
        self._window = next((_key(one) for one in found if (one.origin, one.tag) == ("html", "title")), "")
        self._headings = [
            one for one in found if _is_heading(one) and not is_empty(one) and not evidence.is_template(one)
        ]
        owners = _owners(evidence)
        self._owners = {
            _key(one)
            for one in owners
            if one.origin in ("dc", "html") or (one.element == "relation" and is_of_item(one))
        }
        site = Site(evidence.url, [*evidence.site_names, *(one.value for one in owners)])
        trimmer = Trimmer(evidence, site, self._headings, self._window)
        self._whole: dict[Statement, Statement] = {}
        """Each candidate, and the title that it was cut from."""
        for one in found:
            self._whole.setdefault(self._trimmed(one, trimmer), one)
        self.candidates = list(self._whole)
        own = [one for one in self.candidates if not is_empty(one) and not self.names_site(one)]
        self._own_headings = list(filter(_is_heading, own))
        self._shown = list(map(_key, self._own_headings))
        firsts = [_key(one) for one in self._own_headings if one.tag == "h1"]
        self._firsts = firsts or self._shown[:1]
        self._lengthened = {
            key for key in self._shown if key not in firsts and any(one.startswith(key) for one in firsts)
        }
        self._declared = [one for one in own if not _is_heading(one) and one.qualifier != "alternative"]
        self._confirmed = set(self._shown).intersection(map(_key, self._declared)) - self._lengthened
        self._of_item = next((one for one in self._declared if is_of_item(one)), None)
        self._translations = _translations(own, work_language(evidence))
        openings = {key_of(split_title(one.value)[0]) for one in found if not _is_heading(one)}
        has_own_heading = any(one.tag == "h1" and _key(one) in openings for one in own)
        self._is_about_site = evidence.is_home and not self._of_item and not has_own_heading

    def names_site(self, title: Statement) -> bool:
        if is_of_item(title):
            return False
        key = _key(title)
        return (
            key in self._owners
            or self._evidence.site.is_named(key)
            or self._evidence.is_template(self._whole[title])
        )

    def is_translation(self, title: Statement) -> bool:
        return title in self._translations

    def signs(self, title: Statement) -> Signs:
        if is_empty(title) and not is_of_item(title):
            is_last_resort = _key(title) in rules()["titles"]["section"] or (
                title.tag == "title" and self.names_site(title)
            )
            return {"is_section" if is_last_resort else "is_empty": True}
        if self._is_about_site:
            return {"is_teaser" if _is_heading(title) else "names_home_page": True}
        if self.names_site(title):
            return {"is_sites_heading" if _is_heading(title) else "names_site": True, **_sites_signs(title)}
        signs = self._heading_signs(title) if _is_heading(title) else self._tag_signs(title)
        is_loose = not is_bibliographic(title)
        return {
            **signs,
            "is_passed_over": is_loose and bool(self._confirmed) and _key(title) not in self._confirmed,
            "may_have_topic_line": is_loose and _TOPIC_LINE.match(title.value) is not None,
            **(self._dublin_core_signs(title) if title.origin == "dc" else {}),
        }

    def _trimmed(self, title: Statement, trimmer: Trimmer) -> Statement:
        """A home page keeps its site's name and motto, and loses only a word such as `Home`."""
        if self._evidence.is_home and not _is_heading(title) and not self._leads_with_heading(title):
            barred = trimmer.with_bar(title)
            bare = _without_empty_parts(barred)
            return title if is_of_item(title) or bare == barred else bare
        trimmed = trimmer.trimmed(title)
        return _without_empty_parts(title) if _key(trimmed) in rules()["titles"]["empty"] else trimmed

    def _leads_with_heading(self, title: Statement) -> bool:
        opening = key_of(split_title(title.value)[0])
        is_heading = any(one.tag == "h1" and _key(one) == opening for one in self._headings)
        return is_heading and not self._evidence.site.is_named(opening)

    def _heading_signs(self, heading: Statement) -> Signs:
        key, declared = _key(heading), [_key(one) for one in self._declared]
        is_repeated = key in declared
        return {
            "is_not_first": key != self._shown[0] and heading.tag != "h1",
            "is_second_of_rank": any(
                one.tag == heading.tag for one in self._own_headings[: self._shown.index(key)]
            ),
            "is_institution": is_institution(heading.value),
            "is_unrelated": bool(declared) and not any(_are_akin(key, one) for one in declared),
            "is_reworded": not is_repeated and any(_is_rewording(key, one) for one in declared),
            "adds_topic_line": not is_repeated and any(_ends_with(heading, one) for one in self._declared),
        }

    def _tag_signs(self, title: Statement) -> Signs:
        key = _key(title)
        earlier = self.candidates[: self.candidates.index(title)]
        others = (*self._shown, *map(_key, self._declared))
        is_first = not any(one.origin == title.origin and one in self._declared for one in earlier)
        is_continued = any(other != key and other.startswith(key) for other in others)
        return {
            "is_shown": key in self._shown
            and key not in self._lengthened
            and not is_institution(title.value),
            "is_shown_first": key in self._firsts and not is_institution(title.value),
            "is_variant": title.qualifier == "alternative",
            "follows_another": is_bibliographic(title) and not is_first and title.qualifier != "alternative",
            "is_cut_short": is_continued and title.value.endswith(("...", "…")),
            "is_translation": title in self._translations,
            "is_doubted": title.guess,
        }

    def _dublin_core_signs(self, title: Statement) -> Signs:
        key, window = _key(title), self._window
        if item := self._of_item:
            return {
                "extends_item": title.value.startswith(f"{item.value}:"),
                "is_window_unlike_item": key in window and _key(item) not in window,
            }
        if key in self._shown or not self._shown:
            return {}
        shown = self._shown[0]
        is_shown_in_window = shown in window and shown not in key
        return {
            "copies_window": _key(self._whole[title]) == window,
            "is_institution": is_institution(title.value),
            "ends_window": is_shown_in_window and window.endswith(key),
            "is_stranger": is_shown_in_window and window != shown and not _are_akin(window, key),
            "is_outvoted": is_shown_in_window
            and any(one.origin in ("json-ld", "opengraph") and shown in _key(one) for one in self._declared),
        }


def is_empty(title: Statement) -> bool:
    key = _key(title)
    is_generic = key in rules()["titles"]["empty"] or key in rules()["titles"]["section"]
    return not key or is_generic or is_address(title.value)


def _bare(title: Statement) -> Statement:
    """A window's title is left to the trimmer, since its slashes part it from the site's name."""
    if title.origin == "settings" or not (is_bibliographic(title) or _is_heading(title)):
        return title
    value, is_variant = bare_title(title.value)
    return with_value(title._replace(qualifier="alternative") if is_variant else title, value)


def _sites_signs(title: Statement) -> Signs:
    return {"is_catalogued_site": is_bibliographic(title)}


def _owners(evidence: Evidence) -> list[Statement]:
    """The publishers, and the journal or book that the resource is part of."""
    hosts = [one for one in evidence.candidates("relation") if one.qualifier == "isPartOf" and not one.scheme]
    return [*evidence.candidates("publisher"), *hosts]


def _translations(titles: list[Statement], language: str | None) -> set[Statement]:
    """The titles in other languages, where a catalogued one is in the language of the work."""
    if language is None or len({_key(one) for one in titles if is_bibliographic(one)}) < 2:
        return set()
    codes = {one: language_of(one) for one in titles if one.origin != "settings"}
    foreign = {
        one
        for one, code in codes.items()
        if code not in (None, language) or not is_in_script_of(one.value, language)
    }
    keys = set(map(_key, foreign))
    is_offered = any(
        is_bibliographic(one) and _key(one) not in keys and (code or not is_in_script_of(one.value, "eng"))
        for one, code in codes.items()
    )
    return {one for one in codes if _key(one) in keys and is_offered}


def _without_empty_parts(title: Statement) -> Statement:
    parts = split_title(title.value)
    while len(parts) > 1 and key_of(parts[0]) in ("", *rules()["titles"]["empty"]):
        parts = parts[2:]
    while len(parts) > 1 and key_of(parts[-1]) in ("", *rules()["titles"]["empty"]):
        parts = parts[:-2]
    return with_value(title, "".join(parts))


def _ends_with(heading: Statement, title: Statement) -> bool:
    is_most = len(_key(title)) * 2 > len(_key(heading)) and _key(heading).endswith(_key(title))
    return is_most and heading.value.count(": ") <= title.value.count(": ")


def _is_rewording(heading: str, title: str) -> bool:
    """Editors word a title anew for search engines, with a third of the heading's words or more."""
    own = set(heading.split())
    return (
        len(own) >= _FEWEST_REWORDED
        and title not in heading
        and len(own & set(title.split())) * 3 >= len(own)
    )


def _are_akin(one: str, other: str) -> bool:
    shared = set(one.split()) & set(other.split())
    return one == other or any(len(word) >= _SHORTEST_TELLING_WORD for word in shared)


def _is_heading(title: Statement) -> bool:
    return title.origin in ("text", "link")


def _key(title: Statement) -> str:
    return key_of(title.value)
