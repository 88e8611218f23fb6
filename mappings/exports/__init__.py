"""The export formats. A new one is a writer and a line in the table; a writer is loaded when it is used."""

import codecs
from collections.abc import Callable, Iterable, Iterator
from importlib import import_module
from typing import NamedTuple

from mappings.cataloguing import Cataloguing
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
    marc: str | None = None
    """`unimarc` or `marc21`, for a format that a profile shapes."""


FORMATS = {
    "unimarc": Format(
        "UNIMARC (ISO 2709)", "application/marc", "mrc", "exports.marc:write_unimarc", _CYRILLIC, "unimarc"
    ),
    "unimarc-xml": Format(
        "UNIMARC (MarcXchange)", "application/xml", "xml", "exports.marc:write_marcxchange", marc="unimarc"
    ),
    "unimarc-text": Format(
        "UNIMARC (text)", "text/plain", "txt", "exports.marc:write_unimarc_text", _CYRILLIC, "unimarc"
    ),
    "marc21": Format(
        "MARC 21 (ISO 2709)", "application/marc", "mrc", "exports.marc:write_marc21", marc="marc21"
    ),
    "marcxml": Format(
        "MARC 21 (MARCXML)", "application/marcxml+xml", "xml", "exports.marc:write_marcxml", marc="marc21"
    ),
    "turtle": Format("RDF (Turtle)", "text/turtle", "ttl", "rdf.syntaxes:write_turtle"),
    "rdfxml": Format("RDF/XML", "application/rdf+xml", "rdf", "rdf.syntaxes:write_rdfxml"),
    "jsonld": Format("JSON-LD", "application/ld+json", "jsonld", "rdf.syntaxes:write_jsonld"),
    "ntriples": Format("RDF (N-Triples)", "application/n-triples", "nt", "rdf.syntaxes:write_ntriples"),
    "oai-dc": Format("Dublin Core (XML)", "application/xml", "xml", "exports.oai_dc:write_oai_dc"),
    "html-meta": Format("Dublin Core (meta tags)", "text/plain", "txt", "exports.html_meta:write_html_meta"),
    "card": Format("ISBD", "text/plain", "txt", "exports.card:write_cards"),
    "jsonl": Format("JSON Lines", "application/x-ndjson", "jsonl", "exports.jsonl:write_jsonl"),
    "csv": Format("CSV", "text/csv", "csv", "exports.spreadsheet:write_csv"),
}


def export(
    name: str,
    records: Iterable[Record],
    cataloguing: Cataloguing,
    encoding: str = "utf-8",
    on_replaced: OnReplaced = lambda: None,
) -> Iterator[bytes]:
    """The records in this format, chunk by chunk. A wrong format, encoding or profile raises at once."""
    chosen = format_named(name)
    encoding = checked_encoding(name, encoding)
    if chosen.marc:
        from mappings.marc.profiles import profile_for

        profile_for(cataloguing, chosen.marc)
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


def with_profile(cataloguing: Cataloguing, name: str, profile: str) -> Cataloguing:
    """For `--format NAME --profile PROFILE`: the profile replaces the setting that this format reads."""
    from mappings.marc.profiles import replace_profile

    marc = format_named(name).marc
    if marc is None:
        shaped = ", ".join(key for key, found in FORMATS.items() if found.marc)
        raise HarvesterError(f"{name} has no profiles; they apply to {shaped}")
    return replace_profile(cataloguing, profile, marc)
