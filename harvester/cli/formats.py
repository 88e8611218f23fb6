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
        help="unimarc (ISO 2709), unimarc-xml, unimarc-text, marc21, marcxml, turtle, rdfxml, jsonld,"
        " ntriples, oai-dc, html-meta, card, jsonl or csv.",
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
        "--profile", metavar="NAME", help="A built-in crosswalk profile, or a .toml file of your own."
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


def rendered(
    records: Iterable["Record"], name: str, cataloguing: "Cataloguing", encoding: str, profile: str | None
) -> Iterator[bytes]:
    from mappings.exports import export, with_profile

    if profile:
        cataloguing = with_profile(cataloguing, name, profile)
    tally = count()
    chunks = export(name, records, cataloguing, encoding, lambda: next(tally))

    def with_notice() -> Iterator[bytes]:
        yield from chunks
        if replaced := next(tally):
            say(f"Characters that {encoding} lacks were replaced in {counted(replaced, 'record')}")

    return with_notice()
