"""The `search` command."""

import sys
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from harvester.cli.options import DEFAULT_STORE, ConfigOption, JsonOption, StoreOption
from harvester.terminal import counted, inert, say, show, show_json

if TYPE_CHECKING:
    from mappings.model import Record
    from pipelines.store.search.highlight import Highlighter, Piece

commands = typer.Typer()

_MOST_NAMES = 3
_SNIPPET = 80
_MOST_MATCHES = 3


@commands.command()
def search(
    text: Annotated[
        list[str] | None, typer.Argument(metavar="TEXT", help="What to look for; nothing for all.")
    ] = None,
    limit: Annotated[int, typer.Option(metavar="N", min=1, help="Records to list at most.")] = 20,
    sort: Annotated[
        Literal["relevance", "added", "date", "oldest", "title"], typer.Option(help="The order of the list.")
    ] = "relevance",
    review: Annotated[
        bool, typer.Option("--review", help="Only records worth a look: guesses, warnings, dead links.")
    ] = False,
    everything: Annotated[bool, typer.Option("--all", help="Hidden and withdrawn records too.")] = False,
    exact: Annotated[
        bool, typer.Option("--exact", help="Not in the pages' text, and with no guess at what was meant.")
    ] = False,
    as_json: JsonOption = False,
    store: StoreOption = DEFAULT_STORE,
    config: ConfigOption = None,
) -> None:
    """Find records by words, in any of their inflected forms.

    TEXT may hold "a phrase", trunc*, -unwanted, this OR that, and the fields author: title: subject:
    publisher: contributor: date: language: type: format: identifier: udc:

    \b
    Example: harvester search "історія Києва date:1990..2005"
    """
    from pipelines.store import records
    from pipelines.store.connection import Store
    from pipelines.store.search import query
    from pipelines.store.search.forgiving import understood
    from pipelines.store.search.highlight import Highlighter
    from pipelines.store.search.visibility import Visibility

    if config:
        # A search needs no settings, and reading them takes longer than it does; a named file is checked.
        from harvester.config.settings import load_settings

        load_settings(config)
    visibility = Visibility.ALL if everything or review else Visibility.SHOWN
    with Store(store) as opened:
        reading = understood(opened, " ".join(text or ()), visibility=visibility, exact=exact)
        suggestion = reading.text if reading.is_corrected else None
        if suggestion and as_json:
            # A script must not take another query's records for those that it asked for.
            show_json({"total": 0, "records": [], "suggestion": suggestion})
            return
        clause = reading.clause
        if review:
            numbers = query.to_review(opened, clause)
            total, found = len(numbers), list(records.by_numbers(opened, numbers[:limit]))
        else:
            results = query.search(opened, reading, visibility, sort=sort, limit=limit, facets=())
            total, found = results.total, results.records
    if as_json:
        show_json({"total": total, "records": [_brief(record) for record in found], "suggestion": None})
        return
    if suggestion:
        say(f"Nothing was found as typed. These are the records for: {suggestion}")
    highlighter = Highlighter(clause)
    for record in found:
        _show_record(record, highlighter, review)
    sys.stdout.flush()
    say(_summary(total, len(found), review))


def _brief(record: "Record") -> dict[str, Any]:
    about = record.description
    return {
        "id": record.id, "url": about.url, "status": record.status, "title": about.title,
        "creators": about.creators, "date": about.date, "languages": about.languages,
    }  # fmt: skip


def _show_record(record: "Record", highlighter: "Highlighter", review: bool) -> None:
    about = record.description
    names = "; ".join(about.creators[:_MOST_NAMES]) + (" et al." if len(about.creators) > _MOST_NAMES else "")
    state = "hidden" if record.hidden else record.status
    byline = " · ".join(filter(None, (names, about.date, "" if state == "live" else f"[{state}]")))
    lines = [highlighter.pieces(about.title or "[no title]", "title"), highlighter.pieces(byline, "creator")]
    indent = " " * len(record.id)
    for place, pieces in enumerate(filter(None, lines)):
        typer.echo(f"{indent if place else record.id}  {_emphasised(pieces)}")
    others = [
        found for found in about.statements if found.value not in (about.title, about.url, *about.creators)
    ]
    for found in [one for one in others if highlighter.spans(one.value, one.element)][:_MOST_MATCHES]:
        snippet = highlighter.snippet(found.value, found.element, _SNIPPET)
        typer.echo(f"{indent}  {found.element}: {_emphasised(snippet)}")
    for line in (about.url, *(_reasons(record) if review else ())):
        show(f"{indent}  {line}")
    show("")


def _emphasised(pieces: "list[Piece]") -> str:
    """`typer.echo` takes the bold out again where the output is no terminal."""
    return "".join(
        typer.style(inert(text), bold=True) if matched else inert(text) for text, matched in pieces
    )


def _reasons(record: "Record") -> list[str]:
    statements = record.description.statements
    return [
        *(f"? {found.element} is a guess: {found.value[:_SNIPPET]}" for found in statements if found.guess),
        *(f"? a person or a body: {found.value}" for found in statements if found.kind == "unknown"),
        *(f"! the site has changed the edited {element}" for element in record.conflicts),
        *(f"! {warning}" for warning in record.description.warnings),
    ]


def _summary(total: int, listed: int, review: bool) -> str:
    if not total:
        return "Nothing is waiting for review." if review else "No records found; try fewer or other words."
    summary = f"{counted(total, 'record')} {'to review' if review else 'found'}"
    return f"{summary}; --limit lists more than these {listed:,}." if listed < total else f"{summary}."
