"""`harvester export`."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import datetime
from typing import TYPE_CHECKING, Annotated

import typer

from harvester.cli.formats import (
    EncodingOption,
    FormatOption,
    OutputOption,
    ProfileOption,
    check_form,
    profiled,
    rendered,
)
from harvester.cli.options import DEFAULT_STORE, ConfigOption, StoreOption
from harvester.terminal import counted, say
from mappings.errors import HarvesterError

if TYPE_CHECKING:
    from mappings.model import Record
    from pipelines.store.connection import Store

commands = typer.Typer()


def _moment(text: str) -> datetime:
    """With no time zone it is the machine's, as a librarian means it."""
    for parse in (datetime.fromisoformat, lambda day: datetime.strptime(day, "%d.%m.%Y")):  # noqa: DTZ007
        with suppress(ValueError, OverflowError, OSError):
            return parse(text.strip()).astimezone()
    raise typer.BadParameter(f'"{text}" is no date; try 2026-12-20 or 2026-12-20T10:30:00Z')


@commands.command()
def export(
    form: FormatOption,
    output: OutputOption = None,
    since: Annotated[
        datetime | None,
        typer.Option(
            metavar="DATE",
            parser=_moment,
            help="Only the changes from then on, deletions included.",
        ),
    ] = None,
    source: Annotated[
        str | None, typer.Option(metavar="NAME", help="Only the records of this source.")
    ] = None,
    query: Annotated[str | None, typer.Option(metavar="TEXT", help="Only what this search finds.")] = None,
    order: Annotated[
        str | None,
        typer.Option("--sort", metavar="ORDER", help="As cards are filed: heading, title, class or date."),
    ] = None,
    encoding: EncodingOption = "utf-8",
    profile: ProfileOption = None,
    store: StoreOption = DEFAULT_STORE,
    config: ConfigOption = None,
) -> None:
    """Write the records for a library system or a portal.

    Withdrawn and hidden records are left out, except as deletions with --since.

    Example: harvester export --format unimarc -o records.mrc
    """
    from harvester.config.settings import load_settings
    from harvester.output import refuse_overwriting, write_output
    from pipelines import exporting
    from pipelines.store.connection import Store

    check_form(form, encoding, output)
    _check_order(order)
    refuse_overwriting(output, store)
    tally: Counter[bool] = Counter()
    with Store(store, load_settings(config).cataloguing) as opened:
        _check_source(opened, source)
        cataloguing = profiled(opened.cataloguing, form, profile)
        choice = exporting.choice_of(opened, cataloguing, since, source)
        # Sorting and EDM's check read the statements.
        is_read = order or (cataloguing.rules.rdf_profile == "edm" and form == "turtle")
        stored = None if is_read else exporting.stored_form(form, cataloguing, encoding)
        chosen = exporting.exported(opened, choice, stored, None if query is None else _found(opened, query))
        if order:
            chosen = exporting.in_order(opened, (one for one in chosen if not isinstance(one, bytes)), order)
        write_output(rendered(_tallied(chosen, tally), form, cataloguing, encoding, None), output)
    if output:
        deletions = f" and {counted(tally[True], 'deletion')}" if tally[True] else ""
        say(f"Wrote {counted(tally[False], 'record')}{deletions} to {output}")


def _check_order(order: str | None) -> None:
    if order is not None:
        from mappings.exports.ordering import checked_order

        try:
            checked_order(order)
        except HarvesterError as error:
            raise typer.BadParameter(str(error)) from None


def _check_source(store: "Store", source: str | None) -> None:
    if source is not None:
        from pipelines.store import records, sources

        if not (records.has_source(store, source) or sources.by_name(store, source)):
            raise HarvesterError(f'there is no source "{source}"; see: harvester source list')


def _found(store: "Store", query: str) -> Iterable[int]:
    from pipelines.store.search.query import matching

    return matching(store, query)


def _tallied(records: Iterable["Record | bytes"], tally: Counter[bool]) -> Iterator["Record | bytes"]:
    for record in records:
        tally[not isinstance(record, bytes) and record.is_deleted] += 1
        yield record
