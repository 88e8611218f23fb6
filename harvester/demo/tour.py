"""Harvests the sample sites as a library would harvest its sources."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from harvester.config.crawl import CrawlSettings
from harvester.config.settings import Settings
from harvester.config.web import WebSettings
from harvester.demo.server import HOST, sample_sites
from harvester.output import write_output
from harvester.sources import register
from harvester.sources.background import run_once
from harvester.sources.runner import Plan
from mappings.cataloguing import Agency
from mappings.errors import HarvesterError
from mappings.exports import export
from pipelines.catalogue.authorities.importing import load
from pipelines.store import records
from pipelines.store.connection import Store

FOLDER = Path("demo")
STORE = FOLDER / "harvest.db"
EXPORTS = {"unimarc": FOLDER / "records.mrc", "turtle": FOLDER / "records.ttl"}
SHOWN_PAGE = "books/zakhar-berkut.html"
SETTINGS = Settings(
    agency=Agency("Зразкова обласна наукова бібліотека", "UA-DEMO", "UA", "ukr"),
    crawl=CrawlSettings(delay=0),
    # The sample sites are on loopback, which the editor otherwise refuses.
    web=WebSettings(allow_private_addresses=True),
)

_AUTHORITIES = Path(__file__).with_name("authorities.txt")
_TOPICS = {"library": "Бібліотеки", "repository": "Наука й освіта", "museum": "Музеї"}
_PORTS = "demo ports"


@contextmanager
def running_samples() -> Iterator[dict[str, str]]:
    """Serves the sites and lists them as sources. Gives their addresses by name.

    A site keeps its port from one demo to the next, so that its records are refreshed and not doubled.
    """
    FOLDER.mkdir(exist_ok=True)
    with (
        Store(STORE, SETTINGS.cataloguing, create=True) as store,
        sample_sites(store.fact(_PORTS) or dict.fromkeys(_TOPICS, 0)) as ports,
    ):
        store.set_fact(_PORTS, ports)
        load(store, _AUTHORITIES.read_bytes(), _AUTHORITIES.name)
        addresses = {name: f"http://{HOST}:{port}/" for name, port in ports.items()}
        for name, url in addresses.items():
            register.add_or_change(
                store, {"name": name, "url": url, "topic": _TOPICS[name], "schedule": "manual"}
            )
        yield addresses


def harvest(say: Callable[[str], None], on_progress: Callable[[str], None]) -> None:
    with Store(STORE) as store:
        register.request(store, _TOPICS)
    if run_once(Plan(STORE, SETTINGS, say, by_schedule=False, processes=1, on_progress=on_progress)) is None:
        raise HarvesterError(f"another run is under way on {STORE}; try again when it has finished")


def write_exports() -> None:
    with Store(STORE) as store:
        for form, path in EXPORTS.items():
            write_output(export(form, records.select(store, records.Selection()), store.cataloguing), path)


def card_of(url: str) -> str:
    with Store(STORE) as store:
        found = records.by_url(store, url)
        return b"".join(export("card", [found] if found else [], store.cataloguing)).decode().rstrip()
