"""The names in one line of a byline or a signature."""

import re

from harvester.extractors.tables import kinds_of, phrases
from mappings.normal.days import find_dates
from mappings.normal.names import is_surely_person, read_names
from mappings.normal.persons import is_given, is_initial, is_listed, name_words
from mappings.normal.text import is_cyrillic

MAX_LINE = 300
PARAGRAPH = 150
_LONGEST_LIST = 1500
_END = re.compile(r"\s[-–—/]\s|[|·•@(\[©:»›]|(?<![№\d])(?<!№ )\d|\s/|\.\s*$(?<=\w{3}\.)")
_POST = re.compile(r"^(?:[a-zа-яіїєґ][\w’'.-]*,? ){1,8}")
# `Ann Doe1,2* and Bob Roe3`: the numbers of the authors' affiliations.
_AFFILIATION_MARK = re.compile(
    r"\d(?<=[^\W\d_A-ZА-ЯІЇЄ]\d)\d?(?:, ?\d\d?)*,?[*†‡]*(?:,? (?:and|&|і|та|и)(?= )|,(?= )|(?= |$))"
)
_CONJUNCTION = re.compile(r"^(?:and|&) |,? (?:and|&|і|та|и)$")
_LIST_MARK = re.compile(r"\s*[,;]\s*")


def names_in(text: str) -> str | None:
    """The names with which a byline begins, without the post, the place or the date after them."""
    if listed := _with_affiliations(text):
        return listed
    text = _CONJUNCTION.sub("", text[:MAX_LINE])
    text = phrases("visible.byline.label", r"^\W*{}(?:\s*:\s*|\s+|$)").sub("", text)
    text = phrases("visible.byline.lead", r"^\W*{}(?:\s*:\s*|\s+|$)").sub("", text)
    if dates := find_dates(text):
        text = text[: dates[0].start]
    text, rest = _END.split(text, maxsplit=1)[0], text
    text = phrases("visible.byline.tail", r"(?:^|[\s,]){}(?![\w'’-]).*").sub("", text).strip(" ,;-–—")
    if text[-1:].isupper() and rest[len(text) :][:1].isdigit():
        return None  # `Garage A31`
    end = 0
    for place, part in enumerate(_LIST_MARK.split(text)):
        is_given_name = place % 2 and " " not in part and is_given(part)
        if not _is_name(part) or (place and not is_given_name and not _continues(text[:end], part)):
            break
        end = text.index(part, end) + len(part)
    return text[:end] if end and read_names(text[:end]) else None


def leads_on(text: str) -> bool:
    """Whether a line of names ends in `and`, so that the last name stands in the next."""
    return (found := _CONJUNCTION.search(text)) is not None and found.start() > 0


def _with_affiliations(text: str) -> str | None:
    """The names that each end in a mark. One number alone is as often a part of a login."""
    *marked, _ = _AFFILIATION_MARK.split(text[:_LONGEST_LIST])
    names = [name for name in map(str.strip, marked) if _is_name(name) and " " in name]
    return "; ".join(names) if len(names) == len(marked) > 1 else None


def _continues(names: str, part: str) -> bool:
    """Whether what follows a comma is more of the names, rather than a post, a town or a paper."""
    words = name_words(part)
    is_initialled = any(map(is_initial, words))
    return " " not in names or is_initialled or is_given(words[0]) or (len(words) == 2 and is_person(part))


def _is_name(text: str) -> bool:
    words = text.replace("&", " ").split()
    is_particle = phrases("visible.byline.particle").fullmatch
    return (
        0 < len(words) <= 7
        and text[0].isalpha()
        and not text[0].islower()
        and all(not word.islower() or is_particle(word) for word in words)
        and not any(map(phrases("visible.byline.not_name").fullmatch, words))
        and not kinds_of("visible.date").fullmatch(text)
    )


def is_person(text: str, *, surely: bool = False) -> bool:
    """`surely` asks for initials, a patronymic or a known given name: a title may have capitals too."""
    names = read_names(text)
    if not names or any(name.kind != "person" for name in names):
        return False
    return not surely or all(is_surely_person(name.value) for name in names)


def after_lead(line: str) -> str | None:
    lead = phrases("visible.byline.lead", r"(?:^\W*|[\d|·•,–—/-]\s*|(?:uhr|[ap]m)\s+){}:?\s+").search(line)
    if lead is None:
        return None
    # `By` and `von` begin all sorts of phrases, where `підготувала` does not.
    return (credited if is_cyrillic(lead[0]) else names_in)(line[lead.end() :])


def credited(text: str) -> str | None:
    """After a sure label the name may be a body's, or follow a post: `провідний бібліограф Олена Коваль`."""
    if name := names_in(text):
        return name
    if (name := names_in(_POST.sub("", text))) and is_person(name, surely=True):
        return name
    body = _END.split(text, maxsplit=1)[0].strip()
    return body if body[:1].isupper() and [one.kind for one in read_names(body)] == ["body"] else None


def after_date(line: str) -> str | None:
    """`11.12.2019 · Ann Doe`."""
    dates = find_dates(line) if len(line) < PARAGRAPH else []
    name = names_in(line[dates[0].end :].lstrip(" ,|·•/–—-")) if dates else None
    return name if name and is_person(name, surely=line.count(" ") > 4) else None


def alone_in(line: str) -> str | None:
    name = names_in(line)
    if name is None:
        return None
    is_whole = line.partition(name)[2].lstrip()[:1] in ("", ",", "|", "·", "•")
    is_labelled = not line.startswith(name)
    return name if is_whole and is_person(name, surely=not is_labelled) else None


def after_post(line: str) -> str | None:
    """`Завідувач відділу краєзнавства О. М. Коваль`. With a colon it is a row of a staff list."""
    first_words = line.split(maxsplit=2)[:2]
    if ":" in line or not is_cyrillic(line) or not any(is_listed(word, "posts") for word in first_words):
        return None
    name = _POST.sub("", line[0].lower() + line[1:])
    return name if names_in(name) == name and is_person(name, surely=True) else None
