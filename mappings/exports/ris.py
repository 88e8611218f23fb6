"""RIS, for Zotero, Mendeley and EndNote."""

from collections.abc import Iterable, Iterator

from mappings.cataloguing import Cataloguing
from mappings.exports.reference import Name, Reference, reference_of
from mappings.marc.kinds import names_of
from mappings.model import Record
from mappings.vocabulary.words import words_in


def write_ris(records: Iterable[Record], cataloguing: Cataloguing) -> Iterator[bytes]:
    for record in records:
        note = words_in(cataloguing.agency.language)["deleted"] if record.is_deleted else ""
        tags = [*_tags(reference_of(record, cataloguing)), ("N1", note)]
        lines = [f"{tag}  - {text}" for tag, text in tags if text]
        yield "\r\n".join([*lines, "ER  - ", "\r\n"]).encode()


def _tags(cited: Reference) -> Iterator[tuple[str, str]]:
    is_part = cited.kind in ("article", "paper", "chapter")
    yield "TY", names_of(cited.kind)["ris"]
    yield "ID", cited.id
    yield "TI", cited.title
    yield from (("AU", _name(name)) for name in cited.authors)
    # In a whole book A2 is the editor of its series.
    yield from (("A3" if cited.kind == "book" else "A2", _name(name)) for name in cited.editors)
    yield from (("A4", _name(name)) for name in cited.translators)
    yield from {
        "PY": cited.year,
        "DA": "/".join([*cited.date.split("-"), "", "", ""][:4]) if "-" in cited.date else "",
        "T2": cited.host_title or ("" if is_part else cited.series),
        "T3": cited.series if is_part or cited.host_title else "",
        "VL": cited.volume,
        "IS": cited.issue,
        "SP": cited.first_page,
        "EP": cited.last_page,
        "ET": cited.edition,
        "M3": cited.degree,
        "PB": cited.publisher,
        "CY": cited.place,
        "SN": cited.isbn or cited.issn,
        "DO": cited.doi,
        "UR": cited.url,
        "L1": cited.full_text,
        "Y2": cited.accessed.replace("-", "/"),
        "LA": cited.language,
        "AB": cited.abstract,
    }.items()
    yield from (("KW", keyword) for keyword in cited.keywords)


def _name(name: Name) -> str:
    """Readers part a name at its comma, so one that is not inverted must have none."""
    if not name.is_person and "," in name.family:
        return name.family.replace(",", "") or "?"
    return ", ".join(filter(None, name[:3]))
