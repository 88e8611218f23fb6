"""From a MARC record to a description. The values are in normal form, and are not chosen among."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

from mappings.marc.fields import Field
from mappings.marc.reading.dates import coded_date, publication_date
from mappings.marc.reading.elements import statements_of
from mappings.marc.reading.punctuation import bare, plain
from mappings.marc.reading.rows import match
from mappings.marc.tables import table
from mappings.model import ELEMENTS, Description, Statement
from mappings.normal.languages import language_codes
from mappings.original import LIBRARY, MarcFormat, Original

# Running text keeps its marks, and an address is not text at all.
_PROSE = ("description", "rights", "source")
_CODED_TAGS = {"unimarc": "100", "marc21": "008"}
_PICTURE = re.compile(r"\.(?:jpe?g|png|gif)$", re.IGNORECASE)


def describe_original(original: Original, source: str) -> Description:
    """The URL is empty for a record with no web address."""
    by_field = statements_by_field(original)
    statements = chosen(original, by_field)
    links = [found for found in statements if found.element == "identifier" and found.scheme == "URL"]
    own = min(links, key=lambda link: (bool(_PICTURE.search(link.value)), bool(link.qualifier)), default=None)
    return Description(own.value if own else "", source, statements, originals=(original,))


def statements_by_field(original: Original) -> list[Sequence[Statement]]:
    """What each field says, in the order of the fields."""
    # MARC 21 links a field that a machine has assigned to an 883. It is not the library's word.
    assigned = {link for field in original.fields if field.tag == "883" for link in field.values("8")}
    return [
        () if assigned and assigned.intersection(field.values("8")) else _said_by(field, original.format)
        for field in original.fields
    ]


def chosen(original: Original, by_field: Sequence[Sequence[Statement]]) -> tuple[Statement, ...]:
    """Each value once, and one date of publication. The main value of an element comes first."""
    statements = [found for said in by_field for found in said]
    issued = [found for found in statements if (found.element, found.qualifier) == ("date", "issued")]
    coded = [found for found in issued if found.tag == _CODED_TAGS.get(original.format)]
    date = publication_date([found for found in issued if found not in coded], coded)
    notices = {found.value for found in statements if found.qualifier == "dateCopyrighted"}
    if date in coded and len(issued) == 1 and date.value in notices:
        date = None
    statements = [found for found in statements if found not in issued or found is date]
    if not any(found.element == "type" and found.value[:1].isupper() for found in statements):
        statements[:0] = _leader_type(original)
    if any(found.element == "language" and found.tag != "008" for found in statements):
        statements = [found for found in statements if (found.tag, found.value) != ("008", "mul")]
    statements = _with_creators_as_stated(statements, original)
    unique: dict[tuple[str | None, ...], Statement] = {}
    for found in sorted(statements, key=_place):
        is_title = found.element == "title"
        qualifier = None if is_title else found.qualifier
        unique.setdefault((found.element, found.value, qualifier, found.scheme, found.role, found.uri), found)
    return tuple(unique.values())


def _with_creators_as_stated(statements: list[Statement], original: Original) -> list[Statement]:
    """People and bodies have tags of their own, so only the statement of responsibility has their order."""
    creators = [found for found in statements if found.element == "creator"]
    if len({found.kind for found in creators}) < 2:
        return statements
    tag, code = ("245", "c") if original.format == "marc21" else ("200", "f")
    stated = " ".join(text for field in original.fields if field.tag == tag for text in field.values(code))
    places = {found: stated.find(re.split(r"[,.(]", found.value)[0].strip()) for found in creators}
    if -1 in places.values():
        return statements
    return sorted(statements, key=lambda found: places.get(found, 0))


def is_printed(original: Original) -> bool:
    """Whether the record describes something on the library's shelves, which outlives any link."""
    rules = table("reading")["printed"]
    texts = (
        text
        for field in original.fields
        if field.tag in rules[original.format]
        for _, text in field.subfields[:1]
    )
    return any(not re.search(rules["online"], text, re.IGNORECASE) for text in texts)


def _place(found: Statement) -> tuple[int, bool]:
    return ELEMENTS.index(found.element), found.qualifier in table("reading")["words"]["lesser_qualifiers"]


# A record is read again whenever it is written, and many fields are the same in every record.
@lru_cache(maxsize=4096)
def _said_by(field: Field, marc_format: MarcFormat) -> tuple[Statement, ...]:
    said: Iterable[Statement] = ()
    if field.tag == _CODED_TAGS.get(marc_format):
        said = _coded(field, marc_format)
    elif found := match(field, marc_format):
        values = ((name, _text(name, text, found.section, marc_format)) for name, text in found.values)
        said = statements_of(found._replace(values=tuple(value for value in values if value[1])))
    return tuple(found._replace(tag=field.tag) for found in said if found.value)


def _text(name: str, text: str, section: str, marc_format: MarcFormat) -> str:
    if name == "link":
        return text.strip()
    return plain(text) if section in _PROSE else bare(text, has_stop=marc_format == "marc21")


def _coded(field: Field, marc_format: MarcFormat) -> Iterator[Statement]:
    if marc_format == "unimarc":
        yield from coded_date("".join(field.values("a"))[8:17].ljust(9), "unimarc")
    elif field.data[:6].replace(" ", "0").isdigit():
        yield from coded_date(field.data[6:15].ljust(9), "marc21")
        codes = language_codes(field.data[35:38]) if field.data[35:38].isalpha() else None
        known = (code for code in codes or () if code not in ("und", "zxx"))
        yield from (Statement("language", code, LIBRARY, scheme="ISO639-2") for code in known)


def _leader_type(original: Original) -> list[Statement]:
    types = table("reading")["leader_types"].get(original.format, {})
    term = types.get(original.leader[6:8]) or types.get(original.leader[6:7])
    return [Statement("type", term, LIBRARY, tag="leader")] if term else []
