"""The catalogue card: a heading, the description with ISBD punctuation, notes and tracings."""

import textwrap
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from mappings.cataloguing import Cataloguing
from mappings.marc.details import audiences, series_of, terms_of_use, thesis_of
from mappings.marc.facts import Facts
from mappings.marc.hosts import numbering, pages
from mappings.marc.names import AccessPoint, Imprint, access_points, imprints, main_point, responsibility
from mappings.marc.notes import WORDED_NOTES, further_titles, validity_note
from mappings.marc.subjects import CLASS_SCHEMES, labelled
from mappings.marc.titles import split_title
from mappings.model import Record
from mappings.vocabulary.text import capitalised

_WIDTH = 78
_INDENT = "    "
_AREA_MARK = " — "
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
    points = access_points(facts)
    main = main_point(points)
    subjects = [(one, "") for one in facts.elements["subject"]]
    subjects += [(one, f" [{facts.words['suggested'].lower()}]") for one in facts.suggested]
    return Card(
        [labelled(one, facts) + mark for one, mark in subjects if one.scheme in CLASS_SCHEMES],
        _closed(main.entry_form) if main else "",
        _description(facts),
        list(_notes(facts)),
        _tracings(
            [one.value + mark for one, mark in subjects if one.scheme not in CLASS_SCHEMES],
            points[1:] if main else points,
        ),
        facts.words["deleted"] if record.is_deleted else "",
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


def _description(facts: Facts) -> str:
    """The areas in the order of ДСТУ ГОСТ 7.1."""
    thesis = thesis_of(facts)
    numbers = (found for found in facts.elements["identifier"] if found.scheme in _NUMBER_SCHEMES)
    areas = [
        *_publication(facts),
        " ".join(f"({series.worded()})" for series in series_of(facts)),
        thesis.worded() if thesis else "",
        facts.title_note,
        *(f"{found.scheme} {found.value}" for found in numbers),
    ]
    text = _AREA_MARK.join(map(_closed, filter(None, areas)))
    return f"{text}{_AREA_MARK}{_access(facts)}" if facts.address else text


def _title_area(facts: Facts) -> str:
    title = facts.title
    text = " : ".join(filter(None, (f"{title.proper} [{facts.words['designation']}]", title.other)))
    for parallel in (split_title(one.value) for one, is_parallel in further_titles(facts) if is_parallel):
        text += f" = {' : '.join(filter(None, parallel))}"
    names = " ; ".join(filter(None, responsibility(facts)))
    return f"{text} / {names}" if names else text


def _publication(facts: Facts) -> list[str]:
    """A part is described by its host, anything else by its own imprint."""
    host, title = facts.host, _title_area(facts)
    if not host:
        return [title, facts.note("edition"), facts.designation, _imprint(facts)]
    place = [capitalised(numbering(facts)), capitalised(pages(facts))]
    numbers = [f"{name} {number}" for name, number in (("ISSN", host.issn), ("ISBN", host.isbn)) if number]
    if not host.title:
        return [title, facts.designation, _imprint(facts), *place, *numbers]
    published = _imprint(facts) if facts.is_in_book else facts.published_in_words
    return [f"{title} // {host.title}", facts.note("edition"), published, *place, *numbers]


def _imprint(facts: Facts) -> str:
    """`[Б. м.] : Основи, 2003`. Publishers in one place share it."""
    words, said, last = facts.words, "", None
    for places, name in imprints(facts) or [Imprint((), "")]:
        if not (places or name):
            said = f"[{words['no_place']} : {words['no_publisher']}]"
        else:
            where = " ; ".join(places) or f"[{words['no_place']}]"
            said += "" if where == last else f"{said and ' ; '}{where}"
            said += f" : {name}" if name else f" : [{words['no_publisher']}]"
            last = where
    return ", ".join(filter(None, (said, facts.published_in_words)))


def _access(facts: Facts) -> str:
    """A full stop straight after an address would be taken for a part of it."""
    words, moment = facts.words, facts.gathered
    day = words["day"].format(moment[:4], moment[4:6], moment[6:8])
    return f"{words['access']}: {facts.address}" + (f" ({words['accessed']}: {day})." if moment else "")


def _notes(facts: Facts) -> Iterator[str]:
    words = facts.words
    for title, is_parallel in further_titles(facts):
        if not is_parallel:
            yield _closed(f"{words['variant_title']}: {title.value}")
    for found in facts.elements["description"]:
        if found.qualifier == "tableOfContents":
            yield _closed(f"{words['contents']}: {found.value}")
        elif found.qualifier not in (*WORDED_NOTES, "edition"):
            yield _closed(found.value)
    yield from (_closed(f"{words['audience']}: {audience}") for audience in audiences(facts))
    yield from (f"{words['source']}: {found.value}" for found in facts.sources)
    if validity := validity_note(facts):
        yield _closed(validity)
    for terms in terms_of_use(facts):
        if terms.is_bare:
            yield f"{words['licence']}: {terms.words}"
        else:
            yield terms.with_link() if terms.link else _closed(terms.words)
    yield from (f"{words['full_text']}: {address}" for address in facts.files)


def _tracings(subjects: list[str], added: list[AccessPoint]) -> str:
    """Subjects have Arabic numbers, the first ten names Roman ones, tied on by a no-break space."""
    numbered = [
        f"{at}.\xa0{_closed(capitalised(term))}" for at, term in enumerate(dict.fromkeys(subjects), 1)
    ]
    numerals = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X")
    numbered += [
        f"{numeral}.\xa0{_closed(point.entry_form)}" for numeral, point in zip(numerals, added, strict=False)
    ]
    return " ".join(numbered)
