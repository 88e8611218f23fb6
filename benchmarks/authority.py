"""What a large authority file costs, in CPU time: `python -m benchmarks.authority`.

The harvest is the way from a page's bytes to its stored record. It leaves the download out, and its pages are
small, so linking weighs more here than in a crawl. The two stores take turns, so that load falls on both.
"""

import argparse
import random
import statistics
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import accumulate
from pathlib import Path

from harvester.capturing import capture_of
from harvester.extractors.page import Page
from harvester.extractors.reading import read_page
from mappings.authority.keys import name_key
from pipelines.catalogue import intake
from pipelines.catalogue.authorities import changes
from pipelines.catalogue.authorities.importing import load
from pipelines.link import link_names
from pipelines.normalise import normalise
from pipelines.store import records
from pipelines.store.authorities import checking, exporting, finding, usage
from pipelines.store.connection import Store

SCOPES = ["Національний", "Державний", "Обласний", "Міський", "Районний", "Науковий"]
KINDS = ["університет", "інститут", "музей", "архів", "центр", "коледж", "театр", "заповідник"]
GIVEN_NAMES = ["Олена", "Іван", "Марія", "Петро", "Оксана", "Андрій"]
BATCH = 25


class Bodies:
    """Invented bodies. As in life, their names share most of their words."""

    def __init__(self, count: int) -> None:
        self.random = random.Random(1)
        self.towns, self.fields, self.families = ([self.word() for _ in range(n)] for n in (400, 300, 5000))
        self.names = [self.name() for _ in range(count)]
        self.zipf = list(accumulate(1 / rank for rank in range(1, count + 1)))

    def word(self) -> str:
        pick = self.random.choice
        return "".join(pick("бвгдзклмнпрстхч") + pick("аеиіоу") for _ in range(3))

    def name(self) -> str:
        pick = self.random.choice
        patron = f"{pick('АВІМОП')}. {pick('АВІМОП')}. {pick(self.families).title()}нка"
        return f"{pick(SCOPES)} {pick(KINDS)} {pick(self.fields)}логії імені {patron}"

    def irbis(self) -> Iterator[str]:
        for number, name in enumerate(self.names):
            town = self.random.choice(self.towns).title()
            earlier = f"#510: ^2{number - 1:07}^A{self.names[number - 1]}^5a\n" if number % 5 == 1 else ""
            yield (
                f"#1: {number:07}\n#102: UA\n#210: ^A{name}^C{town}^12^90^7ca^8ukr\n"
                f"#410: ^A{town}ський {name.partition(' ')[2]}^12^90\n#410: ^A{self.word().upper()}^12^90\n"
                f"{earlier}#710: ^AInstitution {number}^12^90^7ba^8eng\n#801: ^AUA^BБібліотека^C20200101^10\n"
                f"#803: ^Ihttp://site{number}.example\n#920: ATHRC\n*****\n"
            )

    def page(self, number: int, *, is_known: bool) -> Page:
        """Two people, a body and, on two pages in three, a publisher.

        On a known page the file has the body, and in turn has the publisher, lacks it, or has the site.
        """
        pick = self.random.choice
        body, publisher = self.random.choices(self.names, cum_weights=self.zipf, k=2)
        if not is_known:
            body, publisher = self.name(), self.name()
        tags = [
            ("Title", f"Про {self.word()} і {self.word()}"),
            *(("Creator", f"{pick(GIVEN_NAMES)} {pick(self.families).title()}нко") for _ in range(2)),
            ("Contributor", body.replace("імені", "ім.")),
            *[[("Publisher", publisher)], [("Publisher", self.name())], []][number % 3],
            ("Date", "2020-05-04"),
            ("Language", "uk"),
        ]
        head = "".join(f'<meta name="DC.{name}" content="{value}">' for name, value in tags)
        text = "".join(f"<p>{' '.join(self.random.choices(self.fields, k=40))}.</p>" for _ in range(30))
        menu = "".join(
            f'<li><a href="/{word}">{word}</a></li>' for word in self.random.sample(self.fields, 60)
        )
        url = f"https://{'site' if is_known else 'other'}{number % 40}.example/items/{number}"
        html = f'<!doctype html><meta charset="utf-8">{head}<nav><ul>{menu}</ul></nav>{text}'
        return Page(url, html.encode(), url, {"content-type": "text/html"})


def seconds(work: Callable[..., object], *arguments: object) -> float:
    start = time.process_time()
    work(*arguments)
    return time.process_time() - start


def harvest(store: Store, pages: Iterable[Page]) -> None:
    with store.transaction():
        for page in pages:
            capture = capture_of(page, read_page(page))
            intake.save(store, replace(capture, candidates=normalise(capture.candidates)))


def compare_harvests(label: str, bare: Store, full: Store, pages: list[Page]) -> None:
    """The median of many rounds. In each, both stores go first once, as the second finds caches warm."""
    without, ratios = [], []
    for start in range(0, len(pages), 2 * BATCH):
        one, other = pages[start : start + BATCH], pages[start + BATCH : start + 2 * BATCH]
        turns = [(bare, one), (full, one), (full, other), (bare, other)]
        first, second, third, fourth = (seconds(harvest, *turn) for turn in turns)
        without.append((first + fourth) / (2 * BATCH))
        ratios.append((second + third) / (first + fourth))
    page, growth = 1000 * statistics.median(without), statistics.median(ratios) - 1
    print(f"{label}: {page:.1f} ms a page with no file, {growth:+.1%} with it")


def time_linking(bare: Store, full: Store) -> None:
    unlinked = list(records.select(bare, records.Selection()))
    linked = list(records.select(full, records.Selection()))
    name_key.cache_clear()

    def link_all() -> None:
        for number, (before, after) in enumerate(zip(unlinked, linked, strict=True), 1):
            link_names(full, before.description)
            usage.note_names(full, number, after)

    with full.transaction():
        print(f"link_names and note_names: {1000 * seconds(link_all) / len(linked):.3f} ms a page")


def time_desk(store: Store, bodies: Bodies) -> None:
    names = [bodies.name() for _ in range(100)]
    lookups = {
        "suggestions": [seconds(finding.suggestions, store, name) for name in names],
        "search": [seconds(finding.search, store, name[: 3 + at % 30]) for at, name in enumerate(names)],
    }
    for label, times in lookups.items():
        print(f"{label}: median {1000 * statistics.median(times):.0f} ms, slowest {1000 * max(times):.0f} ms")
    tasks: dict[str, Callable[[], object]] = {
        "missing, 50 names": lambda: [finding.suggestions(store, one.name) for one in usage.missing(store)],
        "link one name": lambda: changes.add_variant(store, usage.missing(store)[0].name, "0000500"),
        "check": lambda: list(checking.problems(store)),
    }
    for label, task in tasks.items():
        print(f"{label}: {seconds(task):.2f} s")
    for name in ("irbis", "unimarc", "turtle"):
        print(f"export as {name}: {seconds(sum, map(len, exporting.export(store, name))):.1f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--authorities", type=int, default=50_000, help="at least 1,000")
    parser.add_argument("--pages", type=int, default=1_000, help="a multiple of 50")
    options = parser.parse_args()
    bodies = Bodies(options.authorities)
    data = "".join(bodies.irbis()).encode()
    with (
        tempfile.TemporaryDirectory() as folder,
        Store(Path(folder, "bare.db"), create=True) as bare,
        Store(Path(folder, "full.db"), create=True) as full,
    ):
        for label in ("import", "second import"):
            print(f"{label} of {options.authorities:,} records: {seconds(load, full, data, 'file'):.1f} s")
        for label, is_known in (("harvest, no name known", False), ("harvest, every page linked", True)):
            pages = [bodies.page(number, is_known=is_known) for number in range(options.pages)]
            compare_harvests(label, bare, full, pages)
        time_linking(bare, full)
        time_desk(full, bodies)


if __name__ == "__main__":
    main()
