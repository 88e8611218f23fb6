"""Cutting the site's name, its sections and its motto from a title."""

from mappings.model import Statement
from mappings.normal.days import find_dates
from pipelines.choose.evidence import Evidence
from pipelines.choose.trust import is_of_item
from pipelines.choose.wording import Site, is_institution, key_of, split_title
from pipelines.rewriting import with_value

# These also stand within a title, before a subtitle. A bar or a chevron never does.
_SOFT_SEPARATORS = ("-", "–", "—", "−", ":", "/")
_LONGEST_SITE_NAME = 6
"""In words."""

Parts = list[str]
"""As `split_title` gives them: text at the even places, separators at the odd ones."""


class Trimmer:
    def __init__(self, evidence: Evidence, site: Site, headings: list[Statement]) -> None:
        self._evidence = evidence
        self._site = site
        self._headings = [key_of(heading.value) for heading in headings]

    def trimmed(self, title: Statement, is_window_title: bool) -> Statement:
        """A window's title is expected to carry the site's name; any other loses only what is known to."""
        parts = whole = split_title(title.value)
        if len(whole) == 1 or title.origin == "settings":
            return title
        if title.origin == "text" or is_of_item(title) or key_of(title.value) in self._headings:
            is_suffix = "|" in whole[-2] or key_of("".join(whole[:-2])) in self._headings
            if is_suffix and self._site.is_named(key_of(whole[-1])):
                parts = whole[:-2]
            elif _is_day(whole[0]) and not is_of_item(title):
                parts = whole[2:]
        else:
            parts = self._without_site(whole, title)
            if is_window_title or title.origin != "dc" or "|" in title.value:
                has_site_name = is_window_title and parts == whole
                parts = self._heading_within(parts) or self._told_apart(parts, has_site_name)
        return with_value(title, "".join(parts))

    def _told_apart(self, parts: Parts, has_site_name: bool) -> Parts:
        """The site's name comes first where the last part is the page's by its address or its words."""
        if has_site_name and len(parts) > 1:
            first, last = key_of(parts[0]), key_of(parts[-1])
            is_last_own = self._site.is_in_address(last) and not self._site.is_in_address(first)
            if is_last_own or (
                parts[1] != ": " and is_institution(parts[0]) and not is_institution(parts[-1])
            ):
                return _likeliest(parts[2:], False)
            if parts[-2] != ": " and is_institution(parts[-1]):
                return _likeliest(parts[:-2], False)
        return _likeliest(parts, has_site_name)

    def _without_site(self, whole: Parts, title: Statement) -> Parts:
        def is_known(part: str) -> bool:
            key = key_of(part)
            return not key or self._site.is_named(key) or self._evidence.is_template(title, part)

        parts = whole[2:] if is_known(whole[0]) or _is_day(whole[0]) else whole
        # What follows the site's name is its motto.
        for place in range(2, len(parts), 2):
            if is_known(parts[place]) or self._resembles_site(parts[place], parts[place - 1]):
                is_within = parts[place + 1 : place + 2] == [": "] and parts[place - 1].strip() != "|"
                if not is_within:
                    return parts[: place - 1]
        is_led = parts is whole and len(whole[0]) * 2 < len(title.value)
        return parts[2:] if is_led and self._resembles_site(whole[0], whole[1]) else parts

    def _resembles_site(self, part: str, separator: str) -> bool:
        key = key_of(part)
        is_short = key.count(" ") < _LONGEST_SITE_NAME and key not in self._headings
        return is_short and separator != ": " and self._site.is_mentioned(key)

    def _heading_within(self, parts: Parts) -> Parts | None:
        runs = [parts[start:end] for start in range(0, len(parts), 2) for end in range(len(parts), start, -2)]
        keys = [key_of("".join(run)) for run in runs]
        return next((runs[keys.index(key)] for key in self._headings if key in keys), None)


def _likeliest(parts: Parts, has_site_name: bool) -> Parts:
    """With nothing else to go by, the title comes first and a short last part names the site."""
    groups: list[Parts] = [[parts[0]]]
    for separator, part in zip(parts[1::2], parts[2::2], strict=True):
        if separator.strip() in _SOFT_SEPARATORS:
            groups[-1] += [separator, part]
        else:
            groups.append([part])
    if len(groups) > 1:
        return max(groups, key=lambda group: len("".join(group)) * (2.5 if group is groups[0] else 1))
    if has_site_name and len(parts) > 1 and parts[-2] != ": " and len(parts[-1].split()) <= 4:
        return parts if any(map(str.isdigit, parts[-1])) else parts[:-2]
    return parts


def _is_day(text: str) -> bool:
    return any(found.end - found.start == len(text) for found in find_dates(text))
