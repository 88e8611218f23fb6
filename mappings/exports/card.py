"""The catalogue card: a heading, the description with ISBD punctuation, notes and tracings."""

import textwrap
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from mappings.cataloguing import Cataloguing
from mappings.marc.facts import Facts
from mappings.marc.names import AccessPoint, access_points, imprints, responsibility
from mappings.marc.notes import validity_note
from mappings.model import FULL_TEXT, Record, Statement
from mappings.vocabulary.text import link_of

_WIDTH = 78
_INDENT = "    "
_AREA_MARK = " — "
# Rules of description give a work by more authors than this no heading.
_MOST_AUTHORS = 3
_CLASS_SCHEMES = ("UDC", "BBK", "TBK", "DDC", "LCC")
_NUMBER_SCHEMES = ("ISBN", "ISSN", "DOI")


class Card(NamedTuple):
    """The parts of a card as paragraphs of plain text. Any but the description may be empty."""

    classes: list[str]
    """`УДК 908(477)`"""
    heading: str
    description: str
    notes: list[str]
    """The abstract, contents and rights."""
    tracings: str
    """The subjects, then the added entries."""
    withdrawal: str
    """For a deleted record, the words that say so."""


def card_of(record: Record, cataloguing: Cataloguing) -> Card:
    facts = Facts(record, cataloguing)
    words, points = facts.words, access_points(facts)
    authors = sum(point.is_creator for point in points)
    main = points.pop(0) if 0 < authors <= _MOST_AUTHORS else None
    subjects = facts.elements["subject"]
    classes = [found for found in subjects if found.scheme in _CLASS_SCHEMES]
    return Card(
        [f"{words.get(found.scheme or '', found.scheme)} {found.value}" for found in classes],
        _closed(_entry_form(main)) if main else "",
        _description(facts),
        list(_notes(facts)),
        _tracings([found for found in subjects if found not in classes], points),
        words["deleted"] if record.is_deleted else "",
    )


def card_text(card: Card) -> str:
    blocks = [
        [f"*** {card.withdrawal} ***"] if card.withdrawal else [],
        [_wrapped(number, "") for number in card.classes],
        [*([_wrapped(card.heading, "")] if card.heading else []), _wrapped(card.description)],
        [_wrapped(note) for note in card.notes],
        [_wrapped(card.tracings)] if card.tracings else [],
    ]
    return "\n\n".join("\n".join(block) for block in blocks if block)


def write_cards(records: Iterable[Record], cataloguing: Cataloguing) -> Iterator[bytes]:
    rule = ""
    for record in records:
        yield f"{rule}{card_text(card_of(record, cataloguing))}\n".encode()
        rule = f"\n{'─' * _WIDTH}\n\n"


def _wrapped(paragraph: str, indent: str = _INDENT) -> str:
    """An address stays whole, so that a terminal can open it."""
    return textwrap.fill(
        paragraph, _WIDTH, initial_indent=indent, break_long_words=False, break_on_hyphens=False
    )


def _closed(text: str) -> str:
    return text if text.endswith((".", "?", "!", "…")) else f"{text}."


def _entry_form(point: AccessPoint) -> str:
    return point.statement.heading.display if point.statement.heading else point.statement.value


def _description(facts: Facts) -> str:
    words, title = facts.words, facts.title
    first = f"{title.proper} [{words['designation']}]"
    first += f" : {title.other}" if title.other else ""
    if names := " ; ".join(filter(None, responsibility(facts))):
        first += f" / {names}"
    numbers = (found for found in facts.elements["identifier"] if found.scheme in _NUMBER_SCHEMES)
    areas = [
        *_publication(facts, first),
        facts.title_note,
        *(f"{found.scheme} {found.value}" for found in numbers),
    ]
    text = _AREA_MARK.join(map(_closed, filter(None, areas)))
    return f"{text}{_AREA_MARK}{_access(facts)}" if facts.address else text


def _publication(facts: Facts, title_area: str) -> list[str]:
    """An article is described by its host, anything else by its own imprint."""
    host, year = facts.host, facts.published_in_words
    if host and host.title:
        return [
            f"{title_area} // {host.title}",
            year,
            _capital(facts.host_part),
            f"ISSN {host.issn}" if host.issn else "",
        ]
    names = (f"{' ; '.join(places)} : {name}" if places else name for places, name, _ in imprints(facts))
    imprint = ", ".join(filter(None, (" : ".join(names), year)))
    return [title_area, facts.designation, imprint, _capital(facts.host_part)]


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def _access(facts: Facts) -> str:
    """A full stop straight after an address would be taken for a part of it."""
    words, moment = facts.words, facts.gathered
    day = words["day"].format(moment[:4], moment[4:6], moment[6:8])
    return f"{words['access']}: {facts.address}" + (f" ({words['accessed']}: {day})." if moment else "")


def _notes(facts: Facts) -> Iterator[str]:
    words, elements = facts.words, facts.elements
    for title in elements["title"]:
        if title.value != facts.description.title:
            yield _closed(f"{words['variant_title']}: {title.value}")
    for found in elements["description"]:
        yield _closed(
            f"{words['contents']}: {found.value}" if found.qualifier == "tableOfContents" else found.value
        )
    for found in elements["source"]:
        yield f"{words['source']}: {found.value}"
    if validity := validity_note(facts):
        yield _closed(validity)
    for found in elements["rights"]:
        yield f"{words['licence']}: {found.value}" if link_of(found) else _closed(found.value)
    for found in elements["identifier"]:
        if found.qualifier == FULL_TEXT:
            yield f"{words['full_text']}: {found.value}"


def _tracings(subjects: list[Statement], added: list[AccessPoint]) -> str:
    """Subjects have Arabic numbers, the first ten names Roman ones, tied on by a no-break space."""
    terms = dict.fromkeys(subject.value for subject in subjects)
    numbered = [f"{at}.\xa0{_closed(_capital(term))}" for at, term in enumerate(terms, 1)]
    numerals = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X")
    numbered += [
        f"{numeral}.\xa0{_closed(_entry_form(point))}"
        for numeral, point in zip(numerals, added, strict=False)
    ]
    return " ".join(numbered)
