"""From an OAI-PMH record to candidate statements. Where it has no qualifiers, they are inferred."""

import re
from collections.abc import Iterator

from lxml import etree

from harvester.extractors.basics import gathered_date
from harvester.extractors.page import Page
from harvester.extractors.tables import phrases
from harvester.extractors.xmltree import text_of
from harvester.oai.addresses import reachable, record_address, sort_addresses
from harvester.oai.formats import statements_in
from harvester.oai.repository import request_url
from mappings.model import Description, Statement
from mappings.normal.identifiers import normal_identifier
from mappings.normal.types import normal_type
from mappings.vocabulary.notes import is_summary

_EU_REPO = re.compile(r"info:eu-repo/(?:semantics/)?(\w+)(?:/(\w+)/(.+))?.*")
_MOMENT = re.compile(r"\d{4}-\d\d-\d\dT\d\d:(?!00:00)\d\d:\d\d.*")
_PADDED_DAY = re.compile(r"(\d{4})(?:-01-01|(-\d\d-\d\d))(?:T\d\d:00:00.*)?")
_YEAR = re.compile(r"(?<![\d:])(?:1[0-9]|20)[\d?-]{2}")
_BARE_WORD = re.compile(r"[^\W\d]+")
_PAGES = re.compile(r"\w{0,2}\d+(?: ?[-–] ?\w{0,2}\d+)?")
_SAMPLE_LENGTH = 1000
_TEXT_LENGTH = 2000


def describe_record(
    record: etree._Element, identifier: str, base: str, page: Page, prefix: str = "oai_dc"
) -> Description | None:
    """None for a record with no metadata in a format that is read."""
    found = [reachable(refined, base) for one in statements_in(record) for refined in _refined(one)]
    if not found:
        return None
    source = request_url(base, {"verb": "GetRecord", "metadataPrefix": prefix, "identifier": identifier})
    url = record_address(found, identifier, base) or source
    statements = [
        *sort_addresses(
            [one for one in _with_journal(list(_with_host(found))) if one.element != "date"], url
        ),
        *_dates([one for one in found if one.element == "date"]),
        Statement("type", "Text", "http"),
        gathered_date(page),
    ]
    sets = "\n".join(map(text_of, record.iterfind("{*}header/{*}setSpec")))
    evidence = _evidence(found) | ({"sets": sets} if sets else {})
    text = " ".join(one.value for one in found if is_summary(one))[:_TEXT_LENGTH]
    return Description(url, source, tuple(statements), evidence=evidence, text=text)


def _refined(found: Statement) -> Iterator[Statement]:
    if found.element != "type" and (term := _EU_REPO.fullmatch(found.value)):
        yield from _eu_repo(found._replace(raw=found.value), *term.groups(""))
    # A bare word, such as a workflow's code, identifies nothing.
    elif found.element != "identifier" or not _BARE_WORD.fullmatch(found.value):
        yield found


def _eu_repo(found: Statement, term: str, scheme: str, value: str) -> Iterator[Statement]:
    """OpenAIRE's codes. Those for grants and the like mean nothing to a reader, and are left out."""
    if term == "date":
        yield found._replace(element="date", qualifier=scheme, value=value)
    elif term == "altIdentifier" and scheme.endswith("issn"):
        yield found._replace(element="relation", qualifier="isPartOf", scheme="ISSN", value=value)
    elif term == "altIdentifier":
        yield found._replace(element="identifier", scheme=scheme, value=value)
    elif term == "classification":
        yield found._replace(element="subject", scheme=scheme, value=value)
    elif term.endswith("Access"):
        yield found._replace(element="rights", value=f"info:eu-repo/semantics/{term}")


def _dates(dates: list[Statement]) -> Iterator[Statement]:
    """DSpace lists the moments of deposit first, and then the date of publication."""
    plain = [date for date in dates if not date.qualifier and _YEAR.search(date.value)]
    deposit_days = {date.value[:10] for date in plain if _MOMENT.fullmatch(date.value)}
    deposits = [date for date in plain if date.value[:10] in deposit_days and "T" in date.value]

    def unlikeliness(date: Statement) -> tuple[bool, str]:
        """A day after that of the deposit is the end of an embargo, if there is an earlier date."""
        is_later = bool(deposit_days) and date.value > max(deposit_days)
        return date.value in deposit_days, date.value if is_later else ""

    others = sorted((date for date in plain if date not in deposits), key=unlikeliness)
    if len(plain) == 1 and deposits and not any(date.qualifier == "issued" for date in dates):
        yield deposits.pop()._replace(guess=True)
    yield from map(_without_padding, others[:1])
    yield from (date._replace(qualifier="dateAccepted") for date in deposits[:1])
    yield from (date for date in dates if date.qualifier)


def _without_padding(date: Statement) -> Statement:
    """Software that must have a full date writes 1 January for a year, and midnight for a day."""
    found = _PADDED_DAY.fullmatch(date.value)
    value = found[1] + (found[2] or "") if found else date.value
    return date if value == date.value else date._replace(value=value, raw=date.value)


def _with_host(statements: list[Statement]) -> Iterator[Statement]:
    """OJS cites an article's journal as `Title; Vol. 6 No. 2 (2015); 10-20`, once in each language."""
    has_host = False
    for found in statements:
        if found.element in ("source", "relation") and (host := list(_host(found))):
            yield from () if has_host else host
            has_host = True
        elif found.element in ("source", "identifier") and normal_identifier(found.value).scheme == "ISSN":
            is_own = found.element == "identifier" and _is_serial(statements)
            yield found if is_own else found._replace(element="relation", qualifier="isPartOf")
        else:
            yield found


def _is_serial(statements: list[Statement]) -> bool:
    types = (normal_type(found.value) or "" for found in statements if found.element == "type")
    return any(term.startswith("Text.Serial") for term in types)


def _with_journal(statements: list[Statement]) -> list[Statement]:
    """DSpace gives the journal's ISSN as an identifier, and its title as the one relation in words."""
    relations = [found for found in statements if found.element == "relation"]
    worded = [found for found in relations if not normal_identifier(found.value).scheme]
    if (
        len(worded) != 1
        or worded[0].qualifier
        or not any(found.qualifier == "isPartOf" for found in relations)
    ):
        return statements
    return [found._replace(qualifier="isPartOf") if found is worded[0] else found for found in statements]


def _host(found: Statement) -> Iterator[Statement]:
    title, numbering, *rest = (*map(str.strip, found.value.split(";")), "")
    numbers = {
        qualifier: number[1]
        for qualifier in ("volume", "issue")
        if (
            number := phrases(f"oai.host.{qualifier}", r"(?<!\w){}\.? ?(\d[\w/-]*(?:\(\d{1,3}\))?)").search(
                numbering
            )
        )
    }
    if title and numbers:
        pages = {"pages": rest[-2]} if len(rest) > 1 and _PAGES.fullmatch(rest[-2]) else {}
        for qualifier, value in {"isPartOf": title, **numbers, **pages}.items():
            yield found._replace(element="relation", qualifier=qualifier, value=value, raw=found.value)


def _evidence(statements: list[Statement]) -> dict[str, str]:
    """The title and the first abstract show the language, unless the record names it.

    An abstract is often a translation, so it never overrules a declaration.
    """
    first = {found.element: found.value for found in reversed(statements)}
    if "language" in first:
        return {}
    return {"text": f"{first.get('title', '')} {first.get('description', '')}"[:_SAMPLE_LENGTH]}
