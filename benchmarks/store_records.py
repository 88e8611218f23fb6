"""Generated records for the store benchmark: invented words, real endings, and Zipf's law throughout."""

import hashlib
import random
import sqlite3
import sys
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime, timedelta
from itertools import accumulate, islice
from typing import Generic, NamedTuple, TypeVar

from mappings.addresses import url_key
from mappings.model import Description, Record, Statement
from pipelines.capture import Capture
from pipelines.catalogue import revisions
from pipelines.catalogue.revisions import Revision
from pipelines.identity import ties_of
from pipelines.store import captures
from pipelines.store.connection import Store, timestamp
from pipelines.store.contents import Contents
from pipelines.store.packing import pack_json
from pipelines.store.search.index import merge_segments

T = TypeVar("T")

# Seven records in ten have one of these.
COMMON_WORD = ("бібліотека", "бібліотеки", "бібліотеці", "бібліотек", "бібліотекою")
TOPICS = [f"Topic {number}" for number in range(1, 25)]
TYPES = ["Text", "Text.Article", "Text.Thesis", "Text.Homepage", "StillImage", "Dataset", "Sound"]

_START = datetime(2024, 1, 1, tzinfo=UTC)
_RECORDS_A_SECOND = 200
_LEMMAS = 100_000
_RUNNING_WORDS = 1_000_000
_BATCH = 5000
_MOST_DERIVED = 20_000


class Language(NamedTuple):
    share: int
    consonants: str
    vowels: str
    stop_words: str
    paradigms: tuple[str, ...]


LANGUAGES = {
    "ukr": Language(
        55, "бвдзклмнпрстг", "аоиіеу", "і в на з у та до що для не за про",
        ("и,а,і,у,,ою,ами,ах", "у,,ів,и,і,ом,ами,ах", "ої,их,ого,ий,а,і,е,у,ому,ій,им", "ії,ія,ій,ію,ією"),
    ),
    "eng": Language(
        25, "bcdflmnprstv", "aeiou", "the of and in to a for on with by is from", (",s", ",s,ed,ing")
    ),
    "rus": Language(
        15, "бвдзлмнпрст", "аоиеуы", "и в на с по не для о к из от что",
        ("ы,а,е,у,,ой,ами,ах", "а,,ов,ы,е,ом,у,ах", "ой,ых,ого,ый,ая,ые,ое,ую,ом,ым", "ии,ия,ий,ию,ией"),
    ),
    "ger": Language(5, "bdfghklmnrstz", "aeiouäü", "der die und in von zu das mit", (",en,e,er",)),
}  # fmt: skip


class Zipf(Generic[T]):
    """Draws the item of rank r with a weight of 1/r."""

    def __init__(self, items: Sequence[T], chance: random.Random) -> None:
        self._items = items
        self._weights = list(accumulate(1 / rank for rank in range(1, len(items) + 1)))
        self._chance = chance

    def some(self, count: int) -> list[T]:
        return self._chance.choices(self._items, cum_weights=self._weights, k=count)

    def one(self) -> T:
        return self.some(1)[0]


class Writer:
    """Makes up text and names in one language."""

    def __init__(self, language: Language, chance: random.Random) -> None:
        self._syllables = [first + second for first in language.consonants for second in language.vowels]
        self._chance = chance
        # A paradigm's first endings are its commonest.
        paradigms = [
            [ending for rank, ending in enumerate(row.split(","), 1) for _ in range(12 // rank)]
            for row in language.paradigms
        ]
        lemmas = [(word, [""]) for word in language.stop_words.split()]
        lemmas += [(self._root(), chance.choice(paradigms)) for _ in range(_LEMMAS)]
        drawn = Zipf(lemmas, chance).some(_RUNNING_WORDS)
        self._words = [sys.intern(root + chance.choice(endings)) for root, endings in drawn]
        self.people = Zipf([f"{self._root()}, {self._root()}".title() for _ in range(_LEMMAS)], chance)
        self.bodies = Zipf([self.text(4) for _ in range(5000)], chance)
        self.subjects = Zipf([self.text(chance.randint(1, 3)) for _ in range(30_000)], chance)

    def text(self, length: int) -> str:
        """A stretch of one long text, which is quicker than drawing each word."""
        start = self._chance.randrange(_RUNNING_WORDS - length)
        return " ".join(self._words[start : start + length]).capitalize()

    def _root(self) -> str:
        return "".join(self._chance.choices(self._syllables, k=self._chance.randint(3, 4)))[:-1]


def generated(size: int) -> Iterator[Record]:
    chance = random.Random(1)
    writers = {code: Writer(language, chance) for code, language in LANGUAGES.items()}
    shares = [language.share for language in LANGUAGES.values()]
    sites = Zipf(range(2000), chance)
    site = 0
    for number in range(1, size + 1):
        # Sites are harvested in runs, not page by page in turn.
        site = sites.one() if number % 50 == 1 else site
        code = chance.choices(list(writers), shares)[0]
        url = f"https://site{site}.example/items/{number}"
        moment = _START + timedelta(seconds=number // _RECORDS_A_SECOND)
        statements = tuple(_statements(writers[code], code, url, chance))
        text = writers[code].text(min(int(chance.expovariate(1 / 300)) + 1, 300))[:2000]
        yield Record(
            hashlib.sha256(url.encode()).hexdigest()[:16],
            Description(url, url, statements, text=text),
            moment, moment, moment,
            status="withdrawn" if chance.random() < 0.02 else "live",
            source_name=f"site{site}", topic=TOPICS[site % len(TOPICS)], approved=chance.random() < 0.1,
        )  # fmt: skip


def fill(store: Store, size: int) -> Iterator[int]:
    """Stores all that a harvest does, but for the choosing. Yields the number of records so far.

    Deriving takes half of the time, so later records borrow the UNIMARC and the RDF of an earlier one.
    """
    store.execute("PRAGMA journal_mode = OFF").fetchall()
    store.execute("PRAGMA synchronous = OFF")
    store.execute("PRAGMA cache_size = -2000000")
    records = enumerate(generated(size), 1)
    for start in range(0, size, _BATCH):
        with store.transaction():
            for number, record in islice(records, _BATCH):
                open_record(store.conn, number, record)
                captures.put(store, capture := capture_of(record), ties_of(capture), number)
                if number <= _MOST_DERIVED:
                    revisions.write(store, number, record)
                else:
                    _write_with_borrowed_forms(store, number, record)
        yield min(start + _BATCH, size)
    merge_segments(store)
    store.execute("PRAGMA journal_mode = WAL").fetchall()


def capture_of(record: Record) -> Capture:
    description = record.description
    return Capture(description.url, description, "page", record.id * 2, record.source_name, record.topic)


def open_record(connection: sqlite3.Connection, number: int, record: Record) -> None:
    connection.execute(
        "INSERT INTO records (n, id, url_key, source_name, topic, status, approved, settled,"
        " entered, changed, touched) VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, 1, ?8, ?8, ?8)",
        [
            number, record.id, url_key(record.description.url), record.source_name, record.topic,
            record.status, record.approved, timestamp(record.entered),
        ],
    )  # fmt: skip


def _write_with_borrowed_forms(store: Store, number: int, record: Record) -> None:
    query = "SELECT unimarc, rdf, stamp FROM contents WHERE record = ?"
    forms = store.execute(query, [number % _MOST_DERIVED + 1]).fetchone()
    borrowed = Contents(pack_json(record.description.to_json()), *forms)
    revisions.commit(store, Revision(number, record, borrowed, has_changed=True, settled=None))


def _statements(writer: Writer, code: str, url: str, chance: random.Random) -> Iterator[Statement]:
    yield Statement("title", writer.text(chance.randint(2, 12)), "dc")
    for name in writer.people.some(chance.randint(0, 3)):
        yield Statement("creator", name, "dc", kind="person")
    for subject in writer.subjects.some(chance.randint(0, 6)):
        yield Statement("subject", subject, "dc")
    if chance.random() < 0.4:
        yield Statement(
            "subject", f"{chance.choice('012356789')}{chance.randrange(100):02}", "dc", scheme="UDC"
        )
    common = f" {chance.choice(COMMON_WORD)}" if chance.random() < 0.7 else ""
    yield Statement("description", f"{writer.text(int(chance.expovariate(1 / 45)) + 5)}{common}.", "dc")
    yield Statement("publisher", writer.bodies.one(), "dc", kind="body")
    year = max(1800, 2026 - int(chance.expovariate(1 / 12)))
    yield Statement("date", f"{year}-{chance.randint(1, 12):02}-{chance.randint(1, 28):02}", "dc", "issued")
    yield Statement("type", TYPES[min(int(chance.expovariate(0.8)), len(TYPES) - 1)], "dc")
    yield Statement(
        "format", "application/pdf" if chance.random() < 0.2 else "text/html", "http", scheme="IMT"
    )
    yield Statement("identifier", url, "http", scheme="URL")
    yield Statement("language", code, "dc", scheme="ISO639-2")
