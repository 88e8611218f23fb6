"""The title: the page's own, without the site's name."""

from collections.abc import Callable

from mappings.model import Statement
from pipelines.choose.evidence import Evidence
from pipelines.choose.trust import distinct, is_bibliographic, is_of_item, rules
from pipelines.choose.wording import Site, key_of, split_title


def titles(evidence: Evidence) -> list[Statement]:
    found = evidence.candidates("title")
    alternatives = [one for one in found if one.qualifier == "alternative"]
    proper = [one for one in found if one.qualifier != "alternative"]
    site = _site(evidence)
    own = [one for one in proper if not evidence.is_template(one)]
    headings = [one for one in own if one.origin == "text"]
    usable = [
        trimmed
        for one in own
        if not _is_empty(trimmed := _trimmed(one, site, headings, evidence))
        and (is_of_item(one) or not site.is_named(key_of(trimmed.value)))
    ]
    if not usable:
        return [*_last_resort(proper, evidence), *alternatives]
    main = _best(usable)
    further = [one for one in usable if one.origin == main.origin and is_bibliographic(one)]
    return distinct([main, *further, *alternatives], lambda one: key_of(one.value))


def _site(evidence: Evidence) -> Site:
    hosts = [one for one in evidence.candidates("relation") if one.qualifier == "isPartOf" and not one.scheme]
    names = [one.value for one in (*evidence.candidates("publisher"), *hosts)]
    return Site(evidence.url, [*evidence.site_names, *names])


def _is_empty(title: Statement) -> bool:
    key = key_of(title.value)
    return not key or (key in rules()["empty_titles"] and not is_of_item(title))


def _last_resort(titles: list[Statement], evidence: Evidence) -> list[Statement]:
    """The site's name is the right title of its home page, and of any other page no more than a guess."""
    for found in titles:
        parts = [part for part in split_title(found.value)[::2] if not _is_empty(found._replace(value=part))]
        if parts:
            whole = _with_value(found, parts[0]) if len(parts) == 1 else found
            return [whole._replace(guess=not evidence.is_home)]
    return []


def _best(titles: list[Statement]) -> Statement:
    first = titles[0]
    headings = [found for found in titles if found.origin == "text"]
    declared = [found for found in titles if found.origin != "text"]
    if is_bibliographic(first):
        return _best_declared(titles)
    for heading in headings:
        key = key_of(heading.value)
        if same := next((found for found in declared if key_of(found.value) == key), None):
            return same
    if headings and headings[0].tag == "h1":
        return headings[0]
    return first if declared else first._replace(guess=True)


def _best_declared(titles: list[Statement]) -> Statement:
    """Dublin Core leads, unless no other origin bears it out while two of them agree on another title."""

    def witnesses(title: Statement) -> int:
        return len({found.origin for found in titles if key_of(found.value) == key_of(title.value)})

    first = titles[0]
    if first.origin != "dc" or witnesses(first) > 1:
        return first
    rivals = (
        found for found in titles if witnesses(found) > 1 and (is_of_item(found) or found.origin == "dc")
    )
    return next(rivals, first)


def _trimmed(title: Statement, site: Site, headings: list[Statement], evidence: Evidence) -> Statement:
    """The title without the parts at its ends that name the site or a section of it."""
    parts = split_title(title.value)
    if len(parts) == 1 or is_of_item(title) or title.origin == "text":
        return title

    def is_sites(part: str, separator: str) -> bool:
        key = key_of(part)
        if not key or site.is_named(key) or evidence.is_template(title, part):
            return True
        return ":" not in separator and site.is_mentioned(key)

    whole = len(parts)
    parts = _up_to_site(parts, is_sites)
    if len(parts) > 1 and is_sites(parts[0], parts[1]):
        parts = parts[2:]
    if title.origin != "dc" or "|" in title.value:
        parts = _heading_within(parts, headings) or _likeliest_part(
            parts, title.tag == "title" and len(parts) == whole
        )
    return _with_value(title, "".join(parts))


def _up_to_site(parts: list[str], is_sites: Callable[[str, str], bool]) -> list[str]:
    """What follows the site's name is its motto."""
    for place in range(2, len(parts), 2):
        if is_sites(parts[place], parts[place - 1]):
            return parts[: place - 1]
    return parts


def _heading_within(parts: list[str], headings: list[Statement]) -> list[str] | None:
    runs = [parts[start:end] for start in range(0, len(parts), 2) for end in range(len(parts), start, -2)]
    keys = [key_of("".join(run)) for run in runs]
    return next((runs[keys.index(key)] for one in headings if (key := key_of(one.value)) in keys), None)


def _likeliest_part(parts: list[str], has_site_name: bool) -> list[str]:
    """With nothing else to go by: a bar never stands within a title, and a short last part names the site."""
    groups: list[list[str]] = [[parts[0]]]
    for separator, part in zip(parts[1::2], parts[2::2], strict=True):
        if separator.strip() in ("-", "–", "—", ":", "/"):
            groups[-1] += [separator, part]
        else:
            groups.append([part])
    if len(groups) > 1:
        return max(groups, key=lambda group: len("".join(group)) * (2 if group is groups[0] else 1))
    if has_site_name and len(parts) > 1 and ":" not in parts[-2] and len(parts[-1].split()) <= 4:
        return parts[:-2]
    return parts


def _with_value(title: Statement, value: str) -> Statement:
    return title if value == title.value else title._replace(value=value, raw=title.raw or title.value)
