"""The options that choose a form of output, shared by `export`, `describe` and `show`."""

import sys
from collections.abc import Iterable, Iterator
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from harvester.terminal import counted, say
from mappings.errors import HarvesterError

if TYPE_CHECKING:
    from mappings.cataloguing import Cataloguing
    from mappings.model import Record

FormatOption = Annotated[
    str,
    typer.Option(
        "--format",
        metavar="F",
        help="unimarc (ISO 2709), unimarc-xml, unimarc-text, marc21, marcxml, irbis, turtle, rdfxml,"
        " jsonld, ntriples, ris, bibtex, oai-dc, html-meta, card, jsonl or csv.",
    ),
]
OutputOption = Annotated[
    Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write here, not to standard output.")
]
EncodingOption = Annotated[
    str, typer.Option("--encoding", metavar="NAME", help="utf-8, or cp1251 (Windows-1251) for IRBIS.")
]
ProfileOption = Annotated[
    str | None,
    typer.Option(
        "--profile",
        metavar="NAME",
        help="koha, irbis or another MARC profile, or a .toml file of your own; schema or edm for RDF.",
    ),
]


def check_form(name: str, encoding: str, output: Path | None = None) -> None:
    """A format or an encoding that does not exist is a wrong call, and is found before any work is done."""
    from mappings.exports import checked_encoding, format_named

    try:
        checked_encoding(name, encoding)
    except HarvesterError as error:
        say(f"harvester: {error}")
        raise typer.Exit(2) from None
    if format_named(name).media_type == "application/marc" and output is None and sys.stdout.isatty():
        raise HarvesterError(f"{name} is not for reading on a terminal; give -o FILE, or try unimarc-text")


def profiled(cataloguing: "Cataloguing", name: str, profile: str | None) -> "Cataloguing":
    from mappings.exports import with_profile

    return with_profile(cataloguing, name, profile) if profile else cataloguing


def rendered(
    records: Iterable["Record | bytes"],
    name: str,
    cataloguing: "Cataloguing",
    encoding: str,
    profile: str | None,
) -> Iterator[bytes]:
    from mappings.exports import export, format_named

    cataloguing = profiled(cataloguing, name, profile)
    if format_named(name).family == "rdf" and cataloguing.rules.rdf_profile == "edm":
        records = _checked_for_edm(records, cataloguing)
    tally = count()
    chunks = export(name, records, cataloguing, encoding, lambda: next(tally))

    def with_notice() -> Iterator[bytes]:
        yield from chunks
        if replaced := next(tally):
            say(f"Characters that {encoding} lacks were replaced in {counted(replaced, 'record')}")

    return with_notice()


def _checked_for_edm(
    records: Iterable["Record | bytes"], cataloguing: "Cataloguing"
) -> Iterator["Record | bytes"]:
    from mappings.rdf.edm import lacking

    faulty = 0
    for record in records:
        if not isinstance(record, bytes) and (missing := lacking(record, cataloguing)):
            faulty += 1
            say(f"Record {record.id} ({record.description.url}) lacks {', '.join(missing)}")
        yield record
    if faulty:
        say(
            f"Europeana would refuse {counted(faulty, 'record')}. The providers come from [agency] name and"
            " [records] provider, and a missing rights statement from [records] default_rights."
        )
