"""Times `harvester crawl` on generated sites on loopback, and prints Markdown tables.

race    the whole job, from fetch to stored UNIMARC and RDF, beside stock Scrapy that only walks the links
refresh a second crawl of unchanged sites whose server sends no validators, beside the first
polite  hundreds of sites side by side, with a delay between the requests to each
scale   one site of growing size: the time that a page takes, the memory of the process, and the store
"""

import argparse
import os
import sqlite3
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any, NamedTuple

CONCURRENCY = 4


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float
    """The peak of the largest process."""


@contextmanager
def served(sites: int, pages: int, kilobytes: int) -> Iterator[list[str]]:
    command = [
        sys.executable,
        str(Path(__file__).with_name("crawl_sites.py")),
        *map(str, (sites, pages, kilobytes)),
    ]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        assert server.stdout
        try:
            yield server.stdout.readline().split()
        finally:
            server.terminate()


def measured(*arguments: str) -> Cost:
    """Counts start-up and child processes too. Needs `os.wait4`, which Windows lacks."""
    with tempfile.TemporaryFile() as log:
        began = time.perf_counter()
        process = subprocess.Popen([sys.executable, *arguments], stderr=log)
        _, process.returncode, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - began
        if process.returncode:
            log.seek(0)
            sys.exit(log.read().decode(errors="replace"))
    unit = 2**20 if sys.platform == "darwin" else 2**10
    return Cost(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / unit)


def harvest(urls: list[str], pages: int, *flags: str, delay: float = 0) -> Cost:
    with tempfile.TemporaryDirectory() as folder:
        return harvest_into(Path(folder, "harvest.db"), urls, pages, *flags, delay=delay)


def harvest_into(store: Path, urls: list[str], pages: int, *flags: str, delay: float = 0) -> Cost:
    pace = ("--delay", str(delay), "--concurrency", str(1 if delay else CONCURRENCY))
    cost = measured("-m", "harvester", "crawl", *urls, "--store", str(store), *pace, *flags)
    with closing(sqlite3.connect(store)) as connection:
        (records,) = connection.execute("SELECT count(*) FROM records").fetchone()
    if records != pages:
        sys.exit(f"the crawl stored {records:,} records of {pages:,}")
    return cost


def walk(urls: list[str]) -> None:
    """Stock Scrapy, with the same concurrency. It reads no metadata and stores nothing."""
    import scrapy
    from scrapy.crawler import AsyncCrawlerProcess
    from scrapy.linkextractors import LinkExtractor

    links = LinkExtractor(allow=r"^http://127\.0\.0\.1:")

    class Walker(scrapy.Spider):
        name, start_urls = "walker", urls

        def parse(self, response: Any) -> Iterator[scrapy.Request]:
            return (scrapy.Request(link.url) for link in links.extract_links(response))

    at_once = CONCURRENCY * len(urls)
    limits = dict.fromkeys(("CONCURRENT_REQUESTS", "CONCURRENT_REQUESTS_PER_DOMAIN"), at_once)
    off = dict.fromkeys(("LOG", "TELNETCONSOLE", "REMOTE_CONTROL", "HTTPPROXY"), False)
    process = AsyncCrawlerProcess(limits | {f"{name}_ENABLED": value for name, value in off.items()})
    process.crawl(Walker)
    process.start()


def race(sites: int, pages: int, kilobytes: int, rounds: int) -> None:
    total = sites * pages
    with served(sites, pages, kilobytes) as urls:
        runners: dict[str, Callable[[], Cost]] = {
            "Stock Scrapy, walking the links only": lambda: measured(__file__, "walk", *urls),
            "`harvester crawl`": lambda: harvest(urls, total),
            "`harvester crawl --processes 1`": lambda: harvest(urls, total, "--processes", "1"),
        }
        taken = [[run() for run in runners.values()] for _ in range(rounds)]
    costs = medians(taken)
    print(f"{total:,} pages of about {kilobytes} kB on {sites} sites", end="; ")
    print(f"{os.cpu_count()} cores; median of {rounds}\n")
    print(
        "| | Pages a second | Time against stock | CPU ms a page | Peak MB a process |\n|---|---|---|---|---|"
    )
    for name, cost in zip(runners, costs, strict=True):
        print(
            f"| {name} | {total / cost.seconds:.0f} | {cost.seconds / costs[0].seconds:.2f} "
            f"| {1000 * cost.cpu_seconds / total:.1f} | {cost.megabytes:.0f} |"
        )


def refresh(sites: int, pages: int, kilobytes: int, rounds: int) -> None:
    total, taken = sites * pages, []
    with served(sites, pages, kilobytes) as urls:
        for _ in range(rounds):
            with tempfile.TemporaryDirectory() as folder:
                taken.append([harvest_into(Path(folder, "harvest.db"), urls, total) for _ in range(2)])
    costs = medians(taken)
    print(f"\n{total:,} unchanged pages of about {kilobytes} kB, with no ETag or Last-Modified\n")
    print("| | Seconds | CPU seconds | CPU against the first |\n|---|---|---|---|")
    for name, cost in zip(("First crawl", "Refresh"), costs, strict=True):
        share = cost.cpu_seconds / costs[0].cpu_seconds
        print(f"| {name} | {cost.seconds:.1f} | {cost.cpu_seconds:.1f} | {share:.2f} |")


def medians(rounds: list[list[Cost]]) -> list[Cost]:
    return [Cost(*map(statistics.median, zip(*runs, strict=True))) for runs in zip(*rounds, strict=True)]


def polite(sites: int, pages: int, delay: float) -> None:
    with served(sites, pages, 4) as urls:
        alone, together = (harvest(some, len(some) * pages, delay=delay) for some in (urls[:1], urls))
    print(f"\nSites of {pages} small pages, {delay:g} seconds between requests\n")
    print("| Sites | Seconds | CPU seconds | Peak MB a process |\n|---|---|---|---|")
    for count, cost in ((1, alone), (sites, together)):
        print(f"| {count} | {cost.seconds:.0f} | {cost.cpu_seconds:.0f} | {cost.megabytes:.0f} |")
    print()


def scale(sizes: list[int], kilobytes: int) -> None:
    print(f"One site in one process, pages of about {kilobytes} kB\n")
    print("| Pages | ms a page | CPU ms a page | Peak MB | Store, kB a record |\n|---|---|---|---|---|")
    for pages in sizes:
        with served(1, pages, kilobytes) as urls, tempfile.TemporaryDirectory() as folder:
            cost = harvest_into(store := Path(folder, "harvest.db"), urls, pages)
            size = store.stat().st_size / pages / 1000
        times = (f"{1000 * seconds / pages:.2f}" for seconds in (cost.seconds, cost.cpu_seconds))
        print(f"| {pages:,} | {' | '.join(times)} | {cost.megabytes:.0f} | {size:.1f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    modes = parser.add_subparsers(required=True, metavar="{race,refresh,polite,scale}")
    for run, pages in ((race, 200), (refresh, 400)):
        comparing = modes.add_parser(run.__name__)
        for flag, default in {"--sites": 8, "--pages": pages, "--kilobytes": 100, "--rounds": 3}.items():
            comparing.add_argument(flag, type=int, default=default, help="default: %(default)s")
        comparing.set_defaults(run=run)
    waiting = modes.add_parser("polite")
    waiting.add_argument("--sites", type=int, default=300)
    waiting.add_argument("--pages", type=int, default=10)
    waiting.add_argument("--delay", type=float, default=3)
    waiting.set_defaults(run=polite)
    scaling = modes.add_parser("scale")
    scaling.add_argument("--sizes", type=int, nargs="+", default=[10_000, 100_000])
    scaling.add_argument("--kilobytes", type=int, default=4)
    scaling.set_defaults(run=scale)
    walking = modes.add_parser("walk")
    walking.add_argument("urls", nargs="+")
    walking.set_defaults(run=walk)
    arguments = vars(parser.parse_args(sys.argv[1:] or ["race"]))
    arguments.pop("run")(**arguments)


if __name__ == "__main__":
    main()
