"""`crawl` and `check-links`."""

import math
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from harvester.cli.options import DEFAULT_STORE, ConfigOption, ProcessesOption, StoreOption
from harvester.cli.progress import progress, say_report
from harvester.cli.subjects import suggest_after_harvest
from harvester.terminal import counted, say
from mappings.errors import HarvesterError

if TYPE_CHECKING:
    from harvester.config.settings import Settings
    from harvester.report import Report

commands = typer.Typer()


def _finite(seconds: float | None) -> float | None:
    if seconds is not None and not math.isfinite(seconds):
        raise typer.BadParameter("give a number of seconds")
    return seconds


DelayOption = Annotated[
    float | None,
    typer.Option(
        metavar="SECONDS", min=0, callback=_finite, help="Between requests to one host.  [default: 1]"
    ),
]
ConcurrencyOption = Annotated[
    int | None, typer.Option(metavar="N", min=1, help="Requests at a time to one host.  [default: 1]")
]


@commands.command()
def crawl(
    urls: Annotated[list[str], typer.Argument(metavar="URL", help="Sites, sitemaps or feeds.")],
    depth: Annotated[
        int | None,
        typer.Option(metavar="N", min=0, help="Follow links this far; 0 reads only the URLs given."),
    ] = None,
    max_pages: Annotated[
        int | None,
        typer.Option(metavar="N", min=1, help="Ask each site for at most this many pages in this run."),
    ] = None,
    include: Annotated[
        list[str] | None, typer.Option(metavar="REGEX", help="Follow only URLs that match. Can be repeated.")
    ] = None,
    exclude: Annotated[
        list[str] | None, typer.Option(metavar="REGEX", help="Follow no URL that matches. Can be repeated.")
    ] = None,
    scope: Annotated[
        Literal["site", "path"] | None,
        typer.Option(help="path keeps to the start address and what lies under it.  [default: site]"),
    ] = None,
    as_one: Annotated[
        bool, typer.Option("--as-one", help="One record for the whole site, section or book.")
    ] = False,
    render: Annotated[bool, typer.Option("--render", help="Run the pages' scripts in Chromium.")] = False,
    listings: Annotated[
        bool, typer.Option("--listings", help="Also catalogue lists, and tag, search, login and like pages.")
    ] = False,
    delay: DelayOption = None,
    concurrency: ConcurrencyOption = None,
    processes: ProcessesOption = None,
    store: StoreOption = DEFAULT_STORE,
    config: ConfigOption = None,
) -> None:
    """Harvest sites, sitemaps or feeds. Run again, it resumes or refreshes.

    \b
    harvester crawl https://library.example/
    harvester crawl library.example/collections/ --scope path --max-pages 200
    harvester crawl library.example/handbook/ --as-one
    """
    from harvester.config.settings import load_settings
    from harvester.crawl.harvest import Tally, harvest_sites
    from harvester.crawl.job import Scope, jobs_for
    from harvester.crawl.sections import has_path

    patterns = tuple(include or ()), tuple(exclude or ())
    jobs = jobs_for(urls, Scope(depth, max_pages, *patterns, scope or "site", as_one, render))
    settings = _overridden(
        load_settings(config), delay=delay, concurrency=concurrency, listings=listings or None
    )
    if render:
        from harvester.net.rendering import require_browser

        require_browser(settings)
    is_whole_site = not (scope or as_one or include) and depth is None
    if is_whole_site and (section := next((url for job in jobs for url in job.urls if has_path(url)), None)):
        say(f"Crawling the whole site of {section}; to keep to that section, add --scope path")
    with progress(f"Crawling {jobs[0].label if len(jobs) == 1 else counted(len(jobs), 'site')}") as update:
        tally = Tally(lambda total: update(total.summary()))
        reports = harvest_sites(
            store, settings, jobs, processes=processes, on_progress=tally.update, on_done=tally.end
        )
    errors = [report.error for report in reports if report.error]
    if tally.ended.counts.total() > len(errors) or not errors:
        say_report(tally.ended)
    for error in errors:
        say(f"harvester: {error}")
    _fail_if_interrupted(tally.ended)
    if len(errors) == len(jobs):
        raise typer.Exit(1)
    suggest_after_harvest(store, settings)


@commands.command("check-links")
def check_links(
    source: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Only this source's records. Can be repeated.")
    ] = None,
    delay: DelayOption = None,
    concurrency: ConcurrencyOption = None,
    processes: ProcessesOption = None,
    store: StoreOption = DEFAULT_STORE,
    config: ConfigOption = None,
) -> None:
    """Check the link of every record: crawled, imported or from OAI-PMH.

    A page that is gone (410), or missing on three different days, is withdrawn.
    One that comes back is restored.

    \b
    harvester check-links
    """
    from harvester.config.settings import load_settings
    from harvester.crawl import links

    settings = _overridden(load_settings(config), delay=delay, concurrency=concurrency)
    links.require_records(store, source or ())
    with progress("Checking links") as update:
        report = links.check_links(
            store,
            settings,
            source_names=source,
            processes=processes,
            on_progress=lambda total: update(_link_summary(total)),
        )
    _, *details = report.lines()
    say("\n".join([_link_summary(report), *details]))
    _fail_if_interrupted(report)


def _link_summary(report: "Report") -> str:
    counts = report.counts
    parts = {
        "moved": counts["changed"],
        "restored": counts["restored"],
        "withdrawn": counts["withdrawn"],
        "blocked": counts["blocked"],
        "skipped": counts["skipped"],
    }
    others = (f"{count:,} {name}" for name, count in parts.items() if count)
    return ", ".join([f"{counts['unchanged']:,} in order", f"{counts['failed']:,} failed", *others])


def _overridden(settings: "Settings", **flags: float | None) -> "Settings":
    given = {name: value for name, value in flags.items() if value is not None}
    return replace(settings, crawl=replace(settings.crawl, **given))  # type: ignore[arg-type]


def _fail_if_interrupted(report: "Report") -> None:
    if report.interrupted:
        raise HarvesterError("interrupted; nothing is lost, and the same command goes on from here")
