"""A reference as a reader cites it: by ДСТУ 8302:2015, and in the style of the APA's seventh edition."""

import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from functools import cache
from typing import NamedTuple

from mappings.exports.reference import Name, Reference
from mappings.tables import Table, packaged_table

_MOST_IN_HEADING = 3
_MOST_IN_APA = 20
_IN_BOOK = ("chapter", "paper")
_LANGUAGES = {"": "ukr", "uk": "ukr", "ru": "rus"}
_GIVEN_NAME = re.compile(r"(-?)([^\W\d_])[^\s.-]*")
_SUBTITLE_MARK = re.compile(r"(?<=\S): ")


class Run(NamedTuple):
    """A stretch of a citation in one typeface."""

    text: str
    is_italic: bool = False


Area = Sequence[Run | str]
"""What stands between two full stops."""


def dstu(reference: Reference, accessed: date) -> list[Run]:
    """`accessed` is the day on which the reader consults the resource."""
    words = _words()["dstu"].get(
        _LANGUAGES.get(reference.language, reference.language), _words()["dstu"]["eng"]
    )
    authors = reference.authors
    has_heading = 0 < len(authors) <= _MOST_IN_HEADING and all(name.is_person for name in authors)
    title = _SUBTITLE_MARK.sub(" : ", reference.title or reference.url)
    if reference.kind == "thesis":
        degree = reference.degree
        title += (
            f" : {degree[0].lower()}{degree[1:]}"
            if _names_work(degree)
            else _joined(" … ", f" : {words['thesis']}", degree)
        )
    editors = _listed(reference.editors, words, words["edited"])
    is_in_book = bool(reference.host_title) and reference.kind in _IN_BOOK
    responsible = (
        "" if has_heading else _listed(authors, words),
        "" if is_in_book else editors,
        _listed(reference.translators, words, words["translated"]),
        reference.publisher if reference.kind == "thesis" else "",
    )
    areas: list[Area] = [
        [", ".join(_inverted(name, " ") for name in authors) if has_heading else ""],
        [_joined(" / ", title, _joined(" ; ", *responsible))],
        [Run(reference.host_title, True), f" / {editors}" if is_in_book and editors else ""],
        *([text] for text in _dstu_publication(reference, words)),
    ]
    if reference.doi:
        access = f"DOI: https://doi.org/{reference.doi}."
    else:
        access = reference.url and f"URL: {reference.url} (дата звернення: {accessed:%d.%m.%Y})."
    return _sentences(areas, access)


def apa(reference: Reference) -> list[Run]:
    is_part = bool(reference.host_title) and reference.kind in ("article", *_IN_BOOK)
    names = _apa_authors(reference.authors)
    if not names and not is_part and reference.editors:
        names = f"{_apa_authors(reference.editors)} ({_editor_mark(reference.editors)})"
    title: Area = [
        Run(reference.title or reference.url, not is_part),
        "" if is_part else _apa_form(reference),
    ]
    when = [f"({_apa_date(reference)})"]
    areas = [[names], when, title] if names else [title, when]
    link = f"https://doi.org/{reference.doi}" if reference.doi else reference.url
    return _sentences([*areas, *_apa_source(reference, is_part)], link)


def _dstu_publication(reference: Reference, words: Table) -> Iterator[str]:
    has_imprint = reference.kind not in ("article", "post", "webpage", "site")
    publisher = "" if reference.kind == "thesis" else reference.publisher
    if has_imprint or not reference.host_title:
        yield words["edition"].format(reference.edition) if reference.edition.isdigit() else reference.edition
        yield _joined(", ", _joined(" : ", reference.place, publisher), reference.year)
    else:
        yield reference.year
    numbering = ((words[name], getattr(reference, name)) for name in ("volume", "issue"))
    yield _joined(", ", *(f"{word} {number}" for word, number in numbering if number))
    yield f"{words['pages']} {_pages(reference)}" if reference.first_page else ""


def _listed(names: Sequence[Name], words: Table, before: str = "") -> str:
    shown = ", ".join(map(_direct, names[: 1 if names[_MOST_IN_HEADING:] else None]))
    return shown and _joined(" ", before, shown, words["and_others"] if names[_MOST_IN_HEADING:] else "")


def _apa_authors(names: Sequence[Name]) -> str:
    listed = [_joined(", ", _inverted(name, ", "), name.suffix) for name in names]
    if listed[_MOST_IN_APA:]:
        return f"{', '.join(listed[: _MOST_IN_APA - 1])}, . . . {listed[-1]}"
    are_two_bodies = not names[2:] and not any(name.is_person for name in names)
    return _joined(" & " if are_two_bodies else ", & ", ", ".join(listed[:-1]), *listed[-1:])


def _apa_date(reference: Reference) -> str:
    year, month, day = [*reference.date.split("-"), "", ""][:3]
    if month and reference.kind in _words()["apa"]["dated"]:
        return _joined(" ", f"{year}, {_words()['apa']['months'][int(month) - 1]}", day.lstrip("0"))
    return reference.year or "n.d."


def _apa_form(reference: Reference) -> str:
    """What follows the title of a whole work."""
    translators = reference.translators and f"{_apa_direct(reference.translators)}, Trans."
    edition = (
        f"{_ordinal(int(reference.edition))} ed." if reference.edition.isdecimal() else reference.edition
    )
    notes = _joined("; ", translators or "", edition)
    form = _words()["apa"]["forms"].get(reference.kind, "")
    if reference.kind == "thesis":
        work = reference.degree if _names_work(reference.degree) else _joined(" ", reference.degree, "thesis")
        form = _joined(", ", work[0].upper() + work[1:], reference.publisher)
    return (f" ({notes})" if notes else "") + (f" [{form}]" if form else "")


def _apa_source(reference: Reference, is_part: bool) -> Iterator[Area]:
    pages = _pages(reference)
    if is_part and reference.kind == "article":
        issue = reference.issue and (f"({reference.issue})" if reference.volume else f", ({reference.issue})")
        yield [
            Run(_joined(", ", reference.host_title, reference.volume), True),
            issue,
            pages and f", {pages}",
        ]
        return
    if is_part:
        editors = reference.editors
        edited = f"{_apa_direct(editors)} ({_editor_mark(editors)}), " if editors else ""
        span = pages and f" ({'pp.' if '–' in pages else 'p.'} {pages})"
        yield [f"In {edited}", Run(reference.host_title, True), span]
    publisher = reference.publisher if is_part else reference.host_title or reference.publisher
    if reference.kind != "thesis" and publisher not in [name.family for name in reference.authors]:
        yield [publisher]


def _apa_direct(names: Sequence[Name]) -> str:
    listed = list(map(_direct, names))
    return _joined(", & " if listed[2:] else " & ", ", ".join(listed[:-1]), *listed[-1:])


def _names_work(degree: str) -> bool:
    return any(word in degree.lower() for word in _words()["thesis_words"])


def _editor_mark(editors: Sequence[Name]) -> str:
    return "Eds." if editors[1:] else "Ed."


def _ordinal(number: int) -> str:
    is_teen = number % 100 in (11, 12, 13)
    return f"{number}{'th' if is_teen else {1: 'st', 2: 'nd', 3: 'rd'}.get(number % 10, 'th')}"


def _pages(reference: Reference) -> str:
    return _joined("–", *dict.fromkeys((reference.first_page, reference.last_page)))


def _initials(name: Name) -> str:
    """`Жан-Поль Іванович` gives `Ж.-П. І.`"""
    return "".join(f"{hyphen or ' '}{letter}." for hyphen, letter in _GIVEN_NAME.findall(name.given)).strip()


def _inverted(name: Name, mark: str) -> str:
    return _joined(mark, name.family, _initials(name))


def _direct(name: Name) -> str:
    return _joined(" ", _initials(name), name.family)


def _joined(mark: str, *texts: str) -> str:
    return mark.join(filter(None, texts))


def _sentences(areas: Iterable[Area], end: str) -> list[Run]:
    runs: list[Run] = []
    for area in areas:
        if own := [run for part in area if (run := Run(part) if isinstance(part, str) else part).text]:
            runs += [*own, Run(" " if own[-1].text.endswith((".", "?", "!", "…")) else ". ")]
    return [*runs, Run(end)] if end else [*runs[:-1], Run(runs[-1].text.rstrip())] if runs else []


@cache
def _words() -> Table:
    return packaged_table("mappings.exports", "citations")
