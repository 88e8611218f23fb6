"""BibTeX in UTF-8, with the fields that biblatex and Zotero read as well."""

import re
from collections.abc import Iterable, Iterator
from urllib.parse import quote

from mappings.cataloguing import Cataloguing
from mappings.exports.reference import Name, Reference, reference_of
from mappings.marc.kinds import names_of
from mappings.model import Record
from mappings.vocabulary.types import stated_types
from mappings.vocabulary.words import words_in

# BibTeX counts braces even after a backslash, so a brace is written as a command.
_ESCAPES = str.maketrans(
    {
        **{sign: f"\\{sign}" for sign in "#$%&_"},
        "\\": r"\textbackslash{}",
        "{": r"\textbraceleft{}",
        "}": r"\textbraceright{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
    }
)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_HOST_FIELDS = {"article": "journal", "inproceedings": "booktitle", "incollection": "booktitle"}
_PUBLISHER_FIELDS = {"phdthesis": "school", "mastersthesis": "school", "techreport": "institution"}
_LOWER_DEGREES = ("Text.Thesis.Masters", "Text.Thesis.Bachelors")
_PARTS_NAMES = re.compile(r",|\band\b", re.IGNORECASE)


def write_bibtex(records: Iterable[Record], cataloguing: Cataloguing) -> Iterator[bytes]:
    for record in records:
        cited = reference_of(record, cataloguing)
        entry = names_of(cited.kind)["bibtex"]
        if entry == "phdthesis" and any(term in _LOWER_DEGREES for term in stated_types(record.description)):
            entry = "mastersthesis"
        note = words_in(cataloguing.agency.language)["deleted"] if record.is_deleted else ""
        fields = {**_fields(cited, entry), "note": note}
        lines = [f"  {name} = {{{text}}}" for name, text in fields.items() if text]
        if month := cited.date[5:7]:
            lines.append(f"  month = {_MONTHS[int(month) - 1]}")
        # The id alone keeps a key the same when its record is corrected.
        yield (",\n".join([f"@{entry}{{r{cited.id}", *lines]) + ",\n}\n\n").encode()


def _fields(cited: Reference, entry: str) -> dict[str, str]:
    texts = {
        _HOST_FIELDS.get(entry, "howpublished"): cited.host_title,
        "year": cited.year,
        "volume": cited.volume,
        "number": cited.issue or cited.series_number,
        "pages": "--".join(filter(None, (cited.first_page, cited.last_page))),
        "edition": cited.edition,
        "series": cited.series,
        "type": cited.degree,
        _PUBLISHER_FIELDS.get(entry, "publisher"): cited.publisher,
        "address": cited.place,
        "isbn": cited.isbn,
        "issn": cited.issn,
        "language": cited.language,
        "keywords": ", ".join(cited.keywords),
        "abstract": cited.abstract,
        "copyright": cited.rights,
        "urldate": cited.accessed,
    }
    return {
        "author": _names(cited.authors),
        "editor": _names(cited.editors),
        "translator": _names(cited.translators),
        # The inner braces keep a style from changing the case of names.
        "title": cited.title and f"{{{_escaped(cited.title)}}}",
        **{name: _escaped(text) for name, text in texts.items()},
        "doi": re.sub(r"[{}\\]", lambda sign: quote(sign[0]), cited.doi),
        "url": cited.url,
    }


def _names(names: list[Name]) -> str:
    return " and ".join(map(_name, names))


def _name(name: Name) -> str:
    if not name.given:
        return f"{{{_escaped(name.family)}}}"
    parts = map(_escaped, filter(None, (name.family, name.suffix, name.given)))
    return ", ".join(f"{{{part}}}" if _PARTS_NAMES.search(part) else part for part in parts)


def _escaped(text: str) -> str:
    return text.translate(_ESCAPES)
