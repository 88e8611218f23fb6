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
    rendered,
)
from harvester.cli.options import DEFAULT_STORE, ConfigOption, StoreOption
from harvester.terminal import counted, say
from mappings.errors import HarvesterError

if TYPE_CHECKING:
    from mappings.model import Record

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
    from pipelines.store import records, sources
    from pipelines.store.connection import Store
    from pipelines.store.search.query import matching

    check_form(form, encoding, output)
    refuse_overwriting(output, store)
    tally: Counter[bool] = Counter()
    with Store(store, load_settings(config).cataloguing) as opened:
        if source is not None and not (records.has_source(opened, source) or sources.by_name(opened, source)):
            raise HarvesterError(f'there is no source "{source}"; see: harvester source list')
        selection = records.Selection(since, source, with_deleted=since is not None)
        chosen = records.select(opened, selection, None if query is None else matching(opened, query))
        write_output(rendered(_tallied(chosen, tally), form, opened.cataloguing, encoding, profile), output)
    if output:
        deletions = f" and {counted(tally[True], 'deletion')}" if tally[True] else ""
        say(f"Wrote {counted(tally[False], 'record')}{deletions} to {output}")


def _tallied(records: Iterable["Record"], tally: Counter[bool]) -> Iterator["Record"]:
    for record in records:
        tally[record.is_deleted] += 1
        yield record
