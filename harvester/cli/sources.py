"""`source`, `run` and `status`."""

from pathlib import Path
from typing import Annotated

import typer

from harvester.cli.options import DEFAULT_STORE, ConfigOption, JsonOption, ProcessesOption, StoreOption
from harvester.cli.worker import REDIS_VARIABLE, connect
from harvester.terminal import counted, say, show, show_json

NO_SOURCES = "No sources are listed. Add one with: harvester source add URL"

commands = typer.Typer()
source_commands = typer.Typer(no_args_is_help=True, help="Keep the list of sources that `run` harvests.")
commands.add_typer(source_commands, name="source")


def _option(metavar: str, text: str, *flags: str) -> object:
    return typer.Option(*flags, metavar=metavar, help=text)


# Taken as text, since one set of checks serves options, the web form and imported rows.
Kind = Annotated[str | None, _option("site|oai", "A site, sitemap or feed, or an OAI-PMH repository.")]
Schedule = Annotated[str | None, _option("WHEN", "daily, weekly, monthly, manual or a cron line.")]
Topic = Annotated[str | None, _option("TEXT", "The catalogue's topic for its records.")]
Depth = Annotated[str | None, _option("N", "Follow links at most this many steps from the address.")]
MaxPages = Annotated[str | None, _option("N", "Fetch at most this many pages.")]
Include = Annotated[str | None, _option("REGEX", "Follow only addresses that match.")]
Exclude = Annotated[str | None, _option("REGEX", "Leave out addresses that match.")]
SetSpec = Annotated[str | None, _option("SPEC", "Harvest only this set of a repository.", "--set")]
Delay = Annotated[str | None, _option("SECONDS", "The pause between two requests.")]
Reach = Annotated[str | None, _option("site|path", "With path, keep to what lies under the address.")]
Format = Annotated[str | None, _option("PREFIX", "A repository's metadata format.", "--format")]
AsOne = Annotated[bool | None, typer.Option(help="Make one record of the whole site, section or book.")]
Render = Annotated[bool | None, typer.Option(help="Run the pages' scripts in Chromium.")]


def _as_text(switch: bool | None) -> str | None:
    return None if switch is None else str(switch)


@source_commands.command("add")
def add_source(
    url: Annotated[str, typer.Argument(metavar="URL", help="A site, sitemap, feed or OAI-PMH base URL.")],
    name: Annotated[str | None, _option("TEXT", "What to call it.  [default: its host]")] = None,
    kind: Kind = None,
    schedule: Schedule = None,
    topic: Topic = None,
    depth: Depth = None,
    max_pages: MaxPages = None,
    include: Include = None,
    exclude: Exclude = None,
    set_spec: SetSpec = None,
    delay: Delay = None,
    scope: Reach = None,
    as_one: AsOne = None,
    render: Render = None,
    prefix: Format = None,
    store: StoreOption = DEFAULT_STORE,
    config: ConfigOption = None,
) -> None:
    """Add a source. Unless told otherwise it is harvested whole, weekly.

    \b
    harvester source add https://library.example/
    harvester source add https://repo.example/oai/request --set theses --schedule daily
    """
    from harvester.config.settings import load_settings
    from harvester.sources import register
    from harvester.sources.definition import defined
    from pipelines.store.connection import Store

    typed = {
        "url": url, "name": name, "kind": kind, "schedule": schedule, "topic": topic, "depth": depth,
        "max_pages": max_pages, "include": include, "exclude": exclude, "set": set_spec, "delay": delay,
        "scope": scope, "as_one": _as_text(as_one), "render": _as_text(render), "format": prefix,
    }  # fmt: skip
    # A mistake should leave no empty store behind.
    defined(typed)
    with Store(store, load_settings(config).cataloguing, create=True) as opened:
        outcome, source = register.add(opened, typed)
    what = f'"{source.name}" ({source.kind}, {source.schedule})'
    say(
        f"Added {what}. Harvest it with: harvester run"
        if outcome == "added"
        else f"{what} is listed already."
    )


@source_commands.command("change")
def change_source(
    name: Annotated[str, typer.Argument(metavar="NAME", help="The source's name or address.")],
    url: Annotated[str | None, _option("ADDRESS", "Its new address.")] = None,
    kind: Kind = None,
    schedule: Schedule = None,
    topic: Topic = None,
    depth: Depth = None,
    max_pages: MaxPages = None,
    include: Include = None,
    exclude: Exclude = None,
    set_spec: SetSpec = None,
    delay: Delay = None,
    scope: Reach = None,
    as_one: AsOne = None,
    render: Render = None,
    prefix: Format = None,
    store: StoreOption = DEFAULT_STORE,
    config: ConfigOption = None,
) -> None:
    """Change a source. An empty value, as in --depth=, brings back the default.

    \b
    harvester source change library.example --schedule "30 2 * * sat" --topic History
    """
    from harvester.config.settings import load_settings
    from harvester.sources import register
    from pipelines.store.connection import Store

    typed = {
        "url": url, "kind": kind, "schedule": schedule, "topic": topic, "depth": depth,
        "max_pages": max_pages, "include": include, "exclude": exclude, "set": set_spec, "delay": delay,
        "scope": scope, "as_one": _as_text(as_one), "render": _as_text(render), "format": prefix,
    }  # fmt: skip
    with Store(store, load_settings(config).cataloguing) as opened:
        outcome, source = register.change(opened, name, typed)
    say(f'"{source.name}" is {outcome}.')


@source_commands.command("list")
def list_sources(
    as_json: JsonOption = False, store: StoreOption = DEFAULT_STORE, _: ConfigOption = None
) -> None:
    """List the sources.

    \b
    harvester source list --json
    """
    from dataclasses import asdict

    from harvester.sources.display import source_lines
    from pipelines.store import sources
    from pipelines.store.connection import Store

    with Store(store) as opened:
        listed = sources.every(opened)
    if as_json:
        show_json([asdict(source) for source in listed])
    elif listed:
        show("\n".join(source_lines(listed)))
    else:
        say(NO_SOURCES)


@source_commands.command("remove")
def remove_sources(
    names: Annotated[list[str], typer.Argument(metavar="NAME", help="Names or addresses of sources.")],
    store: StoreOption = DEFAULT_STORE,
    _: ConfigOption = None,
) -> None:
    """Stop harvesting sources. Their records stay in the catalogue.

    \b
    harvester source remove library.example
    """
    from harvester.sources import register
    from pipelines.store import sources
    from pipelines.store.connection import Store

    with Store(store) as opened, opened.transaction():
        removed = [register.remove(opened, name).name for name in dict.fromkeys(names)]
        records = sources.record_counts(opened)
    for name in removed:
        say(f'Removed "{name}" and kept its {counted(records.get(name, 0), "record")}.')


@source_commands.command("import")
def import_sources(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A text, CSV or xlsx file, or bookmarks.")],
    store: StoreOption = DEFAULT_STORE,
    config: ConfigOption = None,
) -> None:
    """Add or update sources from a list of addresses, a CSV, an xlsx workbook or a browser's bookmarks.

    Columns are named as the options of `source add`, in English, Ukrainian or Russian.

    \b
    harvester source import sources.csv
    """
    from harvester.config.settings import load_settings
    from harvester.sources.importing import import_sheet
    from harvester.sources.sheet import read_sheet
    from pipelines.store.connection import Store

    sheet = read_sheet(file)
    with Store(store, load_settings(config).cataloguing, create=True) as opened:
        imported = import_sheet(opened, sheet)
    for note in sheet.notes:
        say(f"{file}: {note}")
    for row, cause in imported.refused.items():
        say(f"{file}, row {row}: {cause}")
    counts = ", ".join(
        f"{imported.counts[outcome]:,} {outcome}" for outcome in ("added", "changed", "unchanged")
    )
    say(f"Sources: {counts}, {len(imported.refused):,} refused.")
    raise typer.Exit(1 if imported.refused else 0)


@commands.command()
def run(
    names: Annotated[
        list[str] | None, typer.Argument(metavar="NAME", help="Harvest these now, and no others.")
    ] = None,
    every: Annotated[bool, typer.Option("--all", help="Harvest every source now, due or not.")] = False,
    watch: Annotated[
        bool, typer.Option("--watch", help="Stay up, and harvest each source when it is due.")
    ] = False,
    redis: Annotated[
        str | None, typer.Option(metavar="URL", envvar=REDIS_VARIABLE, help="Leave the fetching to workers.")
    ] = None,
    processes: ProcessesOption = None,
    store: StoreOption = DEFAULT_STORE,
    config: ConfigOption = None,
) -> None:
    """Harvest the sources that are due, then check old links.

    Safe to start from cron or Task Scheduler: it does nothing while another run is under way.
    Exits 1 if a source failed as a whole.

    \b
    harvester run
    harvester run library.example
    """
    from functools import partial

    from harvester.cli.progress import progress
    from harvester.config.settings import load_settings
    from harvester.signals import stop_on_signals
    from harvester.sources import register
    from harvester.sources.background import keep_watch, run_once
    from harvester.sources.lock import is_locked
    from harvester.sources.runner import Plan
    from pipelines.store import sources
    from pipelines.store.connection import Store

    settings, executor = load_settings(config), None
    if redis:
        broker = connect(redis)
        from harvester.cluster.writer import Writer

        executor = partial(Writer, broker)
    with Store(store) as opened:
        listed = [source.name for source in sources.every(opened)]
        register.request(opened, listed if every else names or [])
    plan = partial(
        Plan, store, settings, say, by_schedule=watch or not names, processes=processes, executor=executor,
        stop=stop_on_signals(),
    )  # fmt: skip
    if watch:
        say(f"Watching {counted(len(listed), 'source')}. Ctrl-C stops.")
        if is_locked(store):
            say(f"Another run is under way on {store}; this one stands by.")
        keep_watch(plan(watch=True))
        return
    with progress("Running") as update:
        ends = run_once(plan(on_progress=update))
    if ends is None:
        say(f"Another run is under way on {store}{', and will take these up' if names or every else ''}.")
    elif ends:
        say(f"Sources: {', '.join(f'{count:,} {state}' for state, count in sorted(ends.items()))}.")
    else:
        say("Nothing is due." if listed else NO_SOURCES)
    raise typer.Exit(1 if ends and set(ends) != {"done"} else 0)


@commands.command()
def status(as_json: JsonOption = False, store: StoreOption = DEFAULT_STORE, _: ConfigOption = None) -> None:
    """Show what the store holds, and each source's last run and errors.

    \b
    harvester status --json
    """
    from harvester.sources.display import status_lines
    from harvester.sources.status import statuses
    from pipelines.store import records, review, sources
    from pipelines.store.connection import Store

    with Store(store) as opened:
        counts, to_review = records.count_by_status(opened), review.queue_length(opened)
        listed, by_source = statuses(opened), sources.record_counts(opened)
    if as_json:
        each = [one.to_json() | {"records": by_source.get(one.source.name, 0)} for one in listed]
        show_json({"records": counts, "to_review": to_review, "sources": each})
        return
    parts = ", ".join(f"{count:,} {state}" for state, count in counts.items())
    show(f"{store}: {counted(sum(counts.values()), 'record')} ({parts})\n{to_review:,} to review\n")
    show("\n".join(status_lines(listed, by_source)) if listed else NO_SOURCES)
