"""`harvester describe` and `harvester import`."""

import json
from collections.abc import Callable, Iterable, Iterator
from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from harvester.cli.formats import (
    EncodingOption,
    FormatOption,
    OutputOption,
    ProfileOption,
    check_form,
    rendered,
)
from harvester.cli.options import DEFAULT_STORE, ConfigOption, ProcessesOption, StoreOption
from harvester.cli.progress import progress, say_report
from harvester.cli.subjects import prepare_model, suggest_after_harvest
from harvester.terminal import say
from mappings.errors import HarvesterError

if TYPE_CHECKING:
    from harvester.files.describing import Suggested
    from harvester.files.items import Refusal
    from mappings.model import Record

commands = typer.Typer()

UrlOption = Annotated[
    str | None,
    typer.Option(
        "--url", metavar="URL", help="The address that a saved page came from, or a folder mirrors."
    ),
]


@commands.command()
def describe(
    sources: Annotated[list[str], typer.Argument(metavar="SOURCE", help="URLs, files, folders or archives.")],
    form: FormatOption = "card",
    url: UrlOption = None,
    output: OutputOption = None,
    encoding: EncodingOption = "utf-8",
    profile: ProfileOption = None,
    render: Annotated[
        bool, typer.Option("--render", help="Run the scripts of the pages at URLs in Chromium first.")
    ] = False,
    suggest: Annotated[
        bool, typer.Option("--suggest", help="Propose class numbers and headings, on a card or in jsonl.")
    ] = False,
    processes: ProcessesOption = None,
    store: StoreOption = DEFAULT_STORE,
    config: ConfigOption = None,
) -> None:
    """Describe pages or documents, and store nothing.

    Listing pages and pages that say noindex are described too. If there is a store, names are linked to its
    authority file.

    Example: harvester describe https://library.example/book/7 --format unimarc-text
    """
    from harvester.config.settings import load_settings
    from harvester.files.describing import describe_all, with_suggestions
    from harvester.files.examining import Examiner
    from harvester.files.inputs import read_sources
    from harvester.files.items import Refusal
    from harvester.output import refuse_overwriting, write_output
    from mappings.cataloguing import Cataloguing
    from pipelines.store.connection import Store

    check_form(form, encoding, output)
    if suggest and form not in ("card", "jsonl"):
        raise typer.BadParameter("it needs --format card or jsonl", param_hint="--suggest")
    refuse_overwriting(output, store)
    settings = load_settings(config)
    inputs = read_sources(sources, url, settings, render=render)
    examined = Examiner(settings, takes_all=True).examine_all(inputs, processes)
    if suggest:
        prepare_model(settings)
    failures: list[Refusal] = []
    with Store(store, settings.cataloguing) if store.exists() else nullcontext() as opened:
        cataloguing = opened.cataloguing if opened else settings.cataloguing or Cataloguing()

        def written(records: Iterable["Record"]) -> Iterator[bytes]:
            return rendered(records, form, cataloguing, encoding, profile)

        results = _without_failures(describe_all(examined, opened), failures)
        pairs = with_suggestions(results, opened, settings) if suggest else ((one, None) for one in results)
        if form == "jsonl":
            written(())  # It refuses a profile, which jsonl has no use for.
            write_output(_json_lines(pairs), output)
        elif suggest:
            write_output(_cards_with_suggestions(pairs, written, encoding), output)
        else:
            write_output(written(_records(results)), output)
    if failures:
        raise typer.Exit(1)


@commands.command("import")
def import_(
    paths: Annotated[list[Path], typer.Argument(metavar="PATH", help="Files, folders or archives.")],
    url: UrlOption = None,
    source: Annotated[
        str | None, typer.Option(metavar="NAME", help="A source name for the records, for export --source.")
    ] = None,
    topic: Annotated[
        str | None, typer.Option(metavar="TEXT", help="The records' topic in the catalogue.")
    ] = None,
    processes: ProcessesOption = None,
    store: StoreOption = DEFAULT_STORE,
    config: ConfigOption = None,
) -> None:
    """Store saved pages, documents, web archives and the library's own MARC records.

    Of ISO 2709, MARCXML and IRBIS text, the records with a web address are taken. In a folder or an archive,
    listing pages and pages that say noindex are skipped, as in a crawl.

    Example: harvester import thesis.pdf --url https://library.example/thesis.pdf
    """
    from harvester.config.settings import load_settings
    from harvester.config.site_rules import with_site_rules
    from harvester.files.examining import Examiner
    from harvester.files.importing import import_all
    from harvester.files.inputs import read_paths
    from pipelines.store.connection import Store

    settings = load_settings(config)
    inputs = read_paths(paths, url, settings.crawl.max_bytes)
    with Store(store, settings.cataloguing, create=True) as opened, progress("Importing") as update:
        examiner = Examiner(with_site_rules(settings, opened), source_name=source, topic=topic)
        examined = examiner.examine_all(inputs, processes)
        report = import_all(opened, examined, lambda so_far: update(so_far.summary()))
    say_report(report)
    if report.interrupted:
        raise HarvesterError("interrupted; run the same command to import the rest")
    suggest_after_harvest(store, settings)
    if not report.counts:
        raise HarvesterError("no page, document or record was found there")
    if report.counts["failed"]:
        raise typer.Exit(1)


def _without_failures(
    results: Iterable["Record | Refusal"], failures: list["Refusal"]
) -> Iterator["Record | Refusal"]:
    """What could not be read at all is an error, whereas what is no resource is a result."""
    for result in results:
        if isinstance(result, tuple) and result.outcome == "failed":
            failures.append(result)
            say(f"harvester: {result.source}: {result.reason}")
        else:
            yield result


def _records(results: Iterable["Record | Refusal"]) -> Iterator["Record"]:
    for result in results:
        if isinstance(result, tuple):
            say(f"{result.source}: {result.outcome}: {result.reason}")
        else:
            yield result


def _json_lines(pairs: Iterable["Suggested"]) -> Iterator[bytes]:
    from mappings.exports.jsonl import json_line, record_object

    for result, suggestions in pairs:
        if isinstance(result, tuple):
            yield f"{json.dumps({'source': result.source, 'skipped': result.reason})}\n".encode()
        elif suggestions is None:
            yield json_line(record_object(result))
        else:
            yield json_line(record_object(result) | {"suggestions": [one.to_json() for one in suggestions]})


def _cards_with_suggestions(
    pairs: Iterable["Suggested"], written: Callable[[Iterable["Record"]], Iterator[bytes]], encoding: str
) -> Iterator[bytes]:
    from mappings.vocabulary.text import one_line

    for result, suggestions in pairs:
        for record in _records([result]):
            yield from written([record])
            lines = (one_line(f"{one.score:.2f} {one.scheme or ''} {one.value}") for one in suggestions or ())
            yield "".join(f"Suggested: {line}\n" for line in lines).encode(encoding) + b"\n"
