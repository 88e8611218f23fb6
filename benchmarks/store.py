"""Measures a large store as its users meet it: pages from `harvester serve`, and `harvester export`.

    python -m benchmarks.store --size 1000000 --store million.db

A store that is there already is measured as it is. Peak memory is read from /proc, and so only on Linux.
"""

import argparse
import http.client
import random
import re
import socket
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from urllib.parse import urlencode

from anyascii import anyascii

from benchmarks.store_records import COMMON_WORD, fill
from harvester.portals.oai_requests import Listing
from mappings.exports import FORMATS
from pipelines.store import records
from pipelines.store.connection import Store
from pipelines.store.search.directory import directory
from pipelines.store.search.inflection import is_stop_word
from pipelines.store.search.words import words_of

HARVESTER = [sys.executable, "-m", "harvester"]
QUERIES = 200
REPEATS = 9

_LAYOUT = str.maketrans("йцукенгшщзхїфівапролджєячсмитьбю", "qwertyuiop[]asdfghjkl;'zxcvbnm,.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--size", type=int, default=100_000, help="records to generate (default 100000)")
    parser.add_argument("--store", type=Path, help="where to keep the store, or one to use again")
    parser.add_argument(
        "--exports",
        nargs="*",
        choices=FORMATS,
        default=list(FORMATS),
        metavar="FORMAT",
        help="the formats to export (default: all)",
    )
    parser.add_argument(
        "--export-seconds",
        type=float,
        default=float("inf"),
        help="stop each export after so long, and say so",
    )
    parser.add_argument("--cold", action="store_true", help="do not read the store into the file cache first")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        path = options.store or Path(folder, "generated.db")
        if not path.exists():
            build(path, options.size)
        if not options.cold:
            read_through(path)
        with Store(path) as store, served(path) as (port, server):
            size = records.count(store)
            print(f"{size:,} records, {path.stat().st_size / 1e9:.1f} GB\n")
            print("| Page | Median, ms | 95th percentile, ms |\n|---|--:|--:|")
            searches = {}
            for name, paths in (*search_pages(store, size), *oai_pages(store)):
                median, slow = timed(port, paths)
                print(f"| {name} | {median:.0f} | {slow:.0f} |", flush=True)
                if name.startswith("search"):
                    searches[name] = slow
            ordinary = statistics.mean(slow for name, slow in searches.items() if name.endswith("queries"))
            print(f"\nThe worst search: {max(searches.values()) / ordinary:.1f} times an ordinary one")
            print(f"The server's peak memory: {_peak_kilobytes(server) // 1024} MB")
        print("\n| Export | Written, MB | Seconds | Peak memory, MB |\n|---|--:|--:|--:|")
        for name in options.exports:
            print(f"| {name} | {exported(path, name, options.export_seconds)} |", flush=True)


def build(path: Path, size: int) -> None:
    """Under another name until it is whole, so that a build cut short is never measured."""
    partial = path.with_suffix(".partial")
    partial.unlink(missing_ok=True)
    with Store(partial, create=True) as store:
        for done in fill(store, size):
            if done % 50_000 == 0:
                print(f"generated {done:,} of {size:,}", file=sys.stderr)
    partial.rename(path)


def read_through(path: Path) -> None:
    """A server in use has its store in the system's file cache, and one that lay idle may not."""
    with path.open("rb") as file:
        while file.read(2**24):
            pass


@contextmanager
def served(path: Path) -> Iterator[tuple[int, int]]:
    """Gives the port and the process's id."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [*HARVESTER, "serve", "--store", str(path), "--port", str(port)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as server:
        try:
            while server.poll() is None:
                with suppress(ConnectionError):
                    get(port, "/")
                    break
                time.sleep(0.2)
            yield port, server.pid
        finally:
            server.terminate()


def get(port: int, path: str) -> bytes:
    with closing(http.client.HTTPConnection("127.0.0.1", port)) as connection:
        connection.request("GET", path)
        reply = connection.getresponse()
        if reply.status != 200:
            sys.exit(f"{path} answered {reply.status}")
        return reply.read()


def timed(port: int, paths: Iterable[str]) -> tuple[float, float]:
    """The median and the 95th percentile, in milliseconds."""
    times = []
    for path in paths:
        start = time.perf_counter()
        get(port, path)
        times.append((time.perf_counter() - start) * 1000)
    return statistics.median(times), statistics.quantiles(times, n=20, method="inclusive")[-1]


def search_pages(store: Store, size: int) -> Iterator[tuple[str, list[str]]]:
    """Ordinary words come from the titles of random records, so each is asked for as often as it is used."""
    chance = random.Random(2)
    for length in (1, 2, 3):
        sample = records.by_numbers(store, chance.choices(range(1, size + 1), k=QUERIES))
        titles = (
            [word for word in words_of(one.description.title or "") if not is_stop_word(word)]
            for one in sample
        )
        yield (
            f"search, {length}-word queries",
            [_search(" ".join(words[:length])) for words in titles if words],
        )
    yield from forgiving_pages(store, chance.choices(range(1, size + 1), k=QUERIES // 4))
    yield "search, a word in 70% of the records", [_search(COMMON_WORD[0])] * REPEATS
    yield "search, a word in every record", [_search("example")] * REPEATS
    yield "search, both those words", [_search(f"{COMMON_WORD[0]} example")] * REPEATS
    for order in ("date", "title"):
        yield f"search, the 70% word by {order}", [f"{_search(COMMON_WORD[0])}&sort={order}"] * REPEATS
    yield "search, its first three letters", [_search(f"{COMMON_WORD[0][:3]}*")] * REPEATS
    yield "search, a UDC division", [_search("УДК 94")] * REPEATS
    yield "search, no words", [_search("")] * REPEATS
    yield "search, one language (55% of the records)", [_search("language:ukr")] * REPEATS
    yield "directory", ["/browse"] * REPEATS
    yield "authors from A to Z", ["/browse?by=author"] * REPEATS
    yield "new arrivals", ["/new"] * REPEATS


def forgiving_pages(store: Store, numbers: list[int]) -> Iterator[tuple[str, list[str]]]:
    """What finds nothing as it is typed."""
    sample = [one.description for one in records.by_numbers(store, numbers)]
    words = [max(words_of(one.title or ""), key=len) for one in sample if one.languages == ["ukr"]]
    slips = {
        "transliterated": anyascii,
        "unfinished": lambda word: word[:5],
        "with a typo": lambda word: word[:3] + word[4:2:-1] + word[5:],
        "in the wrong layout": lambda word: word.translate(_LAYOUT),
    }
    for name, slip in slips.items():
        yield f"search, a word {name}", [_search(slip(word)) for word in words]
    names = (one.creators[0].partition(", ") for one in sample if one.creators)
    yield "search, an author's full name", [_search(f"{given} {family}") for family, _, given in names]


def oai_pages(store: Store) -> Iterator[tuple[str, list[str]]]:
    """The last page is asked for with the token that a harvester holds one page from the end."""
    middle = store.value("SELECT touched FROM records WHERE n = (SELECT max(n) / 2 FROM records)")
    largest = directory(store, "source", limit=1)[0].value
    for name, source, narrowed in (
        ("everything", None, {}),
        ("from", None, {"from": middle}),
        ("from and set", largest, {"from": middle, "set": f"source-{largest}"}),
    ):
        arguments = {"metadataPrefix": "oai_dc", **narrowed}
        yield f"OAI-PMH, {name}: first page", [f"/oai?verb=ListRecords&{urlencode(arguments)}"] * REPEATS
        near_end = store.execute(
            "SELECT touched, record FROM published WHERE source = coalesce(?, source)"
            " ORDER BY touched DESC, record DESC LIMIT 1 OFFSET ?",
            [source, store.cataloguing.rules.oai_page_size],
        ).fetchone()
        if near_end:
            listing = Listing.of(arguments)._replace(
                touched=near_end[0], number=near_end[1], cursor=1, size=1
            )
            yield (
                f"OAI-PMH, {name}: last page",
                [f"/oai?verb=ListRecords&resumptionToken={listing.token()}"] * REPEATS,
            )


def exported(path: Path, name: str, seconds: float) -> str:
    start, written, peak = time.perf_counter(), 0, 0
    command = [*HARVESTER, "export", "--store", str(path), "--format", name]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as export:
        assert export.stdout
        while chunk := export.stdout.read(2**16):
            written += len(chunk)
            peak = max(peak, _peak_kilobytes(export.pid))
            if time.perf_counter() - start > seconds:
                export.terminate()
                break
    if export.returncode and not chunk:
        sys.exit(f"the export as {name} failed")
    took = f"{time.perf_counter() - start:.0f}{' (stopped)' if chunk else ''}"
    return f"{written / 1e6:,.0f} | {took} | {round(peak / 1024) or 'unknown'}"


def _search(text: str) -> str:
    return f"/search?{urlencode({'q': text})}"


def _peak_kilobytes(process: int) -> int:
    with suppress(OSError):
        if found := re.search(rb"VmHWM:\s*(\d+)", Path(f"/proc/{process}/status").read_bytes()):
            return int(found[1])
    return 0


if __name__ == "__main__":
    main()
