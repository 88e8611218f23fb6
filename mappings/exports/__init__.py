"""The export formats. A new one is a writer and a line in the table; a writer is loaded when it is used."""

import codecs
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from importlib import import_module
from typing import NamedTuple

from mappings.cataloguing import RDF_PROFILES, Cataloguing, profile_name
from mappings.errors import HarvesterError
from mappings.model import Record

_UNICODE = ("utf-8",)
_CYRILLIC = ("utf-8", "cp1251")

OnReplaced = Callable[[], object]
"""Called for each record in which characters were replaced to fit the encoding."""


class Format(NamedTuple):
    label: str
    media_type: str
    extension: str
    """Without the dot."""
    writer: str
    """`module:function`. It takes the records, the cataloguing and, if there is a choice of encoding,
    the encoding and an `OnReplaced`."""
    encodings: tuple[str, ...] = _UNICODE
    family: str | None = None
    """`unimarc`, `marc21`, `irbis` or `rdf`, for a format that a profile shapes."""
    stored: str | None = None
    """`unimarc` or `rdf`: the stored form that the writer takes, as bytes, in place of a record in UTF-8."""


_MARC, _XML, _TEXT = "application/marc", "application/xml", "text/plain"

FORMATS = {
    "unimarc": Format(
        "UNIMARC (ISO 2709)", _MARC, "mrc", "exports.stored:write_unimarc", _CYRILLIC, "unimarc", "unimarc"
    ),
    "unimarc-xml": Format(
        "UNIMARC (MarcXchange)", _XML, "xml", "exports.marc:write_marcxchange", _UNICODE, "unimarc", "unimarc"
    ),
    "unimarc-text": Format(
        "UNIMARC (text)", _TEXT, "txt", "exports.marc:write_unimarc_text", _CYRILLIC, "unimarc", "unimarc"
    ),
    "marc21": Format("MARC 21 (ISO 2709)", _MARC, "mrc", "exports.marc:write_marc21", family="marc21"),
    "marcxml": Format(
        "MARC 21 (MARCXML)", "application/marcxml+xml", "xml", "exports.marc:write_marcxml", family="marc21"
    ),
    "irbis": Format("IRBIS (text)", _TEXT, "txt", "exports.marc:write_irbis", _CYRILLIC, "irbis"),
    "turtle": Format("RDF (Turtle)", "text/turtle", "ttl", "rdf.turtle:write_turtle", _UNICODE, "rdf", "rdf"),
    "rdfxml": Format("RDF/XML", "application/rdf+xml", "rdf", "rdf.syntaxes:write_rdfxml", family="rdf"),
    "jsonld": Format("JSON-LD", "application/ld+json", "jsonld", "rdf.syntaxes:write_jsonld", family="rdf"),
    "ntriples": Format(
        "RDF (N-Triples)", "application/n-triples", "nt", "rdf.turtle:write_ntriples", family="rdf"
    ),
    "ris": Format("RIS", "application/x-research-info-systems", "ris", "exports.ris:write_ris"),
    "bibtex": Format("BibTeX", "application/x-bibtex", "bib", "exports.bibtex:write_bibtex"),
    "oai-dc": Format("Dublin Core (XML)", _XML, "xml", "exports.oai_dc:write_oai_dc"),
    "html-meta": Format("Dublin Core (meta tags)", _TEXT, "txt", "exports.html_meta:write_html_meta"),
    "card": Format("ISBD", _TEXT, "txt", "exports.card:write_cards"),
    "jsonl": Format("JSON Lines", "application/x-ndjson", "jsonl", "exports.jsonl:write_jsonl"),
    "csv": Format("CSV", "text/csv", "csv", "exports.spreadsheet:write_csv"),
}


def export(
    name: str,
    records: Iterable[Record | bytes],
    cataloguing: Cataloguing,
    encoding: str = "utf-8",
    on_replaced: OnReplaced = lambda: None,
) -> Iterator[bytes]:
    """The records in this format, chunk by chunk. A wrong format, encoding or profile raises at once."""
    chosen = format_named(name)
    encoding = checked_encoding(name, encoding)
    if chosen.family and chosen.family != "rdf":
        from mappings.marc.profiles import profile_for

        profile_for(cataloguing, chosen.family)
    module, _, function = chosen.writer.partition(":")
    writer = getattr(import_module(f"mappings.{module}"), function)
    choice = (encoding, on_replaced) if len(chosen.encodings) > 1 else ()
    chunks: Iterator[bytes] = writer(records, cataloguing, *choice)
    return chunks


def format_named(name: str) -> Format:
    if name not in FORMATS:
        raise HarvesterError(f'"{name}" is no export format; try {", ".join(FORMATS)}')
    return FORMATS[name]


def checked_encoding(name: str, encoding: str) -> str:
    """The table's spelling of an encoding, such as `Windows-1251`, that this format can be written in."""
    allowed = format_named(name).encodings
    try:
        spelt = codecs.lookup(encoding).name
    except (LookupError, ValueError):
        spelt = encoding
    if spelt not in allowed:
        raise HarvesterError(f'{name} cannot be written in "{encoding}"; try {" or ".join(allowed)}')
    return spelt


def profiles_of(name: str) -> tuple[str, ...]:
    """The built-in profiles of a format, its default first."""
    from mappings.marc.profiles import BUILT_IN

    family = format_named(name).family
    return RDF_PROFILES if family == "rdf" else tuple(key for key, of in BUILT_IN.items() if of == family)


def with_profile(cataloguing: Cataloguing, name: str, profile: str) -> Cataloguing:
    """For `--format NAME --profile PROFILE`: the profile replaces the setting that this format reads."""
    from mappings.marc.profiles import replace_profile

    family = format_named(name).family
    if family is None:
        raise HarvesterError(f"{name} has no profiles; they apply to the MARC, IRBIS and RDF formats")
    if family != "rdf":
        return replace_profile(cataloguing, profile, family)
    if profile_name(profile) not in RDF_PROFILES:
        raise HarvesterError(f'"{profile}" is no RDF profile; try dcterms, schema or edm')
    return replace(cataloguing, rules=replace(cataloguing.rules, rdf_profile=profile))
